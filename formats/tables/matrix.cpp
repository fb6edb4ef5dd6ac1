#include "tables/table.hpp"

#include "pieces/shape.hpp"

#include <fmt/format.h>

#include <memory>

namespace phasecheck::readers {
namespace {

struct Matrix {
    std::string file;
    TableLayout layout;
    Shape shape;
    std::string letters;
};

Pieces load(const Matrix& matrix, const Run& run, const OutputSpec& spec) {
    InputFile input(matrix.file);
    TableRows rows(input, matrix.layout, true);
    const std::vector<char> all(matrix.layout.columns, true);
    std::vector<Number> numbers(all.size());
    rows.seek(run.start);
    Array stored;
    stored.values.reserve(run.rows * matrix.layout.columns);
    for (std::size_t row = 0; row < run.rows; ++row) {
        rows.next_known();
        const bool is_plain = rows.plain_numbers(all, numbers);
        for (std::size_t column = 0; column < matrix.layout.columns; ++column) {
            if (is_plain) {
                stored.values.push_back(numbers[column].value);
                stored.precision.add(numbers[column]);
            } else {
                rows.append(column, stored);
            }
        }
    }
    rows.require_plain_marks();
    Pieces pieces;
    pieces.push_back(
        bare_piece(std::move(stored), matrix.shape, matrix.letters, spec, matrix.file));
    pieces[0].shape_is_assumed = spec.shape.empty() && spec.axes.empty();
    return pieces;
}

std::vector<Block> single_rows(InputFile& input, const TableLayout& layout) {
    std::vector<Block> blocks;
    for (TableRows rows(input, layout); rows.next();) {
        blocks.push_back({{rows.start(), 1}, rows.noted_time()});
        require_snapshot_limit(blocks.size(), input.path());
    }
    return blocks;
}

/// Where blocks have a meaning, one of another size is a fault and not a stray empty line.
void require_equal_blocks(const std::vector<Block>& blocks, const std::string& file) {
    for (const Block& block : blocks) {
        if (block.run.rows != blocks[0].run.rows) {
            reject_at(fmt::format("{}:{}", file, block.run.start.lines_before + 1),
                      fmt::format("this block has {} rows where the first has {}; the file is "
                                  "truncated or damaged",
                                  block.run.rows, blocks[0].run.rows));
        }
    }
}

} // namespace

Shape matrix_shape(const std::vector<Block>& blocks, const TableLayout& layout) {
    if (have_equal_rows(blocks)) {
        return {blocks.size(), blocks[0].run.rows, layout.columns};
    }
    return {1, joined(blocks).run.rows, layout.columns};
}

std::vector<Frame> open_shaped(InputFile& input, const TableLayout& layout,
                               const Request& request) {
    const std::string file = input.path();
    const std::size_t rows = joined(find_blocks(input, layout)).run.rows;
    StoredOrder order = stored_order(request.spec, file);
    if (layout.columns > 1 && rows % order.size() == 0) { // the columns are components
        if (const std::size_t stated = order.letters.find('c'); stated != std::string::npos) {
            order.letters[stated] = '-';
        }
        order.letters += 'c';
        order.shape.push_back(layout.columns);
    }
    order =
        fitted_order(order, rows * layout.columns, request.spec,
                     fmt::format("the file has {} in {} rows", rows * layout.columns, rows), file);
    if (rows % order.count('t') != 0) {
        reject_at(file, "a snapshot ends in the middle of a row; check 'shape'");
    }
    const std::size_t each = rows / order.count('t');
    const auto matrix =
        std::make_shared<const Matrix>(Matrix{file, layout, order.shape, order.letters});
    std::vector<Frame> frames;
    TableRows row(input, layout);
    for (std::size_t i = 0; i <= rows - each; ++i) {
        row.next_known();
        if (i % each == 0) {
            frames.push_back(
                {noted_time(row.noted_time()), [matrix, run = Run{row.start(), each}, &request] {
                     return load(*matrix, run, request.spec);
                 }});
        }
    }
    return frames;
}

std::vector<Frame> open_matrix(InputFile& input, const TableLayout& layout,
                               const Request& request) {
    const std::string file = input.path();
    const std::string& axes = request.spec.axes;
    std::vector<Block> blocks = find_blocks(input, layout);
    const bool stacked = axes.size() > 2 || (layout.columns == 1 && axes.starts_with('t'));
    const bool begins_regular =
        blocks.size() > 2 && blocks[0].run.rows > 1 && blocks[0].run.rows == blocks[1].run.rows;
    if (stacked || begins_regular) {
        require_equal_blocks(blocks, file);
    }
    const Shape shape = matrix_shape(blocks, layout);
    const auto matrix = std::make_shared<const Matrix>(
        Matrix{file, layout, shape, axis_letters(shape, axes, file)});
    const std::size_t time = matrix->letters.find('t');
    if (time == std::string::npos || shape[time] == 1) {
        blocks = {joined(blocks)};
    } else if (time == 1 && shape[0] == 1) {
        blocks = single_rows(input, layout);
    } else if (time != 0) {
        reject_at(file, "in a text matrix, 't' must be the first of 'axes'");
    }
    std::vector<Frame> frames;
    for (const Block& block : blocks) {
        checked_size({block.run.rows, layout.columns}, file);
        frames.push_back({noted_time(block.noted_time), [matrix, run = block.run, &request] {
                              return load(*matrix, run, request.spec);
                          }});
    }
    return frames;
}

} // namespace phasecheck::readers
