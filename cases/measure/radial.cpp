#include "measure/radial.hpp"

#include "measure/row_loops.hpp"
#include "measure/row_pass.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <random>

namespace phasecheck {
namespace {

/// So few nodes are quickest to take one by one.
constexpr std::size_t few_nodes = std::size_t{1} << 16U;

/// Along one axis, the squares of the distances from the centre and from its nearer image.
using ImageSquares = std::array<std::vector<double>, 2>;

/// Finds the node of a row that is farthest from a profile, to about 1e-7 of the profile's range.
/// It refers to the squares.
class ProfileTable {
public:
    ProfileTable(const RadialProfile& profile, const std::array<ImageSquares, 3>& squares)
        : squares_(squares), nearest_{std::ranges::min(squares[0][0]),
                                      std::ranges::min(squares[0][1])},
          far_(profile.far), reach_(profile.varies[1] * profile.varies[1]),
          lack_([&](double square) { return profile.far - profile.at(std::sqrt(square)); },
                profile.varies[0] * profile.varies[0], reach_, 4096) {}

    /// Nothing if no node is farther than `known`. `room` is as long as the row.
    std::optional<std::size_t> worst(const double* row, std::size_t j, std::size_t k, double known,
                                     std::vector<double>& room) const {
        std::span<const double> left(row, room.size());
        for (unsigned image = 0; image < 8; ++image) {
            const double across = squares_[1][image >> 1U & 1U][j] + squares_[2][image >> 2U][k];
            if (nearest_[image & 1U] + across < reach_) {
                add_looked_up(lack_, squares_[0][image & 1U].data(), across, left.data(), room);
                left = room;
            }
        }
        if (largest_distance(left, far_) <= known) {
            return std::nullopt;
        }
        return std::ranges::max_element(left, {}, [&](double f) { return std::abs(f - far_); }) -
               left.begin();
    }

private:
    const std::array<ImageSquares, 3>& squares_;
    std::array<double, 2> nearest_; ///< along a row
    double far_;
    double reach_;
    FunctionTable lack_; ///< by the square of the distance
};

} // namespace

NodeDistances::NodeDistances(const Grid& grid, const std::array<double, 3>& centre,
                             const std::array<double, 3>& periods,
                             const std::vector<std::size_t>& axes)
    : periods_(periods) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
        offsets_[axis].resize(end_[axis] = grid.count(axis));
    }
    for (const std::size_t axis : axes) {
        std::ranges::transform(grid.axes.at(axis), offsets_[axis].begin(), [&](double x) {
            const double offset = x - centre[axis];
            return std::abs(periods[axis] > 0 ? std::remainder(offset, periods[axis]) : offset);
        });
    }
}

void NodeDistances::confine(std::size_t axis, std::size_t begin, std::size_t end) {
    begin_.at(axis) = begin;
    end_.at(axis) = end;
}

std::array<double, 3> NodeDistances::offsets_of(std::size_t node) const {
    std::array<double, 3> offsets = {};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        offsets[axis] = offsets_[axis][node % offsets_[axis].size()];
        node /= offsets_[axis].size();
    }
    return offsets;
}

std::size_t NodeDistances::node_at(const std::array<std::size_t, 3>& places) const {
    return places[0] + offsets_[0].size() * (places[1] + offsets_[1].size() * places[2]);
}

double NodeDistances::of(std::size_t node) const {
    const std::array<double, 3> offsets = offsets_of(node);
    return std::sqrt(std::inner_product(offsets.begin(), offsets.end(), offsets.begin(), 0.0));
}

std::size_t NodeDistances::nearest_node() const {
    const auto place = [&](std::size_t axis) -> std::size_t {
        return std::ranges::min_element(offsets_[axis]) - offsets_[axis].begin();
    };
    return node_at({place(0), place(1), place(2)});
}

std::size_t NodeDistances::farthest_node() const {
    const auto place = [&](std::size_t axis) -> std::size_t {
        return std::ranges::max_element(offsets_[axis]) - offsets_[axis].begin();
    };
    return node_at({place(0), place(1), place(2)});
}

