#include "command_line/command.hpp"
#include "command_line/exit_code.hpp"
#include "running/conclusion.hpp"
#include "running/output_folder.hpp"
#include "running/parallel.hpp"
#include "running/progress.hpp"
#include "running/provenance.hpp"
#include "running/run_plan.hpp"
#include "running/task.hpp"

#include <mutex>

namespace phasecheck {
namespace {

Plan planned(const std::vector<std::string>& files, std::optional<double> tolerance, int jobs) {
    Progress progress(0);
    const WorkScope work(jobs, progress.reader());
    return plan_checks({files.begin(), files.end()}, tolerance);
}

ResultsById judge_all(const Plan& plan, int jobs, const std::atomic<bool>& stop) {
    Progress progress(plan.jobs.size());
    ResultsById results;
    std::mutex mutex;
    for_each_in_parallel(plan.jobs.size(), jobs, [&](std::size_t i) {
        const Job& job = plan.jobs[i];
        progress.started(job.header.id);
        const WorkScope work(jobs / static_cast<int>(plan.jobs.size()),
                             progress.reader(job.header.id));
        if (auto result = run_job(job, nullptr, {.stop = &stop})) {
            progress.finished(*result);
            const std::lock_guard lock(mutex);
            results[job.header.id] = std::move(*result);
        }
    });
    return results;
}

int check(const Invocation& invocation) {
    const Arguments& arguments = invocation.arguments;
    const int jobs = jobs_given(arguments).value_or(available_cores());
    const std::optional<double> tolerance = arguments.tolerance();
    const Plan plan = planned(arguments.operands, tolerance, jobs);

    OutputFolder folder(arguments);
    Report report = {.provenance = provenance_of(invocation, "", jobs),
                     .starred = false,
                     .missing = planned_ids(plan)};
    folder.begin(report);
    ResultsById results = judge_all(plan, jobs, folder.stop());
    add_reruns(results, plan, invocation.program);
    add_studies(results, plan.studies, invocation.program);
    fill_report(report, planned_ids(plan), std::move(results));
    return exit_code(folder.finish(std::move(report)));
}

} // namespace

Command check_command() {
    const OptionGroup judging = {
        "Judging",
        {{"--tolerance", "REL", "The tolerance of each run's main checks; 0.01 is 1%"},
         {"--jobs", "N", "How many threads read and judge (default: one for each core)"}}};
    return {.name = "check",
            .summary = "Judge output that a solver has already written",
            .operands = {"RUN.toml...", 1, any_number},
            .groups = {judging, output_options()},
            .examples = {"check run.toml --tolerance 0.01",
                         "check coarse/run.toml medium/run.toml fine/run.toml"},
            .run = check};
}

} // namespace phasecheck
