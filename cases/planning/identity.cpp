#include "planning/identity.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

bool within(double a, double b, double fraction) {
    return std::abs(a - b) <= fraction * std::max(std::abs(a), std::abs(b));
}

bool same_number(double a, double b) {
    return within(a, b, 1e-3);
}

FluidIdentity fluid_identity(const Fluid& fluid) {
    const Saturation& phases = fluid.saturation();
    const auto stiffness = [&](double density) {
        return density * fluid.eos().sound_speed_squared(density) / phases.pressure;
    };
    return {fluid.eos().name(),
            phases.liquid_density / phases.vapour_density,
            {stiffness(phases.vapour_density), stiffness(phases.liquid_density),
             phases.vapour_spinodal / phases.liquid_density,
             phases.liquid_spinodal / phases.liquid_density}};
}

std::map<std::string, double> starred_options(const Situation& situation) {
    std::map<std::string, double> options = situation.options;
    // These say how a run was laid out, started or shown, and leave its answer as it is.
    for (const char* name :
         {"period", "domain_length", "initial_speed", "round_trips", "first_time", "second_time"}) {
        options.erase(name);
    }
    for (auto& [name, value] : options) {
        if (name.starts_with("velocity")) {
            value /= situation.fluid.sound_speed(situation.fluid.saturation().vapour_density);
        }
    }
    return options;
}

bool same_stress(const Stress& a, const Stress& b) {
    return a.form == b.form && a.law == b.law && same_number(a.factor(), b.factor()) &&
           same_number(a.liquid_ratio, b.liquid_ratio);
}

/// A length is a whole number of cells, so it differs a little from grid to grid.
bool same_start(const StartShape& a, const StartShape& b) {
    return within(a.length, b.length, 0.03) && within(a.mean_density, b.mean_density, 0.03) &&
           a.crossings == b.crossings && a.dimensions == b.dimensions &&
           within(a.swing, b.swing, 0.1);
}

} // namespace

ProblemIdentity identity_of(const Description& description, const Survey& survey) {
    const Situation& situation = description.trial.situation;
    const Fluid& fluid = situation.fluid;
    const double imposed = vapour_density_at(
        fluid.eos(), fluid.saturation(), situation.pressure_fraction * fluid.saturation().pressure);
    ProblemIdentity identity = {description.trial.definition};
    identity.fluid = fluid_identity(fluid);
    identity.pressure_fraction = situation.pressure_fraction;
    identity.viscosity =
        fluid.viscosity().vapour / (situation.kappa_known ? std::sqrt(imposed * fluid.kappa()) : 1);
    identity.stress = fluid.viscosity().stress;
    identity.options = starred_options(situation);
    if (identity.definition->answer_depends_on_start) {
        StartShape shape = survey.shape;
        if (identity.definition->refinement) {
            shape.crossings = 0; // a stirred flow has no main axis to count them along
        } else {
            shape.swing = 0; // the answer for a small wave or a drop holds at any
        }
        identity.start = shape;
    }
    return identity;
}

bool same_fluid(const FluidIdentity& a, const FluidIdentity& b) {
    // Near the critical point, the shape changes several times as fast as the ratio.
    const auto same_shape = [](double x, double y) { return within(x, y, 5e-3); };
    return a.eos == b.eos && same_number(a.density_ratio, b.density_ratio) &&
           (a.eos == "landau" || std::ranges::equal(a.shape, b.shape, same_shape));
}

bool same_problem(const ProblemIdentity& a, const ProblemIdentity& b) {
    const auto same_option = [](const auto& x, const auto& y) {
        return x.first == y.first && same_number(x.second, y.second);
    };
    // What drives a front is the distance of the pressure fraction from 1.
    return a.definition == b.definition && same_fluid(a.fluid, b.fluid) &&
           (std::abs(a.pressure_fraction - b.pressure_fraction) <= 1e-6 ||
            within(1 - a.pressure_fraction, 1 - b.pressure_fraction, 1e-4)) &&
           same_number(a.viscosity, b.viscosity) && same_stress(a.stress, b.stress) &&
           std::ranges::equal(a.options, b.options, same_option) &&
           (!a.start || !b.start || same_start(*a.start, *b.start));
}

} // namespace phasecheck
