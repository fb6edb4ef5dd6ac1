#include "running/task.hpp"

#include "running/digest.hpp"
#include "running/parallel.hpp"
#include "running/provenance.hpp"

#include "phasecheck/base/input_error.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>

namespace phasecheck {
namespace {

/// Keeps ten bits, so that machines that round differently still deal out the same shards.
double coarse(double work) {
    int exponent = 0;
    const double fraction = std::frexp(work, &exponent);
    return std::ldexp(std::round(1024 * fraction) / 1024, exponent);
}

/// For a solver that gives no estimate: explicit steps shrink as the square of the spacing.
double nodes_times_steps(const Problem& problem) {
    const double duration = problem.output_times.empty() ? 0 : problem.output_times.back();
    return static_cast<double>(problem.initial.grid.size()) * duration /
           (problem.spacing * problem.spacing);
}

/// A site of a plane takes several times as long as one of a line. The bounds on lines are also
/// looser, since most of those cases stop once they are steady.
constexpr double weight_of_plane = 20;

void estimate(Task& task, const Solver& solver) {
    if (task.skipped()) {
        return;
    }
    double work = 1;
    std::optional<Problem> problem;
    try {
        problem = task.job->problem();
        work = nodes_times_steps(*problem);
        task.site_updates = solver.estimate_site_updates(*problem);
    } catch (const InputError&) {
        if (!problem) {
            throw;
        }
    } catch (...) {
        // It will go wrong again when the case runs, and is then that case's `error`.
    }
    work = task.site_updates.value_or(work) *
           (problem && problem->dimensions() > 1 ? weight_of_plane : 1);
    task.work = std::isfinite(work) && work > 0 ? coarse(work) : 1;
}

CaseResult judged(const Job& job, const Solver* solver, const SolveContext& context) {
    SolveRecord record;
    CaseResult result = job.judge([&](const SnapshotSink& sink) {
        const SnapshotSink until_stopped = [&](const Snapshot& snapshot) {
            return context.stop_requested() ? Next::enough : sink(snapshot);
        };
        if (job.stored) {
            (job.stored_unread ? job.stored_unread : job.stored)(until_stopped);
        } else {
            record = solver->solve(job.problem(), until_stopped, context);
        }
    });
    result.cost.site_updates = record.site_updates;
    result.solver_settings = std::move(record.settings);
    return result;
}

CaseResult judged_or_error(const Job& job, const Solver* solver, const SolveContext& context) {
    try {
        return judged(job, solver, context);
    } catch (const SolverError& error) {
        return error_result(job, error.what(), error.log_tail());
    } catch (const InputError& error) {
        if (job.stored && !context.stop_requested()) {
            throw;
        }
        return error_result(job, error.what());
    } catch (const std::bad_alloc&) {
        return error_result(job, "out of memory");
    } catch (const std::exception& error) {
        return error_result(job, error.what());
    } catch (...) {
        return error_result(job, "the solver threw an exception of unknown type");
    }
}

} // namespace

std::vector<Task> tasks_of(const Plan& plan, const Solver& solver) {
    const std::string shared = digest({program_identity(), solver.name(), solver.fingerprint()});
    std::vector<Task> tasks;
    tasks.reserve(plan.jobs.size());
    for (const Job& job : plan.jobs) {
        tasks.push_back(
            {&job, digest({shared, job.header.id, job.header.known_failure, job.fingerprint})});
    }
    return tasks;
}

void sort_longest_first(std::vector<Task>& tasks, const Solver& solver, int threads) {
    for_each_in_parallel(tasks.size(), threads, [&](std::size_t i) { estimate(tasks[i], solver); });
    std::ranges::stable_sort(tasks, std::greater(), &Task::work);
}

std::vector<Task> share_of(const std::vector<Task>& tasks, const Shard& shard) {
    std::vector<double> loads(static_cast<std::size_t>(shard.count));
    std::vector<Task> share;
    for (const Task& task : tasks) {
        const auto lightest = std::ranges::min_element(loads);
        *lightest += task.work;
        if (lightest - loads.begin() + 1 == shard.index) {
            share.push_back(task);
        }
    }
    return share;
}

std::string file_name_of(const std::string& id) {
    constexpr std::size_t longest = 80;
    std::string name = id.substr(0, longest);
    for (char& letter : name) {
        const bool plain = (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') ||
                           (letter >= '0' && letter <= '9');
        if (!plain && (&letter == name.data() || (letter != '.' && letter != '-'))) {
            letter = '_';
        }
    }
    return name + '-' + digest({id}).substr(8);
}

std::optional<CaseResult> run_job(const Job& job, const Solver* solver,
                                  const SolveContext& context) {
    if (job.header.verdict == Verdict::skipped) {
        return job.header;
    }
    if (context.stop_requested()) {
        return std::nullopt;
    }
    const auto start = std::chrono::steady_clock::now();
    CaseResult result = judged_or_error(job, solver, context);
    result.cost.seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return context.stop_requested() ? std::nullopt : std::optional(std::move(result));
}

CaseResult error_result(const Job& job, std::string message, std::string log_tail) {
    CaseResult result = job.header;
    result.verdict = Verdict::error;
    result.message = std::move(message);
    result.log_tail = std::move(log_tail);
    return result;
}

} // namespace phasecheck
