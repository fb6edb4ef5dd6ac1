// Names the scheme that a pseudopotential code really has.

#include "catalogue/pseudopotential/causes.hpp"

#include "catalogue/pseudopotential/balance.hpp"
#include "diagnosis/evidence.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

constexpr Given<std::string> declared_forcing{"forcing"};
constexpr Given<> declared_tau{"tau"};
constexpr Given<> declared_sigma{"sigma"};
constexpr Given<> declared_beta{"beta"};
constexpr Given<> declared_coupling{"G"};

std::string in_words(const ForcingScheme& scheme) {
    switch (scheme.forcing) {
    case Forcing::guo:
        return "Guo's forcing";
    case Forcing::shift:
        return fmt::format("the velocity shift at τ = {:.4g}", scheme.tau);
    case Forcing::edm:
        return "the exact difference method";
    case Forcing::sigma:
        break;
    }
    return fmt::format("Li's forcing with σ = {:.4g}", scheme.sigma);
}

Diagnosis scheme_cause(const CaseResult& run, const OtherScheme& other) {
    const Check& balance = *run.find_check(checks::lattice_balance);
    const std::string evidence = fmt::format("As declared, the lattice's pressure is out of "
                                             "balance by {:.3g}; with that one change, by {:.3g}.",
                                             balance.measured, other.imbalance);
    const auto said = [&](const char* cause, const std::string& summary) {
        return Diagnosis{cause, summary, evidence, {run.id}};
    };
    switch (other.change) {
    case OtherScheme::Change::beta:
        return said("mixed-force",
                    fmt::format("behaves as if β were {:.4g}, or A {:.4g}; you declared β = {:.4g}",
                                other.scheme.beta, (1 - other.scheme.beta) / 2,
                                declared_beta.of(run)));
    case OtherScheme::Change::coupling:
        return said("coupling", fmt::format("behaves as if G were {:.6g}; you declared {:.6g}. "
                                            "Check the weights of the force too",
                                            other.value, declared_coupling.of(run)));
    case OtherScheme::Change::temperature:
        return said(
            "wrong-temperature",
            fmt::format("behaves as if T were {:.6g}, and not the one declared", other.value));
    case OtherScheme::Change::forcing:
        break;
    }
    const ForcingScheme declared = {parse_forcing(declared_forcing.find(run).value_or("")),
                                    declared_tau.of(run), declared_sigma.of(run)};
    return said("forcing", fmt::format("behaves as {}{}; you declared {}", in_words(other.scheme),
                                       other.scheme.forcing == Forcing::edm
                                           ? ", which is the velocity shift at τ = 1"
                                           : "",
                                       in_words(declared)));
}

std::optional<Diagnosis> other_scheme(const Evidence& evidence) {
    for (const CaseResult* run : evidence.failing(checks::lattice_balance)) {
        if (const std::optional<OtherScheme> other = scheme_in(*run)) {
            return scheme_cause(*run, *other);
        }
    }
    return std::nullopt;
}

std::optional<Diagnosis> other_velocity(const Evidence& evidence) {
    for (const CaseResult* run : evidence.failing(checks::rest_velocity)) {
        const double share = written_force_share.of(*run);
        const auto is = [&](double known) { return std::abs(share - known) < 0.01; };
        if (std::isfinite(share)) {
            const char* const name = is(0) ? "bare" : (is(0.5) ? "physical" : "equilibrium");
            const bool has_name = is(0) || is(0.5) || is(declared_tau.of(*run));
            return Diagnosis{
                "half-force",
                fmt::format(
                    "the written velocity is {}: write (j + F/2)/ρ{}",
                    is(0) ? "j/ρ, without the half force" : fmt::format("(j + {:.3g} F)/ρ", share),
                    has_name ? fmt::format(", or declare velocity = \"{}\" in [model]", name) : ""),
                "The slab is at rest, yet its written momentum follows the force.",
                {run->id}};
        }
    }
    return std::nullopt;
}

