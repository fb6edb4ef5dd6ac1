#include "measure/rearranged.hpp"

#include "measure/kept_snapshot.hpp"
#include "measure/line.hpp"
#include "measure/totals.hpp"
#include "phasecheck/base/room.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>
#include <utility>

namespace phasecheck {
namespace {

/// How many waves fit along each axis.
using WaveCounts = std::array<long, 3>;

/// The fields on another grid, whose node i holds what node `sources[i]` held.
Snapshot gathered(const Snapshot& snapshot, Grid grid, const std::vector<std::size_t>& sources) {
    Snapshot result = without_values(snapshot);
    result.grid = std::move(grid);
    for (std::size_t number = 0; number < count_fields(snapshot); ++number) {
        if (const std::vector<double>& field = numbered_field(snapshot, number); !field.empty()) {
            std::vector<double>& values = numbered_field(result, number);
            make_room(values, sources.size());
            std::ranges::transform(sources, values.begin(),
                                   [&](std::size_t node) { return field[node]; });
        }
    }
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

bool has_full_planes(const Grid& grid, const WaveCounts& waves) {
    const auto planes = static_cast<std::size_t>(count_planes(grid, waves));
    return planes >= 8 && 4 * planes <= grid.size();
}

/// The nodes in the order of a grid whose x counts the planes of equal phase.
std::vector<std::size_t> sorted_by_plane(const Grid& grid, const WaveCounts& waves) {
    const long planes = count_planes(grid, waves);
    std::array<std::size_t, 3> steps = {};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const long step = planes * waves.at(axis) / static_cast<long>(grid.count(axis));
        steps.at(axis) = static_cast<std::size_t>((step % planes + planes) % planes);
    }
    const auto count = static_cast<std::size_t>(planes);
    std::vector<std::size_t> sources;
    make_room(sources, grid.size());
    std::vector<std::size_t> filled(count);
    for_each_row({{}, {0, grid.count(1), grid.count(2)}}, [&](std::size_t j, std::size_t k) {
        std::size_t plane = (j * steps[1] + k * steps[2]) % count;
        for (std::size_t i = 0; i < grid.count(0); ++i) {
            sources[plane + count * filled[plane]++] = grid.index(i, j, k);
            plane += plane + steps[0] < count ? steps[0] : steps[0] - count;
        }
    });
    return sources;
}

/// The amplitudes of so many periods along the fastest index, for each place along the others.
template <class Value>
std::vector<std::complex<double>> amplitudes_along(const std::vector<Value>& values,
                                                   std::size_t count, long periods) {
    std::vector<std::complex<double>> wave;
    for (std::size_t i = 0; i < count; ++i) {
        const double phase =
            static_cast<double>(periods) * static_cast<double>(i) / static_cast<double>(count);
        wave.push_back(std::polar(1.0, 2 * std::numbers::pi * phase));
    }
    std::vector<std::complex<double>> amplitudes;
    for (std::size_t first = 0; first < values.size(); first += count) {
        amplitudes.push_back(
            std::inner_product(wave.begin(), wave.end(), &values[first], std::complex<double>()));
    }
    return amplitudes;
}

/// Of the waves with up to four periods along each axis, and four or more nodes in each plane.
WaveCounts strongest_wave(const Snapshot& snapshot) {
    const Grid& grid = snapshot.grid;
    const auto most = [&](std::size_t axis) { return grid.count(axis) < 16 ? 0L : 4L; };
    WaveCounts best = {};
    double strongest = 0;
    for (long l = 0; l <= most(0); ++l) {
        const auto of_rows = amplitudes_along(snapshot.density, grid.count(0), l);
        for (long m = -most(1); m <= most(1); ++m) {
            const auto of_planes = amplitudes_along(of_rows, grid.count(1), m);
            for (long n = -most(2); n <= most(2); ++n) {
                const double amplitude = std::abs(amplitudes_along(of_planes, grid.count(2), n)[0]);
                if (amplitude > strongest && has_full_planes(grid, {l, m, n})) {
                    strongest = amplitude;
                    best = {l, m, n};
                }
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
        double square = 0;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            if (const std::vector<double>& component = snapshot.velocity[axis];
                !component.empty()) {
                along[node] += normal[axis] * component[node];
                square += component[node] * component[node];
            }
        }
        across[node] = std::sqrt(std::max(square - along[node] * along[node], 0.0));
    }
    snapshot.velocity = {std::move(along), std::move(across), {}};
}

std::optional<Snapshot> turned_by(const WaveCounts& waves, const Snapshot& snapshot) {
    const Grid& grid = snapshot.grid;
    if (!has_full_planes(grid, waves)) {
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
    Snapshot turned = gathered(
        snapshot,
        uniform_grid(planes, grid.size() / planes, wavelength / static_cast<double>(planes)),
        sorted_by_plane(grid, waves));
    const std::shared_ptr<const Planes> density = planes_of(turned.grid, turned.density);
    if (density_line(turned.grid, *density).unevenness >
        1e-4 * density->all.lowest + 2 * turned.density_rounding.of(density->all.highest)) {
        return std::nullopt;
    }
    if (has_velocity(turned)) {
        turn_velocity(normal, turned);
    }
    return turned;
}

} // namespace

std::optional<Snapshot> turned_onto_x(const Snapshot& snapshot, WaveCounts& waves) {
    if (std::optional<Snapshot> turned = turned_by(waves, snapshot)) {
        return turned;
    }
    const WaveCounts tried = std::exchange(waves, strongest_wave(snapshot));
    return waves == tried ? std::nullopt : turned_by(waves, snapshot);
}

} // namespace phasecheck
