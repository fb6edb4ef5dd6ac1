#pragma once

#include "equations/suspects.hpp"
#include "equations/terms.hpp"
#include "measure/estimate.hpp"
#include "phasecheck/cases/result.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

namespace phasecheck {

enum class Standing { holds, wrong, undecided, not_tested };

/// The weight that a solver really gives to a term.
struct Weight {
    Term term;
    double declared = 0;
    Estimate measured = {};
    /// The error of the weight that an error of 1 in its equation's share can make. A large one
    /// means that the flow hardly excites the term, or that other terms look the same.
    double sensitivity = 0;
    Standing standing = Standing::undecided;

    /// Errors are fractions of this. A weight that is declared near zero takes the dilatation's
    /// usual size.
    double scale() const { return std::max(std::abs(declared), 2.0 / 3); }
    double error() const { return (measured.value - declared) / scale(); }
};

/// What no choice of weights explains in one equation. Shares are fractions of its terms' size.
struct Remainder {
    Equation equation = Equation::mass;
    double share = 0;
    double floor = 0;            ///< the share that noise and the gaps between snapshots can leave
    double coarseness = 0;       ///< kΔx
    double order = not_measured; ///< at which the share falls with the spacing
    /// The axis at whose two ends most of it lies.
    std::optional<std::size_t> edge = {};
    /// The one family of further terms that explains most of it.
    std::optional<Suspect> suspect = {};
    Standing standing = Standing::undecided;
};

/// The equations that a run solves, or that a study finds as the spacing vanishes.
struct MeasuredEquations {
    std::vector<Weight> weights = {};
    std::vector<Remainder> remainders = {};

    /// Unless every remainder holds, the weights mean nothing.
    bool explained() const {
        return std::ranges::all_of(
            remainders, [](const Remainder& each) { return each.standing == Standing::holds; });
    }
};

/// The form in which a report shows and stores them.
std::vector<Table> tables_of(const MeasuredEquations& equations);

/// Reads those tables back. Empty if the result has none.
std::optional<MeasuredEquations> equations_in(const CaseResult& result);

} // namespace phasecheck
