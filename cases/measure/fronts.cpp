#include "measure/fronts.hpp"

#include "phasecheck/reference/lagrange.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace phasecheck {
namespace {

/// The nodes around the gap after node `left`, taken across the edge where the ends join.
struct Neighbourhood {
    std::vector<double> x;
    std::vector<double> density;
    std::size_t left = 0;

    Neighbourhood(const Line& line, std::size_t node) {
        const auto count = static_cast<long>(line.x.size());
        for (long i = static_cast<long>(node) - 3; i <= static_cast<long>(node) + 4; ++i) {
            const long turns = i < 0 ? -1 : i / count;
            if (turns == 0 || line.ends_join) {
                left = i == static_cast<long>(node) ? x.size() : left;
                x.push_back(line.x[i - turns * count] + static_cast<double>(turns) * line.period);
                density.push_back(line.density[i - turns * count]);
            }
        }
    }

    double chord() const { return (density[left + 1] - density[left]) / (x[left + 1] - x[left]); }

    double crossing(double level, std::size_t points) const {
        double at = x[left] + (level - density[left]) / chord();
        for (int iteration = 0; iteration < 6; ++iteration) {
            const ValueAndSlope here = interpolate_locally(x, density, at, points);
            const double slope = here.slope * chord() > 0 ? here.slope : chord();
            at = std::clamp(at - (here.value - level) / slope, x[left], x[left + 1]);
        }
        return at;
    }
};

void set_extents(const Line& line, std::vector<Crossing>& crossings) {
    if (crossings.empty()) {
        return;
    }
    const double across_edge =
        (crossings.front().position + line.period - crossings.back().position) / 2;
    for (std::size_t i = 0; i < crossings.size(); ++i) {
        Crossing& here = crossings[i];
        double below = line.ends_join ? across_edge : here.position - line.x.front();
        double above = line.ends_join ? across_edge : line.x.back() - here.position;
        if (i > 0) {
            below = (here.position - crossings[i - 1].position) / 2;
        }
        if (i + 1 < crossings.size()) {
            above = (crossings[i + 1].position - here.position) / 2;
        }
        here.vapour_extent = here.direction > 0 ? below : above;
        here.liquid_extent = here.direction > 0 ? above : below;
    }
}

class BulkAverage {
public:
    void add(double density, double tail, double velocity, double direction) {
        ++count_;
        sum_.density += density;
        sum_.tail += tail;
        sum_.momentum += density * velocity * direction;
        velocity_ += velocity;
        lowest_ = std::min(lowest_, density - tail);
        highest_ = std::max(highest_, density - tail);
    }

    /// Without a node, the averages are not numbers, and no check can pass on them.
    Bulk bulk(double extent) const {
        return {sum_.density / count_, sum_.tail / count_, highest_ - lowest_,
                sum_.momentum / count_, extent};
    }

    double velocity() const { return velocity_ / count_; }

private:
    double count_ = 0;
    Bulk sum_;
    double velocity_ = 0;
    double lowest_ = std::numeric_limits<double>::infinity();
    double highest_ = -std::numeric_limits<double>::infinity();
};

} // namespace

std::vector<Crossing> find_crossings(const Line& line, double level) {
    std::vector<Crossing> crossings;
    const std::size_t count = line.x.size();
    for (std::size_t i = 0; i < (line.ends_join ? count : count - 1); ++i) {
        const bool rising = line.density[i] < level;
        if (rising != (line.density[i + 1 < count ? i + 1 : 0] < level)) {
            const Neighbourhood near(line, i);
            // The polynomial magnifies errors most half-way between nodes. Its weights there are
            // 1225, −245, 49 and −5 over 2048 on each side, whose sizes sum to 1.49.
            constexpr double amplification = 1.5;
            crossings.push_back(
                {near.crossing(level, 8), near.crossing(level, 6),
                 amplification * line.density_rounding.of(level) / std::abs(near.chord()),
                 rising ? 1.0 : -1.0});
        }
    }
    set_extents(line, crossings);
    return crossings;
}

void for_each_node_near(const Line& line, const Crossing& crossing,
                        const std::function<void(std::size_t, double)>& visit) {
    for (std::size_t i = 2; i + 2 < line.x.size(); ++i) {
        double depth = crossing.direction * (line.x[i] - crossing.position);
        if (line.ends_join && depth < -crossing.vapour_extent) {
            depth += line.period;
        } else if (line.ends_join && depth > crossing.liquid_extent) {
            depth -= line.period;
        }
        if (depth >= -crossing.vapour_extent && depth <= crossing.liquid_extent) {
            visit(i, depth);
        }
    }
}

