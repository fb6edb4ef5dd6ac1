#include "tables/table_rows.hpp"

#include "format.hpp"
#include "phasecheck/base/input_error.hpp"
#include "phasecheck/formats/text.hpp"
#include "pieces/words.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::readers {

TableRows::TableRows(InputFile& input, const TableLayout& layout) : input_(input), layout_(layout) {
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
        const auto clean = next_clean_line(input_, storage_);
        if (!clean) {
            return false;
        }
        const std::string_view line = *clean;
        if (is_empty_row(line)) {
            after_gap_ = true;
        } else if (!is_note(line)) {
            const std::string_view row = without_comment(line);
            split_fields(row, layout_.separator, fields_);
            if (row.find("**") != std::string_view::npos) {
                input_.reject(why_not_a_number(*std::ranges::find_if(
                    fields_, [](auto field) { return field.find("**") != field.npos; })));
            }
            if (!has_all_columns()) {
                reject_length(line);
            }
            return true;
        }
    }
}

void TableRows::next_known() {
    if (!next()) {
        input_.reject("the file became shorter while it was read");
    }
}

Number TableRows::number(std::size_t column) {
    const std::string_view field = fields_[column];
    const std::optional<Number> number = parse_number(field);
    if (!number) {
        const bool cut = !input_.line_was_ended() && column + 1 == fields_.size();
        input_.reject(fmt::format("in column {}, {}{}", column + 1, why_not_a_number(field),
                                  cut ? "; the file is truncated" : ""));
    }
    if (number->decimals > 0) {
        Mark& mark = marks_[number->decimal_comma ? 1 : 0];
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

void TableRows::append(std::size_t column, Array& array) {
    const Number value = number(column);
    if (!input_.line_was_ended() && column + 1 == fields_.size() &&
        array.precision.shows_cut_short(value)) {
        input_.reject(why_cut_short(fields_[column]));
    }
    array.values.push_back(value.value);
    array.precision.add(value);
}

void TableRows::require_plain_marks() const {
    for (const std::size_t own : {1, 0}) {
        const Mark& other = marks_.at(1 - own);
        if (!marks_.at(own).certain && !marks_.at(own).doubt.empty() &&
            (other.certain || !other.doubt.empty())) {
            throw InputError(marks_.at(own).doubt);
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
