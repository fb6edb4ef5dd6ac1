#pragma once

#include "equations/suspects.hpp"
#include "equations/terms.hpp"
#include "measure/periodic_flow.hpp"
#include "phasecheck/reference/fluid.hpp"

#include <vector>

namespace phasecheck {

/// One equation in one snapshot, on the nodes that are sampled.
struct EquationRates {
    Equation equation = Equation::mass;
    std::vector<double> field = {}; ///< ρ, or the velocity's component
    std::vector<Term> terms = {};
    std::vector<Suspect> suspects = {};
    /// A column for each term and then for each suspect, one after another, with a weight of 1.
    std::vector<double> columns = {};
    double field_noise = 0; ///< at one node
    double rate_noise = 0;  ///< what the derivatives make of the fields' noise
};

struct Rates {
    double time = 0;
    double time_error = 0;
    std::vector<EquationRates> equations = {};
    /// kΔx, for the typical wavenumber k of the fields' gradients.
    double coarseness = 0;
    /// The typical size of ρ∇u: a mass flux far below it counts as none.
    double straining = 0;
};

/// Works out every term by spectral derivatives, and keeps it on these nodes.
Rates rates_of(const PeriodicFlow& flow, const Fluid& fluid, const std::vector<std::size_t>& nodes);

} // namespace phasecheck
