#include "measure/rearranged.hpp"

#include "measure/axes.hpp"
#include "measure/kept_snapshot.hpp"
#include "measure/line.hpp"
#include "measure/row_loops.hpp"
#include "measure/row_pass.hpp"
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

/// The sum over a plane across an axis of how far the density is from that of the next plane.
std::vector<double> steps_along(const Snapshot& snapshot, std::size_t axis) {
    const Grid& grid = snapshot.grid;
    const std::size_t length = grid.count(0);
    const Sweep sweep(grid);
    std::vector<std::vector<double>> parts(sweep.parts(), std::vector<double>(grid.count(axis)));
    sweep.run(shared_gauge([&](std::size_t part, const RowRange& rows) {
        std::vector<double>& steps = parts[part];
        for_each_row(rows, [&](std::size_t j, std::size_t k) {
            const double* const row = &snapshot.density[grid.index(0, j, k)];
            if (axis == 0) {
                add_distances(row + 1, row, std::span(steps).first(length - 1));
                steps.back() += std::abs(row[0] - row[length - 1]);
            } else {
                const std::size_t next = axis == 1 ? grid.index(0, (j + 1) % grid.count(1), k)
                                                   : grid.index(0, j, (k + 1) % grid.count(2));
                steps[axis == 1 ? j : k] +=
                    distance_between(row, &snapshot.density[next], nullptr, length);
            }
        });
    }));
    for (std::size_t part = 1; part < parts.size(); ++part) {
        std::ranges::transform(parts[0], parts[part], parts[0].begin(), std::plus());
    }
    return parts[0];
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

bool joins_across(const Snapshot& snapshot, std::size_t axis) {
    const std::vector<double> sums = planes_of(snapshot, density_field)->sums(axis);
    if (sums.size() < 8) {
        return true;
    }
    const std::vector<double> first = values_on_plane(snapshot, density_field, axis, 0);
    const std::vector<double> last =
        values_on_plane(snapshot, density_field, axis, sums.size() - 1);
    const double needed = distance_between(first.data(), last.data(), nullptr, first.size()) / 1.5;
    // A step between planes is at least that of their sums, which mostly spares reading them.
    const auto suffices = [&](double sum, double next) { return std::abs(next - sum) >= needed; };
    if (std::ranges::adjacent_find(sums, suffices) != sums.end()) {
        return true;
    }
    const std::vector<double> steps =
        snapshot.is_unread ? steps_along(with_values(snapshot), axis) : steps_along(snapshot, axis);
    return *std::max_element(steps.begin(), steps.end() - 1) >= needed;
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
