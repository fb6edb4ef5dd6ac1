#pragma once

#include "phasecheck/base/work.hpp"
#include "phasecheck/cases/result.hpp"

#include <chrono>
#include <condition_variable>
#include <cstdio>
#include <map>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

namespace phasecheck {

/// How far one read has come.
struct Reading {
    std::string things;
    std::size_t done = 0;
    std::size_t all = 0;
    double seconds = 0; ///< that those took

    /// Such as "3 of 8 snapshots, 25 s left", so many seconds after the last was done.
    std::string describe(double waited) const;
};

/// One plain line for each finished case. On a terminal, a last line also shows what is running.
/// Threads may call it at once.
class Progress {
public:
    /// With no cases, it only shows what is read, and only once that has taken a second.
    explicit Progress(std::size_t total);
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress();

    void started(const std::string& id);
    void finished(const CaseResult& result);
    void say(const std::string& line);

    /// For the WorkScope of a running case, or with no id for a read before any.
    ProgressVisitor reader(const std::string& id = {});

private:
    using Clock = std::chrono::steady_clock;

    struct Read {
        Reading reading;
        Clock::time_point start;
    };

    void tick();
    std::string status() const;
    void draw_status();
    void erase_status();

    std::size_t total_;
    std::size_t done_ = 0;
    std::FILE* terminal_; ///< null if there is none
    bool drawn_ = false;
    bool closing_ = false;
    std::vector<std::string> running_;
    std::map<std::string, Read> reads_;
    Clock::time_point start_ = Clock::now();
    std::mutex mutex_;
    std::condition_variable closed_;
    std::thread ticker_;
};

} // namespace phasecheck
