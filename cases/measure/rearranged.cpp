#include "measure/rearranged.hpp"

#include "measure/axes.hpp"
#include "measure/line.hpp"
#include "measure/totals.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>

namespace phasecheck {
namespace {

/// How many waves fit along each axis.
using WaveCounts = std::array<long, 3>;

/// The fields on another grid, whose node i holds what node `sources[i]` held.
Snapshot gathered(const Snapshot& snapshot, Grid grid, const std::vector<std::size_t>& sources) {
    Snapshot result = snapshot;
    result.grid = std::move(grid);
    const auto gather = [&](std::vector<double>& field) {
        if (!field.empty()) {
            std::vector<double> values(sources.size());
            std::ranges::transform(sources, values.begin(),
                                   [&](std::size_t node) { return field[node]; });
            field = std::move(values);
        }
    };
    gather(result.density);
    std::ranges::for_each(result.velocity, gather);
    std::ranges::for_each(result.fields, gather, &Snapshot::Field::values);
    return result;
}

/// The number of distinct phases that the wave has on the nodes.
long count_planes(const Grid& grid, const WaveCounts& waves) {
    long planes = 1;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const auto nodes = static_cast<long>(grid.count(axis));
        planes = std::lcm(planes, nodes / std::gcd(nodes, waves.at(axis)));
    }
    return planes;
}

/// For each node, the plane of equal phase that it lies in.
std::vector<std::size_t> planes_of(const Grid& grid, const WaveCounts& waves) {
    const long planes = count_planes(grid, waves);
    std::vector<std::size_t> plane(grid.size());
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const long step = planes * waves.at(axis) / static_cast<long>(grid.count(axis));
        const auto forward = static_cast<std::size_t>((step % planes + planes) % planes);
        for_each_node(grid, axis, [&](std::size_t node, std::size_t place) {
            plane[node] = (plane[node] + forward * place) % static_cast<std::size_t>(planes);
        });
    }
    return plane;
}

/// Of the waves with up to four periods along each axis, and four or more nodes in each plane.
WaveCounts strongest_wave(const Snapshot& snapshot) {
    const Grid& grid = snapshot.grid;
    const auto most = [&](std::size_t axis) { return grid.count(axis) < 16 ? 0L : 4L; };
    WaveCounts best = {};
    double strongest = 0;
    const auto weigh = [&](const WaveCounts& waves) {
        const auto planes = static_cast<std::size_t>(count_planes(grid, waves));
        if (planes < 8 || 4 * planes > grid.size()) {
            return;
        }
        const std::vector<std::size_t> plane = planes_of(grid, waves);
        std::vector<double> sums(planes);
        for (std::size_t node = 0; node < plane.size(); ++node) {
            sums[plane[node]] += snapshot.density[node];
        }
        std::complex<double> amplitude = 0;
        for (std::size_t i = 0; i < planes; ++i) {
            const double phase = static_cast<double>(i) / static_cast<double>(planes);
            amplitude += sums[i] * std::polar(1.0, 2 * std::numbers::pi * phase);
        }
        if (std::abs(amplitude) > strongest) {
            strongest = std::abs(amplitude);
            best = waves;
        }
    };
    for (long l = 0; l <= most(0); ++l) {
        for (long m = -most(1); m <= most(1); ++m) {
            for (long n = -most(2); n <= most(2); ++n) {
                weigh({l, m, n});
            }
        }
    }
    return best;
}

/// Puts the velocity along the normal in x, and the size of the rest in y.
void turn_velocity(const std::array<double, 3>& normal, Snapshot& snapshot) {
    std::vector<double> along(snapshot.density.size());
    std::vector<double> across(along.size());
    for (std::size_t node = 0; node < along.size(); ++node) {
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const std::vector<double>& component = snapshot.velocity.at(axis);
            along[node] += component.empty() ? 0 : normal.at(axis) * component[node];
        }
        across[node] =
            std::sqrt(std::max(squared_speed(snapshot, node) - along[node] * along[node], 0.0));
    }
    snapshot.velocity = {std::move(along), std::move(across), {}};
}

/// The sum over a plane across an axis of how far the density is from that of the next plane.
std::vector<double> steps_along(const Snapshot& snapshot, std::size_t axis) {
    const std::size_t stride = stride_of(snapshot.grid, axis);
    const std::size_t count = snapshot.grid.count(axis);
    std::vector<double> steps(count);
    for_each_node(snapshot.grid, axis, [&](std::size_t node, std::size_t place) {
        const std::size_t next = place + 1 < count ? node + stride : node - place * stride;
        steps[place] += std::abs(snapshot.density[next] - snapshot.density[node]);
    });
    return steps;
}

} // namespace