ProfileTable::ProfileTable(const Profile& profile)
    : profile_(profile), first_(-profile.vapour_tail(1e-10)),
      step_((profile.liquid_tail(1e-10) - first_) / intervals),
      vapour_density_(profile.density(first_)),
      liquid_density_(profile.density(first_ + step_ * intervals)) {}

double ProfileTable::density(double depth) const {
    const double place = (depth - first_) / step_;
    if (!(place > 0 && place < intervals)) {
        return place > 0 ? liquid_density_ : vapour_density_;
    }
    while (densities_.size() <= intervals) {
        densities_.push_back(
            profile_.density(first_ + step_ * static_cast<double>(densities_.size())));
        slopes_.push_back(step_ * profile_.slope_at_density(densities_.back()));
    }
    // Cubic Hermite interpolation.
    const auto i = static_cast<std::size_t>(place);
    const double t = place - static_cast<double>(i);
    const double rise = densities_[i + 1] - densities_[i];
    return densities_[i] + t * rise +
           t * (1 - t) * ((1 - t) * (slopes_[i] - rise) - t * (slopes_[i + 1] - rise));
}

FrontSample sample_fronts(const Line& line, double level, const ProfileTable* exact) {
    const std::vector<Crossing> crossings = find_crossings(line, level);
    FrontSample sample = {line.time,      line.time_error,        line.period,
                          line.ends_join, !line.velocity.empty(), crossings.size()};
    sample.checkerboard = line.checkerboard;
    sample.velocity_unevenness = line.velocity_unevenness;
    const auto extremes = std::ranges::minmax(line.density);
    sample.densities = {extremes.min, extremes.max};
    sample.density_rounding = line.density_rounding;
    sample.velocity_rounding = line.velocity_rounding;
    if (crossings.empty() || crossings.size() > 2) {
        return sample;
    }
    sample.crossings = crossings;
    BulkAverage vapour;
    BulkAverage liquid;
    double vapour_extent = 0;
    double liquid_extent = 0;
    for (const Crossing& crossing : crossings) {
        vapour_extent += crossing.vapour_extent / static_cast<double>(crossings.size());
        liquid_extent += crossing.liquid_extent / static_cast<double>(crossings.size());
        for_each_node_near(line, crossing, [&](std::size_t node, double depth) {
            const double density = line.density[node];
            double tail = 0;
            if (exact != nullptr) {
                const double expected = exact->density(depth);
                sample.profile_error = std::max(sample.profile_error, std::abs(density - expected));
                tail = expected - (depth < 0 ? exact->vapour_density() : exact->liquid_density());
            }
            if (3 * std::abs(depth) >
                2 * (depth < 0 ? crossing.vapour_extent : crossing.liquid_extent)) {
                (depth < 0 ? vapour : liquid)
                    .add(density, tail, sample.has_velocity ? line.velocity[node] : 0,
                         crossing.direction);
            }
        });
    }
    sample.profile_error += line.unevenness;
    sample.vapour = vapour.bulk(vapour_extent);
    sample.liquid = liquid.bulk(liquid_extent);
    sample.liquid_velocity = liquid.velocity();
    return sample;
}

std::vector<double> track(const std::vector<FrontSample>& samples, std::size_t first,
                          double direction, double Crossing::*position) {
    // A repeated edge node shows in some snapshots only, and it shortens the period.
    const double period = std::ranges::min_element(samples, {}, &FrontSample::period)->period;
    std::vector<double> path;
    for (std::size_t i = first; i < samples.size(); ++i) {
        const double here =
            (*std::ranges::find(samples[i].crossings, direction, &Crossing::direction)).*position;
        const bool may_wrap = samples[i].ends_join && !path.empty();
        path.push_back(may_wrap ? here + period * std::round((path.back() - here) / period) : here);
    }
    return path;
}

bool fronts_persist(const std::vector<FrontSample>& samples, std::size_t first) {
    const std::vector<Crossing>& last = samples.back().crossings;
    const auto same = [&](const FrontSample& sample) {
        return sample.crossings.size() == last.size() &&
               (last.size() == 2 || sample.crossings[0].direction == last[0].direction);
    };
    return !last.empty() &&
           std::all_of(samples.begin() + static_cast<std::ptrdiff_t>(first), samples.end(), same);
}

} // namespace phasecheck
