#pragma once

#include <atomic>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace phasecheck {

/// A program to run. No shell is involved, and its standard input is empty.
struct Process {
    /// The program, as a path or a name on PATH, and then its arguments.
    std::vector<std::string> command;
    std::filesystem::path folder = {};                   ///< where it runs; empty for here
    std::map<std::string, std::string> environment = {}; ///< laid over our own
    /// Standard output and error are appended to this file. If it is empty, they are captured.
    std::filesystem::path log = {};
    std::optional<double> timeout = {};      ///< seconds
    const std::atomic<bool>* stop = nullptr; ///< ends the program when it turns true
    double grace = 3;                        ///< seconds from SIGTERM to SIGKILL
};

enum class ProcessEnd { exited, signalled, timed_out, stopped, not_started };

struct ProcessResult {
    ProcessEnd end = ProcessEnd::not_started;
    int code = 0;            ///< the exit code, the signal, or the errno of a failed start
    std::string output = {}; ///< standard output, if captured
    std::string errors = {}; ///< standard error, if captured

    bool succeeded() const { return end == ProcessEnd::exited && code == 0; }

    /// To follow the program's name, such as "exited with code 3".
    std::string describe() const;
};

/// Runs a program in a process group of its own, and waits. Threads may call this at once.
///
/// Nothing that the program started outlives the call: what is left after its exit, a time-out or
/// a stop gets SIGTERM and then SIGKILL. The same happens if the caller is killed, even by SIGKILL.
ProcessResult run_process(const Process& process);

/// The absolute path of an executable file. A name without a slash is looked up on PATH.
std::optional<std::filesystem::path> find_program(const std::string& name);

/// True while a `run_process` with this log, in any process, has not yet ended its programs.
bool log_in_use(const std::filesystem::path& log);

} // namespace phasecheck
