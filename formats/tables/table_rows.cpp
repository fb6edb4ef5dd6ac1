#include "tables/table_rows.hpp"

#include "format.hpp"
#include "phasecheck/base/input_error.hpp"
#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "pieces/words.hpp"
#include "text/plain_number.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::readers {
namespace {

/// Walks along a row that has no quotes, comments or other special characters.
class PlainRow {
public:
    PlainRow(std::string_view line, char separator)
        : at_(line.data()), end_(line.data() + line.size()), separator_(separator) {
        skip_padding();
    }

    bool take_number(Number& number) {
        at_ = take_plain_number(at_, end_, number);
        return at_ != nullptr && leave_field();
    }

    bool skip_field() {
        const char* const first = at_;
        while (at_ != end_ &&
               (is_digit(*at_) || is_letter(*at_) || *at_ == '.' || *at_ == '-' || *at_ == '+')) {
            ++at_;
        }
        return at_ != first && leave_field();
    }

    bool is_at_end() const { return at_ == end_; }

private:
    void skip_padding() {
        while (at_ != end_ && (*at_ == ' ' || (*at_ == '\t' && separator_ != '\t'))) {
            ++at_;
        }
    }

    bool leave_field() {
        const char* const last = at_;
        skip_padding();
        if (at_ == end_ || separator_ == ' ') {
            return at_ == end_ || at_ != last;
        }
        if (*at_ != separator_) {
            return false;
        }
        ++at_;
        skip_padding();
        return true;
    }

    const char* at_;
    const char* end_;
    char separator_;
};

} // namespace

TableRows::TableRows(InputFile& input, const TableLayout& layout, bool hasty)
    : input_(input), layout_(layout), hasty_(hasty) {
    seek(layout.first_row);
}

bool TableRows::is_note(std::string_view line) {
    if (is_digit(line[0])) {
        return false;
    }
    const bool comment = is_comment(line);
    if (comment || is_letter(line[0])) {
        if (const std::optional<Number> time = time_in_note(line)) {
            noted_time_ = time;
            after_gap_ = true;
            return true;
        }
    }
    return comment || std::ranges::count(layout_.titles, std::hash<std::string_view>()(line)) > 0;
}

bool TableRows::has_all_columns() {
    while (fields_.size() > layout_.columns && fields_.back().empty()) {
        fields_.pop_back();
    }
    if (fields_.size() < layout_.columns && layout_.separator == ' ') {
        part_joined_numbers(fields_);
    }
    return fields_.size() == layout_.columns;
}

void TableRows::reject_length(std::string_view line) const {
    const std::string_view cause = !input_.line_was_ended() ? "the file is truncated"
                                   : start_.offset == layout_.first_row.offset
                                       ? "if it is a title, set 'skip_lines'"
                                       : "the file is truncated or damaged, or this is a "
                                         "note that should start with #";
    const bool may_wrap = layout_.separator == ' ' && input_.line_was_ended();
    input_.reject(
        fmt::format("the row '{}' has {} values where the table has {} columns; {}{}",
                    excerpt(line), fields_.size(), layout_.columns, cause,
                    may_wrap ? ". If rows are wrapped over several lines, write each on one" : ""));
}

bool TableRows::next() {
    after_gap_ = false;
    noted_time_ =
        input_.position().offset == layout_.first_row.offset ? layout_.noted_time : std::nullopt;
    while (true) {
        start_ = input_.position();
        const auto raw = input_.next_line();
        if (!raw) {
            return false;
        }
        if (hasty_ && is_surely_a_row(*raw)) {
            line_ = *raw;
            is_split_ = false;
            return true;
        }
        const std::string_view line = cleaned_line(*raw, input_, storage_);
        if (is_empty_row(line)) {
            after_gap_ = true;
        } else if (!is_note(line)) {
            split_line(line);
            return true;
        }
    }
}

bool TableRows::is_surely_a_row(std::string_view line) const {
    if (!input_.line_was_ended() || line.size() > limits::row_bytes) {
        return false;
    }
    line.remove_prefix(std::min(line.find_first_not_of(' '), line.size()));
    return line.size() > 1 &&
           (is_digit(line[0]) ||
            (line[0] == '-' && is_digit(line[1]) &&
             std::ranges::count(layout_.titles, std::hash<std::string_view>()(line)) == 0));
}

void TableRows::split_line(std::string_view line) {
    is_split_ = true;
    const std::string_view row = without_comment(line);
    split_fields(row, layout_.separator, fields_);
    if (row.find("**") != std::string_view::npos) {
        input_.reject(why_not_a_number(*std::ranges::find_if(
            fields_, [](auto field) { return field.find("**") != field.npos; })));
    }
    if (!has_all_columns()) {
        reject_length(line);
    }
}