std::vector<std::size_t> NodeDistances::sample(double reach, std::size_t enough) const {
    std::array<std::vector<std::size_t>, 3> places;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        for (std::size_t i = begin_[axis]; i < end_[axis]; ++i) {
            if (offsets_[axis][i] <= reach) {
                places[axis].push_back(i);
            }
        }
    }
    const std::size_t row = places[0].size();
    const std::size_t plane = row * places[1].size();
    const std::size_t count = plane * places[2].size();
    // Each stretch gives two neighbours, which are both colours of a checkerboard. Their place is
    // scattered, for even steps could line up on a few planes.
    const std::size_t stretch = count > few_nodes ? 2 * count / enough : 2;
    std::minstd_rand scatter(1);
    std::vector<std::size_t> nodes;
    for (std::size_t start = 0; start < count; start += stretch) {
        const std::size_t first = start + scatter() % (stretch - 1);
        for (std::size_t n = first; n < std::min(first + 2, count); ++n) {
            nodes.push_back(
                node_at({places[0][n % row], places[1][n % plane / row], places[2][n / plane]}));
        }
    }
    return nodes;
}

double NodeDistances::expected(const RadialProfile& profile, std::size_t node) const {
    const std::array<double, 3> offsets = offsets_of(node);
    double value = profile.far;
    // Each bit of `image` says whether it is the one beyond the nearer edge of one axis.
    for (unsigned image = 0; image < 8; ++image) {
        double square = 0;
        bool exists = true;
        for (std::size_t axis = 0; axis < 3 && exists; ++axis) {
            const bool across = (image >> axis & 1U) != 0;
            exists = !across || image_periods_[axis] > 0;
            square += std::pow(across ? image_periods_[axis] - offsets[axis] : offsets[axis], 2);
        }
        value += exists ? profile.at(std::sqrt(square)) - profile.far : 0;
    }
    return value;
}

double NodeDistances::largest_departure(const Snapshot& snapshot, std::size_t field,
                                        const RadialProfile& profile) const {
    const SweptSnapshot swept(snapshot);
    const std::array begin = swept.turned(begin_);
    const std::array end = swept.turned(end_);
    const std::array strides =
        swept.turned(std::array{node_at({1, 0, 0}), node_at({0, 1, 0}), node_at({0, 0, 1})});
    std::array<ImageSquares, 3> squares;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const double period = image_periods_[swept.order()[axis]];
        for (std::size_t i = axis == 0 ? begin[0] : 0; i < end[axis]; ++i) {
            const double offset = offsets_[swept.order()[axis]][i];
            squares[axis][0].push_back(offset * offset);
            squares[axis][1].push_back(period > 0 ? std::pow(period - offset, 2)
                                                  : std::numeric_limits<double>::infinity());
        }
    }
    std::optional<ProfileTable> table;
    if (snapshot.grid.size() > few_nodes && profile.varies[0] < profile.varies[1]) {
        table.emplace(profile, squares);
    }
    struct Part {
        std::vector<double> room;
        double largest = 0;
    };
    const auto compare = [&](Part& part, const PassedRow& row) {
        const double* const values = row.values[0] + begin[0];
        const std::size_t first = begin[0] * strides[0] + row.j * strides[1] + row.k * strides[2];
        const auto take = [&](std::size_t i) {
            const double exact = expected(profile, first + i * strides[0]);
            part.largest = std::max(part.largest, std::abs(values[i] - exact));
        };
        if (!table) {
            for (std::size_t i = 0; i < part.room.size(); ++i) {
                take(i);
            }
        } else if (const auto i = table->worst(values, row.j, row.k, part.largest, part.room)) {
            take(*i);
        }
    };
    const auto counts = [&](std::size_t j, std::size_t k) {
        return j >= begin[1] && j < end[1] && k >= begin[2] && k < end[2];
    };
    const std::vector<Part> parts =
        gather_rows(swept, {field}, Part{std::vector<double>(end[0] - begin[0])}, compare, counts);
    return std::ranges::max_element(parts, {}, &Part::largest)->largest;
}

} // namespace phasecheck
