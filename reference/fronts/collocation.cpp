// The front of a `FrontEquation`, by Chebyshev collocation and Newton's method.
//
// With s = ln(ρ/ρ_v)/L, L = ln(ρ_l/ρ_v), q = s(1 − s) and ds/dx = q g(s), the front's equation is
//
//     g [((1 + bρ/a) Lq + 1 − 2s) g + q g′] + m η g/(aρ²) = f(ρ)/(aρLq).
//
// Both ends are singular points, and only the orbit that joins the saddles is regular at both.
// So g is a polynomial with n coefficients, and n + 1 collocation points fix them and m.

#include "fronts/collocation.hpp"

#include "numerics/chebyshev.hpp"
#include "phasecheck/reference/errors.hpp"

#include <Eigen/Core>
#include <Eigen/LU>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;

struct Orbit {
    ChebyshevSeries steepness;
    double flux = 0;
    double liquid_density = 0;
};

class Collocation {
public:
    Collocation(const FrontEquation& equation, const Jump& jump, const Viscosity& viscosity,
                Index terms)
        : equation_(equation), jump_(jump), viscosity_(viscosity), s_(terms + 1),
          value_(terms + 1, terms), slope_(terms + 1, terms) {
        for (Index i = 0; i <= terms; ++i) {
            s_(i) = chebyshev_node(i, terms + 1);
            const double x = 2 * s_(i) - 1;
            value_(i, 0) = 1;
            value_(i, 1) = x;
            slope_(i, 0) = 0;
            slope_(i, 1) = 2;
            for (Index k = 2; k < terms; ++k) {
                value_(i, k) = 2 * x * value_(i, k - 1) - value_(i, k - 2);
                slope_(i, k) = 4 * value_(i, k - 1) + 2 * x * slope_(i, k - 1) - slope_(i, k - 2);
            }
        }
        q_ = s_ * (1 - s_);
    }

    /// Newton's method from `orbit`. Empty if it leaves the physical solutions or does not settle.
    std::optional<Orbit> solve(Orbit orbit, const Accuracy& accuracy) const {
        const Index terms = value_.cols();
        orbit.steepness.coefficients.resize(terms);
        Eigen::Map<Eigen::VectorXd> coefficients(orbit.steepness.coefficients.data(), terms);
        double last_size = 1;
        for (int iteration = 0; iteration < accuracy.iterations; ++iteration) {
            const ArrayXd g = value_.lazyProduct(coefficients);
            const ArrayXd g_slope = slope_.lazyProduct(coefficients);
            const double nudge = 1e-6 * std::max(std::abs(orbit.flux), 1e-3 * jump_.sonic_flux());
            const std::optional<Terms> here = terms_at(orbit.flux);
            const std::optional<Terms> nudged = terms_at(orbit.flux + nudge);
            if (!here || !nudged || !(g.minCoeff() > 0)) {
                return std::nullopt;
            }
            orbit.liquid_density = here->liquid_density;
            // Convergence is quadratic until rounding, which grows towards saturation, takes over.
            if (last_size < accuracy.tolerance) {
                return orbit;
            }
            const auto residual = [&](const Terms& t) -> ArrayXd {
                return g * (t.square * g + q_ * g_slope + t.friction) - t.forcing;
            };
            const ArrayXd misfit = residual(*here);
            const ArrayXd by_value = 2 * here->square * g + q_ * g_slope + here->friction;
            Eigen::MatrixXd jacobian(terms + 1, terms + 1);
            for (Index k = 0; k < terms; ++k) {
                jacobian.col(k) = by_value * value_.col(k).array() + q_ * g * slope_.col(k).array();
            }
            jacobian.col(terms) = (residual(*nudged) - misfit) / nudge;
            const Eigen::VectorXd step = jacobian.partialPivLu().solve(misfit.matrix());
            coefficients -= step.head(terms);
            orbit.flux -= step(terms);
            const double size = std::max(step.head(terms).cwiseAbs().maxCoeff() / g.maxCoeff(),
                                         std::abs(step(terms) / orbit.flux));
            last_size = size < 1e-5 && size > last_size / 4 ? 0 : size;
        }
        return std::nullopt;
    }

private:
    /// The coefficients of the equation that depend on m.
    struct Terms {
        double liquid_density;
        ArrayXd square;
        ArrayXd friction;
        ArrayXd forcing;
    };

    std::optional<Terms> terms_at(double flux) const {
        const std::optional<double> liquid = jump_.liquid_density(flux);
        if (!liquid || !(std::abs(flux) < jump_.sonic_flux())) {
            return std::nullopt;
        }
        const double span = std::log(*liquid / jump_.vapour_density());
        Terms terms = {*liquid, ArrayXd(s_.size()), ArrayXd(s_.size()), ArrayXd(s_.size())};
        for (Index i = 0; i < s_.size(); ++i) {
            const double density = jump_.vapour_density() * std::exp(span * s_(i));
            const auto [a, b] = equation_.capillarity(density);
            if (!(a > 0)) {
                return std::nullopt;
            }
            const double stiffness = a * density;
            terms.square(i) = (1 + b * density / a) * span * q_(i) + 1 - 2 * s_(i);
            terms.friction(i) = flux * viscosity_.longitudinal(density) / (stiffness * density);
            terms.forcing(i) = jump_.excess_pressure(density, flux) / (stiffness * span * q_(i));
        }
        return terms;
    }

