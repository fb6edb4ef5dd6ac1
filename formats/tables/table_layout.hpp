#pragma once

#include "phasecheck/formats/number.hpp"
#include "text/input_file.hpp"

#include <optional>
#include <string>
#include <vector>

namespace phasecheck::readers {

using Fields = std::vector<std::string_view>;

/// Splits at `separator`, or at runs of blanks if that is ' '. Fields lose quotes and blanks.
void split_fields(std::string_view line, char separator, Fields& fields);

/// Parts numbers that a narrow Fortran format ran together, such as `1.25-3.50`.
void part_joined_numbers(Fields& fields);

/// The next line, with plain punctuation and no leading spaces, which may need `storage`.
std::optional<std::string_view> next_clean_line(InputFile& input, std::string& storage);

/// The same for the line that `input` has just given.
std::string_view cleaned_line(std::string_view line, const InputFile& input, std::string& storage);

/// These two take a clean line. One with nothing but separators counts as empty.
bool is_empty_row(std::string_view line);
bool is_comment(std::string_view line);

std::string_view without_comment(std::string_view row);

/// How a text table is laid out, as its first lines show.
struct TableLayout {
    char separator = ' ';
    std::size_t columns = 0;
    std::vector<std::string> header = {}; ///< empty if there is none
    std::vector<bool> is_text = {};       ///< for each column
    std::vector<std::size_t> titles = {}; ///< hashes of the lines above, which may come again
    Position first_row = {};
    std::optional<Number> noted_time = {};
};

/// Of several lines that could be the header, the one with `likely_names` is taken.
TableLayout detect_layout(InputFile& input, std::size_t skip_lines,
                          const std::vector<std::string>& likely_names);

} // namespace phasecheck::readers
