#include "running/signals.hpp"

#include "command_line/exit_code.hpp"

#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <ctime>

namespace phasecheck {
namespace {

std::atomic<bool> stop_requested = false;
std::atomic<long> first_signal_milliseconds = 0;
std::atomic<pid_t> guarded_process = 0;

void request_stop(int /*signal*/) {
    timespec now = {};
    clock_gettime(CLOCK_MONOTONIC, &now);
    const long milliseconds = now.tv_sec * 1000 + now.tv_nsec / 1'000'000;
    long first = 0;
    // `timeout` and CI runners signal both the process and its group, which is not impatience.
    if (!first_signal_milliseconds.compare_exchange_strong(first, milliseconds) &&
        milliseconds - first > 1000) {
        _exit(exit_code(Verdict::inconclusive));
    }
    stop_requested = true;
}

/// Unlike SIG_IGN, a handler is not passed on to a solver's program.
void carry_on(int /*signal*/) {}

/// Fortran's STOP, for one, would otherwise end the run with the exit code of a pass.
void deny_early_exit() {
    if (guarded_process == getpid()) {
        std::fputs("phasecheck: the solver ended the whole program, so there is no verdict\n",
                   stderr);
        std::fflush(nullptr);
        _exit(exit_code(Verdict::error));
    }
}

} // namespace

StopSignals::StopSignals() {
    [[maybe_unused]] static const int registered = std::atexit(deny_early_exit);
    guarded_process = getpid();
    stop_requested = false;
    first_signal_milliseconds = 0;
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGXFSZ}) {
        sigaction(signal, nullptr, &previous_[signal]);
        if (signal == SIGHUP && previous_[signal].sa_handler == SIG_IGN) {
            continue; // under nohup
        }
        struct sigaction action = {};
        action.sa_handler = signal == SIGPIPE || signal == SIGXFSZ ? carry_on : request_stop;
        action.sa_flags = SA_RESTART;
        sigaction(signal, &action, nullptr);
    }
}

StopSignals::~StopSignals() {
    guarded_process = 0;
    for (const auto& [signal, action] : previous_) {
        sigaction(signal, &action, nullptr);
    }
}

const std::atomic<bool>& StopSignals::flag() const {
    return stop_requested;
}

} // namespace phasecheck
