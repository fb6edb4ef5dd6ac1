// Causes that show in the viscosity, the sound speed and κ with which the solver really runs.

#include "diagnosis/evidence.hpp"
#include "judging/findings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

using Finding = std::optional<Diagnosis>;

// How closely a ratio must match a signature: a little more than each check's own tolerance.
constexpr double speed_margin = 0.01;
constexpr double viscosity_margin = 0.03;
constexpr double kappa_margin = 0.06;

/// True if there are sound runs and all have these ratios. One that is not a number matches any.
bool all_sounds_have(const Evidence& evidence, double sound_speed, double viscosity, double kappa) {
    const auto matches = [](double value, double target, double margin) {
        return std::isnan(value) || std::isnan(target) || near(value, target, margin);
    };
    return !evidence.sounds().empty() &&
           std::ranges::all_of(evidence.sounds(), [&](const SoundEvidence& sound) {
               return matches(sound.sound_speed, sound_speed, speed_margin) &&
                      matches(sound.viscosity, viscosity, viscosity_margin) &&
                      matches(sound.kappa, kappa, kappa_margin);
           });
}

/// True if a factor is too far from 1 to be the grid's doing: by `margin` on a coarse grid, and by
/// 2% from 8 cells per ξ on, where a second-order scheme is within about 1%.
bool stands_out(double factor, double margin, const CaseResult& run) {
    return !near(factor, 1, given::resolution.of(run) >= 8 ? 0.02 : margin);
}

Diagnosis from_sounds(const Evidence& evidence, const std::string& cause,
                      const std::string& summary) {
    std::string figures = "Measured over declared, from sound waves:";
    for (const SoundEvidence& sound : evidence.sounds()) {
        figures +=
            fmt::format(" {} at ν = {:.4g}: viscosity {:.3f}, sound speed {:.3f}{};",
                        sound.in_liquid ? "liquid" : "vapour", sound.declared_viscosity,
                        sound.viscosity, sound.sound_speed,
                        std::isnan(sound.kappa) ? "" : fmt::format(", κ {:.2f}", sound.kappa));
    }
    figures.back() = '.';
    return {cause, summary, figures, evidence.sound_ids()};
}

/// Two sound runs that stand in this relation; nulls if there are none.
std::pair<const SoundEvidence*, const SoundEvidence*>
find_pair(const Evidence& evidence, bool (*related)(const SoundEvidence&, const SoundEvidence&)) {
    for (const SoundEvidence& first : evidence.sounds()) {
        for (const SoundEvidence& second : evidence.sounds()) {
            if (related(first, second) &&
                given::density_ratio.of(*first.run) == given::density_ratio.of(*second.run)) {
                return {&first, &second};
            }
        }
    }
    return {};
}

bool vapour_and_liquid(const SoundEvidence& first, const SoundEvidence& second) {
    return !first.in_liquid && second.in_liquid &&
           given::viscosity.of(*first.run) == given::viscosity.of(*second.run);
}

bool two_viscosities(const SoundEvidence& first, const SoundEvidence& second) {
    return first.in_liquid == second.in_liquid &&
           second.declared_viscosity > 1.3 * first.declared_viscosity;
}

/// The cause and the summary for a viscosity that is off by one factor throughout.
std::pair<std::string, std::string> viscosity_factor_cause(double factor) {
    const std::string behaviour =
        fmt::format("behaves as if the viscosity were {:.3f} of the declared one", factor);
    if (near(factor, 2.0 / 3, viscosity_margin) || near(factor, 1.5, viscosity_margin)) {
        return {"stress-factor", behaviour + ": check 4/3 against 2 in the normal stress, or "
                                             "declare the stress that the code has"};
    }
    if (near(factor, 3, viscosity_margin) || near(factor, 1.0 / 3, viscosity_margin)) {
        return {"viscosity-factor", behaviour + ": check c_s² = 1/3 in ν = c_s²(τ − ½)"};
    }
    return {"viscosity-factor", behaviour + ": check its units and the factor in the stress"};
}

Finding viscosity_factor(const Evidence& evidence) {
    const double factor = evidence.sounds().empty() ? 1 : evidence.sounds().front().viscosity;
    const auto agrees = [&](const SoundEvidence& sound) {
        return std::abs(sound.viscosity - factor) < std::abs(factor - 1) / 3;
    };
    if (evidence.failing(checks::viscosity).empty() || factor <= 0 ||
        !stands_out(factor, viscosity_margin, *evidence.failing(checks::viscosity).front()) ||
        !all_sounds_have(evidence, 1, factor, 1) ||
        !std::ranges::all_of(evidence.sounds(), agrees)) {
        return std::nullopt;
    }
    const auto [cause, summary] = viscosity_factor_cause(factor);
    return from_sounds(evidence, cause, summary);
}

