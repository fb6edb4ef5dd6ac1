#include "equations/terms.hpp"

#include <fmt/core.h>

namespace phasecheck {

std::vector<Term> terms_along(const std::vector<std::size_t>& axes) {
    using enum TermKind;
    std::vector<Term> terms;
    terms.reserve(axes.size() * 5 * axes.size());
    for (const std::size_t b : axes) {
        terms.push_back({mass_flux, b, b});
    }
    for (const std::size_t a : axes) {
        for (const TermKind kind : {advection, pressure, capillarity, normal_stress, dilatation,
                                    shear, transposed_shear}) {
            for (const std::size_t b : axes) {
                const bool along_own_axis = kind == pressure || kind == normal_stress;
                if (kind == advection || kind == capillarity || along_own_axis == (a == b)) {
                    terms.push_back({kind, a, b});
                }
            }
        }
    }
    return terms;
}

double declared_weight(const Term& term, const Stress& stress) {
    if (term.kind == TermKind::normal_stress) {
        return stress.factor();
    }
    return term.kind == TermKind::dilatation ? stress.factor() - 2 : 1;
}

std::string axis_name(std::size_t axis) {
    return {"xyz"[axis]};
}

std::string name_of(Equation equation) {
    return equation == Equation::mass
               ? "mass equation"
               : axis_name(static_cast<std::size_t>(equation) - 1) + "-momentum";
}

std::string name_of(const Term& term) {
    const char a = "xyz"[term.component];
    const char b = "xyz"[term.axis];
    const char u_a = "uvw"[term.component];
    const char u_b = "uvw"[term.axis];
    const auto stress = [](char outer, char velocity, char inner) {
        return fmt::format("∂(η ∂{}/∂{})/∂{}", velocity, inner, outer);
    };
    switch (term.kind) {
    case TermKind::mass_flux:
        return fmt::format("∂(ρ{})/∂{}", u_b, b);
    case TermKind::advection:
        return fmt::format("{} ∂{}/∂{}", u_b, u_a, b);
    case TermKind::pressure:
        return fmt::format("∂p/∂{}", a);
    case TermKind::capillarity:
        return a == b ? fmt::format("κ ∂³ρ/∂{}³", a) : fmt::format("κ ∂³ρ/∂{}∂{}²", a, b);
    case TermKind::normal_stress:
    case TermKind::dilatation:
        return stress(a, u_b, b);
    case TermKind::shear:
        return stress(b, u_a, b);
    case TermKind::transposed_shear:
        break;
    }
    return stress(b, u_b, a);
}

std::string full_name(const Term& term) {
    return name_of(term.equation()) + ": " + name_of(term);
}

} // namespace phasecheck
