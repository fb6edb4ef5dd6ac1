#pragma once

#include "phasecheck/reference/equation_of_state.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

namespace phasecheck::wagner {

/// The bulk μ(ρ) in a form that is cheap at every site: a cubic, or else a table of quintics.
///
/// A piece of the table is named by the leading bits of the density. That spaces the pieces
/// evenly in ln ρ, which is how μ varies in a thin vapour, and takes no logarithm.
class ChemicalPotential {
public:
    static constexpr int terms = 6;
    static constexpr int dropped_bits = 46; ///< leaves 64 pieces between ρ and 2ρ

    /// Covers as much of `wanted` as the law is defined on.
    ChemicalPotential(const EquationOfState& eos, DensityRange wanted);

    /// The densities for which this is accurate.
    DensityRange range() const { return range_; }

    bool is_cubic() const { return table_.empty(); }
    const std::array<double, 4>& cubic() const { return cubic_; }

    struct Piece {
        double start = 0;
        const double* coefficients = nullptr; ///< in rising powers of ρ − start
    };

    /// The piece of the table that holds this density, or the nearest one.
    Piece piece_at(double density) const {
        const std::int64_t piece = std::clamp(piece_of(density), first_piece_, last_piece_);
        return {start_of(piece), &table_[(piece - first_piece_) * terms]};
    }

    double operator()(double density) const {
        if (is_cubic()) {
            return cubic_[0] + density * (cubic_[1] + density * (cubic_[2] + density * cubic_[3]));
        }
        const Piece piece = piece_at(density);
        double sum = 0;
        for (int power = terms - 1; power >= 0; --power) {
            sum = sum * (density - piece.start) + piece.coefficients[power];
        }
        return sum;
    }

private:
    static std::int64_t piece_of(double density) {
        return std::bit_cast<std::int64_t>(density) >> dropped_bits;
    }
    static double start_of(std::int64_t piece) {
        return std::bit_cast<double>(piece << dropped_bits);
    }

    DensityRange range_;
    std::array<double, 4> cubic_ = {};
    std::vector<double> table_;
    std::int64_t first_piece_ = 0;
    std::int64_t last_piece_ = 0;
};

} // namespace phasecheck::wagner
