#include "planning/survey.hpp"

#include "judging/main_field.hpp"
#include "measure/axes.hpp"
#include "measure/fronts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace phasecheck {
namespace {

int varying_axes(const Snapshot& snapshot) {
    const auto extremes = std::ranges::minmax(snapshot.density);
    int count = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::size_t stride = stride_of(snapshot.grid, axis);
        double variation = 0;
        for_each_node(snapshot.grid, axis, [&](std::size_t node, std::size_t place) {
            variation = std::max(variation, std::abs(snapshot.density[node] -
                                                     snapshot.density[node - place * stride]));
        });
        count += variation > 0.1 * (extremes.max - extremes.min) ? 1 : 0;
    }
    return count;
}

StartShape shape_of(const Snapshot& snapshot, const Phases& phases) {
    const Line line = flatten(snapshot);
    const double mean = std::accumulate(line.density.begin(), line.density.end(), 0.0) /
                        static_cast<double>(line.x.size());
    const int dimensions = varying_axes(snapshot);
    // Where the density varies along several axes, chance decides which is the main one.
    double length = dimensions > 1 ? 0 : line.period;
    for (std::size_t axis = 0; dimensions > 1 && axis < 3; ++axis) {
        const std::vector<double> widths = cell_widths(snapshot.grid.axes.at(axis));
        length = std::max(
            length, widths.size() < 8 ? 0 : std::accumulate(widths.begin(), widths.end(), 0.0));
    }
    const auto extremes = std::ranges::minmax(snapshot.density);
    return {length / phases.interface_width, mean / phases.bulk.highest,
            static_cast<int>(find_crossings(line, mean).size()), dimensions,
            (extremes.max - extremes.min) / mean};
}

/// The mean of a shifted field hardly tells drops apart; the share of the lesser fluid does.
double lesser_share(const StartShape& shape, const Phases& phases) {
    const double share =
        (shape.mean_density * phases.bulk.highest - phases.bulk.lowest) / phases.gap();
    return std::max(std::min(share, 1 - share), 1e-4);
}

} // namespace

Survey survey_output(const Description& description) {
    const Situation& situation = description.trial.situation;
    AsDensity as_density(*situation.model);
    Survey survey;
    double spacing = not_measured;
    const auto look = [&](const Snapshot& written) {
        const Snapshot& snapshot = as_density(written);
        const std::vector<double>& x = snapshot.grid.axes.at(main_axis(snapshot));
        if (x.size() >= 8) {
            spacing = (x.back() - x.front()) / static_cast<double>(x.size() - 1);
            survey.shape = shape_of(snapshot, as_density.phases());
            if (situation.model->kind().fields.front().name != "density") {
                survey.shape.mean_density = lesser_share(survey.shape, as_density.phases());
            }
        }
        return Next::enough;
    };
    read_snapshots(description.output, description.folder(), look, {},
                   [&](const std::string& note) {
                       survey.notes += (survey.notes.empty() ? "" : "; ") + note;
                   });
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
