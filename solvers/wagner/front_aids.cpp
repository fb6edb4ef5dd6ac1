#include "wagner/front_aids.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace phasecheck::wagner {
namespace {

// In interface widths.
constexpr double drift_allowance = 0.5; // for the front's motion between two updates
constexpr double ramp_length = 3;       // over which τ rises to its bulk value

/// How many cells the zones may lag. Moved by whole cells, they would make the front ring.
constexpr double zone_lag = 0.05;

constexpr double bulk_tau = 1;
constexpr double drag_strength = 20; // σ at its deepest, in units of c_l over the liquid's depth

/// The share of the bulk viscosity that is left on an open end. What remains of the front's tail
/// there makes a stress in proportion to the viscosity, which would offset the imposed pressure.
/// With none left, an outflow is unstable.
constexpr double open_end_share = 0.1;

double smooth_step(double x) {
    x = std::clamp(x, 0.0, 1.0);
    return x * x * (3 - 2 * x);
}

} // namespace

FrontAids::FrontAids(const SteadyFrontAids& aids, const Fluid& fluid, const Model& model,
                     bool bulk_damping)
    : aids_(aids), bulk_damping_(bulk_damping && model.tau.least(fluid.saturation()) < bulk_tau),
      nx_(model.nx), ends_(model.ends), periodic_(model.ends[0] == BoundaryKind::periodic),
      width_(fluid.interface_width()), mid_density_(fluid.saturation().mid_density()),
      liquid_sound_speed_(fluid.sound_speed(fluid.saturation().liquid_density)) {
    for (std::size_t x = 0; x < nx_; ++x) {
        tapers_.push_back(end_taper(x));
    }
}

void FrontAids::start(Kernel& kernel, const Plane& density) {
    fronts_ = find_fronts(density);
    if (fronts_.size() == 1) {
        home_ = fronts_[0];
    }
    kernel.set_damping(damping(density));
}

void FrontAids::update(Kernel& kernel) {
    Plane density = kernel.density();
    std::vector<double> fronts = find_fronts(density);
    if (aids_.follow && fronts.size() == 1 && home_ && std::abs(fronts[0] - *home_) >= 1) {
        move_grid(kernel, static_cast<std::ptrdiff_t>(fronts[0] - *home_));
        density = kernel.density();
        fronts = find_fronts(density);
    }
    const auto near = [](double a, double b) { return std::abs(a - b) < zone_lag; };
    if (!std::equal(fronts.begin(), fronts.end(), fronts_.begin(), fronts_.end(), near)) {
        fronts_ = std::move(fronts);
        kernel.set_damping(damping(density));
    }
}

std::vector<double> FrontAids::find_fronts(const Plane& density) const {
    std::vector<double> fronts;
    for (std::size_t x = 0; x < (periodic_ ? nx_ : nx_ - 1); ++x) {
        const double here = density[x] - mid_density_;
        const double next = density[x + 1 < nx_ ? x + 1 : 0] - mid_density_;
        if ((here < 0) != (next < 0)) {
            fronts.push_back(static_cast<double>(x) + here / (here - next));
        }
    }
    return fronts;
}

double FrontAids::distance_to_front(std::size_t x) const {
    double nearest = std::numeric_limits<double>::infinity();
    for (const double front : fronts_) {
        const double distance = std::abs(static_cast<double>(x) - front);
        nearest = std::min(nearest, distance);
        if (periodic_) {
            nearest = std::min(nearest, static_cast<double>(nx_) - distance);
        }
    }
    return nearest;
}

double FrontAids::end_taper(std::size_t x) const {
    double share = 1;
    for (const std::size_t side : {0, 1}) {
        if (ends_[side] == BoundaryKind::open) {
            const auto distance = static_cast<double>(side == 0 ? x : nx_ - 1 - x);
            share *= smooth_step((distance - 1) / width_);
        }
    }
    return open_end_share + (1 - open_end_share) * share;
}

Damping FrontAids::damping(const Plane& density) const {
    Damping damping = Damping::none(nx_);
    if (fronts_.empty()) {
        return damping;
    }
    const double allowance = drift_allowance * width_;
    std::vector<double> distances(nx_);
    double liquid_depth = 0;
    for (std::size_t x = 0; x < nx_; ++x) {
        distances[x] = distance_to_front(x);
        liquid_depth = std::max(liquid_depth, density[x] > mid_density_ ? distances[x] : 0);
    }
    for (std::size_t x = 0; x < nx_; ++x) {
        const bool liquid = density[x] > mid_density_;
        const double clearance =
            allowance + (liquid ? aids_.liquid_clearance : aids_.vapour_clearance);
        const double beyond = distances[x] - clearance;
        if (bulk_damping_ && beyond > 0) {
            damping.least_tau[x] +=
                (bulk_tau - 0.5) * smooth_step(beyond / (ramp_length * width_)) * tapers_[x];
        }
        if (liquid && beyond > 0) {
            const double share = beyond / (liquid_depth - clearance);
            const double rate = drag_strength * liquid_sound_speed_ / liquid_depth * share;
            damping.drag[x] = rate / (1 + rate / 2);
        }
    }
    return damping;
}

/// Both ends lie in uniform bulk, so the end nodes stay and the sites between them slide.
void FrontAids::move_grid(Kernel& kernel, std::ptrdiff_t cells) {
    if (cells == 0) {
        return;
    }
    const auto last = static_cast<std::ptrdiff_t>(nx_) - 1;
    State state = kernel.state();
    for (Plane& plane : state) {
        const Plane before = plane;
        for (std::size_t row = 0; row < plane.size(); row += nx_) {
            for (std::ptrdiff_t x = 1; x < last; ++x) {
                plane[row + x] = before[row + std::clamp<std::ptrdiff_t>(x + cells, 0, last)];
            }
        }
    }
    kernel.set_state(state);
    shift_ += cells;
}

} // namespace phasecheck::wagner
