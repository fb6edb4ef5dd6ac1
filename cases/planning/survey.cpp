#include "planning/survey.hpp"

#include "judging/main_field.hpp"
#include "measure/fronts.hpp"
#include "measure/measures.hpp"
#include "measure/row_pass.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace phasecheck {
namespace {

/// `planes` are those of the field as a density.
StartShape shape_of(const Snapshot& snapshot, std::size_t field, const Planes& planes,
                    const Phases& phases) {
    const Line line = density_line(snapshot.grid, planes);
    const double range = planes.all.highest - planes.all.lowest;
    const double mean = std::accumulate(line.density.begin(), line.density.end(), 0.0) /
                        static_cast<double>(line.x.size());
    int dimensions = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        dimensions += varies_along(snapshot, field, axis, 0.1 * range) ? 1 : 0;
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
    const AsDensity as_density(*situation.model);
    Survey survey;
    double spacing = not_measured;
    const auto look = [&](const Snapshot& snapshot) {
        Measures measures;
        measures.start(snapshot);
        const Measures::Use known(measures);
        const DensityField field = as_density.field_in(snapshot);
        const Planes planes = planes_of(snapshot, field.number)->mapped(-field.shift, 1);
        const std::vector<double>& x = snapshot.grid.axes.at(main_axis(planes));
        if (x.size() >= 8) {
            spacing = (x.back() - x.front()) / static_cast<double>(x.size() - 1);
            survey.shape = shape_of(snapshot, field.number, planes, as_density.phases());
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
