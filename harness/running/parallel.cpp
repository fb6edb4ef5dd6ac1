#include "running/parallel.hpp"

#include <sched.h>

#include <algorithm>
#include <fstream>
#include <thread>

namespace phasecheck {

int available_cores() {
    cpu_set_t mask;
    long cores = sched_getaffinity(0, sizeof mask, &mask) == 0
                     ? CPU_COUNT(&mask)
                     : static_cast<long>(std::thread::hardware_concurrency());
    long quota = 0;
    long period = 0;
    if (std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period && period > 0) {
        cores = std::min(cores, (quota + period - 1) / period);
    }
    return static_cast<int>(std::max(cores, 1L));
}

} // namespace phasecheck
