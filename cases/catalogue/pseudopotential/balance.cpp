#include "catalogue/pseudopotential/balance.hpp"

#include "measure/least_squares.hpp"
#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/fluid_catalogue.hpp"
#include "phasecheck/reference/model.hpp"
#include "phasecheck/reference/solve.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace phasecheck {
namespace {

// A result is stored as named values, so a scheme is stored as these.
constexpr const char* change_names[] = {"forcing", "beta", "G", "T"};
constexpr Figure<std::string> changed{"fitted_change"};
constexpr Figure<std::string> fitted_forcing{"fitted_forcing"};
constexpr Figure<> fitted_tau{"fitted_tau"};
constexpr Figure<> fitted_sigma{"fitted_sigma"};
constexpr Figure<> fitted_beta{"fitted_beta"};
constexpr Figure<> fitted_constant{"fitted_constant"};
constexpr Figure<> fitted_imbalance{"fitted_imbalance"};

double half_range(const std::vector<double>& values) {
    const auto extremes = std::ranges::minmax(values);
    return (extremes.max - extremes.min) / 2;
}

std::vector<double> second_differences(const std::vector<double>& values) {
    std::vector<double> bends(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
        bends[i] =
            values[i == 0 ? 0 : i - 1] - 2 * values[i] + values[std::min(i + 1, values.size() - 1)];
    }
    return bends;
}

/// In MRT with unequal rates, Li's term Q = 2σF²/ψ² leaves P = c δ²Q + c′δ⁴Q + …. With rates from
/// 0.5 to 1.7 and density ratios up to 180, |c| is under 0.06, and those two terms leave under 1%
/// of P. This returns them, fitted to the departures of P; or nothing if they would be larger than
/// that.
std::vector<double> trace_of_mrt(const std::vector<double>& term,
                                 const std::vector<double>& departures) {
    const std::vector<double> second = second_differences(term);
    const std::vector<double> fourth = second_differences(second);
    std::vector<double> rows = second;
    rows.insert(rows.end(), fourth.begin(), fourth.end());
    rows.insert(rows.end(), departures.begin(), departures.end());
    NormalEquations normal(3);
    normal.add_rows(rows);
    const std::vector<double> c = normal.fit(2, {0, 1}).weights;
    std::vector<double> trace(term.size());
    for (std::size_t i = 0; std::abs(c[0]) < 0.12 && std::abs(c[1]) < 0.03 && i < trace.size();
         ++i) {
        trace[i] = c[0] * second[i] + c[1] * fourth[i];
    }
    return trace;
}

/// A line of nodes, and a scheme whose every number may be varied.
struct Lattice {
    std::vector<double> density;
    std::vector<double> psi;
    double coupling = 0;
    double beta = 1;
    double shift = 0; ///< K = shift/ρ + 2σ/ψ²
    double sigma = 0;

    Lattice(const PseudopotentialFluid& fluid, const std::vector<double>& line)
        : density(line), psi(column(line, 0, [&](double rho) { return fluid.psi(rho); })),
          coupling(fluid.G()), beta(fluid.scheme().beta),
          shift(fluid.scheme().forcing == Forcing::sigma ? 0 : fluid.K(line[0]) * line[0]),
          sigma(fluid.scheme().sigma) {}

    struct Balance {
        std::vector<double>
            departures;   ///< of P on the inner nodes, from its mean and from that trace
        double trace = 0; ///< half the range of what MRT may have left
    };

    Balance balance() const {
        std::vector<double> pressure;
        std::vector<double> term;
        for (std::size_t i = 1; i + 1 < psi.size(); ++i) {
            const double below = psi[i - 1];
            const double here = psi[i];
            const double above = psi[i + 1];
            const double force =
                -coupling / 6 * (above - below) * (beta * here + (1 - beta) * (above + below) / 2);
            term.push_back(2 * sigma * std::pow(force / here, 2));
            pressure.push_back(
                density[i] / 3 + shift / density[i] * force * force + term.back() +
                coupling / 12 *
                    (beta * here * (above + below) +
                     (1 - beta) * (above * above + 2 * here * here + below * below) / 2));
        }
        const double mean = std::accumulate(pressure.begin(), pressure.end(), 0.0) /
                            static_cast<double>(pressure.size());
        std::ranges::for_each(pressure, [&](double& each) { each -= mean; });
        const std::vector<double> trace = trace_of_mrt(term, pressure);
        std::ranges::transform(pressure, trace, pressure.begin(), std::minus<>());
        return {pressure, half_range(trace)};
    }

