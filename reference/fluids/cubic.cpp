#include "fluids/molecular.hpp"

#include <array>
#include <cmath>
#include <numbers>
#include <utility>

namespace phasecheck {
namespace {

enum class Alpha { one, inverse_root, acentric };

/// The cubic laws,  p = ρRT/(1 − bρ) − a α(T) ρ²/((1 + δ₁bρ)(1 + δ₂bρ)),  where α is 1, 1/√T,
/// or [1 + k(1 − √(T/T_c))]² with k quadratic in the acentric factor ω.
struct CubicForm {
    const char* name;
    double delta_1;
    double delta_2;
    double critical_packing; ///< bρ_c
    Alpha alpha;
    std::array<double, 3> slope = {}; ///< k, in rising powers of ω

    double denominator(double packing) const {
        return (1 + delta_1 * packing) * (1 + delta_2 * packing);
    }

    /// The derivative of η²/denominator(η).
    double attraction_slope(double packing) const {
        return packing * (2 + (delta_1 + delta_2) * packing) / std::pow(denominator(packing), 2);
    }

    CriticalPoint critical_point() const {
        const double eta = critical_packing;
        const double temperature = attraction_slope(eta) * (1 - eta) * (1 - eta);
        return {eta, temperature, temperature * eta / (1 - eta) - eta * eta / denominator(eta)};
    }

    double alpha_at(const Constants& constants) const {
        if (alpha != Alpha::acentric) {
            return alpha == Alpha::one ? 1 : 1 / std::sqrt(constants.at("T"));
        }
        const double omega = constants.at("omega");
        const double k = slope[0] + omega * (slope[1] + omega * slope[2]);
        const double reduced =
            constants.at("T") / critical_temperature(constants, critical_point());
        return std::pow(1 + k * (1 - std::sqrt(reduced)), 2);
    }
};

class Cubic final : public EquationOfState {
public:
    Cubic(const CubicForm& form, Constants constants)
        : form_(form), constants_(std::move(constants)),
          a_(constants_.at("a") * form.alpha_at(constants_)), b_(constants_.at("b")),
          rt_(constants_.at("R") * constants_.at("T")) {}

    std::string name() const override { return form_.name; }
    DensityRange density_range() const override { return {0, (1 - 1e-6) / b_}; }

    double pressure(double density) const override { return density * pressure_per_mass(density); }

    double sound_speed_squared(double density) const override {
        const double packing = b_ * density;
        return rt_ / ((1 - packing) * (1 - packing)) - a_ / b_ * form_.attraction_slope(packing);
    }

    double chemical_potential(double density) const override {
        const double packing = b_ * density;
        const double spread = form_.delta_1 - form_.delta_2;
        const double attraction =
            spread == 0 ? packing
                        : std::log1p(spread * packing / (1 + form_.delta_2 * packing)) / spread;
        return rt_ * std::log(packing / (1 - packing)) - a_ / b_ * attraction +
               pressure_per_mass(density);
    }

    Constants constants() const override { return constants_; }

    EquationOfStatePtr rescaled(double density_factor, double pressure_factor) const override {
        return std::make_shared<Cubic>(
            form_, rescaled_molecular(constants_, density_factor, pressure_factor));
    }

private:
    double pressure_per_mass(double density) const {
        return rt_ / (1 - b_ * density) - a_ * density / form_.denominator(b_ * density);
    }

    CubicForm form_;
    Constants constants_;
    double a_;
    double b_;
    double rt_;
};

template <CubicForm (*Form)()> FluidFamily cubic_family(const std::string& formula) {
    FluidFamily family = {Form().name, formula, molecular_constants()};
    if (Form().alpha == Alpha::acentric) {
        family.constants.push_back({"omega", "acentric factor", -0.5, 2, 0.344});
    }
    family.make = [](const Constants& constants) -> EquationOfStatePtr {
        return std::make_shared<Cubic>(Form(), constants);
    };
    family.reduced = [](double temperature, const Constants& given) {
        const CriticalPoint critical = Form().critical_point();
        Constants constants = given_or_reduced(given, critical);
        // With α = 1/√T, the usual expression gives T_c to the power 3/2.
        const double power = Form().alpha == Alpha::inverse_root ? 2.0 / 3 : 1;
        constants["T"] = temperature * std::pow(critical_temperature(constants, critical), power);
        return constants;
    };
    return family;
}

CubicForm van_der_waals() {
    return {"van-der-waals", 0, 0, 1.0 / 3, Alpha::one};
}

CubicForm redlich_kwong() {
    return {"redlich-kwong", 1, 0, std::cbrt(2.0) - 1, Alpha::inverse_root};
}

CubicForm soave() {
    return {"soave", 1, 0, std::cbrt(2.0) - 1, Alpha::acentric, {0.480, 1.574, -0.176}};
}

CubicForm peng_robinson() {
    using std::numbers::sqrt2;
    const double packing = 1 / (1 + std::cbrt(4 - 2 * sqrt2) + std::cbrt(4 + 2 * sqrt2));
    return {"peng-robinson", 1 + sqrt2,       1 - sqrt2,
            packing,         Alpha::acentric, {0.37464, 1.54226, -0.26992}};
}

} // namespace

FluidFamily van_der_waals_family() {
    return cubic_family<van_der_waals>("p = rho R T/(1 - b rho) - a rho^2");
}

FluidFamily redlich_kwong_family() {
    return cubic_family<redlich_kwong>("p = rho R T/(1 - b rho) - a rho^2/(sqrt(T) (1 + b rho))");
}

FluidFamily soave_family() {
    return cubic_family<soave>("p = rho R T/(1 - b rho) - a alpha(T) rho^2/(1 + b rho)");
}

FluidFamily peng_robinson_family() {
    return cubic_family<peng_robinson>(
        "p = rho R T/(1 - b rho) - a alpha(T) rho^2/(1 + 2 b rho - b^2 rho^2)");
}

} // namespace phasecheck
