#pragma once

#include "measure/row_loops.hpp"
#include "measure/sweep.hpp"

namespace phasecheck {

/// A field in each plane across each axis, and as a whole.
struct Planes {
    std::array<std::vector<Summary>, 3> across;
    Summary all;

    std::vector<double> sums(std::size_t axis) const;
    std::vector<double> means(std::size_t axis) const;

    /// The farthest that the field is from the value given for its plane.
    double largest_departure(std::size_t axis, const std::vector<double>& from) const;
};

/// Gathers a field's Planes during a sweep, which must outlive it.
class PlaneSums {
public:
    explicit PlaneSums(const Sweep& sweep) : sweep_(sweep), parts_(sweep.parts()) {}

    /// For a field in memory.
    Sweep::Gauge gauge(const std::vector<double>& field);

    /// `values` are those of the first row. Rows follow one another, and planes lie `plane` apart.
    void add(std::size_t part, const RowRange& rows, const double* values, std::size_t plane);

    Planes result() const;

private:
    struct Part {
        std::vector<double> room;
        PlaceSummaries along_x = {};           ///< in that
        std::array<std::size_t, 3> first = {}; ///< the place of the first entry of `across`
        std::array<std::vector<Summary>, 3> across;
    };

    const Sweep& sweep_;
    std::vector<Part> parts_;
};

/// It is measured once for a snapshot whose Measures are in use.
std::shared_ptr<const Planes> planes_of(const Grid& grid, const std::vector<double>& field);

} // namespace phasecheck
