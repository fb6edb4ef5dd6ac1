#pragma once

#include "phasecheck/formats/text.hpp"
#include "text/input_file.hpp"

#include <vector>

// The words of Tecplot's headers, and where its values begin.
namespace phasecheck::readers {

struct TecplotToken {
    std::string text; ///< without its quotes or parentheses
    bool quoted = false;

    bool is(std::string_view word) const { return !quoted && same_name(text, word); }
};

void append_tecplot_tokens(std::string_view line, std::vector<TecplotToken>& tokens);

/// All text before the next line of values, but for the records that annotate a plot. Leaves
/// `input` at the start of that line.
std::vector<TecplotToken> read_tecplot_tokens(InputFile& input);

/// Moves past the lines of values that come next, and counts them.
std::size_t skip_tecplot_rows(InputFile& input);

} // namespace phasecheck::readers
