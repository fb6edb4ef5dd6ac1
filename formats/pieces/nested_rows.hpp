#pragma once

#include "pieces/piece.hpp"

#include <span>

namespace phasecheck::readers {

/// Rows that were written by nested loops over the ascending axes of a grid, in any order.
struct NestedRows {
    Grid grid;
    Counts strides = {}; ///< the rows from one point to the next along each axis

    /// No value is moved.
    void lay_out(std::vector<Array>& arrays) const;
    Piece piece_of(std::vector<Array> arrays, const std::string& place) const;
};

/// The coordinates of such rows along one used axis, from some row on. It refers to the rows.
class NestedCoordinates {
public:
    NestedCoordinates(const NestedRows& nested, std::size_t axis, std::size_t row)
        : values_(nested.grid.axes.at(axis)), stride_(nested.strides.at(axis)),
          place_(row / stride_ % values_.size()), taken_(row % stride_) {}

    double next() {
        const double x = values_[place_];
        if (++taken_ == stride_) {
            taken_ = 0;
            place_ = place_ + 1 == values_.size() ? 0 : place_ + 1;
        }
        return x;
    }

private:
    std::span<const double> values_;
    std::size_t stride_;
    std::size_t place_;
    std::size_t taken_;
};

/// Finds such loops in rows that it sees one by one, and keeps none of.
class NestFinder {
public:
    /// The next row's coordinate along one axis. False once the rows cannot be nested.
    bool add(std::size_t axis, double x) { return loops_[axis].add(x); }

    /// An axis that had no coordinates is unused.
    std::optional<NestedRows> result() const;

private:
    /// It goes through its values again and again, and stays so many rows on each.
    struct Loop {
        std::vector<double> values;
        std::size_t stride = 0; ///< 0 until the first value has been left
        std::size_t rows = 0;
        std::size_t place = 0;
        std::size_t rows_left = 0; ///< on that value
        bool has_turned = false;
        bool fits = true;

        bool add(double x);
    };

    std::array<Loop, 3> loops_;
};

/// Nothing if the rows are in another order. An empty list of coordinates is an unused axis.
std::optional<NestedRows> nested_rows(const std::array<std::span<const double>, 3>& coordinates);

} // namespace phasecheck::readers
