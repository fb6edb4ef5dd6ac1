// Causes that show in the fields of fronts and phases.

#include "catalogue/korteweg/walls.hpp"
#include "diagnosis/evidence.hpp"
#include "judging/findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

using Finding = std::optional<Diagnosis>;

/// The results in which a check failed and which bear a signature.
template <class Signature>
std::vector<const CaseResult*> failing_with(const Evidence& evidence, CheckName check,
                                            Signature signature) {
    std::vector<const CaseResult*> runs = evidence.failing(check);
    std::erase_if(runs, [&](const CaseResult* run) { return !signature(*run); });
    return runs;
}

double measured(const CaseResult& run, CheckName check) {
    return run.find_check(check)->measured;
}

Finding half_force(const Evidence& evidence) {
    const auto runs = failing_with(evidence, checks::rest_velocity, [](const CaseResult& run) {
        const Check& velocity = *run.find_check(checks::rest_velocity);
        return velocity.relative_error > 1e-3 &&
               std::abs(figures::momentum_gradient_correlation.of(run)) > 0.95;
    });
    if (runs.empty()) {
        return std::nullopt;
    }
    const CaseResult& run = *runs.front();
    const double coefficient = figures::momentum_per_gradient.of(run);
    return Diagnosis{
        "half-force",
        fmt::format("the written velocity lacks the half force{}: write u = (Σfc + F/2)/ρ",
                    coefficient < 0 ? "" : ", and has a larger shift such as τF/ρ in its place"),
        fmt::format(
            "The density is at rest, yet the velocity reaches {:.3g}, and ρu = {:.3g} ∇ρ with a "
            "correlation of {:.3f}. In lattice units, no force gives −1/6 and τF gives (τ − ½)/3.",
            measured(run, checks::rest_velocity), coefficient,
            figures::momentum_gradient_correlation.of(run)),
        ids_of(runs)};
}

Finding viscous_coexistence(const Evidence& evidence) {
    const std::vector<const CaseResult*> studies = evidence.failing(checks::vapour_density_range);
    if (studies.empty() || !evidence.failing(checks::mass_conservation).empty()) {
        return std::nullopt;
    }
    return Diagnosis{
        "tau-dependent-coexistence",
        "coexistence depends on the viscosity, and so on τ: check the forcing scheme; shifting the "
        "equilibrium velocity by τF/ρ does this",
        fmt::format(
            "From one viscosity to another, the vapour's density moves by {:.3g}% of Maxwell's.",
            100 * measured(*studies.front(), checks::vapour_density_range)),
        ids_of(studies)};
}

Finding wrong_temperature(const Evidence& evidence) {
    const auto runs = failing_with(evidence, checks::vapour_density, [](const CaseResult& run) {
        const Check& vapour = *run.find_check(checks::vapour_density);
        return std::abs(vapour.relative_error) > 1e-3 &&
               near(figures::vapour_density_at_equivalent_temperature.of(run) - vapour.reference,
                    vapour.measured - vapour.reference, 0.02);
    });
    if (runs.empty()) {
        return std::nullopt;
    }
    const CaseResult& run = *runs.front();
    return Diagnosis{
        "wrong-temperature",
        fmt::format(
            "behaves as if T/Tc were {:.4f}, not {:.4f}: check the temperature and the critical "
            "point that it is scaled by",
            figures::equivalent_temperature.of(run), figures::declared_temperature.of(run)),
        fmt::format("Both densities, {:.6g} and {:.6g}, are Maxwell's at that temperature.",
                    measured(run, checks::vapour_density), measured(run, checks::liquid_density)),
        ids_of(runs)};
}

Finding wrong_pressure(const Evidence& evidence) {
    const auto runs = failing_with(evidence, checks::interface_speed, [](const CaseResult& run) {
        return std::abs(driving_share(run) - 1) > 0.1 &&
               run.find_check(checks::density_profile) != nullptr &&
               run.find_check(checks::density_profile)->relative_error < 0.1 &&
               near(ratio_of(run, checks::interface_speed) - 1, driving_share(run) - 1, 0.6);
    });
    if (runs.empty() || !evidence.holds(case_names::coexistence, checks::vapour_density)) {
        return std::nullopt;
    }
    const CaseResult& run = *runs.front();
    return Diagnosis{
        "imposed-pressure",
        std::abs(driving_share(run)) < 0.05
            ? "the imposed vapour pressure has no effect: check that the open boundary reads it"
            : "the vapour is not at the declared pressure: check what the open boundary imposes",
        fmt::format("The vapour has p_v/p_sat = {:.5g} where {:.5g} was declared, and the speed is "
                    "off to match.",
                    figures::measured_pressure_fraction.of(run), given::pressure_fraction.of(run)),
        ids_of(runs)};
}

/// A front that is right in every other way, but whose velocity field moves at another pace.
Finding clock_against_velocity(const Evidence& evidence) {
    const auto runs = failing_with(evidence, checks::mass_flux, [](const CaseResult& run) {
        const Check& flux = *run.find_check(checks::mass_flux);
        return near(flux.measured, flux.scale, 0.01) && passed(run, checks::density_profile) &&
               figures::straightness.of(run) < 0.003 &&
               !near(ratio_of(run, checks::interface_speed), 1, 0.03);
    });
    if (runs.empty() || !evidence.sounds().empty()) {
        return std::nullopt;
    }
    const double factor = ratio_of(*runs.front(), checks::interface_speed);
    return Diagnosis{
        "time-unit",
        fmt::format(
            "behaves as if everything ran {:.4g} times as fast as its clock says: check time_scale "
            "and the unit of the written time",
            factor),
        fmt::format("The velocity field carries the exact mass flux, yet the front moves at {:.4g} "
                    "of the exact speed.",
                    factor),
        ids_of(runs)};
}

