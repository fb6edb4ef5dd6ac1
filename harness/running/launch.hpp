#pragma once

#include "command_line/command.hpp"
#include "running/conclusion.hpp"
#include "running/output_folder.hpp"
#include "running/progress.hpp"
#include "running/saved_results.hpp"
#include "running/task.hpp"

#include <vector>

namespace phasecheck {

/// What a launcher works with. It runs the tasks, saves each result and adds it to `results`.
/// After Ctrl-C or an exception, `results` holds those that were finished.
struct Launch {
    const std::vector<Task>& tasks; ///< longest first
    const OutputFolder& folder;
    const SavedResults& saved;
    Progress& progress;
    ResultsById& results;
    Provenance& provenance;
};

/// On this machine's cores.
void launch_locally(const Launch& launch, const Solver& solver, int jobs);

/// As a job array, each task of which repeats the command with `--slurm-task`.
void launch_on_slurm(const Launch& launch, const Invocation& invocation, std::optional<int> jobs);

/// The other side of `launch_on_slurm`: runs and saves this array task's share of `tasks`.
/// Returns the exit code, which is 0 whatever the verdicts were.
int work_as_slurm_task(const Invocation& invocation, const std::vector<Task>& tasks,
                       const Solver& solver);

/// Where a task's solver may write.
inline std::filesystem::path case_folder(const std::filesystem::path& out, const Task& task) {
    return out / "cases" / file_name_of(task.id());
}

} // namespace phasecheck
