#pragma once

#include "equations/measured.hpp"
#include "judging/case.hpp"

namespace phasecheck {

inline const Criterion weights_criterion = {
    "term_weights", 0.01, Role::headline,
    "The largest error of any term's weight. Extrapolated from three grids, a second-order scheme "
    "is within about 0.1%, and the uncertainty is a few times that."};

inline const Criterion share_criterion = {
    "unexplained_share", 0.005, Role::accuracy,
    "What no weights explain, as a fraction of the terms' size, beyond what the grid accounts "
    "for. A term of the wrong form leaves 1% or more."};

inline const Criterion share_order_criterion = {
    checks::observed_order, 0.25, Role::property,
    "The order at which the unexplained share falls, in the equation where it is lowest. It may "
    "fall short of the solver's formal order by a quarter, which still tells first order from "
    "second."};

/// Judges the equations of one grid. In a study they need only be within what that grid can
/// explain, since the study decides.
void judge_one_grid(MeasuredEquations equations, const Situation& situation, Findings& findings);

/// Extrapolates the weights of several grids, and judges them and the order of the remainders.
void conclude_equations(const NamedValues& parameters, const std::vector<const CaseResult*>& runs,
                        Findings& findings);

} // namespace phasecheck
