#include "catalogue/two_fluids/fractions.hpp"

#include "judging/main_field.hpp"
#include "measure/row_pass.hpp"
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

std::vector<double> Fractions::at(const std::vector<std::size_t>& nodes) const {
    return column(values_at(snapshot, field, nodes), 0, [&](double value) { return of(value); });
}

std::vector<double> Fractions::on_plane(std::size_t axis, std::size_t place) const {
    return column(values_on_plane(snapshot, field, axis, place), 0,
                  [&](double value) { return of(value); });
}

std::vector<double> Fractions::means(const std::vector<NodeWidths>& rules) const {
    std::vector<double> found = integrals(snapshot, field, rules);
    for (std::size_t i = 0; i < rules.size(); ++i) {
        found[i] = of(found[i] / volume_of(rules[i]));
    }
    return found;
}

double Fractions::times_density(const FluidPair& fluids, double alone, double with_field) const {
    const double slope = (fluids.density(1) - fluids.density(0)) / jump;
    return fluids.density(of(0)) * alone + slope * with_field;
}

Fractions fractions_of(const Snapshot& snapshot, const Situation& situation) {
    const FieldRange bulk = situation.model->phases().bulk;
    const PhaseFieldModel* model = phase_field_of(situation);
    const std::array<double, 2> ends =
        model == nullptr ? std::array{bulk.lowest, bulk.highest} : model->fluids().phase_values;
    const std::size_t field =
        field_number(snapshot, situation.model->kind().fields.front().name).value_or(density_field);
    const double jump = ends[1] - ends[0];
    const double largest = std::max(std::abs(ends[0]), std::abs(ends[1]));
    Fractions fractions = {snapshot, field, ends[0], jump, snapshot.grid};
    fractions.planes = planes_of(snapshot, field)->mapped(ends[0], jump);
    fractions.rounding = rounding_of(snapshot, field).of(largest) / std::abs(jump);
    std::ranges::for_each(fractions.grid.axes, even_out);
    return fractions;
}

FractionLine line_of(const Fractions& fractions, std::optional<double> period) {
    // The measures of a line take ratios of densities, so c is lifted clear of zero for them.
    constexpr double lift = 1;
    const Planes lifted = fractions.planes.mapped(-lift, 1);
    FractionLine flat = {main_axis(lifted), density_line(fractions.grid, lifted, period)};
    flat.line.density_rounding.absolute = fractions.rounding;
    std::ranges::for_each(flat.line.density, [](double& c) { c -= lift; });
    return flat;
}

bool knows_sound_speed(const Grid& grid, const PhaseFieldModel& model) {
    const std::vector<double>& longest =
        *std::ranges::max_element(grid.axes, {}, &std::vector<double>::size);
    return model.lattice_sound_speed() || std::abs(spacing_of(longest) - 1) < 0.01;
}

std::optional<std::size_t> pressure_field(const Snapshot& snapshot) {
    const std::optional<std::size_t> field = field_number(snapshot, "pressure");
    return field && has_field(snapshot, *field) ? field : std::nullopt;
}

double squared_sound_speed(const Grid& grid, const PhaseFieldModel& model) {
    if (!knows_sound_speed(grid, model)) {
        throw InputError("the pressure is normalised, and the nodes are not 1 apart as in lattice "
                         "units: give sound_speed in [model]");
    }
    return std::pow(model.lattice_sound_speed().value_or(1 / std::numbers::sqrt3), 2);
}

} // namespace phasecheck::two_fluids
