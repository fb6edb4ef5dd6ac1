#include "phasecheck/base/work.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <system_error>
#include <thread>
#include <utility>
#include <vector>

namespace phasecheck {
namespace {

thread_local const WorkScope* innermost_scope = nullptr;

} // namespace

void for_each_in_parallel(std::size_t count, int threads,
                          const std::function<void(std::size_t)>& work) {
    std::atomic<std::size_t> next = 0;
    std::vector<std::exception_ptr> failures(count);
    const auto take_turns = [&] {
        for (std::size_t i = next++; i < count; i = next++) {
            try {
                work(i);
            } catch (...) {
                failures[i] = std::current_exception();
                next = count;
            }
        }
    };
    std::vector<std::thread> others;
    try {
        while (others.size() + 1 < std::min<std::size_t>(count, threads)) {
            others.emplace_back(take_turns);
        }
    } catch (const std::system_error&) {
        // The system allows no more threads, so those that exist share the work.
    }
    take_turns();
    for (std::thread& thread : others) {
        thread.join();
    }
    for (const std::exception_ptr& failure : failures) {
        if (failure) {
            std::rethrow_exception(failure);
        }
    }
}

WorkScope::WorkScope(int threads, ProgressVisitor on_progress)
    : threads_(std::max(threads, 1)), on_progress_(std::move(on_progress)),
      outer_(std::exchange(innermost_scope, this)) {}

WorkScope::~WorkScope() {
    innermost_scope = outer_;
}

int WorkScope::threads() {
    return innermost_scope == nullptr ? 1 : innermost_scope->threads_;
}

void WorkScope::report(std::string_view things, std::size_t done, std::size_t all) {
    if (innermost_scope != nullptr && innermost_scope->on_progress_) {
        innermost_scope->on_progress_(things, done, all);
    }
}

void for_each_share(std::size_t count, std::size_t fewest,
                    const std::function<void(std::size_t, std::size_t)>& work) {
    const std::size_t shares =
        std::min<std::size_t>(count / std::max<std::size_t>(fewest, 1), WorkScope::threads());
    if (shares < 2) {
        work(0, count);
        return;
    }
    const WorkScope alone(1);
    for_each_in_parallel(shares, static_cast<int>(shares), [&](std::size_t share) {
        work(count * share / shares, count * (share + 1) / shares);
    });
}

} // namespace phasecheck
