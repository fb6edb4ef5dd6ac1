#include "wagner/run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace phasecheck::wagner {
namespace {

constexpr std::int64_t filter_period = 7;
constexpr double filter_strength = 0.1;

/// Steps between looks at the fields: a whole number of filter periods, in which the fastest front
/// moves by a fraction of its width.
std::int64_t care_period(const Fluid& fluid) {
    return filter_period * std::llround(std::clamp(7 * fluid.interface_width(), 10.0, 300.0));
}

Plane multiplied(Plane values, double unit) {
    for (double& value : values) {
        value *= unit;
    }
    return values;
}

} // namespace

Run::Run(const Problem& problem, const WagnerOptions& options, const KernelFactory& make_kernel)
    : problem_(problem), options_(options), units_(choose_units(problem)),
      fluid_(units_.conversion()(problem.fluid)), model_(make_model(problem, units_, fluid_)),
      kernel_(make_kernel(model_)), care_period_(care_period(fluid_)) {
    const Fields fields = initial_fields(problem, units_);
    if (problem.aids) {
        const SteadyFrontAids in_cells = {problem.aids->vapour_clearance / units_.spacing,
                                          problem.aids->liquid_clearance / units_.spacing,
                                          problem.aids->follow};
        aids_.emplace(in_cells, fluid_, model_, options.bulk_damping);
        aids_->start(*kernel_, fields.density);
    }
    kernel_->start(fields);
}

// Everything periodic counts from step 0, so that the output times do not change the solution.
bool Run::advance_to(double time, const SolveContext& context) {
    const std::int64_t goal = std::llround(time / units_.time_step);
    const bool moves = step_ < goal;
    while (step_ < goal) {
        if (context.stop_requested()) {
            throw Interrupted();
        }
        const std::int64_t steps = std::min(goal - step_, filter_period - step_ % filter_period);
        kernel_->advance(static_cast<int>(steps));
        step_ += steps;
        if (options_.filter && step_ % filter_period == 0) {
            kernel_->filter(filter_strength);
        }
        if (step_ % care_period_ == 0) {
            look_after();
        }
    }
    return moves;
}

void Run::look_after() {
    const Fields fields = kernel_->fields();
    require_healthy(fields);
    if (aids_) {
        aids_->update(*kernel_, fields);
    }
}

void Run::require_healthy(const Fields& fields) const {
    const DensityRange range = model_.potential.range();
    for (std::size_t site = 0; site < fields.density.size(); ++site) {
        const double density = fields.density[site];
        const double velocity = fields.velocity[0][site];
        if (density >= range.lowest && density <= range.highest && std::abs(velocity) < 1) {
            continue;
        }
        std::string place = fmt::format("x = {:.6g}", position(site % model_.nx));
        if (model_.ny > 1) {
            place += fmt::format(", y = {:.6g}", problem_.initial.grid.axes[1][site / model_.nx]);
        }
        throw SolverError(fmt::format(
            "the Wagner solver diverged by t = {:.6g} (step {}): at {} the density is {:.4g} and "
            "the velocity {:.4g}. It ran at {:.3g} cells per interface width with tau = {:.6g} in "
            "the vapour; try {}a finer resolution or a larger viscosity",
            time(), step_, place, density * units_.density, velocity * units_.speed(),
            fluid_.interface_width(), model_.tau(fluid_.saturation().vapour_density),
            options_.filter ? "" : "the filter, "));
    }
}

double Run::position(std::size_t x) const {
    const double shift = aids_ ? static_cast<double>(aids_->shift()) : 0.0;
    return problem_.initial.grid.axes[0][x] + shift * units_.spacing;
}

Snapshot Run::snapshot() const {
    Fields fields = kernel_->fields();
    require_healthy(fields);
    Snapshot snapshot = {time(), problem_.initial.grid,
                         multiplied(std::move(fields.density), units_.density)};
    for (std::ptrdiff_t x = 0; x < model_.nx; ++x) {
        snapshot.grid.axes[0][x] = position(x);
    }
    for (int axis = 0; axis < problem_.dimensions(); ++axis) {
        snapshot.velocity[axis] = multiplied(std::move(fields.velocity[axis]), units_.speed());
    }
    return snapshot;
}

SolveRecord Run::record() const {
    const auto steps = static_cast<double>(step_);
    const Saturation& saturation = fluid_.saturation();
    return {steps * static_cast<double>(model_.nx * model_.ny),
            {{"tau", model_.tau(saturation.vapour_density)},
             {"lattice_kappa", model_.kappa},
             {"time_step", units_.time_step},
             {"steps", steps},
             {"filter", options_.filter},
             {"bulk_damping", aids_.has_value() && options_.bulk_damping},
             {"vector_target", kernel_->target()}}};
}

} // namespace phasecheck::wagner
