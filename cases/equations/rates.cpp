#include "equations/rates.hpp"

#include "measure/row_loops.hpp"
#include "phasecheck/base/work.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

using Field = std::vector<double>;
using Nodes = std::vector<std::size_t>;

Field sampled(const Field& field, const Nodes& nodes) {
    Field values(nodes.size());
    std::ranges::transform(nodes, values.begin(), [&](std::size_t node) { return field[node]; });
    return values;
}

/// One field and its derivatives, on the sampled nodes.
struct Derivatives {
    Field value;
    std::array<Field, 3> first;
    std::array<std::array<Field, 3>, 3> second; ///< of a velocity, only those that its terms need
    std::array<std::array<Field, 3>, 3> third;  ///< ∂a∂b∂b, of the density only
    double noise = 0;
    double noisy_wavenumber = 0; ///< the highest at which that noise is let in
    double slope_square = 0;     ///< the mean of |∇f|²
    double coarseness = 0;

    Derivatives() = default;

    /// `component` is the velocity's axis; the density has none.
    Derivatives(const PeriodicFlow& flow, const Field& field, const Rounding& rounding,
                std::optional<std::size_t> component, const Nodes& nodes)
        : value(sampled(field, nodes)) {
        const double largest = largest_distance(field, 0);
        // Rounding is spread evenly over its range. A state in single precision gathers a few dozen
        // times its own rounding, whatever is written.
        noise = rounding.of(largest) / std::sqrt(3.0);
        const double loudest = std::max(5 * noise, 3e-6 * largest);
        std::array<Band, 3> bands;
        std::array<Field, 3> slopes;
        double bend_square = 0;
        for (const std::size_t b : flow.axes) {
            const AxisSpectrum spectrum(flow.box, field, b);
            const Band& band = bands.at(b) = spectrum.band(loudest);
            first.at(b) = sampled(slopes.at(b) = spectrum.derivative(1, band), nodes);
            second.at(b).at(b) = sampled(spectrum.derivative(2, band), nodes);
            if (!component) {
                third.at(b).at(b) = sampled(spectrum.derivative(3, band), nodes);
            }
            noise = std::max(noise, band.noise);
            noisy_wavenumber = std::max(noisy_wavenumber, band.wavenumber);
            slope_square += spectrum.mean_square(1, band);
            bend_square += spectrum.mean_square(2, band) * std::pow(flow.box.spacings.at(b), 2);
        }
        coarseness = std::sqrt(bend_square / std::max(slope_square, 1e-300));
        for (const std::size_t a : flow.axes) {
            for (const std::size_t b : flow.axes) {
                if (a == b || (component && component != a)) {
                    continue;
                }
                const AxisSpectrum across(flow.box, slopes.at(a), b);
                if (component || a < b) {
                    second.at(b).at(a) = second.at(a).at(b) =
                        sampled(across.derivative(1, bands.at(b)), nodes);
                }
                if (!component) {
                    third.at(a).at(b) = sampled(across.derivative(2, bands.at(b)), nodes);
                }
            }
        }
    }
};

class RateBuilder {
public:
    RateBuilder(const PeriodicFlow& flow, const Fluid& fluid, const Nodes& nodes)
        : axes_(flow.axes), fluid_(fluid), size_(nodes.size()) {
        constexpr std::size_t worth_a_thread = 1 << 15;
        const std::size_t fields = 1 + axes_.size();
        const std::size_t fewest = flow.box.size() < worth_a_thread ? fields : 1;
        for_each_share(fields, fewest, [&](std::size_t first, std::size_t end) {
            for (std::size_t field = first; field < end; ++field) {
                if (field == 0) {
                    rho_ = Derivatives(flow, flow.density, flow.density_rounding, {}, nodes);
                } else {
                    const std::size_t a = axes_[field - 1];
                    u_.at(a) =
                        Derivatives(flow, flow.velocity.at(a), flow.velocity_rounding, a, nodes);
                }
            }
        });
        const auto eta = [&](double rho) { return rho * fluid.viscosity().kinematic(rho); };
        for (const double rho : rho_.value) {
            nu_.push_back(eta(rho) / rho);
            // Every law makes η a parabola at most, so this difference is exact.
            eta_slope_.push_back((eta(1.5 * rho) - eta(0.5 * rho)) / (rho * rho));
            potential_slope_.push_back(fluid.eos().sound_speed_squared(rho) / rho);
        }
    }

