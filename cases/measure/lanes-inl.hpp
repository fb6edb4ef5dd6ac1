// What the vector loops of the measures share. Highway includes this once for each target.
#if defined(PHASECHECK_MEASURE_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PHASECHECK_MEASURE_LANES_INL
#undef PHASECHECK_MEASURE_LANES_INL
#else
#define PHASECHECK_MEASURE_LANES_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

HWY_BEFORE_NAMESPACE();
namespace phasecheck::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Calls `loop(tag, first, end)` for the part of a range that fills whole vectors, and then with
/// vectors of one lane for the rest.
template <class Real = double, class Loop>
HWY_INLINE void in_vectors(std::size_t first, std::size_t end, Loop loop) {
    const hn::ScalableTag<Real> wide;
    const std::size_t whole = end - (end - first) % hn::Lanes(wide);
    if (first < whole) {
        loop(wide, first, whole);
    }
    if (whole < end) {
        loop(hn::CappedTag<Real, 1>(), whole, end);
    }
}

template <class Tag> HWY_INLINE double sum_of(Tag tag, hn::Vec<Tag> values) {
    return hn::GetLane(hn::SumOfLanes(tag, values));
}
template <class Tag> HWY_INLINE double lowest_of(Tag tag, hn::Vec<Tag> values) {
    return hn::GetLane(hn::MinOfLanes(tag, values));
}
template <class Tag> HWY_INLINE double highest_of(Tag tag, hn::Vec<Tag> values) {
    return hn::GetLane(hn::MaxOfLanes(tag, values));
}

/// Writes `first` plus the number of each true lane, and returns how many there are.
template <class Tag>
HWY_INLINE std::size_t add_places(Tag tag, hn::Mask<Tag> lanes, std::size_t first,
                                  std::size_t* into) {
    static_assert(hn::MaxLanes(Tag()) <= 8);
    std::array<std::uint8_t, 8> bits = {};
    hn::StoreMaskBits(tag, lanes, bits.data());
    std::size_t count = 0;
    for (unsigned left = bits[0]; left != 0; left &= left - 1) {
        into[count++] = first + std::countr_zero(left);
    }
    return count;
}

} // namespace phasecheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
