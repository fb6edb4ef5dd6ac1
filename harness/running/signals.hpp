#pragma once

#include <atomic>
#include <csignal>
#include <map>

namespace phasecheck {

/// While one lives, Ctrl-C, SIGTERM and SIGHUP only set a flag, and a closed pipe or a limit on
/// file size fails the write instead of ending the program. A second signal, more than a second
/// after the first, ends the program at once with exit code 3. So does a call of `exit` by a
/// solver that is linked in.
class StopSignals {
public:
    StopSignals();
    StopSignals(const StopSignals&) = delete;
    StopSignals& operator=(const StopSignals&) = delete;
    ~StopSignals();

    const std::atomic<bool>& flag() const;

private:
    std::map<int, struct sigaction> previous_;
};

} // namespace phasecheck
