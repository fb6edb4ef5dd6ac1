#include "running/progress.hpp"

#include "command_line/terminal.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <utility>

namespace phasecheck {
namespace {

bool is_terminal(std::FILE* stream) {
    const char* const kind = std::getenv("TERM");
    return isatty(fileno(stream)) != 0 && kind != nullptr && std::string_view(kind) != "dumb";
}

std::size_t terminal_width(std::FILE* terminal) {
    winsize size = {};
    return ioctl(fileno(terminal), TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void write_raw(const std::string& text, std::FILE* terminal) {
    std::fputs(text.c_str(), terminal);
    std::fflush(terminal);
}

double seconds_since(std::chrono::steady_clock::time_point start) {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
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

std::string Reading::describe(double waited) const {
    std::string count = fmt::format("{} of {} {}", done, all, things);
    if (done == 0) {
        return count;
    }
    const double each = seconds / static_cast<double>(done);
    const double left = std::ceil(each * static_cast<double>(all - done) - std::min(waited, each));
    return left < 120 ? fmt::format("{}, {:.0f} s left", count, std::max(left, 1.0))
                      : fmt::format("{}, {:.0f} min left", count, left / 60);
}

Progress::Progress(std::size_t total)
    : total_(total), terminal_(is_terminal(stdout)                 ? stdout
                               : total == 0 && is_terminal(stderr) ? stderr
                                                                   : nullptr) {
    if (terminal_ != nullptr) {
        ticker_ = std::thread([this] { tick(); });
    }
}

Progress::~Progress() {
    if (terminal_ != nullptr) {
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
    reads_.erase(result.id);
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

ProgressVisitor Progress::reader(const std::string& id) {
    return [this, id](std::string_view things, std::size_t done, std::size_t all) {
        const std::lock_guard lock(mutex_);
        Read& read = reads_[id];
        read.start = done == 0 || things != read.reading.things ? Clock::now() : read.start;
        read.reading = {std::string(things), done, all, seconds_since(read.start)};
    };
}

void Progress::tick() {
    std::unique_lock lock(mutex_);
    while (!closed_.wait_for(lock, std::chrono::seconds(1), [this] { return closing_; })) {
        draw_status();
    }
}

std::string Progress::status() const {
    std::vector<std::string> running = total_ > 0 ? running_ : std::vector<std::string>(1);
    for (std::string& id : running) {
        if (const auto read = reads_.find(id); read != reads_.end()) {
            const Reading& reading = read->second.reading;
            const std::string text =
                reading.describe(seconds_since(read->second.start) - reading.seconds);
            // An id can fill the line, so it comes last.
            id = id.empty() ? fmt::format("read {}", text) : fmt::format("({}) {}", text, id);
        }
    }
    return total_ == 0
               ? running[0]
               : fmt::format("{} of {} done, {:.0f} s{}{}", done_, total_, seconds_since(start_),
                             running.empty() ? "" : "; running ", fmt::join(running, ", "));
}

void Progress::draw_status() {
    if (terminal_ == nullptr) {
        return;
    }
    std::string line = single_line(status());
    // A line that wraps cannot be erased. In plain ASCII its width is its length.
    std::ranges::replace_if(
        line, [](unsigned char letter) { return letter > '~'; }, '?');
    write_raw("\r" + line.substr(0, terminal_width(terminal_) - 1) + "\033[K", terminal_);
    drawn_ = true;
}

void Progress::erase_status() {
    if (std::exchange(drawn_, false)) {
        write_raw("\r\033[K", terminal_);
    }
}

} // namespace phasecheck
