#include "running/progress.hpp"

#include "command_line/terminal.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>

namespace phasecheck {
namespace {

bool on_terminal() {
    const char* const kind = std::getenv("TERM");
    return isatty(STDOUT_FILENO) != 0 && kind != nullptr && std::string_view(kind) != "dumb";
}

std::size_t terminal_width() {
    winsize size = {};
    return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void write_raw(const std::string& text) {
    std::fputs(text.c_str(), stdout);
    std::fflush(stdout);
}

/// The check that decided the verdict, and the time taken.
std::string headline(const CaseResult& result) {
    if (result.verdict == Verdict::skipped) {
        return result.message;
    }
    std::string time = fmt::format("{:.2f} s", result.cost.seconds);
    const Check* check = deciding_check(result);
    if (check == nullptr || !std::isfinite(check->relative_error)) {
        return time;
    }
    return fmt::format("{} {:+.3g}%, {}", check->name, 100 * check->relative_error, time);
}

} // namespace

Progress::Progress(std::size_t total) : total_(total), live_(on_terminal()) {
    if (live_) {
        ticker_ = std::thread([this] { tick(); });
    }
}

Progress::~Progress() {
    if (live_) {
        {
            const std::lock_guard lock(mutex_);
            closing_ = true;
        }
        closed_.notify_one();
        ticker_.join();
        erase_status();
    }
}

void Progress::started(const std::string& id) {
    const std::lock_guard lock(mutex_);
    running_.push_back(id);
    draw_status();
}

void Progress::finished(const CaseResult& result) {
    const std::lock_guard lock(mutex_);
    std::erase(running_, result.id);
    erase_status();
    print_line(fmt::format("[{:>{}}/{}] {:<12} {}  ({})", ++done_, std::to_string(total_).size(),
                           total_, to_string(result.verdict), single_line(result.id),
                           single_line(headline(result))));
    draw_status();
}

void Progress::say(const std::string& line) {
    const std::lock_guard lock(mutex_);
    erase_status();
    print_line(line);
    draw_status();
}

void Progress::tick() {
    std::unique_lock lock(mutex_);
    while (!closed_.wait_for(lock, std::chrono::seconds(1), [this] { return closing_; })) {
        draw_status();
    }
}

void Progress::draw_status() const {
    if (!live_) {
        return;
    }
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
    std::string line =
        single_line(fmt::format("{} of {} done, {:.0f} s{}{}", done_, total_, elapsed.count(),
                                running_.empty() ? "" : "; running ", fmt::join(running_, ", ")));
    // A line that wraps cannot be erased. In plain ASCII its width is its length.
    std::ranges::replace_if(
        line, [](unsigned char letter) { return letter > '~'; }, '?');
    write_raw("\r" + line.substr(0, terminal_width() - 1) + "\033[K");
}

void Progress::erase_status() const {
    if (live_) {
        write_raw("\r\033[K");
    }
}

} // namespace phasecheck
