#pragma once

#include "pieces/piece.hpp"
#include "tables/table_layout.hpp"

namespace phasecheck::readers {

/// Rows that follow one another, leaving aside comments and empty lines.
struct Run {
    Position start;
    std::size_t rows = 0;
};

/// Walks through the rows of a text table.
class TableRows {
public:
    TableRows(InputFile& input, const TableLayout& layout);

    void seek(Position row) { input_.seek(row); }

    /// False at the end of the file. Throws an InputError for a row of another length.
    bool next();

    /// The same for a row that was seen before.
    void next_known();

    Position start() const { return start_; }

    /// Whether an empty line or a noted time stands before this row.
    bool after_gap() const { return after_gap_; }
    const std::optional<Number>& noted_time() const { return noted_time_; }

    bool is_empty(std::size_t column) const {
        return fields_[column].empty() && input_.line_was_ended();
    }

    Number number(std::size_t column);

    /// A time or a coordinate.
    Number finite_number(std::size_t column);

    void append(std::size_t column, Array& array);

    /// Throws an InputError if a number like 1,234 came among others with the other decimal mark.
    void require_plain_marks() const;

private:
    bool is_note(std::string_view line);
    bool has_all_columns();
    [[noreturn]] void reject_length(std::string_view line) const;

    struct Mark {
        bool certain = false;
        std::string doubt; ///< the message for the first number in which it may group thousands
    };

    InputFile& input_;
    const TableLayout& layout_;
    Fields fields_;
    std::string storage_;
    Position start_;
    std::optional<Number> noted_time_;
    std::array<Mark, 2> marks_; ///< the point and the comma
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