/// Without sound runs, a front with the right profile and flux but the wrong speed says as much.
Finding viscosity_from_fronts(const Evidence& evidence) {
    const std::vector<const CaseResult*> runs = evidence.failing(checks::interface_speed);
    if (!evidence.sounds().empty() || runs.empty()) {
        return std::nullopt;
    }
    const double factor = figures::equivalent_viscosity_ratio.of(*runs.front());
    const auto agrees = [&](const CaseResult* run) {
        const Check* flux = run->find_check(checks::mass_flux);
        return near(figures::equivalent_viscosity_ratio.of(*run), factor, viscosity_margin) &&
               near(driving_share(*run), 1, 0.05) && passed(*run, checks::density_profile) &&
               (flux == nullptr || std::abs(flux->relative_error) < 0.05);
    };
    // Any error of speed equals some change of viscosity, so only a telling factor is evidence.
    const auto telling = [&](double known) { return near(factor, known, viscosity_margin); };
    if (!std::ranges::all_of(runs, agrees) ||
        std::ranges::none_of(std::array{2.0 / 3, 1.5, 3.0, 1.0 / 3, 0.5, 2.0}, telling)) {
        return std::nullopt;
    }
    const auto [cause, summary] = viscosity_factor_cause(factor);
    const bool has_flux = runs.front()->find_check(checks::mass_flux) != nullptr;
    return Diagnosis{
        cause,
        fmt::format("{}; a wrong surface tension{} would look the same", summary,
                    has_flux ? "" : " or time scale"),
        fmt::format(
            "The front has the exact speed for {:.3f} times the declared viscosity, and its "
            "profile and its vapour's pressure are right. The sound cases would tell these causes "
            "apart.",
            factor),
        ids_of(runs)};
}

Finding viscosity_not_proportional(const Evidence& evidence) {
    const auto [low, high] = find_pair(evidence, two_viscosities);
    if (low == nullptr || !all_sounds_have(evidence, 1, not_measured, not_measured) ||
        near(low->viscosity, high->viscosity, 2 * viscosity_margin)) {
        return std::nullopt;
    }
    const double at_low = low->viscosity * low->declared_viscosity;
    const double slope = (high->viscosity * high->declared_viscosity - at_low) /
                         (high->declared_viscosity - low->declared_viscosity);
    const double offset = at_low - slope * low->declared_viscosity;
    if (std::abs(slope) < viscosity_margin) {
        return from_sounds(evidence, "viscosity-ignored",
                           fmt::format("behaves as if the viscosity were {:.4g} whatever is asked: "
                                       "check that the input is read",
                                       at_low));
    }
    if (!near(slope, 1, 2 * viscosity_margin) && !near(slope, 3, 2 * viscosity_margin) &&
        !near(slope, 1.0 / 3, 2 * viscosity_margin)) {
        return std::nullopt;
    }
    return from_sounds(
        evidence, "tau-for-nu",
        fmt::format(
            "behaves as if the viscosity were {:.2f}ν {:+.3g}: check that τ is not taken for ν, "
            "and the ½ in ν = c_s²(τ − ½)",
            slope, offset));
}

Finding viscosity_law(const Evidence& evidence) {
    const auto [vapour, liquid] = find_pair(evidence, vapour_and_liquid);
    if (vapour == nullptr || !all_sounds_have(evidence, 1, not_measured, not_measured) ||
        evidence.failing(checks::viscosity).empty()) {
        return std::nullopt;
    }
    const double contrast = liquid->viscosity / vapour->viscosity;
    const double density_ratio = liquid->density / vapour->density;
    const bool constant_dynamic = near(contrast, 1 / density_ratio, 2 * viscosity_margin);
    if (near(contrast, 1, 2 * viscosity_margin) ||
        (!constant_dynamic && !near(contrast, density_ratio, 2 * viscosity_margin))) {
        return std::nullopt;
    }
    return from_sounds(
        evidence, "viscosity-law",
        fmt::format(
            "behaves as if the {} viscosity were constant, not the {} one: check ρν in the stress, "
            "or declare the law that the code has",
            constant_dynamic ? "dynamic" : "kinematic",
            constant_dynamic ? "kinematic" : "dynamic"));
}

