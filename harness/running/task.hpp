#pragma once

#include "phasecheck/cases/plan.hpp"
#include "phasecheck/reports/report.hpp"

#include <optional>
#include <string>
#include <vector>

namespace phasecheck {

/// A job of a plan, with what is needed to schedule it and to save its result.
struct Task {
    const Job* job = nullptr;
    /// Changes with anything that can change the result: the job, the solver or this program.
    std::string key = {};
    std::optional<double> site_updates = {}; ///< the solver's own upper bound
    double work = 0;                         ///< comparable within one plan only

    const std::string& id() const { return job->header.id; }
    bool skipped() const { return job->header.verdict == Verdict::skipped; }
};

/// A task for each job, in the plan's order, without estimates.
std::vector<Task> tasks_of(const Plan& plan, const Solver& solver);

/// Fills in the estimates and puts the longest first. An InputError from a problem passes through.
void sort_longest_first(std::vector<Task>& tasks, const Solver& solver, int threads);

/// One shard's part of these sorted tasks. Each goes to the shard with the least work so far.
std::vector<Task> share_of(const std::vector<Task>& tasks, const Shard& shard);

/// The case's id as a name that is safe in any file system, and different for every id.
std::string file_name_of(const std::string& id);

/// Solves or reads a job and judges it. Whatever goes wrong is its `error`, except an InputError
/// from stored output. Empty if a stop was requested, since the run may have been cut short.
/// `solver` may be null for stored output.
std::optional<CaseResult> run_job(const Job& job, const Solver* solver,
                                  const SolveContext& context);

/// The job's result when it could not be run.
CaseResult error_result(const Job& job, std::string message, std::string log_tail = {});

} // namespace phasecheck
