// Fields that should depend on the distance from one centre alone.

#pragma once

#include "phasecheck/formats/snapshot.hpp"

#include <functional>

namespace phasecheck {

/// A value at each distance.
struct RadialProfile {
    std::function<double(double)> at;
    double far = 0;
    /// Below the first and beyond the second, it is constant to about 1e-8 of its range.
    std::array<double, 2> varies = {};
};

/// How far the nodes of a grid lie from a centre, or from its nearest periodic image.
class NodeDistances {
public:
    NodeDistances() = default;

    /// Only distances along `axes` count. A period of zero is that of an axis that has none.
    NodeDistances(const Grid& grid, const std::array<double, 3>& centre,
                  const std::array<double, 3>& periods, const std::vector<std::size_t>& axes);

    /// From now on, only the places from `begin` up to `end` of this axis are sampled or compared.
    void confine(std::size_t axis, std::size_t begin, std::size_t end);

    /// From now on, the tails of the other periodic images add to a profile.
    void count_images() { image_periods_ = periods_; }

    /// Of each place along an axis.
    const std::vector<double>& offsets(std::size_t axis) const { return offsets_.at(axis); }

    double of(std::size_t node) const;
    std::size_t nearest_node() const;
    std::size_t farthest_node() const;

    /// The nodes within `reach` along each axis, in their order. Of over 65536, it gives about
    /// `enough`, which must be fewer. Those are spread evenly, and are the same each time.
    std::vector<std::size_t> sample(double reach, std::size_t enough) const;

    double expected(const RadialProfile& profile, std::size_t node) const;

    /// The farthest that the field is from that at any node. The snapshot may be unread.
    double largest_departure(const Snapshot& snapshot, std::size_t field,
                             const RadialProfile& profile) const;

private:
    std::array<double, 3> offsets_of(std::size_t node) const;
    std::size_t node_at(const std::array<std::size_t, 3>& places) const;

    std::array<std::vector<double>, 3> offsets_;
    std::array<double, 3> periods_ = {};
    std::array<double, 3> image_periods_ = {};
    std::array<std::size_t, 3> begin_ = {};
    std::array<std::size_t, 3> end_ = {};
};

} // namespace phasecheck