Finding wall_position(const Evidence& evidence) {
    std::vector<std::string> places;
    std::vector<const CaseResult*> runs;
    for (std::size_t i = 0; i < wall_criteria.size(); ++i) {
        // Farther off than a cell, it is no misplaced mirror but another kind of boundary.
        const CheckName check = {wall_criteria.at(i).name.c_str()};
        const auto failed = failing_with(evidence, check, [&](const CaseResult& run) {
            return std::abs(measured(run, check)) < 1.3;
        });
        if (!failed.empty()) {
            runs = failed;
            const double offset = measured(*runs.front(), check);
            places.push_back(fmt::format("at {} x, the {} {:.2f} cells {} the wall",
                                         i < 2 ? "low" : "high",
                                         i % 2 == 0 ? "density is level" : "velocity vanishes",
                                         std::abs(offset), offset > 0 ? "before" : "beyond"));
        }
    }
    if (runs.empty()) {
        return std::nullopt;
    }
    return Diagnosis{"wall-position",
                     "a wall is not where the problem has it, half a spacing beyond the end node: "
                     "check which nodes the ghosts mirror",
                     fmt::format("In a standing wave, {}.", fmt::join(places, "; ")), ids_of(runs)};
}

Finding mass_leak(const Evidence& evidence) {
    const std::vector<const CaseResult*> runs = evidence.failing(checks::mass_conservation);
    // A box whose walls lie elsewhere keeps another sum.
    if (runs.empty() || wall_position(evidence)) {
        return std::nullopt;
    }
    return Diagnosis{
        "mass-leak",
        "mass is not conserved: check the walls, and that the collision or the fluxes sum to zero",
        fmt::format("The mass in a closed box changes by {:+.3g} of itself.",
                    measured(*runs.front(), checks::mass_conservation)),
        ids_of(runs)};
}

Finding checkerboard(const Evidence& evidence) {
    // A zigzag is a cause only while the fields around it are sound; in a wreck it is a symptom.
    const auto runs = failing_with(evidence, checks::checkerboard, [](const CaseResult& run) {
        return measured(run, checks::checkerboard) < 0.05;
    });
    if (runs.empty()) {
        return std::nullopt;
    }
    return Diagnosis{
        "checkerboard",
        "odd and even nodes have come apart: look for central differences with no coupling between "
        "neighbours, or an instability that needs a filter",
        fmt::format("The fields zigzag from node to node by {:.3g}% of the density or of the speed "
                    "of sound.",
                    100 * measured(*runs.front(), checks::checkerboard)),
        ids_of(runs)};
}

Finding first_order(const Evidence& evidence) {
    const auto studies =
        failing_with(evidence, checks::observed_order, [](const CaseResult& study) {
            return near(measured(study, checks::observed_order), 1, 0.35);
        });
    // A wrong coefficient that shrinks with the spacing also gives first order, but it has a name.
    if (studies.empty() || !evidence.failing(checks::mass_conservation).empty()) {
        return std::nullopt;
    }
    return Diagnosis{
        "first-order",
        "converges at first order only: look for a one-sided gradient or a first-order boundary",
        fmt::format("The observed order is {:.2f}.",
                    measured(*studies.front(), checks::observed_order)),
        ids_of(studies)};
}

Finding one_sided(const Evidence& evidence) {
    std::vector<const CaseResult*> runs = evidence.runs_of(case_names::sound_vapour);
    std::ranges::copy(evidence.runs_of(case_names::sound_liquid), std::back_inserter(runs));
    const auto drifts = [](const CaseResult* run) {
        return figures::sideways_drift.of(*run) > 0.003;
    };
    if (runs.empty() || !std::ranges::all_of(runs, drifts)) {
        return std::nullopt;
    }
    return Diagnosis{
        "one-sided-gradient",
        "treats left and right differently: look for a first-order, one-sided gradient",
        fmt::format("A standing sound wave drifts to one side, by {:.2g}% of its size.",
                    100 * figures::sideways_drift.of(*runs.front())),
        ids_of(runs)};
}

Finding no_separation(const Evidence& evidence) {
    std::vector<const CaseResult*> runs = evidence.runs_of(case_names::coexistence);
    const std::vector<const CaseResult*> waves = evidence.runs_of(case_names::spinodal);
    const auto mixed = [](const CaseResult* run) { return figures::fronts.of(*run) == 0; };
    const auto grows = [](const CaseResult* run) {
        return ratio_of(*run, checks::growth_rate) > 0.1;
    };
    if (runs.empty() || !std::ranges::all_of(runs, mixed) || std::ranges::any_of(waves, grows)) {
        return std::nullopt;
    }
    runs.insert(runs.end(), waves.begin(), waves.end());
    return Diagnosis{
        "no-phase-separation",
        "the two phases do not separate, as if an ideal-gas pressure had been added: check for "
        "+c_s²∇ρ in the force, which cancels the lattice's own pressure, and that T is below Tc",
        fmt::format("A slab of liquid dissolves{}.",
                    waves.empty() ? "" : ", and waves inside the spinodal do not grow"),
        ids_of(runs)};
}

} // namespace

std::vector<Rule> field_rules() {
    return {half_force,
            viscous_coexistence,
            wrong_temperature,
            wrong_pressure,
            clock_against_velocity,
            mass_leak,
            checkerboard,
            first_order,
            one_sided,
            no_separation,
            wall_position};
}

} // namespace phasecheck
