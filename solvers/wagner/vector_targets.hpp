#pragma once

// Goes before any header of Highway. It leaves AVX-512, AVX2, NEON and the portable fallback: the
// others would add little but build time, and the kernels need vectors of a fixed size.
#define HWY_DISABLED_TARGETS                                                                       \
    (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
