#pragma once

#include "meshes/cells.hpp"

namespace phasecheck::readers {

/// The slope and the curvature of a field about one place.
struct Expansion {
    Point gradient = {};
    std::array<double, 6> second = {}; ///< the factors of xx, yy, zz, xy, xz and yz

    double linear(const Point& offset) const;
    double quadratic(const Point& offset) const;
};

/// Fits quadratics by least squares to the values around one place, through the value there.
class LocalFit {
public:
    /// Sets where the neighbours lie, relative to the place.
    void place(const std::vector<Point>& offsets);

    /// `rises` are the neighbours' values, less that of the place.
    Expansion operator()(const std::vector<double>& rises) const;

private:
    static constexpr std::size_t terms = 9;

    Point scale_ = {};
    std::vector<std::array<double, terms>> weighted_rows_;
    std::array<double, terms* terms> factor_ = {};
};

} // namespace phasecheck::readers
