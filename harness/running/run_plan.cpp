#include "running/run_plan.hpp"

#include "command_line/exit_code.hpp"
#include "command_line/terminal.hpp"
#include "running/digest.hpp"
#include "running/launch.hpp"
#include "running/parallel.hpp"
#include "running/provenance.hpp"
#include "running/shards.hpp"
#include "running/slurm.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <future>

namespace phasecheck {
namespace {

/// About three hours of one core.
constexpr double default_most_site_updates = 1e13;

struct RunOptions {
    int jobs = 1;
    bool resume = false;
    bool slurm = false;
    std::optional<Shard> shard = {};
    double most_site_updates = 0;
};

RunOptions run_options(const Arguments& arguments) {
    const RunOptions options = {
        .jobs = jobs_given(arguments).value_or(available_cores()),
        .resume = arguments.has("--resume"),
        .slurm = arguments.choice("--launcher", {"local", "slurm"}) == 1,
        .shard = arguments.parsed("--shard", parse_shard),
        .most_site_updates =
            arguments.number_above("--max-site-updates", 0).value_or(default_most_site_updates)};
    if (options.shard) {
        arguments.refuse({"--baseline"}, "judges the whole run: give it to `merge`, not a --shard");
    }
    if (options.slurm) {
        require_slurm(arguments.texts("--slurm-option"));
    } else {
        arguments.refuse({"--slurm-option"}, "needs --launcher slurm");
    }
    return options;
}

/// On a cluster the cases run side by side, so only the largest counts.
void refuse_if_too_large(const std::vector<Task>& tasks, const RunOptions& options) {
    double total = 0;
    for (const Task& task : tasks) {
        const double updates = task.site_updates.value_or(0);
        total = options.slurm ? std::max(total, updates) : total + updates;
    }
    if (total > options.most_site_updates) {
        constexpr double updates_per_hour = 3600 * 1e9;
        throw InputError(fmt::format(
            "the run is too large to finish: up to {:.3g} site updates (about {:.4g} hours of one "
            "core), and the limit is {:.3g}. The largest case is {}. Lower --resolution, or raise "
            "--max-site-updates",
            total, total / updates_per_hour, options.most_site_updates, tasks.front().id()));
    }
}

Report empty_report(const Invocation& invocation, const Plan& plan, const Solver& solver,
                    const RunOptions& options) {
    Report report = {.provenance = provenance_of(invocation, solver.name(), options.jobs),
                     .starred = solver.capabilities().model.name == ModelChoice().name,
                     .missing = planned_ids(plan),
                     .shard = options.shard};
    if (options.shard) {
        // A commit identifies our own solver, even if each shard's machine built its own copy.
        const std::string program = invocation.solver.get() == &solver ? program_identity() : "";
        report.plan_fingerprint =
            plan_fingerprint(plan, digest({solver.name(), solver.fingerprint(), program}));
        report.planned = report.missing;
        report.pending_studies = plan.studies;
    }
    return report;
}

/// Settles the tasks that need no run, and returns the others. An `error` is tried again, since
/// its cause is so often the machine: a time-out, a lost node or a full disk.
std::vector<Task> still_to_run(const std::vector<Task>& tasks, const SavedResults& saved,
                               bool resume, ResultsById& results, Provenance& provenance) {
    std::vector<Task> open;
    std::size_t reused = 0;
    for (const Task& task : tasks) {
        auto earlier = resume ? saved.load(task) : std::nullopt;
        if (task.skipped()) {
            results[task.id()] = task.job->header;
        } else if (earlier && earlier->result.verdict != Verdict::error) {
            results[task.id()] = std::move(earlier->result);
            add_processor(provenance, earlier->cpu);
            ++reused;
        } else {
            saved.forget(task);
            open.push_back(task);
        }
    }
    if (resume) {
        print_line(fmt::format("Resuming: {} reused, {} to run", reused, open.size()));
    }
    return open;
}

/// Says what became of the tasks that no launcher will see.
void announce(Progress& progress, const std::vector<Task>& tasks, const ResultsById& results) {
    for (const Task& task : tasks) {
        if (task.skipped()) {
            progress.finished(results.at(task.id()));
        }
    }
}

/// Studies of the references alone wait for no run, so they need not be left to one core at the
/// end.
std::future<ResultsById> start_free_studies(const Plan& plan, const std::string& program,
                                            const RunOptions& options) {
    const bool now = options.jobs > 1 && !options.shard && !plan.studies.empty();
    return std::async(now ? std::launch::async : std::launch::deferred, [&plan, program] {
        ResultsById results;
        add_studies(results, plan.studies, program);
        return results;
    });
}

int broken_off(const std::exception& error) {
    print_notice(fmt::format("phasecheck: {}\nThe cases saved so far are safe. Once that is put "
                             "right, repeat the command with --resume.",
                             error.what()));
    return exit_code(Verdict::error);
}

int conclude_run(OutputFolder& folder, Report report, const Plan& plan, ResultsById results,
                 std::future<ResultsById> free_studies, const std::string& program,
                 std::size_t tasks) {
    const bool complete = results.size() == tasks;
    add_reruns(results, plan, program);
    if (!report.shard) {
        results.merge(free_studies.get());
        add_studies(results, plan.studies, program);
    }
    fill_report(report, planned_ids(plan), std::move(results));
    const auto own =
        report.shard ? std::optional(shard_verdict(report.cases, complete)) : std::nullopt;
    const Verdict whole = folder.finish(std::move(report));
    if (!complete) {
        print_line("Stopped early. Repeat the command with --resume to run the rest.");
    } else if (own == Verdict::pass) {
        print_line("This shard found nothing wrong. The verdict comes from `merge`.");
    } else if (own && tasks == 0) {
        print_line("Nothing ran: there are more shards than cases.");
    }
    return exit_code(own.value_or(whole));
}

} // namespace

Option jobs_option() {
    return {"--jobs", "N", "How many cases run at once (default: one for each core)"};
}

std::optional<int> jobs_given(const Arguments& arguments) {
    return arguments.integer("--jobs", 1, 4096);
}

OptionGroup running_options() {
    return {"Running",
            {jobs_option(),
             {"--resume", "", "Reuse the unchanged cases that an earlier run saved in --out"},
             {"--shard", "I/N", "Run part I of N, counted from 1; `merge` joins the parts"},
             {"--launcher", "local|slurm", "Run here (default), or as a Slurm job array"},
             {"--slurm-option", "--NAME[=VALUE]", "An option for sbatch", true},
             {"--slurm-task", "TOKEN", ""},
             {"--max-site-updates", "N", "Refuse a run that may take more (default: 1e13)"}}};
}

int run_plan(const Invocation& invocation, const Plan& plan, const Solver& solver) {
    const Arguments& arguments = invocation.arguments;
    std::vector<Task> tasks = tasks_of(plan, solver);
    if (arguments.has("--slurm-task")) {
        return work_as_slurm_task(invocation, tasks, solver);
    }
    const RunOptions options = run_options(arguments);
    sort_longest_first(tasks, solver, std::min(options.jobs, available_cores()));
    if (options.shard) {
        tasks = share_of(tasks, *options.shard);
    }
    refuse_if_too_large(tasks, options);

    OutputFolder folder(arguments);
    Report report = empty_report(invocation, plan, solver, options);
    const SavedResults saved(folder.path(), report.provenance);
    folder.begin(report);
    if (options.slurm) {
        report.provenance.cpu.clear(); // the nodes', not this machine's
    }
    ResultsById results;
    const std::vector<Task> open =
        still_to_run(tasks, saved, options.resume, results, report.provenance);

    auto free_studies = start_free_studies(plan, invocation.program, options);
    std::optional<int> broken;
    try {
        Progress progress(open.size() + std::ranges::count_if(tasks, &Task::skipped));
        announce(progress, tasks, results);
        const Launch launch = {open, folder, saved, progress, results, report.provenance};
        if (options.slurm) {
            launch_on_slurm(launch, invocation, jobs_given(arguments));
        } else {
            launch_locally(launch, solver, options.jobs);
        }
    } catch (const SubmissionRefused&) {
        throw;
    } catch (const std::exception& error) {
        broken = broken_off(error);
    }
    try {
        return conclude_run(folder, std::move(report), plan, std::move(results),
                            std::move(free_studies), invocation.program, tasks.size());
    } catch (const InputError& error) {
        return broken ? *broken : broken_off(error);
    }
}

} // namespace phasecheck