std::optional<Snapshot> turned_onto_x(const Snapshot& snapshot) {
    const Grid& grid = snapshot.grid;
    const WaveCounts waves = strongest_wave(snapshot);
    if (waves == WaveCounts{}) {
        return std::nullopt;
    }
    std::array<double, 3> normal = {};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::vector<double> widths = cell_widths(grid.axes.at(axis));
        if (std::ranges::max(widths) > 1.01 * std::ranges::min(widths)) {
            return std::nullopt;
        }
        normal.at(axis) = static_cast<double>(waves.at(axis)) /
                          std::accumulate(widths.begin(), widths.end(), 0.0);
    }
    const double wavelength = 1 / std::hypot(normal[0], normal[1], normal[2]);
    std::ranges::for_each(normal, [&](double& component) { component *= wavelength; });

    const auto planes = static_cast<std::size_t>(count_planes(grid, waves));
    const std::vector<std::size_t> plane = planes_of(grid, waves);
    std::vector<std::size_t> sources(grid.size());
    std::vector<std::size_t> filled(planes);
    for (std::size_t node = 0; node < plane.size(); ++node) {
        sources[plane[node] + planes * filled[plane[node]]++] = node;
    }
    Snapshot turned = gathered(
        snapshot,
        uniform_grid(planes, grid.size() / planes, wavelength / static_cast<double>(planes)),
        sources);
    const auto range = std::ranges::minmax(turned.density);
    if (flatten(turned).unevenness > 1e-4 * range.min + 2 * turned.density_rounding.of(range.max)) {
        return std::nullopt;
    }
    if (has_velocity(turned)) {
        turn_velocity(normal, turned);
    }
    return turned;
}

bool joins_across(const Snapshot& snapshot, std::size_t axis) {
    const std::vector<double> steps = steps_along(snapshot, axis);
    return steps.size() < 8 ||
           steps.back() <= 1.5 * *std::max_element(steps.begin(), steps.end() - 1);
}

std::optional<Snapshot> unfolded(const Snapshot& snapshot, std::size_t axis) {
    const std::vector<double> steps = steps_along(snapshot, axis);
    const std::vector<double>& x = snapshot.grid.axes.at(axis);
    const std::size_t count = x.size();
    const bool low = steps[0] + steps[1] >= steps[count - 2] + steps[count - 3];
    // About a plane of symmetry the density is a parabola. Its second step is three times the
    // first if the plane lies on a node, and twice if it lies between two.
    const double growth = low ? steps[1] / steps[0] : steps[count - 3] / steps[count - 2];
    if (!(growth > 1.6)) {
        return std::nullopt;
    }
    const bool on_node = growth > 2.45;
    const auto inward = [&](std::size_t i) { return low ? i : count - 1 - i; };
    const double first = on_node ? 0 : std::abs(x[inward(1)] - x[inward(0)]) / 2;

    // The new axis starts at the far end of the image. On a node, neither end is repeated.
    Grid grid = snapshot.grid;
    std::vector<double>& line = grid.axes.at(axis);
    line.clear();
    std::vector<std::size_t> places;
    const auto add = [&](std::size_t i, double side) {
        places.push_back(inward(i));
        line.push_back(side * (first + std::abs(x[inward(i)] - x[inward(0)])));
    };
    const std::size_t shared = on_node ? 1 : 0;
    for (std::size_t i = count - shared; i-- > shared;) {
        add(i, -1);
    }
    for (std::size_t i = 0; i < count; ++i) {
        add(i, 1);
    }
    const std::size_t stride = stride_of(grid, axis);
    std::vector<std::size_t> sources(grid.size());
    for_each_node(grid, axis, [&](std::size_t node, std::size_t place) {
        sources[node] =
            node % stride + stride * (places[place] + count * (node / (stride * places.size())));
    });
    Snapshot whole = gathered(snapshot, grid, sources);
    if (std::vector<double>& velocity = whole.velocity.at(axis); !velocity.empty()) {
        for_each_node(grid, axis, [&](std::size_t node, std::size_t place) {
            velocity[node] *= (line[place] < 0) == low ? -1 : 1;
        });
    }
    return whole;
}

} // namespace phasecheck
