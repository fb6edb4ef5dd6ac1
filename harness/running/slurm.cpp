#include "running/slurm.hpp"

#include "command_line/arguments.hpp"
#include "command_line/terminal.hpp"

#include "phasecheck/reports/files.hpp"
#include "phasecheck/solvers/process.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <set>
#include <sstream>
#include <utility>

namespace phasecheck {
namespace {

/// The script is always this text. The folder and the command reach it as arguments, which the
/// shell passes on without reading.
constexpr std::string_view task_script = R"(#!/bin/sh
exec >>"${SLURM_ARRAY_JOB_ID}_${SLURM_ARRAY_TASK_ID}.log" 2>&1
cd "$1" && shift && exec "$@"
)";

ProcessResult run_client(const std::vector<std::string>& command) {
    constexpr double patience_seconds = 120;
    return run_process({.command = command, .timeout = patience_seconds});
}

std::string complaint(const std::string& program, const ProcessResult& result) {
    const std::string& text = result.errors.empty() ? result.output : result.errors;
    return fmt::format("{} {}: {}", program, result.describe(),
                       text.substr(0, text.find_last_not_of('\n') + 1));
}

/// A user's SQUEUE_* or SCANCEL_* defaults are filters, which could hide our job. Of the
/// SBATCH_* ones, most are welcome, but not those for options that we need to follow it.
std::vector<std::string> without_user_defaults(const std::vector<std::string>& command) {
    std::vector<std::string> words = {"env"};
    for (char** entry = environ; *entry != nullptr; ++entry) {
        const std::string_view text = *entry;
        if (text.starts_with("SQUEUE_") || text.starts_with("SCANCEL_") ||
            text.starts_with("SBATCH_WAIT=") || text.starts_with("SBATCH_ERROR=")) {
            words.insert(words.end(), {"-u", std::string(text.substr(0, text.find('=')))});
        }
    }
    words.insert(words.end(), command.begin(), command.end());
    return words;
}

bool is_number(const std::string& text) {
    return !text.empty() && text.size() < 12 &&
           text.find_first_not_of("0123456789") == std::string::npos;
}

/// Sends Slurm's own remarks, such as that memory ran out, to the log that the script writes.
std::string log_pattern(const std::string& folder) {
    if (folder.find('\\') != std::string::npos) {
        return "/dev/null"; // no pattern of Slurm's can hold a backslash
    }
    std::string pattern;
    for (const char letter : folder) {
        pattern.append(letter == '%' ? 2 : 1, letter);
    }
    return pattern + "/%A_%a.log";
}

std::vector<std::string> sbatch_command(const ArrayRequest& request) {
    const std::filesystem::path folder = std::filesystem::absolute(request.folder);
    const std::string limit = request.at_once ? fmt::format("%{}", *request.at_once) : "";
    std::vector<std::string> words = {"sbatch", "--job-name=phasecheck", "--no-requeue"};
    words.insert(words.end(), request.options.begin(), request.options.end());
    words.insert(words.end(),
                 {fmt::format("--array=0-{}{}", request.tasks - 1, limit), "--parsable",
                  "--chdir=" + folder.string(), "--output=" + log_pattern(folder),
                  "--open-mode=append", folder / "task.sh", std::filesystem::current_path()});
    words.insert(words.end(), request.command.begin(), request.command.end());
    return words;
}

} // namespace

void require_slurm(const std::vector<std::string>& options) {
    static const std::set<std::string> ours = {"--array", "--chdir", "--output",    "--error",
                                               "--wait",  "--wrap",  "--test-only", "--quiet"};
    for (const std::string& option : options) {
        const std::string name = option.substr(0, option.find('='));
        if (name.size() < 3 || !name.starts_with("--") || name.find(' ') != std::string::npos) {
            throw InputError(fmt::format("--slurm-option takes one long option of sbatch, such as "
                                         "--partition=debug, not '{}'",
                                         option));
        }
        if (ours.contains(name)) {
            throw InputError(fmt::format("--slurm-option cannot pass {}, since phasecheck needs "
                                         "it to follow the jobs",
                                         name));
        }
    }
    for (const char* program : {"sbatch", "squeue", "scancel"}) {
        if (!find_program(program)) {
            throw InputError(fmt::format("--launcher slurm needs {} on the PATH", program));
        }
    }
}

