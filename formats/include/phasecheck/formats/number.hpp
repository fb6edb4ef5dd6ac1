#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace phasecheck::readers {

/// A number, and how it was printed.
struct Number {
    double value = 0;
    int digits = 0;     ///< significant ones, trailing zeros included; 0 for zero, NaN and infinity
    int decimals = -1;  ///< digits after the decimal mark; -1 without a mark
    int last_place = 0; ///< the power of ten of the last digit
    int exponent_digits = 0;
    bool decimal_comma = false;
    bool padded = false; ///< it ends in a zero that only a fixed format would print
};

/// Reads what C, Fortran, Python and spreadsheets print: `1.0D-03`, `2.9-241`, `1.`, `.5`, and
/// NaN and infinity in their many spellings. The decimal mark may be a point or a comma.
/// Too large a number is infinite.
std::optional<Number> parse_number(std::string_view text);

/// Says why `text`, which `parse_number` refused, is not a number.
std::string why_not_a_number(std::string_view text);

/// Whether it is like `1,234` or `1.234`, where the mark may also be one that groups thousands.
inline bool may_group_thousands(const Number& number) {
    return number.decimals == 3 && number.exponent_digits == 0 && number.digits >= 4 &&
           number.digits <= 6;
}

/// The number in a note such as `t = 0.5` or `step 100`. A time is preferred to a step.
std::optional<Number> time_in_note(std::string_view note);

} // namespace phasecheck::readers
