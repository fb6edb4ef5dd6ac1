#pragma once

#include "judging/case.hpp"
#include "phasecheck/reference/front.hpp"

namespace phasecheck {

// Helpers for studies that are made of evaporation runs of the Landau fluid.

struct LandauCondition {
    double ratio;
    double fraction;
    double viscosity;
};

/// A run at this condition with the user's resolution and tolerances. Throws an InputError if the
/// user set a condition too, as the study has its own.
Request evaporation_at(const Settings& settings, const LandauCondition& condition);

LandauCondition condition_of(const CaseResult& run);

/// The starred fluid of a run, with the stress that its solver declared.
Fluid fluid_of(const CaseResult& run, const LandauCondition& condition);

/// A check that every run of its case has, once it is steady.
const Check& check_of(const CaseResult& run, CheckName name);

Estimate speed_of(const CaseResult& run);

/// The measured series of one of a run's plots, under a new label.
Series series_of(const CaseResult& run, const std::string& plot, const std::string& label);

/// `count` values from `first` to `last`, in even ratios.
std::vector<double> log_spaced(double first, double last, std::size_t count);

/// The speed that `solve` returns; not a number where that front does not exist.
double speed_if_any(const std::function<Front()>& solve);

} // namespace phasecheck
