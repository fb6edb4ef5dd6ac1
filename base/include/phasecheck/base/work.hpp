#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

namespace phasecheck {

/// Calls `work` for 0 to count − 1, starting them in that order, on this thread and up to
/// `threads` − 1 others. After an exception nothing more starts; once the running calls have
/// ended, the exception of the lowest index is thrown.
void for_each_in_parallel(std::size_t count, int threads,
                          const std::function<void(std::size_t)>& work);

/// Hears that so many of all the `things`, such as "snapshots", have been read.
using ProgressVisitor =
    std::function<void(std::string_view things, std::size_t done, std::size_t all)>;

/// While it lives, what this thread reads and judges may use so many threads, and tells of its
/// progress. Without one there is one thread. No result depends on their number.
class WorkScope {
public:
    explicit WorkScope(int threads, ProgressVisitor on_progress = {});
    WorkScope(const WorkScope&) = delete;
    WorkScope& operator=(const WorkScope&) = delete;
    ~WorkScope();

    static int threads();
    static void report(std::string_view things, std::size_t done, std::size_t all);

private:
    int threads_;
    ProgressVisitor on_progress_;
    const WorkScope* outer_;
};

/// Deals 0 to count − 1 out to the scope's threads, in one run for each, and calls
/// `work(first, end)` for each run. A thread gets at least `fewest`.
void for_each_share(std::size_t count, std::size_t fewest,
                    const std::function<void(std::size_t first, std::size_t end)>& work);

} // namespace phasecheck
