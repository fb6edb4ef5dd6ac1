#pragma once

#include "equations/measured.hpp"

namespace phasecheck {

struct GridEquations {
    double resolution = 0;
    MeasuredEquations equations = {};
};

/// The three finest grids that are well apart and have the same terms, finest first.
std::vector<GridEquations> grids_of(const std::vector<const CaseResult*>& runs);

/// The weights as the spacing vanishes, from two or three grids, and the finest grid's remainders.
MeasuredEquations extrapolated(const std::vector<GridEquations>& grids, double formal_order);

/// The order at which one equation's share falls between the two finest grids.
Estimate share_order(const std::vector<GridEquations>& grids, std::size_t equation);

} // namespace phasecheck