Finding force_or_clock(const Evidence& evidence) {
    if (evidence.failing(checks::sound_speed).empty() || evidence.sounds().empty()) {
        return std::nullopt;
    }
    const double factor = evidence.sounds().front().sound_speed;
    // Close to 1, the viscosity must side clearly with the clock or with the force.
    if (near(factor, 1, 2 * viscosity_margin) &&
        (near(factor, 1, 2 * speed_margin) ||
         !near(evidence.sounds().front().viscosity, factor, speed_margin))) {
        return std::nullopt;
    }
    if (all_sounds_have(evidence, factor, factor, factor * factor)) {
        return from_sounds(
            evidence, "time-unit",
            fmt::format(
                "behaves as if everything ran {:.4g} times as fast as its clock says: check the "
                "time step and the unit of the written time",
                factor));
    }
    if (all_sounds_have(evidence, factor, 1, factor * factor)) {
        return from_sounds(
            evidence, "force-factor",
            fmt::format("behaves as if the thermodynamic force were {:.3g} times the right one{}",
                        factor * factor,
                        near(factor * factor, 3, viscosity_margin) ||
                                near(factor * factor, 1.0 / 3, viscosity_margin)
                            ? ": look for a stray c_s² = 1/3"
                            : ""));
    }
    return std::nullopt;
}

Finding kappa_factor(const Evidence& evidence) {
    const auto summary = [](double factor) {
        return fmt::format(
            "behaves as if κ were {:.3g} of the declared one: check κ|∇ρ|²/2 against κ|∇ρ|² in the "
            "free energy, and the weights of the Laplacian",
            factor);
    };
    if (!evidence.failing(checks::kappa).empty() && !evidence.sounds().empty()) {
        const double factor = evidence.sounds().front().kappa;
        if (factor > 0 && !near(factor, 1, kappa_margin) &&
            all_sounds_have(evidence, 1, 1, factor)) {
            return from_sounds(evidence, "kappa-factor", summary(factor));
        }
    }
    const std::vector<const CaseResult*> flats = evidence.failing(checks::surface_tension);
    if (!flats.empty() && near(figures::density_jump_ratio.of(*flats[0]), 1, 1e-3)) {
        const double width = 1 / ratio_of(*flats[0], checks::surface_tension);
        if (stands_out(width * width, 2 * kappa_margin, *flats[0]) &&
            (evidence.sounds().empty() || all_sounds_have(evidence, 1, 1, width * width))) {
            return Diagnosis{"kappa-factor", summary(width * width),
                             fmt::format("The two densities are right, but the interface is {:.3f} "
                                         "times as wide as it should be.",
                                         width),
                             ids_of(flats)};
        }
    }
    return std::nullopt;
}

/// The lattice's own error in the pressure is a multiple of ∇²ρ, where κ's term is ρ∇²ρ.
Finding lattice_pressure_error(const Evidence& evidence) {
    const auto [vapour, liquid] = find_pair(evidence, vapour_and_liquid);
    if (vapour == nullptr || !all_sounds_have(evidence, 1, not_measured, not_measured) ||
        near(vapour->kappa, liquid->kappa, 3 * kappa_margin) ||
        !near((liquid->kappa - 1) * liquid->density, (vapour->kappa - 1) * vapour->density, 0.25)) {
        return std::nullopt;
    }
    return from_sounds(
        evidence, "psi-correction",
        "behaves as if the pressure held an extra multiple of ∇²ρ, the same in both phases: check "
        "Wagner's ψ correction in the forcing term");
}

/// An ideal-gas pressure adds the same amount to c² at any density.
Finding ideal_pressure(const Evidence& evidence) {
    const std::vector<const CaseResult*> vapours = evidence.runs_of(case_names::sound_vapour);
    const std::vector<const CaseResult*> liquids = evidence.runs_of(case_names::sound_liquid);
    const auto excess = [](const CaseResult* run) {
        const Check* speed = run->find_check(checks::sound_speed);
        const bool too_fast =
            speed != nullptr && speed->verdict == Verdict::fail && speed->relative_error > 0.1;
        return too_fast ? std::pow(speed->measured, 2) - std::pow(speed->reference, 2)
                        : not_measured;
    };
    if (vapours.empty() || liquids.empty() || !near(excess(liquids[0]), excess(vapours[0]), 0.1)) {
        return std::nullopt;
    }
    return Diagnosis{
        "ideal-pressure",
        "behaves as if an ideal-gas pressure had been added: check for +c_s²∇ρ in the force, which "
        "cancels the lattice's own pressure",
        fmt::format("dp/dρ is too large by {:.4g} in the vapour and by {:.4g} in the liquid.",
                    excess(vapours[0]), excess(liquids[0])),
        {vapours[0]->id, liquids[0]->id}};
}

} // namespace

std::vector<Rule> coefficient_rules() {
    return {viscosity_factor, viscosity_from_fronts, viscosity_not_proportional, viscosity_law,
            force_or_clock,   kappa_factor,          lattice_pressure_error,     ideal_pressure};
}

} // namespace phasecheck
