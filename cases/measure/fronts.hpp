#pragma once

#include "measure/line.hpp"
#include "phasecheck/reference/equation_of_state.hpp"
#include "phasecheck/reference/profile.hpp"

#include <functional>
#include <vector>

namespace phasecheck {

/// Where the density passes a level, between nodes.
struct Crossing {
    double position = 0;       ///< from a polynomial through eight nodes
    double rough_position = 0; ///< from six; the difference measures the error of interpolation
    double rounding_error = 0; ///< how far the output's rounding can have moved it
    double direction = 1;      ///< +1 if the liquid lies at higher x
    /// How far each phase reaches: to the end of the line, or half-way to the next crossing.
    double vapour_extent = 0;
    double liquid_extent = 0;
};

/// In order of position, the one across a periodic edge included.
std::vector<Crossing> find_crossings(const Line& line, double level);

/// Calls `visit(node, depth)` for the nodes within a crossing's extents. The depth is the distance
/// from the crossing towards the liquid. The two nodes at each end of the line are left out,
/// because codes keep boundary values there.
void for_each_node_near(const Line& line, const Crossing& crossing,
                        const std::function<void(std::size_t, double)>& visit);

/// An exact profile, tabulated on first use so that it is cheap to compare with every snapshot.
/// One thread at a time may use it.
class ProfileTable {
public:
    explicit ProfileTable(const Profile& profile);

    double density(double depth) const;
    double vapour_density() const { return vapour_density_; }
    double liquid_density() const { return liquid_density_; }

private:
    static constexpr std::size_t intervals = 384;

    Profile profile_;
    double first_;
    double step_;
    double vapour_density_;
    double liquid_density_;
    mutable std::vector<double> densities_;
    mutable std::vector<double> slopes_;
};

/// One phase, averaged over the third of it that is farthest from the fronts.
struct Bulk {
    double density = 0;
    double tail = 0;     ///< what the exact profile's tail adds to that density
    double spread = 0;   ///< the range of the density there
    double momentum = 0; ///< ρu towards the liquid
    double extent = 0;   ///< the mean over the fronts

    double far_density() const { return density - tail; }
};

/// What is kept of a snapshot that holds flat fronts.
struct FrontSample {
    double time = 0;
    double time_error = 0;
    double period = 0;
    bool ends_join = false;
    bool has_velocity = false;
    std::size_t front_count = 0;
    std::vector<Crossing> crossings = {}; ///< empty unless there are one or two
    Bulk vapour = {};
    Bulk liquid = {};
    double liquid_velocity = 0; ///< along +x
    double profile_error = 0;   ///< the largest departure from the exact profile
    Checkerboard checkerboard = {};
    double velocity_unevenness = 0;
    DensityRange densities = {};
    Rounding density_rounding = {};
    Rounding velocity_rounding = {};
};

/// `exact` may be null; the profile's error and the tails are then zero.
FrontSample sample_fronts(const Line& line, double level, const ProfileTable* exact);

/// The path of the front that faces this way, from sample `first` on, continued across a periodic
/// edge. Every one of those samples must hold such a front.
std::vector<double> track(const std::vector<FrontSample>& samples, std::size_t first,
                          double direction, double Crossing::*position = &Crossing::position);

/// True if the samples from `first` on all hold the same one or two fronts.
bool fronts_persist(const std::vector<FrontSample>& samples, std::size_t first);

} // namespace phasecheck
