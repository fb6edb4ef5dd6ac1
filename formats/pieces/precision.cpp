#include "pieces/precision.hpp"

#include <algorithm>

namespace phasecheck::readers {

void Precision::note_value(double magnitude) {
    largest_ = std::max(largest_, magnitude);
    auto* const end = distinct_.data() + distinct_count_;
    if (has_few_values() && std::find(distinct_.data(), end, magnitude) == end) {
        distinct_.at(distinct_count_++) = magnitude;
    }
}

void Precision::add(const Number& number) {
    if (!std::isfinite(number.value)) {
        return;
    }
    if (count_++ == 0) {
        first_ = number;
    }
    one_format_ = one_format_ && number.decimals == first_.decimals &&
                  number.exponent_digits == first_.exponent_digits;
    note_value(std::abs(number.value));
    if (number.digits > 0) {
        digits_ = std::max(digits_, number.digits);
        highest_place_ = std::max(highest_place_, number.last_place + number.digits - 1);
    } else if (number.exponent_digits > 0 || !number.padded) {
        return; // a zero is exact, unless it is written as 0.0000
    }
    finest_place_ = std::min(finest_place_, number.last_place);
    all_exponents_ = all_exponents_ && number.exponent_digits > 0;
    padded_ = padded_ || number.padded;
}

void Precision::add(const Precision& other) {
    count_ += other.count_;
    digits_ = std::max(digits_, other.digits_);
    finest_place_ = std::min(finest_place_, other.finest_place_);
    highest_place_ = std::max(highest_place_, other.highest_place_);
    for (std::size_t i = 0; i < other.distinct_count_; ++i) {
        note_value(other.distinct_.at(i));
    }
    stored_with(other.binary_);
    one_format_ = false;
    all_exponents_ = all_exponents_ && other.all_exponents_;
    padded_ = padded_ || other.padded_;
}

void Precision::continue_with(const Precision& later) {
    if (later.count_ == 0) {
        return;
    }
    first_ = count_ == 0 ? later.first_ : first_;
    const bool one_format = one_format_ && later.one_format_ &&
                            later.first_.decimals == first_.decimals &&
                            later.first_.exponent_digits == first_.exponent_digits;
    add(later);
    one_format_ = one_format;
    largest_ = std::max(largest_, later.largest_);
}

Rounding Precision::rounding(bool round_values) const {
    constexpr int default_digits = 6; // of printf and of C++ streams
    const auto half_of = [](int place) { return 0.5 * std::pow(10.0, std::min(place, 300)); };
    if (finest_place_ == std::numeric_limits<int>::max()) {
        return {binary_, 0};
    }
    if (!padded_ && digits_ < default_digits && (round_values || has_few_values())) {
        return {binary_ + half_of(1 - default_digits), 0};
    }
    // The largest values reach the finest place: fixed decimals, or all in one decade.
    if (digits_ == 0 || highest_place_ - digits_ + 1 == finest_place_) {
        return {binary_, half_of(finest_place_)};
    }
    // Without exponents, the text may as well have had fixed decimals with the zeros dropped.
    return {binary_ + half_of(1 - digits_), all_exponents_ ? 0 : half_of(finest_place_)};
}

bool Precision::shows_cut_short(const Number& last) const {
    constexpr std::size_t enough_to_tell = 3;
    if (count_ < enough_to_tell || !std::isfinite(last.value)) {
        return false;
    }
    const bool fixed_format = one_format_ && first_.decimals > 1;
    const bool shorter =
        last.decimals < first_.decimals || last.exponent_digits < first_.exponent_digits;
    const bool lost_exponent = std::abs(last.value) >= 1 && largest_ > 0 && largest_ < 0.01;
    return (fixed_format && shorter) || lost_exponent;
}

} // namespace phasecheck::readers
