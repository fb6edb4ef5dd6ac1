#pragma once

#include "phasecheck/formats/number.hpp"
#include "phasecheck/formats/snapshot.hpp"

#include <array>
#include <limits>

namespace phasecheck::readers {

/// How finely a set of values was written. Text is judged by all of its numbers together, since
/// most formats drop trailing zeros: `1` among `0.178037` has six digits like the others.
class Precision {
public:
    void add(const Number& number);
    void add(const Precision& other);

    /// As if the numbers of `later` had been added here, one by one.
    void continue_with(const Precision& later);

    /// The values passed through a binary type with this relative rounding.
    void stored_with(double relative) { binary_ = std::max(binary_, relative); }

    /// Whether the text may have more digits than it shows, because none of it ends in a zero.
    bool may_hide_digits() const { return count_ > 0 && !padded_; }

    bool has_few_values() const { return distinct_count_ < distinct_.size(); }

    /// `round_values` says that short numbers are short because they are round. A few distinct
    /// values are always taken so.
    Rounding rounding(bool round_values = false) const;

    /// Whether `last`, which ends a file with no line ending, lacks characters that these have.
    bool shows_cut_short(const Number& last) const;

private:
    void note_value(double magnitude);

    std::size_t count_ = 0;
    int digits_ = 0;
    int finest_place_ = std::numeric_limits<int>::max();
    int highest_place_ = std::numeric_limits<int>::min();
    Number first_;
    std::array<double, 4> distinct_ = {};
    std::size_t distinct_count_ = 0;
    double largest_ = 0;
    double binary_ = 0;
    bool one_format_ = true;
    bool all_exponents_ = true;
    bool padded_ = false;
};

} // namespace phasecheck::readers
