#include "wagner/run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace phasecheck::wagner {
namespace {

constexpr std::int64_t filter_period = 7;

/// Updates of the damped zones for each inspection of the fields, which costs more.
constexpr std::int64_t updates_per_inspection = 4;

/// Steps between updates of the damped zones. The fastest front moves a fraction of its width.
std::int64_t aids_period(const Fluid& fluid) {
    return filter_period * std::llround(std::clamp(7 * fluid.interface_width(), 20.0, 300.0));
}

/// A checkerboard in a flow grows by about 2u²/(τ − ½ + u) in a step, and the filter is a few times
/// stronger than that. At a fixed strength, the mass that it moves would rival the flux through a
/// slow front, and it would keep a resting interface from equilibrium. It starts at full strength
/// to clear what the initial fields excite.
double filter_strength(std::int64_t step, double flow, double tau) {
    constexpr double full = 0.5;
    constexpr double start_up_steps = 2000;
    constexpr double safety = 3.5;
    const double growth = flow > 0 ? 2 * flow * flow / (std::max(tau - 0.5, 0.0) + flow) : 0;
    return std::clamp(std::max(full * (1 - static_cast<double>(step) / start_up_steps),
                               safety * filter_period * growth),
                      0.0, full);
}

Plane multiplied(Plane values, double unit) {
    for (double& value : values) {
        value *= unit;
    }
    return values;
}

} // namespace

Run::Run(const Problem& problem, const WagnerOptions& options, KernelFactory make_kernel)
    : problem_(problem), options_(options), make_kernel_(std::move(make_kernel)),
      units_(choose_units(problem)), fluid_(units_.conversion()(problem.fluid)),
      model_(make_model(problem, units_, fluid_)), kernel_(make_kernel_(model_)),
      aids_period_(aids_period(fluid_)), next_update_(aids_period_) {
    const Fields fields = initial_fields(problem, units_);
    if (problem.aids) {
        const SteadyFrontAids in_cells = {problem.aids->vapour_clearance / units_.spacing,
                                          problem.aids->liquid_clearance / units_.spacing,
                                          problem.aids->follow};
        aids_.emplace(in_cells, fluid_, model_, options.bulk_damping);
        aids_->start(*kernel_, fields.density);
    }
    kernel_->start(fields);
    fastest_flow_ = largest_magnitude(fields.velocity);
    set_filter();
}

bool Run::advance_to(double time, const SolveContext& context) {
    const std::int64_t goal = std::llround(time / units_.time_step);
    const bool moves = step_ < goal;
    advance_to_step(goal, context);
    return moves;
}

// Everything periodic counts from step 0, so that the output times do not change the solution.
void Run::advance_to_step(std::int64_t goal, const SolveContext& context) {
    while (step_ < goal) {
        if (context.stop_requested()) {
            throw Interrupted();
        }
        const std::int64_t steps = std::min(goal - step_, filter_period - step_ % filter_period);
        kernel_->advance(static_cast<int>(steps));
        step_ += steps;
        if (step_ % filter_period != 0) {
            continue;
        }
        if (filter_strength_ > 0) {
            kernel_->filter(filter_strength_);
        }
        if (step_ >= next_update_) {
            update(context);
        }
    }
}

void Run::update(const SolveContext& context) {
    next_update_ += aids_period_;
    if (step_ % (aids_period_ * updates_per_inspection) == 0) {
        fastest_flow_ = largest_magnitude(healthy_fields(context).velocity);
        healthy_step_ = step_;
    }
    set_filter();
    if (aids_) {
        aids_->update(*kernel_);
    }
}

void Run::set_filter() {
    // Below this it would take more steps than any run has to make a difference.
    constexpr double negligible = 1e-7;
    const double strength =
        filter_strength(step_, fastest_flow_, model_.tau.least(fluid_.saturation()));
    filter_strength_ = options_.filter && strength > negligible ? strength : 0;
}

Fields Run::healthy_fields(const SolveContext& context) const {
    Fields fields = kernel_->fields();
    const std::optional<std::size_t> site = sick_site(fields);
    if (!site) {
        return fields;
    }
    // By now the damage may have spread everywhere, so run again and watch where it starts.
    Run again(problem_, options_, make_kernel_);
    for (std::int64_t step = healthy_step_; step < step_; ++step) {
        again.advance_to_step(step, context);
        if (const std::optional<std::size_t> first = sick_site({again.kernel_->density(), {}})) {
            throw SolverError(again.divergence_message(again.kernel_->fields(), *first));
        }
    }
    throw SolverError(divergence_message(fields, *site));
}

std::optional<std::size_t> Run::sick_site(const Fields& fields) const {
    const DensityRange range = model_.potential.range();
    for (std::size_t site = 0; site < fields.density.size(); ++site) {
        const double density = fields.density[site];
        const double velocity = fields.velocity[0].empty() ? 0 : fields.velocity[0][site];
        // Written so that NaN fails.
        if (!(density >= range.lowest && density <= range.highest && std::abs(velocity) < 1)) {
            return site;
        }
    }
    return std::nullopt;
}

std::string Run::divergence_message(const Fields& fields, std::size_t site) const {
    std::string place = fmt::format("x = {:.6g}", position(site % model_.nx));
    if (model_.ny > 1) {
        place += fmt::format(", y = {:.6g}", problem_.initial.grid.axes[1][site / model_.nx]);
    }
    const std::string switched_off = std::string(options_.filter ? "" : "the filter, ") +
                                     (aids_ && !options_.bulk_damping ? "bulk damping, " : "");
    return fmt::format(
        "the Wagner solver diverged at t = {:.6g} (step {}), first at {}, where the density is "
        "{:.4g} and the velocity {:.4g}. It ran at {:.3g} cells per interface width, with tau = "
        "{:.6g} in the vapour; try {}a finer resolution or a larger viscosity",
        time(), step_, place, fields.density[site] * units_.density,
        fields.velocity[0][site] * units_.speed(), fluid_.interface_width(),
        model_.tau(fluid_.saturation().vapour_density), switched_off);
}

double Run::position(std::size_t x) const {
    const double shift = aids_ ? static_cast<double>(aids_->shift()) : 0.0;
    return problem_.initial.grid.axes[0][x] + shift * units_.spacing;
}

Snapshot Run::snapshot(const SolveContext& context) const {
    Fields fields = healthy_fields(context);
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
             {"bulk_damping", aids_ && aids_->damps_bulk()},
             {"liquid_drag", aids_.has_value()},
             {"vector_target", kernel_->target()}}};
}

} // namespace phasecheck::wagner
