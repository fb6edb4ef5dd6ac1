// Names the usual slips of a phase-field code, each only where the results bear its signature.

#include "catalogue/two_fluids/slips.hpp"

#include "catalogue/two_fluids/facts.hpp"
#include "diagnosis/evidence.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace phasecheck::two_fluids {
namespace {

using Runs = std::vector<const CaseResult*>;

/// True if the check would hold with this value.
bool would_hold(const Check& check, double value) {
    return std::abs(value - check.reference) <= check.tolerance * std::abs(check.scale);
}

/// The most that the usual grid takes off a drop's pressure jump.
constexpr double grid_loss = 0.08;

/// The one factor by which the check is off in all these runs, to within 5% or its tolerance.
std::optional<double> common_factor(const Runs& runs, CheckName name) {
    if (runs.empty()) {
        return std::nullopt;
    }
    const double factor = ratio_of(*runs.back(), name);
    const auto agrees = [&](const CaseResult* run) {
        return near(ratio_of(*run, name), factor, std::max(0.05, run->find_check(name)->tolerance));
    };
    return std::ranges::all_of(runs, agrees) ? std::optional(factor) : std::nullopt;
}

bool interface_is_right(const Evidence& evidence) {
    return evidence.failing(thickness_check).empty();
}

bool holds_in_any(const Runs& runs, CheckName name) {
    return std::ranges::any_of(runs, [&](const CaseResult* run) { return passed(*run, name); });
}

std::optional<Diagnosis> other_thickness(const Evidence& evidence) {
    Runs runs = evidence.failing(thickness_check);
    // A profile that is no tanh has another fault. A thin one is up to 3% from any.
    std::erase_if(runs, [](const CaseResult* run) { return !(tanh_misfit.of(*run) < 0.03); });
    if (runs.empty()) {
        return std::nullopt;
    }
    const CaseResult& best =
        *std::ranges::min(runs, {}, [](const CaseResult* run) { return tanh_misfit.of(*run); });
    const Check& check = *best.find_check(thickness_check);
    const double factor = check.measured / check.reference;
    const std::string evidence_text =
        fmt::format("A tanh of thickness {:.4g} fits the profile to {:.2g}% of the jump.",
                    check.measured, 100 * tanh_misfit.of(best));
    constexpr double root = std::numbers::sqrt2;
    for (const auto& [known, form] : {std::pair(2.0, "tanh(x/W)"),
                                      {2 * root, "tanh(x/√2W)"},
                                      {4.0, "tanh(x/2W)"},
                                      {root, "tanh(√2x/W)"},
                                      {1 / root, "tanh(2√2x/W)"},
                                      {0.5, "tanh(4x/W)"},
                                      {0.5 / root, "tanh(4√2x/W)"}}) {
        if (near(factor, known, 0.04)) {
            return Diagnosis{"thickness-convention",
                             fmt::format("has the profile {} for the declared W, where thickness "
                                         "means W in tanh(2x/W): declare or use {:.4g} times it",
                                         form, known),
                             evidence_text, ids_of(runs)};
        }
    }
    if (std::abs(check.relative_error) < 1.5 * check.tolerance) {
        return std::nullopt; // a coarse stencil can do as much
    }
    return Diagnosis{"thickness-factor",
                     fmt::format("has an interface {:.3g} times as thick as declared", factor),
                     evidence_text, ids_of(runs)};
}

Diagnosis other_force(const CaseResult& run, const std::string& evidence) {
    const std::string declared = declared_force.find(run).value_or("");
    const bool hides = declared == "phi-grad-mu";
    return {"capillary-form",
            fmt::format("has the pressure of the force {}, which is capillary_force = \"{}\"; you "
                        "declared \"{}\"",
                        hides ? "μ∇φ" : "−φ∇μ", hides ? "mu-grad-phi" : "phi-grad-mu", declared),
            evidence,
            {run.id}};
}

std::optional<Diagnosis> other_jump(const Evidence& evidence) {
    const Runs runs = evidence.failing(checks::laplace_law);
    if (runs.empty() || !interface_is_right(evidence)) {
        return std::nullopt;
    }
    const auto all_hold_with = [&](const Figure<>& other) {
        return std::ranges::all_of(runs, [&](const CaseResult* run) {
            return near(other.of(*run), run->find_check(checks::laplace_law)->reference, grid_loss);
        });
    };
    const CaseResult& run = *runs.back();
    const Check& check = *run.find_check(checks::laplace_law);
    const auto said = [&](const Figure<>& other) {
        return fmt::format("As declared, Δp is {:.3g} of Laplace's; with that one change, {:.3g}.",
                           check.measured, other.of(run));
    };
    if (all_hold_with(with_other_force)) {
        Diagnosis cause = other_force(run, said(with_other_force));
        // At rest, no force at all leaves the same level pressure as −φ∇μ does.
        if (declared_force.find(run) == "mu-grad-phi") {
            const auto level = [](const CaseResult* each) {
                const Check* balance = each->find_check(capillary_pressure_check);
                return balance != nullptr && std::abs(balance->measured) < balance->tolerance;
            };
            if (std::ranges::any_of(evidence.runs_of(case_names::spinodal), level)) {
                return Diagnosis{"surface-tension-factor", "has no capillary force",
                                 "Neither a drop nor a growing wave has any pressure.",
                                 ids_of(runs)};
            }
            cause.summary += ". A force that is missing looks the same in a drop";
        }
        return cause;
    }
    if (all_hold_with(with_other_pressure)) {
        const bool normalised = declared_pressure.find(run) == "normalised";
        return Diagnosis{"pressure-normalisation",
                         normalised ? "writes the pressure itself; you declared it \"normalised\""
                                    : "writes p/(ρc_s²) for the pressure: declare pressure = "
                                      "\"normalised\" in [model]",
                         said(with_other_pressure), ids_of(runs)};
    }
    const std::optional<double> factor = common_factor(runs, checks::laplace_law);
    // A coarse stencil can lower the jump by a little more than the tolerance. Under −φ∇μ, a
    // Cahn–Hilliard drop says nothing of γ.
    const bool hidden = declared_force.find(run) == "phi-grad-mu" && with_other_force.find(run);
    if (!factor || hidden || (*factor < 1 && *factor > 1 - 1.25 * check.tolerance)) {
        return std::nullopt;
    }
    // A wrong γ shows in every drop, and in no flow along flat layers.
    if (holds_in_any(evidence.runs_of(case_names::droplet), checks::laplace_law) ||
        !evidence.failing(velocity_profile_check).empty()) {
        return std::nullopt;
    }
    return Diagnosis{
        "surface-tension-factor",
        fmt::format("has {:.3g} times the declared surface tension: check that f = "
                    "12(γ/W)c²(1 − c)² and κ = 3γW/2 for c from 0 to 1, and the unit of "
                    "the pressure{}",
                    *factor,
                    runs.size() > 1 ? ""
                                    : ". A fault in the forces of the density's gradient looks "
                                      "the same in one drop; a bubble tells them apart"),
        "The interface has the right thickness, and the pressure jump is off by this "
        "factor.",
        ids_of(runs)};
}

std::optional<Diagnosis> other_balance(const Evidence& evidence) {
    for (const CaseResult* run : evidence.failing(capillary_pressure_check)) {
        const Check& check = *run->find_check(capillary_pressure_check);
        if (!passed(*run, checks::growth_rate)) {
            continue;
        }
        const std::string said =
            fmt::format("The pressure's wave is {:.3g} of φμ, and should be {:.3g}.",
                        check.measured, check.reference);
        const bool hides = declared_force.find(*run) == "phi-grad-mu";
        if (near(check.measured, balance_with_other_force.of(*run), check.tolerance)) {
            return other_force(*run, said);
        }
        if (hides && evidence.failing(checks::laplace_law).empty()) {
            return Diagnosis{
                "capillary-factor",
                fmt::format("has {:.3g} times the force −φ∇μ, or writes the pressure in "
                            "another unit{}",
                            -check.measured,
                            std::abs(check.measured) < check.tolerance
                                ? "; a force that is written with the curvature looks the same here"
                                : ""),
                said,
                {run->id}};
        }
    }
    return std::nullopt;
}

std::optional<Diagnosis> other_mobility(const Evidence& evidence) {
    if (!interface_is_right(evidence)) {
        return std::nullopt;
    }
    Runs runs = evidence.failing(mobility_check);
    if (const std::optional<double> factor = common_factor(runs, mobility_check);
        factor > 0 && evidence.failing(profile_check).empty() &&
        !holds_in_any(evidence.runs_of(case_names::flat_interface), mobility_check) &&
        std::abs(*factor - 1) > 1.5 * runs.back()->find_check(mobility_check)->tolerance) {
        return Diagnosis{"mobility-factor",
                         fmt::format("has {:.3g} times the declared mobility", factor.value_or(0)),
                         "The interface relaxes to the right profile at another pace.",
                         ids_of(runs)};
    }
    runs = evidence.failing(checks::growth_rate);
    const double factor = common_factor(runs, checks::growth_rate).value_or(0);
    if (factor <= 0 || !evidence.failing(checks::laplace_law).empty()) {
        return std::nullopt;
    }
    const double square = std::pow(declared_phase_jump.of(*runs.back()), 2);
    const bool convention =
        !near(square, 1, 0.2) && (near(factor, square, 0.05) || near(1 / factor, square, 0.05));
    return Diagnosis{
        "mobility-factor",
        fmt::format("separates as if its mobility, or its surface tension, were {:.3g} "
                    "times the declared one{}",
                    factor,
                    convention ? ": the declared mobility belongs to your own φ, and is "
                                 "(Δφ)² times that of c"
                               : "; a wrong thickness changes the rate too"),
        "A small wave grows at that multiple of its rate.", ids_of(runs)};
}

std::optional<Diagnosis> other_viscosity(const Evidence& evidence) {
    Runs runs = evidence.failing(checks::shear_viscosity);
    const std::optional<double> factor = common_factor(runs, checks::shear_viscosity);
    const auto in_one_fluid = [](const CaseResult* run) {
        return run->find_check("carried_speed") != nullptr;
    };
    if (!factor || *factor < 0.01 ||
        runs.size() != evidence.runs_of(case_names::shear_wave).size() ||
        std::ranges::none_of(runs, in_one_fluid)) {
        return std::nullopt;
    }
    return Diagnosis{"viscosity-factor",
                     fmt::format("has {:.3g} times the declared viscosity", *factor),
                     "Every shear wave decays at that multiple of its rate.", ids_of(runs)};
}

std::optional<Diagnosis> leak(const Evidence& evidence) {
    const Runs runs = evidence.failing(conservation_check);
    if (runs.empty()) {
        return std::nullopt;
    }
    return Diagnosis{
        "fluid-leak",
        "does not keep the volume of each fluid: look for a φ that is clipped, a flux "
        "that is not a divergence, or a boundary that lets φ through",
        fmt::format("The lesser fluid's volume changes by {:.3g}%.",
                    100 * std::abs(runs[0]->find_check(conservation_check)->relative_error)),
        ids_of(runs)};
}

std::optional<Diagnosis> other_channel(const Evidence& evidence) {
    const bool viscosity_is_right =
        holds_in_any(evidence.runs_of(case_names::shear_wave), checks::shear_viscosity);
    for (const CaseResult* run : evidence.failing(velocity_profile_check)) {
        const std::optional<std::string> key = layers_cause.find(*run);
        if (!key || !interface_is_right(evidence)) {
            continue;
        }
        const double error = run->find_check(velocity_profile_check)->relative_error;
        Diagnosis cause = {
            *key,
            layers_wording.find(*run).value_or(""),
            fmt::format(
                "As declared, the layers' velocity is {:.3g}% off; with that one change, {:.2g}%.",
                100 * error, 100 * layers_remainder.of(*run)),
            {run->id}};
        if (cause.cause == "viscosity-factor" && viscosity_is_right) {
            // A fault at the interface can look like a factor near 1.
            if (error < 0.1) {
                continue;
            }
            cause.cause = "body-force";
            cause.summary += "; a shear wave has the right viscosity, so look at the force";
        }
        return cause;
    }
    return std::nullopt;
}

std::optional<Diagnosis> other_side(const Evidence& evidence) {
    const Runs runs = evidence.failing(angle_check);
    const auto mirrored = [](const CaseResult* run) {
        const Check& check = *run->find_check(angle_check);
        return would_hold(check, 180 - check.measured);
    };
    if (runs.empty() || !std::ranges::all_of(runs, mirrored)) {
        return std::nullopt;
    }
    const Check& check = *runs[0]->find_check(angle_check);
    return Diagnosis{"angle-through-other-fluid",
                     "takes the contact angle through the other fluid, and not through the drop",
                     fmt::format("The drop's angle is {:.1f}°, and the declared one {:.4g}°.",
                                 check.measured, check.reference),
                     ids_of(runs)};
}

std::vector<Diagnosis> apply(const std::vector<Rule>& rules,
                             const std::vector<CaseResult>& results) {
    const Evidence evidence(results);
    std::vector<Diagnosis> causes;
    for (const Rule rule : rules) {
        const std::optional<Diagnosis> cause = rule(evidence);
        if (cause && std::ranges::count(causes, cause->cause, &Diagnosis::cause) == 0) {
            causes.push_back(*cause);
        }
    }
    return causes;
}

} // namespace

std::vector<Diagnosis> phase_field_slips(const std::vector<CaseResult>& results) {
    return two_fluids::apply(
        {other_thickness, other_jump, other_balance, other_mobility, other_viscosity, leak},
        results);
}

std::vector<Diagnosis> wall_slips(const std::vector<CaseResult>& results) {
    return two_fluids::apply({other_channel, other_side}, results);
}

} // namespace phasecheck::two_fluids
