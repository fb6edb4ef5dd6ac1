#pragma once

#include "pieces/piece.hpp"
#include "tables/table_layout.hpp"

#include <span>

namespace phasecheck::readers {

/// Rows that follow one another, leaving aside comments and empty lines.
struct Run {
    Position start;
    std::size_t rows = 0;
};

struct DecimalMarks {
    struct Mark {
        bool certain = false;
        std::string doubt; ///< the message for the first number in which it may group thousands
    };

    std::array<Mark, 2> marks; ///< the point and the comma

    void continue_with(const DecimalMarks& later);

    /// Throws an InputError if a number like 1,234 came among others with the other decimal mark.
    void require_plain() const;
};

/// Walks through the rows of a text table.
class TableRows {
public:
    /// A `hasty` one splits a row that begins with a number, and checks its length, only if that is
    /// needed for its values.
    TableRows(InputFile& input, const TableLayout& layout, bool hasty = false);

    void seek(Position row) { input_.seek(row); }

    /// False at the end of the file. Throws an InputError for a row of another length.
    bool next();

    /// The same for a row that was seen before.
    void next_known();

    Position start() const { return start_; }

    /// Whether an empty line or a noted time stands before this row.
    bool after_gap() const { return after_gap_; }
    const std::optional<Number>& noted_time() const { return noted_time_; }

    bool is_empty(std::size_t column) {
        split();
        return fields_[column].empty() && input_.line_was_ended();
    }

    Number number(std::size_t column);

    /// A time or a coordinate.
    Number finite_number(std::size_t column);

    /// The same, where only the value counts.
    double finite_value(std::size_t column);

    /// A value that is added to a set with this precision.
    double value(std::size_t column, Precision& precision);

    void append(std::size_t column, Array& array) {
        array.values.push_back(value(column, array.precision));
    }

    /// For a hasty one, the quick way to the `number` of each column that is `wanted`, by their
    /// places. False if the row needs more care.
    bool plain_numbers(const std::vector<char>& wanted, std::span<Number> numbers);

    /// What the numbers so far have shown of the point and the comma.
    const DecimalMarks& marks() const { return marks_; }

    void require_plain_marks() const { marks_.require_plain(); }

private:
    void split() {
        if (!is_split_) {
            split_line(cleaned_line(line_, input_, storage_));
        }
    }
    void split_line(std::string_view line);
    bool is_surely_a_row(std::string_view line) const;
    bool is_note(std::string_view line);
    bool has_all_columns();
    [[noreturn]] void reject_length(std::string_view line) const;

    InputFile& input_;
    const TableLayout& layout_;
    Fields fields_;
    std::string storage_;
    Position start_;
    std::optional<Number> noted_time_;
    DecimalMarks marks_;
    std::string_view line_;
    bool hasty_;
    bool is_split_ = true;
    bool after_gap_ = false;
};

/// The rows between two gaps.
struct Block {
    Run run;
    std::optional<Number> noted_time;
};

std::vector<Block> find_blocks(InputFile& input, const TableLayout& layout);

bool have_equal_rows(const std::vector<Block>& blocks);

/// All rows as one block.
Block joined(const std::vector<Block>& blocks);

} // namespace phasecheck::readers