    double imbalance() const {
        const Balance found = balance();
        return std::max(half_range(found.departures) - 0.03 * found.trace, 0.0);
    }
};

/// The value near `start` with which `vary` balances the lattice best, and what it leaves.
std::pair<double, double> best_value(const Lattice& lattice, double start,
                                     const std::function<void(Lattice&, double)>& vary) {
    const auto varied = [&](double value) {
        Lattice copy = lattice;
        vary(copy, value);
        return copy;
    };
    const double value = fit_least_squares(
        [&](const std::vector<double>& values) { return varied(values[0]).balance().departures; },
        {start})[0];
    const double left = varied(value).imbalance();
    return {value, std::isfinite(left) ? left : unbounded};
}

void try_forcings(const Lattice& lattice, const ForcingScheme& declared,
                  std::vector<OtherScheme>& tried) {
    const auto [shift, left] = best_value(lattice, lattice.shift, [](Lattice& each, double value) {
        each.shift = value;
        each.sigma = 0;
    });
    const auto [sigma, left_by_sigma] =
        best_value(lattice, lattice.sigma, [](Lattice& each, double value) {
            each.shift = 0;
            each.sigma = value;
        });
    // Guo's forcing belongs to both families, so they count as one change.
    ForcingScheme scheme = {Forcing::sigma, declared.tau, sigma, declared.beta};
    if (left <= left_by_sigma || std::abs(sigma) < 2e-4) {
        scheme.sigma = 0;
        scheme.forcing = std::abs(shift) < 1e-3          ? Forcing::guo
                         : std::abs(shift - 0.25) < 1e-3 ? Forcing::edm
                                                         : Forcing::shift;
        if (shift <= -1e-3) {
            return;
        }
        scheme.tau = scheme.forcing == Forcing::shift ? 0.5 + std::sqrt(shift) : scheme.tau;
    }
    tried.push_back({OtherScheme::Change::forcing, scheme, 0, std::min(left, left_by_sigma)});
}

/// A law that is defined by its ψ may have another G, and any other law another temperature.
void try_constant(const PseudopotentialFluid& declared, const Lattice& lattice,
                  std::vector<OtherScheme>& tried) {
    const Constants constants = declared.eos().constants();
    if (constants.contains("G")) {
        const auto [factor, left] =
            best_value(lattice, 1, [](Lattice& each, double value) { each.coupling *= value; });
        tried.push_back(
            {OtherScheme::Change::coupling, declared.scheme(), factor * lattice.coupling, left});
    } else if (constants.contains("T")) {
        const auto [factor, left] = best_value(lattice, 1, [&](Lattice& each, double value) {
            Constants other = constants;
            other["T"] *= std::clamp(value, 0.5, 2.0);
            const EquationOfStatePtr eos = find_fluid_family(declared.eos().name()).make(other);
            each.psi = column(each.density, 0, [&](double rho) {
                return std::sqrt(
                    std::max(6 * (eos->pressure(rho) - rho / 3) / each.coupling, 1e-30));
            });
        });
        tried.push_back({OtherScheme::Change::temperature, declared.scheme(),
                         factor * constants.at("T"), left});
    }
}

} // namespace

double imbalance(const PseudopotentialFluid& fluid, const std::vector<double>& density) {
    const bool real = std::ranges::all_of(density, [&](double rho) { return fluid.has_psi(rho); });
    return real ? Lattice(fluid, density).imbalance() : unbounded;
}

double imbalance_of_mrt(const PseudopotentialFluid& fluid, const std::vector<double>& density) {
    return Lattice(fluid, density).balance().trace;
}

double rounding_imbalance(const Line& line) {
    // P moves by a third of a node's own error, and by about as much with its neighbours' through
    // ψ. The rest is margin. The floor is for the ρu² of a zigzag too faint to be a fault.
    const double densest = std::ranges::max(line.density);
    return line.density_rounding.of(densest) + 1e-9 * densest;
}

std::optional<OtherScheme> fit_scheme(const PseudopotentialFluid& declared,
                                      const std::vector<double>& density, double noise) {
    const double before = imbalance(declared, density);
    if (!std::isfinite(before)) {
        return std::nullopt;
    }
    const Lattice lattice(declared, density);
    std::vector<OtherScheme> tried;
    const auto [beta, left] =
        best_value(lattice, lattice.beta, [](Lattice& each, double value) { each.beta = value; });
    tried.push_back({OtherScheme::Change::beta, declared.scheme(), 0, left});
    tried.back().scheme.beta = beta;
    try_forcings(lattice, declared.scheme(), tried);
    try_constant(declared, lattice, tried);
    std::ranges::sort(tried, {}, &OtherScheme::imbalance);
    const bool explains = tried[0].imbalance < std::max(std::min(noise, before / 5), before / 100);
    const bool alone = tried.size() == 1 || 3 * tried[0].imbalance < tried[1].imbalance;
    return explains && alone ? std::optional(tried[0]) : std::nullopt;
}

void record_scheme(const OtherScheme& other, Findings& findings) {
    findings.record(changed, change_names[static_cast<std::size_t>(other.change)]);
    findings.record(fitted_forcing, to_string(other.scheme.forcing));
    findings.record(fitted_tau, other.scheme.tau);
    findings.record(fitted_sigma, other.scheme.sigma);
    findings.record(fitted_beta, other.scheme.beta);
    findings.record(fitted_imbalance, other.imbalance);
    if (other.change == OtherScheme::Change::coupling ||
        other.change == OtherScheme::Change::temperature) {
        findings.record(fitted_constant, other.value);
    }
}

std::optional<OtherScheme> scheme_in(const CaseResult& run) {
    const auto* found = std::ranges::find(change_names, changed.find(run).value_or(""));
    if (found == std::end(change_names)) {
        return std::nullopt;
    }
    const ForcingScheme scheme = {parse_forcing(fitted_forcing.find(run).value_or("")),
                                  fitted_tau.of(run), fitted_sigma.of(run), fitted_beta.of(run)};
    return OtherScheme{static_cast<OtherScheme::Change>(found - change_names), scheme,
                       fitted_constant.of(run), fitted_imbalance.of(run)};
}

void record_if_pseudopotential(const EquationOfStatePtr& eos, const Line& line,
                               Findings& findings) {
    try {
        const PseudopotentialFluid plain(eos, {});
        const Lattice lattice(plain, line.density);
        const double gap = std::ranges::max(line.density) - std::ranges::min(line.density);
        std::vector<OtherScheme> tried;
        try_forcings(lattice, {}, tried);
        // A slab of any other model is out of this balance by a hundredth of its density or more.
        if (!tried.empty() && tried[0].imbalance < 1e-5 * gap + rounding_imbalance(line)) {
            record_scheme(tried[0], findings);
        }
    } catch (const InputError&) {
        // ψ is not real: the fluid is not in lattice units, so it is no such model.
    }
}

} // namespace phasecheck
