#pragma once

#include "judging/findings.hpp"
#include "measure/line.hpp"
#include "phasecheck/reference/pseudopotential.hpp"

#include <optional>
#include <string>

namespace phasecheck {

// The balance of pressure on a line of nodes at rest, and the scheme that a line really obeys. The
// two end nodes are left out throughout, since what lies beyond them is the code's own business.

/// Half the range of the lattice's pressure P. Unbounded where ψ is not real.
double imbalance(const PseudopotentialFluid& fluid, const std::vector<double>& density);

/// What the forcing `sigma` leaves in MRT with unequal rates. `imbalance` does not count it, and
/// the lattice's own slab does not have it. It is zero for any other forcing.
double imbalance_of_mrt(const PseudopotentialFluid& fluid, const std::vector<double>& density);

/// The most that the output's rounding, or the arithmetic's, can make of an imbalance.
double rounding_imbalance(const Line& line);

/// One change to a declared scheme.
struct OtherScheme {
    enum class Change { forcing, beta, coupling, temperature };

    Change change = Change::forcing;
    ForcingScheme scheme = {};
    double value = 0;     ///< G or T, if that is what changed
    double imbalance = 0; ///< what is left
};

/// The one change that brings the imbalance down to `noise`, or to a hundredth, and that does so
/// three times better than any other.
std::optional<OtherScheme> fit_scheme(const PseudopotentialFluid& declared,
                                      const std::vector<double>& density, double noise);

/// Leaves it in a result, for the rules to find.
void record_scheme(const OtherScheme& other, Findings& findings);
std::optional<OtherScheme> scheme_in(const CaseResult& run);

/// For a slab that was declared with another model: records the forcing that it fits, if any.
void record_if_pseudopotential(const EquationOfStatePtr& eos, const Line& line, Findings& findings);

} // namespace phasecheck