bool TaskState::ended() const {
    static const std::set<std::string> ends = {"BOOT_FAIL",     "CANCELLED", "COMPLETED",
                                               "DEADLINE",      "FAILED",    "NODE_FAIL",
                                               "OUT_OF_MEMORY", "PREEMPTED", "TIMEOUT"};
    return ends.contains(name);
}

bool TaskState::held_after_a_start() const {
    const bool requeued =
        reason.find("requeued") != std::string::npos || reason == "JobHoldMaxRequeue";
    return name == "REQUEUE_HOLD" || name == "SPECIAL_EXIT" || (name == "PENDING" && requeued);
}

bool TaskState::held() const {
    return name == "RESV_DEL_HOLD" || (name == "PENDING" && reason.starts_with("JobHeld"));
}

JobArray::JobArray(const ArrayRequest& request) : folder_(request.folder) {
    write_atomically(folder_ / "task.sh", task_script);
    const ProcessResult result = run_client(without_user_defaults(sbatch_command(request)));
    // The answer is "ID" or "ID;CLUSTER". A site's wrapper may print other lines around it.
    for (const std::string& line : split_at(result.output, '\n')) {
        const std::vector<std::string> fields = split_at(line, ';');
        if (is_number(fields[0])) {
            id_ = fields[0];
            cluster_ = fields.size() > 1 ? fields[1] : "";
        }
    }
    if (id_.empty() || !result.succeeded()) {
        const std::string message =
            "--launcher slurm: no job was submitted; " + complaint("sbatch", result);
        if (result.errors.find("Invalid job array specification") != std::string::npos) {
            throw ArrayTooLarge(message);
        }
        throw SubmissionRefused(message);
    }
}

JobArray::~JobArray() {
    try {
        cancel();
    } catch (const std::exception& error) {
        print_notice(error.what());
    }
}

std::filesystem::path JobArray::log_of(std::size_t task) const {
    return folder_ / fmt::format("{}_{}.log", id_, task);
}

std::vector<std::string> JobArray::on_its_cluster(std::vector<std::string> command) const {
    if (!cluster_.empty()) {
        command.insert(command.begin() + 1, "--clusters=" + cluster_);
    }
    return without_user_defaults(command);
}

std::map<std::size_t, TaskState> JobArray::states() {
    const ProcessResult result = run_client(on_its_cluster(
        {"squeue", "--noheader", "--array", "--states=all", "--jobs=" + id_, "--format=%K %T %r"}));
    const bool forgotten = result.errors.find("Invalid job id") != std::string::npos;
    if (!result.succeeded() && !forgotten) {
        throw std::runtime_error(complaint("squeue", result));
    }
    std::map<std::size_t, TaskState> states;
    for (const std::string& line : split_at(result.output, '\n')) {
        std::istringstream fields(line);
        std::string task;
        TaskState state;
        if (fields >> task >> state.name && is_number(task)) {
            std::getline(fields >> std::ws, state.reason);
            states[std::stoul(task)] = state;
        }
    }
    active_ = active_ &&
              !std::ranges::all_of(states, [](const auto& entry) { return entry.second.ended(); });
    return states;
}

void JobArray::cancel() {
    if (std::exchange(active_, false)) {
        const ProcessResult result = run_client(on_its_cluster({"scancel", id_}));
        if (!result.succeeded()) {
            print_notice(fmt::format("phasecheck: cancel job {} yourself; {}", id_,
                                     complaint("scancel", result)));
        }
    }
}

} // namespace phasecheck
