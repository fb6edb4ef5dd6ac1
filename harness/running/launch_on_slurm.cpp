// The submitting process and the array's tasks meet only in the output folder. Line T of
// slurm/tasks.txt lists the keys of the cases for task T, and the results come back through saved/.

#include "command_line/exit_code.hpp"
#include "command_line/terminal.hpp"
#include "running/launch.hpp"
#include "running/provenance.hpp"
#include "running/slurm.hpp"

#include "phasecheck/reports/files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <set>
#include <sstream>

namespace phasecheck {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

/// Slurm's default MaxArraySize allows no more. Beyond it, a task runs several cases.
constexpr int most_array_tasks = 1000;
/// How long a network file system may hide a new file.
constexpr auto file_delay = 90s;
/// Slurm remembers a job that ran for at least MinJobAge, and its manual asks for no less than
/// this.
constexpr auto shortest_memory = 2s;
/// How long the controller may be silent before the run is given up.
constexpr auto controller_outage = 15min;

fs::path task_list(const fs::path& out) {
    return out / "slurm" / "tasks.txt";
}

void write_task_list(const Launch& launch, std::size_t array_tasks) {
    std::vector<std::string> lines(array_tasks);
    for (std::size_t i = 0; i < launch.tasks.size(); ++i) {
        lines[i % array_tasks] += launch.tasks[i].key + ' ';
    }
    const fs::path file = task_list(launch.folder.path());
    fs::create_directory(file.parent_path());
    write_atomically(file, fmt::format("{}\n", fmt::join(lines, "\n")));
}

/// Halves `request.tasks` until the cluster takes an array of that size.
JobArray submit_what_fits(const Launch& launch, ArrayRequest& request) {
    while (true) {
        write_task_list(launch, request.tasks);
        try {
            return JobArray(request);
        } catch (const ArrayTooLarge&) {
            if (request.tasks == 1) {
                throw;
            }
            request.tasks = (request.tasks + 1) / 2;
        }
    }
}

std::vector<std::string> keys_of_this_task(const fs::path& out) {
    const char* const number = std::getenv("SLURM_ARRAY_TASK_ID");
    const int task =
        parse_integer("SLURM_ARRAY_TASK_ID", number == nullptr ? "" : number, 0, most_array_tasks);
    std::ifstream file(task_list(out));
    std::string line;
    for (int i = 0; i <= task; ++i) {
        if (!std::getline(file, line)) {
            throw InputError(fmt::format("{} has no task {}", task_list(out).string(), task));
        }
    }
    std::vector<std::string> keys = split_at(line, ' ');
    std::erase(keys, "");
    return keys;
}

/// Slurm ends a task by signalling its processes one by one, so a solver may die of that before we
/// hear of it. Such a death is no error of the solver's.
bool is_stopped_soon(const StopSignals& signals) {
    const auto until = Clock::now() + 3s;
    while (!signals.flag() && Clock::now() < until) {
        std::this_thread::sleep_for(20ms);
    }
    return signals.flag();
}

std::string end_of(const fs::path& log) {
    constexpr std::streamoff most_bytes = 2000;
    std::ifstream file(log, std::ios::binary | std::ios::ate);
    file.seekg(std::max<std::streamoff>(0, file.tellg() - most_bytes));
    std::ostringstream text;
    text << file.rdbuf();
    return text.str();
}

std::string why_no_result(const TaskState& task) {
    const std::string& state = task.name;
    if (task.held_after_a_start()) {
        return fmt::format("was requeued and held ({}, {})", state, task.reason);
    }
    if (state == "TIMEOUT") {
        return "timed out; ask for longer with --slurm-option=--time=MINUTES";
    }
    if (state == "CANCELLED") {
        return "was cancelled";
    }
    return state.empty() ? "was cancelled, or left the queue without a result"
                         : fmt::format("ended as {} without a result", state);
}

/// Follows an array until all of its tasks have ended and every case has a result.
class Follower {
public:
    Follower(const Launch& launch, JobArray& array, std::size_t array_tasks)
        : launch_(launch), array_(array), array_tasks_(array_tasks),
          last_queued_(array_tasks, Clock::now()) {}

    void follow() {
        const auto start = Clock::now();
        while (!launch_.folder.stop() && !look()) {
            // Quick jobs are noticed quickly, and long ones spare the controller.
            const auto now = Clock::now();
            const auto until = now + std::clamp<Clock::duration>((now - start) / 10, 250ms, 30s);
            while (Clock::now() < until && !launch_.folder.stop()) {
                std::this_thread::sleep_for(50ms);
            }
        }
        if (launch_.folder.stop()) {
            withdraw();
        }
    }

private:
    /// True when there is nothing more to wait for.
    bool look() {
        if (!ask_controller()) {
            collect_saved();
            return false;
        }
        // After the states, so that a task that had ended by then has also saved.
        collect_saved();
        bool waiting = false;
        for (std::size_t i = 0; i < launch_.tasks.size(); ++i) {
            waiting = !settle(launch_.tasks[i], i % array_tasks_) || waiting;
        }
        explain_waiting();
        return !waiting;
    }

    bool ask_controller() {
        try {
            const auto asked = Clock::now();
            states_ = array_.states();
            for (const auto& [number, state] : states_) {
                if (number < array_tasks_) {
                    last_queued_[number] =
                        state.name == "PENDING" ? std::optional(asked) : std::nullopt;
                }
            }
            silent_since_.reset();
            return true;
        } catch (const std::runtime_error& error) {
            if (!silent_since_) {
                silent_since_ = Clock::now();
                launch_.progress.say(fmt::format("Trying again: {}", error.what()));
            } else if (Clock::now() - *silent_since_ > controller_outage) {
                throw;
            }
            return false;
        }
    }

