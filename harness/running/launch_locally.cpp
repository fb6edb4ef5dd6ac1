#include "running/launch.hpp"
#include "running/parallel.hpp"

#include <algorithm>
#include <mutex>

namespace phasecheck {

void launch_locally(const Launch& launch, const Solver& solver, int jobs) {
    const int count = std::max(1, static_cast<int>(launch.tasks.size()));
    const int cores = std::min(jobs, available_cores());
    std::mutex mutex;
    for_each_in_parallel(launch.tasks.size(), jobs, [&](std::size_t i) {
        if (launch.folder.stop()) {
            return;
        }
        const Task& task = launch.tasks[i];
        // Cores that have no case are shared out, the odd ones to the longest cases.
        const int share = cores / count + (static_cast<int>(i) < cores % count ? 1 : 0);
        launch.progress.started(task.id());
        const WorkScope work(share, launch.progress.reader(task.id()));
        const std::optional<CaseResult> result = run_job(
            *task.job, &solver,
            {case_folder(launch.folder.path(), task), &launch.folder.stop(), std::max(1, share)});
        if (result) {
            {
                const std::lock_guard lock(mutex);
                launch.results[task.id()] = *result;
            }
            launch.saved.save(task, *result);
            launch.progress.finished(*result);
        }
    });
}

} // namespace phasecheck