    Rates rates() const {
        Rates rates = {.coarseness = rho_.slope_square > 0 ? coarseness_of(rho_) : 0};
        rates.equations.push_back(mass());
        double slope_square = 0;
        double bend_square = 0;
        for (const std::size_t a : axes_) {
            rates.equations.push_back(momentum(a));
            slope_square += u_[a].slope_square;
            bend_square += u_[a].slope_square * u_[a].coarseness * u_[a].coarseness;
        }
        rates.coarseness =
            std::max(rates.coarseness, std::sqrt(bend_square / std::max(slope_square, 1e-300)));
        rates.straining = std::ranges::max(rho_.value) * std::sqrt(slope_square);
        return rates;
    }

private:
    /// A field that is uniform but for its noise has no wavenumber to speak of.
    double coarseness_of(const Derivatives& field) const {
        const auto extremes = std::ranges::minmax(field.value);
        return extremes.max - extremes.min > 100 * field.noise + 1e-10 * extremes.max
                   ? field.coarseness
                   : 0;
    }

    template <class Value> void append(EquationRates& rates, const Value& value) const {
        const std::size_t start = rates.columns.size();
        rates.columns.resize(start + size_);
        for (std::size_t n = 0; n < size_; ++n) {
            rates.columns[start + n] = value(n);
        }
    }

    template <class Value>
    void suspect(EquationRates& rates, Suspect family, const Value& value) const {
        rates.suspects.push_back(family);
        append(rates, value);
    }

    template <class Value> double summed(const Value& value) const {
        double sum = 0;
        for (const std::size_t b : axes_) {
            sum += value(b);
        }
        return sum;
    }

    /// ∂outer(η ∂inner u_of)/ρ.
    double stress(std::size_t outer, std::size_t of, std::size_t inner, std::size_t n) const {
        return nu_[n] * u_[of].second[outer][inner][n] +
               eta_slope_[n] * rho_.first[outer][n] * u_[of].first[inner][n];
    }

    void append_term(EquationRates& rates, const Term& term) const {
        const std::size_t a = term.component;
        const std::size_t b = term.axis;
        switch (term.kind) {
        case TermKind::mass_flux:
            return append(rates, [&](std::size_t n) {
                return -rho_.value[n] * u_[b].first[b][n] - u_[b].value[n] * rho_.first[b][n];
            });
        case TermKind::advection:
            return append(rates,
                          [&](std::size_t n) { return -u_[b].value[n] * u_[a].first[b][n]; });
        case TermKind::pressure:
            return append(rates,
                          [&](std::size_t n) { return -potential_slope_[n] * rho_.first[a][n]; });
        case TermKind::capillarity:
            return append(rates, [&, kappa = fluid_.kappa()](std::size_t n) {
                return kappa * rho_.third[a][b][n];
            });
        case TermKind::normal_stress:
        case TermKind::dilatation:
            return append(rates, [&](std::size_t n) { return stress(a, b, b, n); });
        case TermKind::shear:
            return append(rates, [&](std::size_t n) { return stress(b, a, b, n); });
        case TermKind::transposed_shear:
            return append(rates, [&](std::size_t n) { return stress(b, b, a, n); });
        }
    }

    EquationRates with_terms(Equation equation, const Derivatives& field) const {
        EquationRates rates = {equation, field.value};
        rates.columns.reserve(40 * size_);
        for (const Term& term : terms_along(axes_)) {
            if (term.equation() == equation) {
                rates.terms.push_back(term);
                append_term(rates, term);
            }
        }
        rates.field_noise = field.noise;
        return rates;
    }

    double divergence(std::size_t n) const {
        return summed([&](std::size_t b) { return u_[b].first[b][n]; });
    }

    double laplacian(std::size_t n) const {
        return summed([&](std::size_t b) { return rho_.second[b][b][n]; });
    }

    /// Noise of every wavenumber up to k has a derivative of order m of kᵐ/√(2m + 1) times its
    /// size.
    static double noise_in(const Derivatives& field, int order) {
        return field.noise * std::pow(field.noisy_wavenumber, order) / std::sqrt(2.0 * order + 1);
    }

    EquationRates mass() const {
        EquationRates rates = with_terms(Equation::mass, rho_);
        suspect(rates, Suspect::flux_form, [&](std::size_t n) { return divergence(n); });
        suspect(rates, Suspect::flux_form,
                [&](std::size_t n) { return rho_.value[n] * divergence(n); });
        suspect(rates, Suspect::mass_diffusion, [&](std::size_t n) { return laplacian(n); });
        rates.rate_noise = std::ranges::max(rho_.value) *
                           summed([&](std::size_t b) { return noise_in(u_[b], 1); });
        return rates;
    }