    const FrontEquation& equation_;
    const Jump& jump_;
    const Viscosity& viscosity_;
    ArrayXd s_;
    ArrayXd q_;
    Eigen::MatrixXd value_;
    Eigen::MatrixXd slope_;
};

/// The flux that the paper's quadratic gives for a nearby orbit's shape: Newton's starting point.
double estimate_flux(const FrontEquation& equation, const Jump& jump, const Viscosity& viscosity,
                     const Orbit& nearby) {
    const double vapour = jump.vapour_density();
    const double liquid = nearby.liquid_density;
    const double span = std::log(liquid / vapour);
    const auto slope = [&](double density) {
        const double s = std::log(density / vapour) / span;
        return density * span * s * (1 - s) * nearby.steepness(s);
    };
    const auto [drive, friction, inertia] = equation.balance(jump, viscosity, liquid, slope);
    return 2 * drive /
           (friction + std::sqrt(std::max(friction * friction + 4 * inertia * drive, 0.0)));
}

/// Solves with more and more terms, until two fluxes in a row agree and the series has converged.
std::optional<Orbit> refine(const FrontEquation& equation, const Jump& jump,
                            const Viscosity& viscosity, Orbit start, const Accuracy& accuracy) {
    constexpr Index most_terms = 170;
    std::optional<Orbit> best;
    double best_error = 1;
    for (Index terms = 22; terms <= most_terms; terms += terms / 2) {
        const std::optional<Orbit> orbit =
            Collocation(equation, jump, viscosity, terms).solve(start, accuracy);
        if (!orbit && (best || terms > 60)) {
            break;
        }
        if (orbit) {
            const double change = best ? std::abs(orbit->flux / start.flux - 1) : 1;
            const double error = std::max(change, orbit->steepness.tail());
            if (error <= best_error) {
                best = orbit;
                best_error = error;
            }
            if (error < accuracy.tolerance) {
                break;
            }
            start = *orbit;
        }
    }
    // A tabulated law, or rounding next to saturation, stops short of the tolerance.
    return best_error < std::max(accuracy.tolerance, 1e-5) ? best : std::nullopt;
}

[[noreturn]] void explain_dead_end(const FrontEquation& equation, const Jump& target,
                                   double reached, const Orbit& last) {
    const Jump jump(equation.eos(), equation.saturation(), reached);
    const auto sound_speed = [&](double density) {
        return std::sqrt(equation.eos().sound_speed_squared(density));
    };
    const double vapour_mach = std::abs(last.flux) / jump.sonic_flux();
    const double liquid_sound = sound_speed(last.liquid_density);
    const double liquid_mach = std::abs(last.flux) / (last.liquid_density * liquid_sound);
    const bool liquid_soft = liquid_sound < 0.3 * sound_speed(equation.saturation().liquid_density);
    if (reached == 1 || (target.pressure_fraction() < 1 && !liquid_soft &&
                         std::max(vapour_mach, liquid_mach) < 0.5)) {
        throw NumericalError(fmt::format(
            "the exact front was not found at pressure fraction {}, though it may exist: the "
            "search came no farther than {}",
            target.pressure_fraction(), reached));
    }
    const char* reason =
        liquid_soft || liquid_mach > vapour_mach ? Jump::past_spinodal : Jump::supersonic;
    if (target.pressure_fraction() > 1) {
        reason = "friction is too weak to hold condensation steady";
    }
    target.no_front(fmt::format("{}; at this viscosity, fronts exist from saturation to a pressure "
                                "fraction of about {:.4g}",
                                reason, reached));
}

} // namespace

Front collocate_front(const FrontEquation& equation, const Jump& target, const Accuracy& accuracy) {
    const double pressure_fraction = target.pressure_fraction();
    Orbit last = {{}, 0, equation.saturation().liquid_density};
    last.steepness =
        interpolate_chebyshev([&](double s) { return equation.rest_steepness(s); }, 32);

    // Most conditions are one step from rest. The others are reached along the pressure.
    double reached = 1;
    double stride = pressure_fraction - 1;
    while (reached != pressure_fraction) {
        const bool final = std::abs(pressure_fraction - reached) <= std::abs(stride) * (1 + 1e-9);
        const double fraction = final ? pressure_fraction : reached + stride;
        const Jump jump(equation.eos(), equation.saturation(), fraction);
        const Viscosity viscosity = equation.viscosity(target, jump);
        Orbit start = last;
        start.flux = estimate_flux(equation, jump, viscosity, last);
        const Accuracy rough = {1e-6, std::min(accuracy.iterations, 12)};
        if (std::optional<Orbit> orbit =
                refine(equation, jump, viscosity, start, final ? accuracy : rough)) {
            last = std::move(*orbit);
            reached = fraction;
        } else if (std::abs(stride) > std::max(2e-4 * std::abs(reached - 1), 4e-9)) {
            stride = (fraction - reached) / 2;
        } else {
            explain_dead_end(equation, target, reached, last);
        }
    }
    Front front = target.front(last.liquid_density, last.flux);
    front.profile = Profile(front.vapour_density, front.liquid_density, last.steepness);
    return front;
}

} // namespace phasecheck
