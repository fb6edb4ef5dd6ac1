#pragma once

#include "phasecheck/cases/request.hpp"
#include "phasecheck/cases/result.hpp"
#include "phasecheck/solvers/solver.hpp"

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace phasecheck {

/// Sends the snapshots of one run into a sink.
using SnapshotProducer = std::function<void(const SnapshotSink&)>;

/// One run to make or to read, and to judge: the unit of parallel work, resuming and sharding.
struct Job {
    /// The id, the case's name, the parameters and any known failure. If its verdict is `skipped`,
    /// this is the whole result and there is nothing to run.
    CaseResult header;
    /// The arguments after `phasecheck` that repeat this job, less those that choose the solver.
    std::vector<std::string> arguments = {};
    /// Text that changes with anything on the case's side that can change the result.
    std::string fingerprint = {};
    /// Builds the problem for the solver. Empty for output that is already on disk.
    std::function<Problem()> problem = {};
    /// Reads output that is already on disk. Empty if there is a problem to solve.
    SnapshotProducer stored = {};
    /// Measures and judges what the producer sends. A SolverError becomes the verdict `error`;
    /// other exceptions pass through. The caller adds the cost, the solver's settings and `rerun`.
    std::function<CaseResult(const SnapshotProducer&)> judge = {};
    /// If set, a quicker `stored` for `judge` alone: large snapshots may come unread.
    SnapshotProducer stored_unread = {};
};

/// A verdict drawn from finished jobs. It is plain data, so that shards can carry it to `merge`.
struct Study {
    std::string id;
    std::string kind;
    std::vector<std::string> members = {};
    NamedValues parameters = {};
    Tolerances tolerances = {};
    std::string known_failure = {};
    std::vector<std::string> arguments = {}; ///< as for a job
};

/// Ids are unique, and the same requests always give the same plan.
struct Plan {
    std::vector<Job> jobs;
    std::vector<Study> studies;
};

/// Plans runs for a solver with these capabilities. Throws an InputError for a bad request.
Plan plan_runs(const std::vector<Request>& requests, const Capabilities& capabilities);

/// Plans the judging of run descriptions, and the studies that they form together.
Plan plan_checks(const std::vector<std::filesystem::path>& files, std::optional<double> tolerance);

/// The result of a study. `results` must hold all of its members. The caller adds `rerun`.
CaseResult conclude(const Study& study, const std::vector<CaseResult>& results);

/// Likely causes of the failures among these results; empty if the evidence fits no known cause.
std::vector<Diagnosis> diagnose(const std::vector<CaseResult>& results);

struct CaseSummary {
    std::string name;
    std::string description;
    std::vector<std::string> options = {}; ///< "name: help", for `--set`
};

/// Everything that a request can name.
std::vector<CaseSummary> list_cases();

} // namespace phasecheck
