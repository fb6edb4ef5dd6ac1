#pragma once

#include <cstddef>
#include <functional>

namespace phasecheck {

/// The cores that this process may use, after its affinity mask and any container's CPU quota.
int available_cores();

/// Calls `work` for 0 to count − 1, starting them in that order, on this thread and up to
/// `threads` − 1 others. After an exception nothing more starts; once the running calls have
/// ended, the exception of the lowest index is thrown.
void for_each_in_parallel(std::size_t count, int threads,
                          const std::function<void(std::size_t)>& work);

} // namespace phasecheck
