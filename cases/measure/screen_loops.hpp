// The loops that every node of every snapshot passes through. Where the files hold floats, so do
// the vectors, which doubles their lanes.

#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <span>

namespace phasecheck {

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
template <class Real> struct PlaceSummaries {
    double* sums;
    Real* lowest;
    Real* highest;
};

/// Some nodes of one field in two snapshots.
template <class Real> struct RowPair {
    const Real* before;
    const Real* after;
};

/// With ρ the larger density of the two at a node, and w the size of its cell.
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

/// Of the velocity u in some frame.
struct Motion {
    double squared_speed = 0; ///< the largest u²
    double energy = 0;        ///< ∫ρu²/2 dV

    void add(const Motion& other) {
        squared_speed = other.squared_speed > squared_speed ? other.squared_speed : squared_speed;
        energy += other.energy;
    }
};

/// The size of an eighth difference that is harmless: `relative` times its middle value, plus
/// `absolute`.
struct Harmless {
    double relative = 0;
    double absolute = 0;
};

/// 256 times the amplitude of a zigzag, and next to nothing on a smooth field. It has the same bits
/// as in the loops below.
double eighth_difference(const std::array<double, 9>& values);

/// A loop with `ahead` fetches bytes from there into the cache: `summarise` as many as its rows
/// have, and the others twice as many as one field has there.
template <class Real> struct ScreenLoops {
    /// Adds rows that follow one another to `places`, each to its own entry of `rows`, and all to
    /// `whole`. The sums are of doubles.
    void (*summarise)(const Real* first, std::size_t length, const PlaceSummaries<Real>& places,
                      std::span<Summary> rows, Summary& whole, const char* ahead);

    RowChange (*change)(RowPair<Real> density, std::span<const RowPair<Real>> velocity,
                        std::span<const Real> sizes, const ChangeScales& scales, const char* ahead);

    /// The sums of Δρ(ρ₋ − ρ₊) along x, y and z, and of all their sizes, over the nodes and both
    /// snapshots. `beside` are the nodes below and above along y, and then along z. Where there are
    /// not two, both must be the nodes themselves. `inner` is 0 at the ends of rows, and else 1.
    std::array<double, 4> (*overlaps)(RowPair<Real> density,
                                      const std::array<RowPair<Real>, 4>& beside,
                                      std::span<const Real> inner, const char* ahead);

    /// How many values lie above each level.
    std::array<std::size_t, 3> (*count_above)(std::span<const Real> values,
                                              const std::array<double, 3>& levels);

    /// Of one row, in doubles. If `density` is null, there is no energy.
    Motion (*motion)(const std::array<const Real*, 3>& velocity, const std::array<double, 3>& frame,
                     const Real* density, std::span<const double> weights, const char* ahead);

    /// A node is rough if four eighth differences in a row from it on are not harmless. This tries
    /// the places 0, 16, 32 and so on up to `last` in each row, and returns how many it has
    /// `found`. That must have room for all.
    std::size_t (*rough_along)(const Real* values, std::size_t rows, std::size_t length,
                               std::size_t last, Harmless harmless, std::size_t* found);

    /// The same for all of the first nodes, with differences of values that lie `stride` apart.
    std::size_t (*rough_across)(const Real* values, std::size_t nodes, std::size_t stride,
                                Harmless harmless, std::size_t* found);

    /// For this processor.
    static const ScreenLoops& widest();
};

template <> const ScreenLoops<float>& ScreenLoops<float>::widest();
template <> const ScreenLoops<double>& ScreenLoops<double>::widest();

} // namespace phasecheck
