#include "measure/checkerboard.hpp"

#include "measure/axes.hpp"
#include "measure/measures.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>

namespace phasecheck {
namespace {

/// The values under one eighth difference.
using Stencil = std::array<double, 9>;

/// A zigzag must last for a window of so many eighth differences. One starts at every fourth place.
constexpr std::size_t window_length = 16;

/// So each window holds the four differences from this place on, or from a sixteenth after it. If
/// one of those is small, that rules out four windows.
constexpr std::size_t first_block = 12;
constexpr std::size_t block_nodes = 12;

/// For each first node of the stencil, about how far its nodes lie from a smoothly spaced row.
std::vector<double> irregularity(const std::vector<double>& x) {
    std::vector<double> offsets(x.size());
    for (std::size_t i = 0; i + 4 < x.size(); ++i) {
        const double offset =
            std::abs(x[i] - 4 * x[i + 1] + 6 * x[i + 2] - 4 * x[i + 3] + x[i + 4]) / 8;
        if (offset > 1e-3 * (x[i + 1] - x[i])) {
            for (std::size_t first = i - std::min<std::size_t>(i, 4); first <= i; ++first) {
                offsets[first] = std::max(offsets[first], offset);
            }
        }
    }
    return offsets;
}

/// One field's zigzag along one line of nodes: the least amplitude in a window.
/// `stencil(place)` gives the values from that place on.
template <class Values> struct Zigzag {
    const SweptSnapshot& swept;
    std::size_t field;
    std::size_t axis;
    const std::vector<double>& offsets;
    std::size_t start; ///< the line's first node
    Values stencil;
    std::size_t count = swept.grid().count(axis);

    /// A smooth field zigzags too, where its nodes are irregular or are samples of a mesh.
    double excused(const Stencil& values, std::size_t place) const {
        const std::vector<double>& x = swept.grid().axes[axis];
        double most = 0;
        for (std::size_t k = 0; offsets[place] > 0 && k + 2 < values.size(); ++k) {
            const double rise = values[k + 2] - values[k];
            most =
                std::max(most, offsets[place] * std::abs(rise) / (x[place + k + 2] - x[place + k]));
        }
        const Snapshot* const cruder = swept.snapshot().cruder.get();
        if (cruder != nullptr && numbered_field(*cruder, field).size() == swept.grid().size()) {
            const std::size_t stride = stride_of(swept.grid(), axis);
            for (std::size_t k = 0; k < values.size(); ++k) {
                const double other = numbered_field(*cruder, field)[start + (place + k) * stride];
                most = std::max(most, std::abs(values[k] - other));
            }
        }
        return most;
    }

    double amplitude(std::size_t place) const {
        const Stencil values = stencil(place);
        const double size = std::abs(eighth_difference(values)) / 256 -
                            rounding_of(swept.snapshot(), field).of(values[4]) -
                            excused(values, place);
        return field == density_field ? size / values[4] : size;
    }

    /// Of the window from this place on, if that is above `largest`. Its ends rule out the most.
    double at_least(double largest, std::size_t first, bool from_its_end) const {
        const std::size_t length = std::min(window_length, count - 8);
        double least = first + length + 8 <= count ? std::numeric_limits<double>::infinity() : 0;
        for (std::size_t i = 0; i < length && least > largest; ++i) {
            least = std::min(least, amplitude(from_its_end ? first + length - 1 - i : first + i));
        }
        return std::max(largest, least);
    }

    /// The same for the four windows that hold the block at this place. Two share each test.
    double around(double largest, std::size_t block) const {
        if (amplitude(block - 8) > largest) {
            largest = at_least(at_least(largest, block - 12, false), block - 8, false);
        }
        if (block + 20 <= count && amplitude(block + 11) > largest) {
            largest = at_least(at_least(largest, block - 4, true), block, true);
        }
        return largest;
    }
};

template <class Real> auto stencil_in(const Real* line, std::size_t stride) {
    return [=](std::size_t place) {
        Stencil values = {};
        for (std::size_t k = 0; k < values.size(); ++k) {
            values[k] = line[(place + k) * stride];
        }
        return values;
    };
}

/// An eighth difference up to this gives no amplitude above what has been found.
Harmless harmless_for(const Snapshot& snapshot, std::size_t field, const Checkerboard& found) {
    constexpr double factor = 256 * (1 - 1e-12);
    const Rounding& density = snapshot.density_rounding;
    const Rounding& velocity = snapshot.velocity_rounding;
    return field == density_field
               ? Harmless{factor * (density.relative + found.density), factor * density.of(0)}
               : Harmless{factor * velocity.relative, factor * (velocity.of(0) + found.velocity)};
}

double& largest_for(std::size_t field, Checkerboard& found) {
    return field == density_field ? found.density : found.velocity;
}

std::vector<std::size_t> flow_fields(const Snapshot& snapshot) {
    std::vector<std::size_t> fields;
    for (std::size_t field = 0; field < further_field(0); ++field) {
        if (fills_grid(snapshot, field)) {
            fields.push_back(field);
        }
    }
    return fields;
}

} // namespace

double Checkerboard::size_in(const Fluid& fluid) const {
    return std::max(density, velocity / fluid.sound_speed(fluid.saturation().vapour_density));
}

void Checkerboard::add(const Checkerboard& other) {
    density = std::max(density, other.density);
    velocity = std::max(velocity, other.velocity);
}

template <class Real>
CheckerboardSearch<Real>::CheckerboardSearch(const SweptSnapshot& swept, std::size_t axis)
    : swept_(swept), axis_(axis), offsets_(irregularity(swept.grid().axes.at(axis))),
      fields_(flow_fields(swept.snapshot())), behind_(swept, fields_, true) {}

template <class Real>
void CheckerboardSearch<Real>::add(const RowRange& rows, std::span<const Real* const> values) {
    const std::size_t count = swept_.grid().count(axis_);
    if (count < Stencil().size()) {
        return;
    }
    if (axis_ == 0) {
        search_rows(rows, values);
        return;
    }
    // A block is searched when the sweep reaches the last of its nodes. A short line is one window.
    const bool is_short = count < first_block + block_nodes;
    for (std::size_t end = rows.begin[axis_] + 1; end <= rows.end[axis_]; ++end) {
        if (is_short ? end == count
                     : end > block_nodes && (end - block_nodes) % window_length == first_block) {
            RowRange block = rows;
            block.begin[axis_] = is_short ? 0 : end - block_nodes;
            block.end[axis_] = end;
            search_across(block);
        }
    }
}

template <class Real>
void CheckerboardSearch<Real>::search_rows(const RowRange& rows,
                                           std::span<const Real* const> values) {
    const Grid& grid = swept_.grid();
    const std::size_t length = grid.count(0);
    const std::size_t first = grid.index(0, rows.begin[1], rows.begin[2]);
    rough_.resize(std::max(rough_.size(), rows.rows() * (length / window_length + 1)));
    for (const std::size_t field : fields_) {
        const auto along = [&](std::size_t row) {
            const auto line = stencil_in(values[field] + row * length, 1);
            return Zigzag<decltype(line)>{swept_, field, 0, offsets_, first + row * length, line};
        };
        double& largest = largest_for(field, found_);
        if (length < first_block + block_nodes) {
            for (std::size_t row = 0; row < rows.rows(); ++row) {
                largest = along(row).at_least(largest, 0, false);
            }
            continue;
        }
        const std::size_t count = ScreenLoops<Real>::widest().rough_along(
            values[field] + first_block, rows.rows(), length, length - first_block - block_nodes,
            harmless_for(swept_.snapshot(), field, found_), rough_.data());
        for (const std::size_t node : std::span(rough_).first(count)) {
            largest = along(node / length).around(largest, first_block + node % length);
        }
    }
}

template <class Real> void CheckerboardSearch<Real>::search_across(const RowRange& rows) {
    const Grid& grid = swept_.grid();
    const std::size_t length = grid.count(0);
    const std::size_t block = rows.begin[axis_];
    const std::size_t other = 3 - axis_;
    const std::vector<const Real*>& values = behind_.read(rows);
    const std::array pitches = {std::size_t{1}, length, behind_.plane_pitch(rows)};
    rough_.resize(length);
    for (const std::size_t field : fields_) {
        double& largest = largest_for(field, found_);
        for (std::size_t layer = 0; layer < rows.count(other); ++layer) {
            std::size_t count = length;
            if (block == 0) {
                std::iota(rough_.begin(), rough_.end(), 0);
            } else {
                count = ScreenLoops<Real>::widest().rough_across(
                    values[field] + layer * pitches[other], length, pitches[axis_],
                    harmless_for(swept_.snapshot(), field, found_), rough_.data());
            }
            for (const std::size_t i : std::span(rough_).first(count)) {
                std::array<std::size_t, 3> node = {i, 0, 0};
                node[other] = rows.begin[other] + layer;
                const std::size_t start = grid.index(node[0], node[1], node[2]);
                const auto line = [&](std::size_t place) {
                    if (behind_.files() == nullptr) {
                        return stencil_in(&numbered_field(swept_.snapshot(), field)[start],
                                          stride_of(grid, axis_))(place);
                    }
                    Stencil stencil = {};
                    node[axis_] = place;
                    behind_.files()->read_line(field, node, axis_, stencil);
                    return stencil;
                };
                const Zigzag<decltype(line)> zigzag = {swept_, field, axis_, offsets_, start, line};
                largest =
                    block == 0 ? zigzag.at_least(largest, 0, false) : zigzag.around(largest, block);
            }
        }
    }
}

template class CheckerboardSearch<float>;
template class CheckerboardSearch<double>;

Checkerboard find_checkerboard(const Snapshot& snapshot, std::size_t axis) {
    const auto search = [&] {
        SweepQuestions questions;
        questions.checkerboards.at(axis) = true;
        return sweep_snapshot(snapshot, questions).checkerboards[axis];
    };
    return remembered(Measures::checkerboard_in_use(snapshot, axis), search)
        .value_or(Checkerboard());
}

Checkerboard find_checkerboard(const Snapshot& snapshot) {
    const SweepAnswers answers = sweep_snapshot(snapshot, {.checkerboards = {true, true, true}});
    Checkerboard strongest;
    for (const std::optional<Checkerboard>& found : answers.checkerboards) {
        strongest.add(found.value_or(Checkerboard()));
    }
    return strongest;
}

} // namespace phasecheck
