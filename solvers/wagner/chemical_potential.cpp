#include "wagner/chemical_potential.hpp"

#include <cmath>
#include <numbers>

namespace phasecheck::wagner {
namespace {

constexpr int terms = ChemicalPotential::terms;

/// μ between two densities, in powers of ρ − origin. The nodes are Chebyshev's and include both
/// ends, so neighbouring pieces meet.
std::array<double, terms> interpolate(const EquationOfState& eos, double origin, double from,
                                      double to) {
    std::array<double, terms> node = {};
    std::array<double, terms> value = {};
    for (int i = 0; i < terms; ++i) {
        const double share = (1 - std::cos(std::numbers::pi * i / (terms - 1))) / 2;
        const double density = from + share * (to - from);
        node[i] = density - origin;
        value[i] = eos.chemical_potential(density);
    }
    // Björck and Pereyra's solution of a Vandermonde system: divided differences, then powers.
    for (int order = 1; order < terms; ++order) {
        for (int i = terms - 1; i >= order; --i) {
            value[i] = (value[i] - value[i - 1]) / (node[i] - node[i - order]);
        }
    }
    for (int order = terms - 2; order >= 0; --order) {
        for (int i = order; i < terms - 1; ++i) {
            value[i] -= node[order] * value[i + 1];
        }
    }
    return value;
}

} // namespace

ChemicalPotential::ChemicalPotential(const EquationOfState& eos, DensityRange wanted)
    : range_(wanted) {
    const std::vector<double> polynomial = eos.chemical_potential_polynomial();
    if (!polynomial.empty() && polynomial.size() <= cubic_.size()) {
        std::copy(polynomial.begin(), polynomial.end(), cubic_.begin());
        return;
    }
    // The law's own range is open, and often ends at a pole.
    constexpr double margin = 1e-6;
    const DensityRange defined = eos.density_range();
    range_.lowest = std::max(wanted.lowest, defined.lowest * (1 + margin));
    range_.highest = std::min(wanted.highest, defined.highest * (1 - margin));

    // An end piece that would be a sliver is left to its neighbour to extrapolate.
    constexpr double sliver = 1e-3;
    first_piece_ = piece_of(range_.lowest * (1 + sliver));
    last_piece_ = std::max(first_piece_, piece_of(range_.highest * (1 - sliver)));
    for (std::int64_t piece = first_piece_; piece <= last_piece_; ++piece) {
        const auto coefficients =
            interpolate(eos, start_of(piece), std::max(start_of(piece), range_.lowest),
                        std::min(start_of(piece + 1), range_.highest));
        table_.insert(table_.end(), coefficients.begin(), coefficients.end());
    }
}

} // namespace phasecheck::wagner
