#pragma once

#include "measure/screen_loops.hpp"
#include "measure/swept_snapshot.hpp"

namespace phasecheck {

/// A field in each plane across each axis, and as a whole.
struct Planes {
    std::array<std::vector<Summary>, 3> across;
    Summary all;

    std::vector<double> sums(std::size_t axis) const;
    std::vector<double> means(std::size_t axis) const;

    /// The farthest that the field is from the value given for its plane.
    double largest_departure(std::size_t axis, const std::vector<double>& from) const;

    /// Those of (field − `zero`)/`unit`.
    Planes mapped(double zero, double unit) const;
};

/// Gathers a field's Planes during a sweep, which must outlive it.
template <class Real> class PlaneSums {
public:
    explicit PlaneSums(const Sweep& sweep) : sweep_(sweep), parts_(sweep.parts()) {}

    /// `values` are those of the rows.
    void add(std::size_t part, const RowRange& rows, const Real* values,
             const Lookahead& lookahead = {});

    /// `order` is that of the sweep's axes.
    Planes result(const AxisOrder& order = x_fastest) const;

private:
    struct Part {
        std::vector<double> sums;
        std::vector<Real> extremes;
        PlaceSummaries<Real> along_x = {};     ///< in those
        std::array<std::size_t, 3> first = {}; ///< the place of the first entry of `across`
        std::array<std::vector<Summary>, 3> across;
    };

    const Sweep& sweep_;
    std::vector<Part> parts_;
};

/// It is measured once for a snapshot whose Measures are in use.
std::shared_ptr<const Planes> planes_of(const Grid& grid, const std::vector<double>& field);

/// The same for the field with this number, of a snapshot that may be unread.
std::shared_ptr<const Planes> planes_of(const Snapshot& snapshot, std::size_t field);

/// Those of the product of two fields.
Planes planes_of_product(const Snapshot& snapshot, std::size_t first, std::size_t second);

} // namespace phasecheck
