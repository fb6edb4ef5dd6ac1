#pragma once

#include "phasecheck/cases/result.hpp"

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

namespace phasecheck {

/// One plain line for each finished case. On a terminal, a last line also shows what is running.
/// Threads may call it at once.
class Progress {
public:
    explicit Progress(std::size_t total);
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress();

    void started(const std::string& id);
    void finished(const CaseResult& result);
    void say(const std::string& line);

private:
    void tick();
    void draw_status() const;
    void erase_status() const;

    std::size_t total_;
    std::size_t done_ = 0;
    bool live_;
    bool closing_ = false;
    std::vector<std::string> running_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
    std::mutex mutex_;
    std::condition_variable closed_;
    std::thread ticker_;
};

} // namespace phasecheck
