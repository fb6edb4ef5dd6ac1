// Causes that show in the equations that `stirred-flow` measures.

#include "diagnosis/equations.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

using Weights = std::vector<Weight>;

/// How closely weights must agree to count as one mistake: the tolerance of each.
constexpr double agreement = 0.01;

/// Its evidence is the same for every cause, and is added last.
Diagnosis said(const std::string& cause, const std::string& summary) {
    return {cause, summary, ""};
}

bool fits(const Weight& weight, double expected) {
    return weight.standing == Standing::not_tested ||
           std::abs(weight.measured.value - expected) <=
               weight.measured.uncertainty +
                   agreement * std::max(weight.scale(), std::abs(expected));
}

std::string times_as_large(double factor) {
    if (near(factor, 0.5, agreement)) {
        return "half";
    }
    return near(factor, 2, agreement) ? "twice" : fmt::format("{:.3g} times", factor);
}

/// "the y-momentum lacks u ∂v/∂x".
std::string in_words(const Weight& weight) {
    const std::string equation = name_of(weight.term.equation());
    const std::string term = name_of(weight.term);
    if (std::abs(weight.declared) < agreement) {
        return fmt::format("the {} has {} with a weight of {:.3g}, where none is declared",
                           equation, term, weight.measured.value);
    }
    if (fits(weight, 0)) {
        return fmt::format("the {} lacks {}", equation, term);
    }
    if (fits(weight, -weight.declared)) {
        return fmt::format("the {} has {} with the wrong sign", equation, term);
    }
    return fmt::format("the {} has {} at {} its declared weight", equation, term,
                       times_as_large(weight.measured.value / weight.declared));
}

/// "the shear stress is half the declared one".
std::string in_words(const std::string& part, double factor) {
    if (std::abs(factor) < agreement) {
        return part + " is missing";
    }
    return near(factor, -1, agreement)
               ? part + " has the wrong sign"
               : fmt::format("{} is {} the declared one", part, times_as_large(factor));
}

/// A part of the equations that one slip in a code scales as a whole.
struct Part {
    const char* cause;
    const char* name;
    const char* advice;
    std::vector<TermKind> kinds;
    std::vector<std::string> sharper = {};
};

std::vector<Part> parts() {
    using enum TermKind;
    return {
        {"viscosity-factor",
         "the viscosity",
         "check its units and the factor in the stress",
         {normal_stress, dilatation, shear, transposed_shear},
         {"viscosity-factor", "stress-factor", "tau-for-nu", "viscosity-ignored"}},
        {"shear-stress",
         "the shear stress",
         "check τ_xy = η(∂u/∂y + ∂v/∂x)",
         {shear, transposed_shear}},
        {"kappa-factor",
         "κ",
         "check κ|∇ρ|²/2 against κ|∇ρ|², and the weights of the Laplacian",
         {capillarity},
         {"kappa-factor"}},
        {"pressure-factor",
         "the pressure force",
         "check the equation of state and its temperature",
         {pressure},
         {"wrong-temperature", "ideal-pressure"}},
        {"advection-factor", "the advection of momentum", "check u·∇u", {advection}},
        {"mass-flux-factor", "the mass flux", "check ∇·(ρu)", {mass_flux}},
        {"force-factor",
         "the thermodynamic force",
         "check the factors on −ρ∇(μ − κ∇²ρ)",
         {pressure, capillarity},
         {"force-factor"}},
        {"time-unit",
         "the pace of every term",
         "check the time step and the unit of the written time",
         {mass_flux, advection, pressure, capillarity, normal_stress, dilatation, shear,
          transposed_shear},
         {"time-unit"}},
    };
}

/// The wrong weight that is known best.
const Weight& sharpest(const Weights& wrong) {
    return *std::ranges::min_element(wrong, {}, [](const Weight& weight) {
        return weight.measured.uncertainty / std::abs(weight.declared);
    });
}

/// True if every weight is what `expected` makes of it, and none that is wrong is left as declared.
template <class Expected> bool all_fit(const Weights& weights, Expected expected) {
    return std::ranges::all_of(weights, [&](const Weight& weight) {
        const double value = expected(weight);
        return value == weight.declared ? weight.standing != Standing::wrong
                                        : weight.standing != Standing::holds && fits(weight, value);
    });
}

EquationCause scaled_part(const Weights& weights, const Weights& wrong) {
    const double factor = sharpest(wrong).measured.value / sharpest(wrong).declared;
    for (const Part& part : parts()) {
        const auto scaled = [&](const Weight& weight) {
            return weight.declared *
                   (std::ranges::count(part.kinds, weight.term.kind) > 0 ? factor : 1);
        };
        if (all_fit(weights, scaled)) {
            const std::string term = wrong.size() == 1 ? " (" + in_words(wrong[0]) + ")" : "";
            return {said(part.cause,
                         fmt::format("{}{}: {}", in_words(part.name, factor), term, part.advice)),
                    part.sharper};
        }
    }
    return {};
}

/// Another bulk viscosity adds one amount to the normal stresses and to the dilatation.
EquationCause other_bulk_viscosity(const Weights& weights, const Weights& wrong) {
    const double shift = sharpest(wrong).measured.value - sharpest(wrong).declared;
    const auto shifted = [&](const Weight& weight) {
        const TermKind kind = weight.term.kind;
        return weight.declared +
               (kind == TermKind::normal_stress || kind == TermKind::dilatation ? shift : 0);
    };
    const auto normal = std::ranges::find(wrong, TermKind::normal_stress,
                                          [](const Weight& weight) { return weight.term.kind; });
    if (normal == wrong.end() || !all_fit(weights, shifted)) {
        return {};
    }
    const double has = shifted(*normal) - 2;
    return {
        said("stress-factor",
             fmt::format("the stress is η(∇u + ∇uᵀ {:+.2f} ∇·u I), where {:+.2f} was declared: "
                         "mend it, or declare {}",
                         has, normal->declared - 2,
                         std::abs(has) < 2 * agreement
                             ? "stress = \"2nu\""
                             : fmt::format("stress = \"4/3nu\" with bulk_viscosity_ratio = {:.2f}",
                                           has + 2.0 / 3)))};
}

