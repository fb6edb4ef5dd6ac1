#include "planning/survey.hpp"

#include "judging/main_field.hpp"
#include "measure/fronts.hpp"
#include "measure/measures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace phasecheck {
namespace {

/// Whether some node differs by more than `least` from the first of its line along the axis.
bool varies_along(const Snapshot& snapshot, const Planes& planes, std::size_t axis, double least) {
    // A line lies in a plane across each of the other axes.
    for (const std::size_t other : {(axis + 1) % 3, (axis + 2) % 3}) {
        if (std::ranges::all_of(planes.across.at(other), [&](const Summary& plane) {
                return plane.highest - plane.lowest <= least;
            })) {
            return false;
        }
    }
    const SweptSnapshot swept(snapshot);
    const auto along =
        static_cast<std::size_t>(std::ranges::find(swept.order(), axis) - swept.order().begin());
    const Grid& grid = swept.grid();
    const Sweep sweep(grid);
    FieldRows<double> rows(swept, density_field, sweep, 2);
    bool varies = false;
    for (std::size_t batch = 0; batch < sweep.batches() && !varies; ++batch) {
        for_each_row(sweep.batch(batch), [&](std::size_t j, std::size_t k) {
            const double* const first = rows(along == 1 ? 0 : j, along == 2 ? 0 : k);
            const double* const row = rows(j, k);
            for (std::size_t i = 0; i < grid.count(0) && !varies; ++i) {
                varies = std::abs(row[i] - first[along == 0 ? 0 : i]) > least;
            }
        });
    }
    swept.require_intact();
    return varies;
}

StartShape shape_of(const Snapshot& snapshot, const Phases& phases) {
    const std::shared_ptr<const Planes> planes = planes_of(snapshot, density_field);
    const Line line = density_line(snapshot.grid, *planes);
    const double range = planes->all.highest - planes->all.lowest;
    const double mean = std::accumulate(line.density.begin(), line.density.end(), 0.0) /
                        static_cast<double>(line.x.size());
    int dimensions = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        dimensions += varies_along(snapshot, *planes, axis, 0.1 * range) ? 1 : 0;
    }
    // Where the density varies along several axes, chance decides which is the main one.
    double length = dimensions > 1 ? 0 : line.period;
    for (std::size_t axis = 0; dimensions > 1 && axis < 3; ++axis) {
        const std::vector<double> widths = cell_widths(snapshot.grid.axes.at(axis));
        length = std::max(
            length, widths.size() < 8 ? 0 : std::accumulate(widths.begin(), widths.end(), 0.0));
    }
    return {length / phases.interface_width, mean / phases.bulk.highest,
            static_cast<int>(find_crossings(line, mean).size()), dimensions, range / mean};
}

/// The mean of a shifted field hardly tells drops apart; the share of the lesser fluid does.
double lesser_share(const StartShape& shape, const Phases& phases) {
    const double share =
        (shape.mean_density * phases.bulk.highest - phases.bulk.lowest) / phases.gap();
    return std::max(std::min(share, 1 - share), 1e-4);
}

} // namespace

Survey survey_output(const Description& description, OutputReader& output, bool read_follows) {
    const Situation& situation = description.trial.situation;
    AsDensity as_density(*situation.model);
    Survey survey;
    double spacing = not_measured;
    const auto look = [&](const Snapshot& written) {
        const Snapshot& snapshot = as_density(written);
        Measures measures;
        measures.start(snapshot);
        const Measures::Use known(measures);
        const std::vector<double>& x = snapshot.grid.axes.at(main_axis(snapshot));
        if (x.size() >= 8) {
            spacing = (x.back() - x.front()) / static_cast<double>(x.size() - 1);
            survey.shape = shape_of(snapshot, as_density.phases());
            if (situation.model->kind().fields.front().name != "density") {
                survey.shape.mean_density = lesser_share(survey.shape, as_density.phases());
            }
        }
    };
    const auto add_note = [&](const std::string& note) {
        survey.notes += (survey.notes.empty() ? "" : "; ") + note;
    };
    output.preview(look, add_note, read_follows);
    if (situation.kappa_known) {
        const double width = as_density.phases().interface_width;
        survey.resolution = std::stod(fmt::format("{:.7g}", width / spacing));
        if (survey.resolution < 0.05 || survey.resolution > 1e5) {
            description.table.reject(
                "output",
                fmt::format(
                    "the interface is {:.4g} wide and the nodes are {:.4g} apart, so the two "
                    "are in different units; check [fluid], or set length_scale",
                    width, spacing));
        }
    }
    return survey;
}

} // namespace phasecheck
