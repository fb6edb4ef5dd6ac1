#include "catalogue/two_fluids/fractions.hpp"

#include "phasecheck/reference/errors.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace phasecheck::two_fluids {
namespace {

/// Coordinates with three digits leave each of forty nodes up to 2% of a cell from its place.
void even_out(std::vector<double>& x) {
    if (x.size() < 3) {
        return;
    }
    std::vector<double> places(x.size());
    for (std::size_t i = 0; i < x.size(); ++i) {
        places[i] = static_cast<double>(i) - static_cast<double>(x.size() - 1) / 2;
    }
    const LineFit fit = fit_line(places, x);
    if (fit.largest_residual > 1e-9 * fit.slope && fit.largest_residual < 0.06 * fit.slope) {
        const double middle = steady_mean(x).value;
        std::ranges::transform(places, x.begin(), [&](double i) { return middle + i * fit.slope; });
    }
}

} // namespace

const PhaseFieldModel* phase_field_of(const Situation& situation) {
    return dynamic_cast<const PhaseFieldModel*>(situation.model.get());
}

double thickness_of(const Situation& situation) {
    return situation.model->phases().interface_width *
           (phase_field_of(situation) == nullptr ? 2 * std::numbers::sqrt2 : 1);
}

double spacing_of(const std::vector<double>& axis) {
    return (axis.back() - axis.front()) / static_cast<double>(axis.size() - 1);
}

Fractions fractions_of(const Snapshot& snapshot, const Situation& situation) {
    const FieldRange bulk = situation.model->phases().bulk;
    const PhaseFieldModel* model = phase_field_of(situation);
    const std::array<double, 2> ends =
        model == nullptr ? std::array{bulk.lowest, bulk.highest} : model->fluids().phase_values;
    const Snapshot::FieldView field =
        snapshot.field(situation.model->kind().fields.front().name).value_or(Snapshot::FieldView());
    const double jump = ends[1] - ends[0];
    Fractions fractions = {snapshot.time, snapshot.grid, std::vector<double>(field.values.size()),
                           field.rounding.of(std::max(std::abs(ends[0]), std::abs(ends[1]))) /
                               std::abs(jump)};
    std::ranges::transform(field.values, fractions.c.begin(),
                           [&](double value) { return (value - ends[0]) / jump; });
    std::ranges::for_each(fractions.grid.axes, even_out);
    return fractions;
}

FractionLine line_of(const Fractions& fractions, std::optional<double> period) {
    // The measures of a line take ratios of densities, so c is lifted clear of zero for them.
    constexpr double lift = 1;
    Snapshot lifted = {fractions.time, fractions.grid, fractions.c};
    std::ranges::for_each(lifted.density, [](double& c) { c += lift; });
    lifted.density_rounding.absolute = fractions.rounding;
    FractionLine flat = {main_axis(lifted), flatten(lifted, period)};
    std::ranges::for_each(flat.line.density, [](double& c) { c -= lift; });
    return flat;
}

bool knows_sound_speed(const Grid& grid, const PhaseFieldModel& model) {
    const std::vector<double>& longest =
        *std::ranges::max_element(grid.axes, {}, &std::vector<double>::size);
    return model.lattice_sound_speed() || std::abs(spacing_of(longest) - 1) < 0.01;
}

std::vector<double> physical_pressure(const Snapshot& snapshot, const Fractions& fractions,
                                      const PhaseFieldModel& model, bool normalised) {
    const std::span<const double> written =
        snapshot.field("pressure").value_or(Snapshot::FieldView()).values;
    std::vector<double> pressure(written.begin(), written.end());
    if (!normalised || pressure.empty()) {
        return pressure;
    }
    if (!knows_sound_speed(fractions.grid, model)) {
        throw InputError("the pressure is normalised, and the nodes are not 1 apart as in lattice "
                         "units: give sound_speed in [model]");
    }
    const double square =
        std::pow(model.lattice_sound_speed().value_or(1 / std::numbers::sqrt3), 2);
    for (std::size_t node = 0; node < pressure.size(); ++node) {
        pressure[node] *= model.fluids().density(fractions.c[node]) * square;
    }
    return pressure;
}

} // namespace phasecheck::two_fluids
