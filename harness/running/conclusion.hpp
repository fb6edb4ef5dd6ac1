#pragma once

#include "phasecheck/reports/report.hpp"

#include <map>
#include <string>
#include <vector>

namespace phasecheck {

using ResultsById = std::map<std::string, CaseResult>;

/// The ids of the jobs and then of the studies: the order of a report.
std::vector<std::string> planned_ids(const Plan& plan);

/// Gives each job's result the command that repeats it.
void add_reruns(ResultsById& results, const Plan& plan, const std::string& program);

/// Adds the result of each study that has none yet, and whose members are all there.
void add_studies(ResultsById& results, const std::vector<Study>& studies,
                 const std::string& program);

/// Sets the report's cases in the order of `ids`. An id without a result is `missing`.
void fill_report(Report& report, const std::vector<std::string>& ids, ResultsById results);

} // namespace phasecheck