    void collect_saved() {
        for (const Task& task : launch_.tasks) {
            if (launch_.results.contains(task.id())) {
                continue;
            }
            if (auto found = launch_.saved.load(task)) {
                add_processor(launch_.provenance, found->cpu);
                record(std::move(found->result));
            }
        }
    }

    /// True once the task has ended and its case has a result, which may be our own `error`.
    bool settle(const Task& task, std::size_t number) {
        const auto found = states_.find(number);
        const bool forgotten = found == states_.end();
        const TaskState state = forgotten ? TaskState() : found->second;
        if (!forgotten && !state.ended() && !state.held_after_a_start()) {
            completed_.erase(number);
            return false;
        }
        if (launch_.results.contains(task.id())) {
            return true;
        }
        const auto seen = completed_.try_emplace(number, Clock::now()).first->second;
        // A forgotten task may have finished, unless it was in the queue a moment before.
        const std::optional<Clock::time_point>& queued = last_queued_[number];
        const bool never_ran = queued && seen - *queued < shortest_memory;
        if ((state.name == "COMPLETED" || (forgotten && !never_ran)) &&
            Clock::now() - seen < file_delay) {
            return false;
        }
        record(error_result(
            *task.job, fmt::format("Slurm job {}_{} {}", array_.id(), number, why_no_result(state)),
            end_of(array_.log_of(number))));
        return true;
    }

    void record(CaseResult result) {
        launch_.progress.finished(result);
        launch_.results.emplace(result.id, std::move(result));
    }

    void explain_waiting() {
        for (const auto& [number, state] : states_) {
            if (state.name == "RUNNING") {
                started_.insert(number);
            } else if (state.held_after_a_start()) {
                continue; // its case says so
            } else if (state.name == "PENDING" && started_.erase(number) > 0) {
                say_once(fmt::format("Slurm job {}_{} was requeued, and starts again", array_.id(),
                                     number));
            } else if (state.held()) {
                say_once(fmt::format(
                    "Slurm holds job {0} ({1}); it waits for `scontrol release {0}`, or Ctrl-C",
                    array_.id(), state.reason));
            } else if (state.name == "SUSPENDED" || state.name == "STOPPED") {
                say_once(fmt::format("Slurm job {}_{} is {}; waiting for it to go on", array_.id(),
                                     number, state.name));
            } else if (state.name == "PENDING" && state.reason != "None") {
                say_once(fmt::format("Waiting in Slurm's queue: {}", state.reason));
            }
        }
    }

    void say_once(const std::string& line) {
        if (said_.insert(line).second) {
            launch_.progress.say(line);
        }
    }

    /// Gives the tasks a few seconds to leave the folder, so that `--resume` can follow at once.
    void withdraw() {
        launch_.progress.say(fmt::format("Cancelling Slurm job {}", array_.id()));
        array_.cancel();
        const auto ended = [](const auto& entry) { return entry.second.ended(); };
        const auto until = Clock::now() + 10s;
        while (ask_controller() && !std::ranges::all_of(states_, ended) && Clock::now() < until) {
            std::this_thread::sleep_for(250ms);
        }
        collect_saved();
    }

    const Launch& launch_;
    JobArray& array_;
    std::size_t array_tasks_;
    std::vector<std::optional<Clock::time_point>> last_queued_; ///< unless it has since started
    std::map<std::size_t, TaskState> states_;
    std::map<std::size_t, Clock::time_point> completed_;
    std::optional<Clock::time_point> silent_since_;
    std::set<std::size_t> started_;
    std::set<std::string> said_;
};

} // namespace

void launch_on_slurm(const Launch& launch, const Invocation& invocation, std::optional<int> jobs) {
    if (launch.tasks.empty()) {
        return;
    }
    std::vector<std::string> command = {fs::read_symlink("/proc/self/exe"), invocation.words.at(0),
                                        "--slurm-task", launch.folder.token()};
    command.insert(command.end(), invocation.words.begin() + 1, invocation.words.end());
    ArrayRequest request = {.command = command,
                            .tasks = std::min<std::size_t>(launch.tasks.size(), most_array_tasks),
                            .at_once = jobs,
                            .options = invocation.arguments.texts("--slurm-option"),
                            .folder = task_list(launch.folder.path()).parent_path()};
    JobArray array = submit_what_fits(launch, request);
    launch.progress.say(fmt::format("Submitted Slurm job array {}", array.id()));
    Follower(launch, array, request.tasks).follow();
}

int work_as_slurm_task(const Invocation& invocation, const std::vector<Task>& tasks,
                       const Solver& solver) {
    const fs::path out = output_path(invocation.arguments);
    const FolderLock lock(out, *invocation.arguments.text("--slurm-task"));
    const StopSignals signals;
    const char* const cpus = std::getenv("SLURM_CPUS_PER_TASK");
    const int threads = cpus == nullptr ? 1 : parse_integer("SLURM_CPUS_PER_TASK", cpus, 1, 65536);
    const SavedResults saved(out, provenance_of(invocation, solver.name(), threads));
    for (const std::string& key : keys_of_this_task(out)) {
        const auto task = std::ranges::find(tasks, key, &Task::key);
        if (task == tasks.end()) {
            throw InputError("the case, the solver or phasecheck itself is not on this node what "
                             "it was at submission");
        }
        const auto result =
            run_job(*task->job, &solver, {case_folder(out, *task), &signals.flag(), threads});
        if (!result || (result->verdict == Verdict::error && is_stopped_soon(signals))) {
            return exit_code(Verdict::inconclusive);
        }
        saved.save(*task, *result);
        print_line(fmt::format("{} {}", to_string(result->verdict), task->id()));
    }
    return 0;
}

} // namespace phasecheck
