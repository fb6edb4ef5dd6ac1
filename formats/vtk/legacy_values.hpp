#pragma once

#include "format.hpp"
#include "pieces/binary.hpp"
#include "pieces/words.hpp"

namespace phasecheck::readers {

/// The words, counts and arrays of a legacy VTK file, in ASCII or binary. It knows no data set.
class LegacyValues {
public:
    /// Reads the header up to the word ASCII or BINARY. Unless it `keeps_values`, arrays are passed
    /// over and come back empty.
    LegacyValues(InputFile& input, bool keeps_values);

    const std::optional<Time>& time_in_title() const { return time_in_title_; }
    bool is_binary() const { return binary_; }

    /// Empty at the end of the file, or of the line.
    std::string_view word_if_any() { return words_.next(); }
    std::string_view word_on_line() { return words_.next_on_line(); }

    std::string_view word();
    void skip_line() { words_.skip_line(); }

    /// Moves to the next line, and past its first word if that is this keyword, in lower case.
    bool next_line_opens(std::string_view keyword);

    /// The name of an array, in which `%20` is a space.
    std::string name();

    std::size_t to_count(std::string_view text, std::size_t most) const;
    std::size_t count(std::size_t most);
    std::size_t count_or_zero(std::size_t most);

    /// Numbers that are text in a binary file too.
    std::vector<double> numbers(const std::string& keyword, std::size_t length);

    ScalarType type();
    ScalarType type(const std::string& type_name) const;

    /// Reads the values of `array`. Those to `keep` count towards the limit.
    Array read(Array array, std::size_t tuples, ScalarType stored, bool keep) {
        return loaded(locate(std::move(array), tuples, stored, keep));
    }

    /// The same, but binary values stay in the file, as a run.
    Array locate(Array array, std::size_t tuples, ScalarType stored, bool keep);

    Time read_time(ScalarType stored);

    /// Passes over an array of a type that cannot be a field. False for any other type.
    bool skip_other(const std::string& type_name, std::size_t components, std::size_t tuples);

    /// Passes over what follows the keyword METADATA.
    void skip_metadata();

private:
    void skip_bytes(std::uint64_t bytes);
    void skip_string(bool counted);

    InputFile& input_;
    Words words_;
    std::optional<Time> time_in_title_;
    std::size_t kept_ = 0;
    std::size_t last_components_ = 1;
    bool keeps_values_;
    bool binary_ = false;
};

} // namespace phasecheck::readers
