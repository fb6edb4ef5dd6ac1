// The loops along one row of a grid that every node of every snapshot passes through.

#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace phasecheck {

/// Room for so many values that starts on a line of the cache, where vectors are quickest to store.
inline double* aligned_room(std::vector<double>& room, std::size_t count) {
    constexpr std::size_t line = 64;
    room.resize(std::max(room.size(), count + line / sizeof(double)));
    return room.data() + -reinterpret_cast<std::uintptr_t>(room.data()) % line / sizeof(double);
}

struct Summary {
    double sum = 0; ///< it is not finite if a value is not, and the extremes then mean nothing
    double lowest = std::numeric_limits<double>::infinity();
    double highest = -std::numeric_limits<double>::infinity();

    void add(const Summary& other) {
        sum += other.sum;
        lowest = other.lowest < lowest ? other.lowest : lowest;
        highest = other.highest > highest ? other.highest : highest;
    }
};

/// A summary for each place along a row.
struct PlaceSummaries {
    double* sums;
    double* lowest;
    double* highest;
};

/// Adds two rows to `places`, and returns the summary of each. The second may be null.
std::array<Summary, 2> summarise_rows(const std::array<const double*, 2>& rows, std::size_t length,
                                      const PlaceSummaries& places);

/// One field's row in two snapshots.
struct RowPair {
    const double* before;
    const double* after;
};

/// With ρ the larger density of the two at a node, and w the width of its cell.
struct RowChange {
    double size = 0;  ///< Σ w|Δρ|
    double mass = 0;  ///< Σ wΔρ
    double kicks = 0; ///< Σ wρ|Δu|, over the components
    double step = 0;  ///< the largest |Δρ|
    double share = 0; ///< the largest (|Δρ| − `density_blur`)/ρ
    double kick = 0;  ///< the largest |Δu| − `velocity_blur`·|u|
};

struct ChangeScales {
    double shift = 0; ///< ρ is the field plus this, and at least `least`
    double least = 0;
    double density_blur = 0;
    double velocity_blur = 0;
};

RowChange change_in_row(RowPair density, std::span<const RowPair> velocity,
                        std::span<const double> widths, const ChangeScales& scales);

/// The sums of Δρ(ρ₋ − ρ₊) along x, y and z, and of all their sizes, over the nodes and both
/// snapshots. `beside` are the rows below and above along y, and then along z. Where there are not
/// two, both must be the row itself.
std::array<double, 4> overlaps_in_row(RowPair density, const std::array<RowPair, 4>& beside,
                                      std::size_t length);

/// How many values lie above each level.
std::array<std::size_t, 3> count_above(std::span<const double> values,
                                       const std::array<double, 3>& levels);

/// Σ w|a − b|, where w is 1 if `weights` is null.
double distance_between(const double* a, const double* b, const double* weights,
                        std::size_t length);

/// Adds each |a − b| to `sums`.
void add_distances(const double* a, const double* b, std::span<double> sums);

/// The square of how far each value times `sign` goes beyond the level times `sign`, or else 0.
void squared_excess(std::span<const double> values, double level, double sign, double* into);

/// The largest |u − frame|², where a component that is null counts as none.
double largest_squared_speed(const std::array<const double*, 3>& velocity,
                             const std::array<double, 3>& frame, std::size_t length);

/// Adds to `sums` the product of two rows.
void add_products(const double* a, const double* b, std::span<double> sums);

} // namespace phasecheck
