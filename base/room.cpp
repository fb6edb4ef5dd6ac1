#include "phasecheck/base/room.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace phasecheck {

void prepare_memory(void* memory, std::size_t bytes) {
    constexpr std::size_t large_page = std::size_t{1} << 21U;
#ifdef __GLIBC__ // it keeps freed blocks of up to 32 MiB, which would double the peak
    if (bytes >= large_page) {
        malloc_trim(0);
    }
#endif
    if (bytes >= 2 * large_page) {
        const auto page = static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
        const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(memory) % page;
        madvise(static_cast<char*>(memory) + skipped, bytes - skipped, MADV_HUGEPAGE);
    }
}

} // namespace phasecheck