bool TableRows::plain_numbers(const std::vector<char>& wanted, std::span<Number> numbers) {
    if (is_split_) {
        return false;
    }
    PlainRow row(line_, layout_.separator);
    bool is_certain = false;
    bool may_group = false;
    for (std::size_t column = 0; column < wanted.size(); ++column) {
        Number& number = numbers[column];
        if (!(wanted[column] != 0 ? row.take_number(number) : row.skip_field())) {
            return false;
        }
        if (wanted[column] != 0 && number.decimals > 0) {
            (may_group_thousands(number) ? may_group : is_certain) = true;
        }
    }
    DecimalMarks::Mark& point = marks_.marks[0];
    if (!row.is_at_end() || (may_group && point.doubt.empty())) {
        return false;
    }
    point.certain = point.certain || is_certain;
    return true;
}

double TableRows::finite_value(std::size_t column) {
    if (!is_split_) {
        PlainRow row(line_, layout_.separator);
        Number number;
        std::size_t skipped = 0;
        // Between blanks, a field may be two numbers that have run together.
        while (skipped < column &&
               (layout_.separator == ' ' ? row.take_number(number) : row.skip_field())) {
            ++skipped;
        }
        if (skipped == column && row.take_number(number) && std::isfinite(number.value)) {
            return number.value;
        }
    }
    return finite_number(column).value;
}

void TableRows::next_known() {
    if (!next()) {
        input_.reject("the file became shorter while it was read");
    }
}

Number TableRows::number(std::size_t column) {
    split();
    const std::string_view field = fields_[column];
    const std::optional<Number> number = parse_number(field);
    if (!number) {
        const bool cut = !input_.line_was_ended() && column + 1 == fields_.size();
        input_.reject(fmt::format("in column {}, {}{}", column + 1, why_not_a_number(field),
                                  cut ? "; the file is truncated" : ""));
    }
    if (number->decimals > 0) {
        DecimalMarks::Mark& mark = marks_.marks[number->decimal_comma ? 1 : 0];
        if (!may_group_thousands(*number)) {
            mark.certain = true;
        } else if (mark.doubt.empty()) {
            mark.doubt =
                fmt::format("{}: '{}' is ambiguous, as other numbers have the other decimal "
                            "mark; save the table without thousands separators",
                            input_.place(), field);
        }
    }
    return *number;
}

Number TableRows::finite_number(std::size_t column) {
    const Number result = number(column);
    if (!std::isfinite(result.value)) {
        input_.reject(fmt::format("the time or coordinate in column {} is not finite", column + 1));
    }
    return result;
}

double TableRows::value(std::size_t column, Precision& precision) {
    const Number own = number(column);
    if (!input_.line_was_ended() && column + 1 == fields_.size() &&
        precision.shows_cut_short(own)) {
        input_.reject(why_cut_short(fields_[column]));
    }
    precision.add(own);
    return own.value;
}

void DecimalMarks::continue_with(const DecimalMarks& later) {
    for (std::size_t i = 0; i < marks.size(); ++i) {
        marks[i].certain = marks[i].certain || later.marks[i].certain;
        marks[i].doubt = marks[i].doubt.empty() ? later.marks[i].doubt : marks[i].doubt;
    }
}

void DecimalMarks::require_plain() const {
    for (const std::size_t own : {1, 0}) {
        const Mark& other = marks.at(1 - own);
        if (!marks.at(own).certain && !marks.at(own).doubt.empty() &&
            (other.certain || !other.doubt.empty())) {
            throw InputError(marks.at(own).doubt);
        }
    }
}

std::vector<Block> find_blocks(InputFile& input, const TableLayout& layout) {
    std::vector<Block> blocks;
    TableRows rows(input, layout);
    while (rows.next()) {
        if (blocks.empty() || rows.after_gap()) {
            blocks.push_back({{rows.start()}, rows.noted_time()});
            require_snapshot_limit(blocks.size(), input.path());
        }
        ++blocks.back().run.rows;
    }
    if (blocks.empty()) {
        input.reject("the file has no rows of numbers");
    }
    return blocks;
}

bool have_equal_rows(const std::vector<Block>& blocks) {
    return std::ranges::all_of(
        blocks, [&](const Block& block) { return block.run.rows == blocks[0].run.rows; });
}

Block joined(const std::vector<Block>& blocks) {
    Block all = {{blocks[0].run.start}, blocks[0].noted_time};
    for (const Block& block : blocks) {
        all.run.rows += block.run.rows;
    }
    return all;
}

} // namespace phasecheck::readers
