#include "phasecheck/base/vector_targets.hpp"

namespace phasecheck {

#if defined(__x86_64__) || defined(__i386__)

bool has_avx2() {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
           __builtin_cpu_supports("bmi2");
}

bool has_avx512() {
    return has_avx2() && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
           __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
}

#else

bool has_avx2() {
    return false;
}

bool has_avx512() {
    return false;
}

#endif

} // namespace phasecheck
