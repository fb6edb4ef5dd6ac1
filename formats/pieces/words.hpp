#pragma once

#include "pieces/piece.hpp"
#include "text/input_file.hpp"

namespace phasecheck::readers {

/// A text file as a stream of words, for formats whose values run on across lines.
class Words {
public:
    /// In a `free_form` file, commas part words too, `#` opens a comment, and `3*0.5` repeats.
    Words(InputFile& input, bool free_form) : input_(input), free_form_(free_form) {}

    /// The next word, on this line or a later one; empty at the end of the file.
    std::string_view next();

    /// The next word if it is on this line.
    std::string_view next_on_line();

    void skip_line() { rest_ = {}; }

    /// Appends the next value to `array`, or only checks it unless `keep`.
    void read_value(Array& array, bool keep);

private:
    InputFile& input_;
    std::string_view rest_;
    Number repeated_;
    std::size_t repeats_ = 0;
    bool free_form_;
};

/// The message for a number that `Precision::shows_cut_short`.
std::string why_cut_short(std::string_view word);

} // namespace phasecheck::readers
