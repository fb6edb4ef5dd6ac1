#include "diagnosis/velocity.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace phasecheck {
namespace {

constexpr std::array<const char*, 5> slip_names = {"scale", "momentum", "per-mass", "gradient",
                                                   "staggered"};

std::optional<SlipFit> slip_in(const CaseResult& run) {
    for (std::size_t i = 0; i < slip_names.size(); ++i) {
        if (figures::velocity_slip.find(run) == slip_names.at(i)) {
            return SlipFit{static_cast<VelocitySlip>(i), figures::velocity_slip_factor.of(run),
                           figures::velocity_slip_unexplained.of(run)};
        }
    }
    return std::nullopt;
}

Diagnosis wrong_scale(double factor) {
    if (near(factor, -1, 0.03)) {
        return {"velocity-sign",
                "the written velocity has the wrong sign: check the direction of the axis, and the "
                "order of the lattice's velocities",
                "The velocity is −u"};
    }
    return {"velocity-scale",
            factor == 0 ? "the written velocity is zero: check that it is the component across the "
                          "front, and that it is computed before it is written"
                        : fmt::format("the written velocity is {:.4g} times the true one: check "
                                      "its unit, and velocity_scale or [scales]",
                                      factor),
            fmt::format("The velocity is {:.4g} u", factor)};
}

Diagnosis describe(const SlipFit& fit) {
    switch (fit.slip) {
    case VelocitySlip::momentum:
        return {"momentum-for-velocity",
                "the written velocity is the momentum ρu: divide it by the density",
                fmt::format("The velocity is {:.4g} ρu", fit.factor)};
    case VelocitySlip::per_mass:
        return {"velocity-over-density",
                "the written velocity is u/ρ: it is divided by the density once too often",
                fmt::format("The velocity is {:.4g} u/ρ", fit.factor)};
    case VelocitySlip::gradient:
        return {"half-force",
                "the written velocity holds the wrong share of the force: write u = (Σfc + F/2)/ρ",
                fmt::format("The velocity is u {:+.3g} ∇ρ/ρ", fit.factor)};
    case VelocitySlip::staggered:
        return {"staggered-velocity",
                "the velocity is written at other points than the density: average it from the "
                "faces to the nodes",
                fmt::format("The velocity is the u of {:+.2f} cells away", fit.factor)};
    case VelocitySlip::scale:
        break;
    }
    return wrong_scale(fit.factor);
}

std::optional<Diagnosis> miswritten_velocity(const Evidence& evidence) {
    // A front at the wrong speed may have the right velocity and the wrong clock. A leak, too,
    // parts the velocity from the front's motion.
    std::vector<const CaseResult*> runs = evidence.failing(checks::velocity_in_front);
    std::erase_if(runs, [](const CaseResult* run) {
        return !slip_in(*run) || !near(ratio_of(*run, checks::interface_speed), 1, 0.03);
    });
    if (runs.empty() || !evidence.failing(checks::mass_conservation).empty()) {
        return std::nullopt;
    }
    const SlipFit fit = slip_in(*runs.front()).value_or(SlipFit());
    const auto differs = [&](const CaseResult* run) {
        return slip_in(*run).value_or(fit).slip != fit.slip;
    };
    // Faces lie half a cell from the nodes. Any other distance is more likely a lag in time.
    if (fit.slip == VelocitySlip::staggered && !near(std::abs(fit.factor), 0.5, 0.3)) {
        return std::nullopt;
    }
    // A slab at rest shows the half force more plainly, and has its own rule.
    if (std::ranges::any_of(runs, differs) ||
        (fit.slip == VelocitySlip::gradient && !evidence.failing(checks::rest_velocity).empty())) {
        return std::nullopt;
    }
    Diagnosis diagnosis = describe(fit);
    diagnosis.evidence += fmt::format(
        " through the whole front, with u from the front's own motion, which is right. That leaves "
        "{:.2g}% of the difference unexplained.",
        100 * fit.unexplained);
    diagnosis.cases = ids_of(runs);
    return diagnosis;
}

} // namespace

void record_velocity_slip(const SlipFit& fit, double spacing, Findings& findings) {
    findings.record(figures::velocity_slip,
                    std::string(slip_names.at(static_cast<std::size_t>(fit.slip))));
    findings.record(figures::velocity_slip_factor,
                    fit.factor / (fit.slip == VelocitySlip::staggered ? spacing : 1));
    findings.record(figures::velocity_slip_unexplained, fit.unexplained);
}

std::vector<Rule> velocity_rules() {
    return {miswritten_velocity};
}

} // namespace phasecheck
