#pragma once

// For the project's own sources, before any header of Highway.

// It leaves AVX-512, AVX2, NEON and the portable fallback: the others would add little but build
// time, and the kernels need vectors of a fixed size.
#define HWY_DISABLED_TARGETS                                                                       \
    (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)

// The copy of a function that was compiled for this target. Highway's own dispatch needs its shared
// library, which spends 4 ms calibrating a timer when it is loaded: a sixth of a small run.
#define PHASECHECK_FOR_TARGET(target, function)                                                    \
    ((target) == HWY_AVX3   ? HWY_CHOOSE_AVX3(function)                                            \
     : (target) == HWY_AVX2 ? HWY_CHOOSE_AVX2(function)                                            \
                            : &HWY_STATIC_DISPATCH(function))

// Those of the compiled targets that this processor runs, as bits. The widest is the lowest.
#define PHASECHECK_USABLE_TARGETS                                                                  \
    (HWY_STATIC_TARGET |                                                                           \
     (((::phasecheck::has_avx2() ? HWY_AVX2 : 0) | (::phasecheck::has_avx512() ? HWY_AVX3 : 0)) &  \
      (HWY_TARGETS)))

// The copy of a function for the widest of them.
#define PHASECHECK_WIDEST(function)                                                                \
    ([] {                                                                                          \
        static const auto usable = PHASECHECK_USABLE_TARGETS;                                      \
        return PHASECHECK_FOR_TARGET(usable & -usable, function);                                  \
    }())

namespace phasecheck {

/// Each with the other instructions that Highway's target of that width uses.
bool has_avx2();
bool has_avx512();

} // namespace phasecheck