/// A velocity that is written s times too large weakens what it carries, and strengthens its
/// causes.
EquationCause velocity_unit(const Weights& weights) {
    const double factor = 1 / weights.front().measured.value;
    const auto rescaled = [&](const Weight& weight) {
        const bool carried =
            weight.term.kind == TermKind::mass_flux || weight.term.kind == TermKind::advection;
        return weight.declared * (weight.term.is_viscous() ? 1 : (carried ? 1 / factor : factor));
    };
    if (!all_fit(weights, rescaled)) {
        return {};
    }
    return {said("velocity-scale",
                 fmt::format("the written velocity is {} the true one: check its unit",
                             times_as_large(factor))),
            {"velocity-scale", "velocity-sign"}};
}

std::string figures_of(const Weights& wrong) {
    constexpr std::size_t most = 6;
    std::vector<std::string> figures;
    for (const Weight& weight : std::span(wrong).first(std::min(wrong.size(), most))) {
        figures.push_back(fmt::format("{} in the {}, {:.3f} ± {:.3f} against {:.4g}",
                                      name_of(weight.term), name_of(weight.term.equation()),
                                      weight.measured.value, weight.measured.uncertainty,
                                      weight.declared));
    }
    if (wrong.size() > most) {
        figures.push_back(fmt::format("and {} more", wrong.size() - most));
    }
    return fmt::format(
        "Measured weights in a stirred flow: {}. No other weight is shown to be wrong.",
        fmt::join(figures, "; "));
}

std::string figures_of(const std::vector<Remainder>& wrong) {
    std::vector<std::string> figures;
    figures.reserve(wrong.size());
    for (const Remainder& each : wrong) {
        figures.push_back(fmt::format(
            "{:.3g}% of the {}{}", 100 * each.share, name_of(each.equation),
            std::isnan(each.order)
                ? ""
                : (each.order < 0.3 ? ", which does not fall"
                                    : fmt::format(", falling at order {:.1f}", each.order))));
    }
    return fmt::format("In a stirred flow, no weights explain {}.", fmt::join(figures, "; "));
}

/// "the x-momentum", or "the momentum equation" for several of its components.
std::string subject_of(const std::vector<Remainder>& wrong) {
    if (wrong.size() == 1) {
        return "the " + name_of(wrong[0].equation);
    }
    return wrong[0].equation == Equation::mass ? "the scheme" : "the momentum equation";
}

} // namespace

EquationCause cause_from_weights(const MeasuredEquations& equations) {
    const Weights& weights = equations.weights;
    Weights wrong = weights;
    std::erase_if(wrong, [](const Weight& weight) { return weight.standing != Standing::wrong; });
    EquationCause cause = scaled_part(weights, wrong);
    cause = cause.diagnosis ? cause : other_bulk_viscosity(weights, wrong);
    cause = cause.diagnosis ? cause : velocity_unit(weights);
    Diagnosis diagnosis = cause.diagnosis.value_or(said("term-weight", ""));
    for (std::size_t i = 0; !cause.diagnosis && i < wrong.size(); ++i) {
        diagnosis.summary += (i == 0 ? "" : "; ") + in_words(wrong[i]);
    }
    diagnosis.evidence = figures_of(wrong);
    return {diagnosis, cause.sharper};
}

EquationCause cause_from_remainders(const MeasuredEquations& equations) {
    std::vector<Remainder> wrong = equations.remainders;
    std::erase_if(wrong, [](const Remainder& each) { return each.standing != Standing::wrong; });
    for (const Remainder& each : wrong) {
        if (each.edge) {
            return {Diagnosis{
                "periodic-ends",
                fmt::format("the equations fail at the two ends of {0}: check the neighbours "
                            "across them, and the ghosts in the corners. The period is n{0} "
                            "spacings, and the last node is no copy of the first",
                            axis_name(*each.edge)),
                figures_of(wrong) + " Most of it lies within two nodes of those ends."}};
        }
    }
    EquationCause cause = {
        .sharper = {"viscosity-law", "viscosity-ignored", "tau-for-nu", "psi-correction",
                    "ideal-pressure", "wrong-temperature", "half-force",
                    "tau-dependent-coexistence", "one-sided-gradient", "momentum-for-velocity",
                    "velocity-over-density", "staggered-velocity", "checkerboard"}};
    const auto first_order = [](const Remainder& each) {
        return each.order > 0.75 && each.order < 1.3;
    };
    const auto lasting = [&](const Remainder& each) {
        return each.suspect && each.suspect == wrong[0].suspect && !(each.order > 0.5);
    };
    if (std::ranges::all_of(wrong, first_order)) {
        cause.diagnosis = {"first-order",
                           subject_of(wrong) +
                               " is of first order only: look for a one-sided difference, or a "
                               "value that is used or written half a cell or a step off",
                           figures_of(wrong)};
    } else if (std::ranges::all_of(wrong, lasting)) {
        const SuspectText& text =
            *std::ranges::find(suspect_texts, wrong[0].suspect, &SuspectText::suspect);
        cause.diagnosis = {text.cause, subject_of(wrong) + " " + text.summary,
                           figures_of(wrong) +
                               " Terms of that kind explain three quarters of it or more, and no "
                               "other kind that was tried does as well."};
    }
    return cause;
}

} // namespace phasecheck