    void add_viscous_suspects(EquationRates& rates, std::size_t a) const {
        const bool declared_constant = fluid_.viscosity().stress.law == ViscosityLaw::dynamic;
        // The stress's parts ∂outer(η ∂inner u_of), with η = 1 or with η = ρ.
        const auto other_law = [&](std::size_t outer, std::size_t of, std::size_t inner,
                                   std::size_t n) {
            const double curvature = u_[of].second[outer][inner][n];
            return declared_constant
                       ? curvature + rho_.first[outer][n] * u_[of].first[inner][n] / rho_.value[n]
                       : curvature / rho_.value[n];
        };
        const auto outside = [&](std::size_t outer, std::size_t of, std::size_t inner,
                                 std::size_t n) { return nu_[n] * u_[of].second[outer][inner][n]; };
        const auto add = [&](Suspect family, const auto& part) {
            const auto across = [&](const auto& each) {
                return summed([&](std::size_t b) { return b == a ? 0 : each(b); });
            };
            suspect(rates, family, [&](std::size_t n) { return part(a, a, a, n); });
            if (axes_.size() > 1) {
                suspect(rates, family, [&](std::size_t n) {
                    return across([&](std::size_t b) { return part(b, a, b, n); });
                });
                suspect(rates, family, [&](std::size_t n) {
                    return across([&](std::size_t b) { return part(b, b, a, n); });
                });
            }
        };
        add(Suspect::constant_viscosity, other_law);
        add(Suspect::viscosity_outside, outside);
    }

    EquationRates momentum(std::size_t a) const {
        using enum Suspect;
        EquationRates rates = with_terms(static_cast<Equation>(a + 1), u_[a]);
        add_viscous_suspects(rates, a);
        const Field& rho = rho_.value;
        const Field& slope = rho_.first[a];
        const auto third = [&](std::size_t n) {
            return summed([&](std::size_t b) { return rho_.third[a][b][n]; });
        };
        suspect(rates, pressure_law, [&](std::size_t n) { return slope[n] / rho[n]; });
        suspect(rates, pressure_law, [&](std::size_t n) { return slope[n]; });
        suspect(rates, pressure_law, [&](std::size_t n) { return slope[n] * rho[n]; });
        suspect(rates, capillary_form, [&](std::size_t n) { return third(n) / rho[n]; });
        suspect(rates, capillary_form, [&](std::size_t n) { return third(n) * rho[n]; });
        // A code that has momentum fluxes and a Korteweg stress can get each axis of them wrong.
        for (const std::size_t b : axes_) {
            const Field& across = rho_.first[b];
            suspect(rates, capillary_form,
                    [&](std::size_t n) { return slope[n] * rho_.second[b][b][n] / rho[n]; });
            if (b != a) {
                suspect(rates, capillary_form,
                        [&](std::size_t n) { return across[n] * rho_.second[a][b][n] / rho[n]; });
                suspect(rates, advection_form,
                        [&](std::size_t n) { return u_[a].value[n] * u_[b].first[b][n]; });
            }
            suspect(rates, advection_form, [&](std::size_t n) {
                return u_[a].value[n] * u_[b].value[n] * across[n] / rho[n];
            });
        }
        suspect(rates, advection_form, [&](std::size_t n) {
            return summed([&](std::size_t b) { return u_[b].value[n] * u_[b].first[a][n]; });
        });
        suspect(rates, body_force, [&](std::size_t n) { return u_[a].value[n]; });
        suspect(rates, body_force, [](std::size_t) { return 1.0; });
        rates.rate_noise = std::hypot(fluid_.kappa() * noise_in(rho_, 3),
                                      2 * std::ranges::max(nu_) * noise_in(u_[a], 2));
        return rates;
    }

    const std::vector<std::size_t>& axes_;
    const Fluid& fluid_;
    std::size_t size_;
    Derivatives rho_;
    std::array<Derivatives, 3> u_;
    Field nu_;
    Field eta_slope_;       ///< (dη/dρ)/ρ
    Field potential_slope_; ///< dμ/dρ
};

} // namespace

Rates rates_of(const PeriodicFlow& flow, const Fluid& fluid, const Nodes& nodes) {
    Rates rates = RateBuilder(flow, fluid, nodes).rates();
    rates.time = flow.time;
    rates.time_error = flow.time_error;
    return rates;
}

} // namespace phasecheck