/// A force that lags by one step adds (⅓ − c²) ∂ρ/∂t to the pressure. Sound feels that as a
/// viscosity, and shear does not.
std::optional<Diagnosis> stale_psi(const Evidence& evidence) {
    const auto lags = [](const SoundEvidence& sound) {
        const double speed = sound.run->find_check(checks::sound_speed)->reference;
        return near((sound.viscosity - 1) * sound.declared_viscosity, (1.0 / 3 - speed * speed) / 2,
                    0.02);
    };
    if (evidence.sounds().empty() || !std::ranges::all_of(evidence.sounds(), lags) ||
        !evidence.failing(checks::shear_viscosity).empty()) {
        return std::nullopt;
    }
    return Diagnosis{"stale-psi",
                     "the force takes ψ from the step before; update ψ after streaming",
                     "Sound meets a viscosity that exceeds the declared one by (⅓ − c²)/2.",
                     evidence.sound_ids()};
}

/// The sound cases measure ν = (τ − ½)/3. Another τ would show in shear too.
std::optional<Diagnosis> other_tau(const Evidence& evidence) {
    const std::vector<SoundEvidence>& sounds = evidence.sounds();
    const auto agrees = [&](const SoundEvidence& sound) {
        return near(sound.sound_speed, 1, 0.01) && near(sound.viscosity, sounds[0].viscosity, 0.01);
    };
    if (sounds.empty() || evidence.failing(checks::viscosity).empty() ||
        near(sounds[0].viscosity, 1, 0.03) || !std::ranges::all_of(sounds, agrees) ||
        stale_psi(evidence) ||
        std::ranges::any_of(evidence.runs_of(case_names::shear_wave), [](const CaseResult* run) {
            return passed(*run, checks::shear_viscosity);
        })) {
        return std::nullopt;
    }
    return Diagnosis{
        "relaxation-time",
        fmt::format("behaves as if τ were {:.3g}; you declared {:.4g}",
                    0.5 + 3 * sounds[0].viscosity * sounds[0].declared_viscosity,
                    declared_tau.of(*sounds[0].run)),
        fmt::format("Sound has the right speed, and {:.3f} times the declared viscosity.",
                    sounds[0].viscosity),
        evidence.sound_ids()};
}

} // namespace

std::vector<Diagnosis> pseudopotential_causes(const std::vector<CaseResult>& results) {
    const Evidence evidence(results);
    // A force that is not the declared one also spoils what the other rules read.
    if (std::optional<Diagnosis> scheme = other_scheme(evidence)) {
        return {std::move(*scheme)};
    }
    std::vector<Diagnosis> found;
    for (const Rule rule : {other_velocity, stale_psi, other_tau}) {
        if (std::optional<Diagnosis> each = rule(evidence);
            each && evidence.failing(checks::lattice_balance).empty()) {
            found.push_back(std::move(*each));
        }
    }
    return found;
}

std::optional<Diagnosis> undeclared_pseudopotential(const std::vector<CaseResult>& results) {
    for (const CaseResult* run : Evidence(results).failing(checks::vapour_density)) {
        if (const std::optional<OtherScheme> other = scheme_in(*run)) {
            const ForcingScheme& scheme = other->scheme;
            const std::string more =
                scheme.forcing == Forcing::shift   ? fmt::format(", tau = {:.4g}", scheme.tau)
                : scheme.forcing == Forcing::sigma ? fmt::format(", sigma = {:.4g}", scheme.sigma)
                                                   : "";
            return Diagnosis{
                "pseudopotential-model",
                fmt::format(
                    "this is a pseudopotential code, whose model misses Maxwell's densities. To "
                    "judge it by its "
                    "own, add these lines to the description: [model], name = \"pseudopotential\", "
                    "forcing = \"{}\"{}",
                    to_string(scheme.forcing), more),
                fmt::format("The densities balance the lattice's pressure for {} to {:.2g}.",
                            in_words(scheme), other->imbalance),
                {run->id}};
        }
    }
    return std::nullopt;
}

} // namespace phasecheck
