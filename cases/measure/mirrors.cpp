#include "measure/mirrors.hpp"

#include "measure/planes.hpp"
#include "measure/row_loops.hpp"
#include "measure/row_pass.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

/// The ends join if the step across them is at most this many times the largest step inside.
constexpr double steepest_join = 1.5;

bool shows_a_drop(const Planes& density, std::size_t axis, double gap) {
    const auto spread = [&](double Summary::*figure) {
        const auto range = std::ranges::minmax(density.across[axis], {}, figure);
        return range.max.*figure - range.min.*figure;
    };
    const auto means = std::ranges::minmax(density.means(axis));
    return density.across[axis].size() >= 8 &&
           (means.max - means.min >= gap / 100 ||
            std::max(spread(&Summary::lowest), spread(&Summary::highest)) >= gap / 2);
}

/// The sum over the first plane across an axis of how far the density is from that of the last.
double step_across_ends(const Snapshot& snapshot, std::size_t axis) {
    const std::vector<double> first = values_on_plane(snapshot, density_field, axis, 0);
    const std::vector<double> last =
        values_on_plane(snapshot, density_field, axis, snapshot.grid.count(axis) - 1);
    return distance_between(first.data(), last.data(), nullptr, first.size());
}

/// A step between two planes is at least that of their sums, and at most that of their extremes.
/// That mostly spares reading them.
bool surely_joins(const Snapshot& snapshot, const Planes& density, std::size_t axis) {
    const std::vector<Summary>& planes = density.across[axis];
    double inside = 0;
    for (std::size_t i = 1; i < planes.size(); ++i) {
        inside = std::max(inside, std::abs(planes[i].sum - planes[i - 1].sum));
    }
    Summary ends = planes.front();
    ends.add(planes.back());
    const double nodes =
        static_cast<double>(snapshot.grid.size()) / static_cast<double>(planes.size());
    return nodes * (ends.highest - ends.lowest) <= steepest_join * inside ||
           step_across_ends(snapshot, axis) <= steepest_join * inside;
}

/// Along each axis, that sum from each plane to the next.
std::array<std::vector<double>, 3> steps_inside(const Snapshot& snapshot) {
    const SweptSnapshot swept(snapshot);
    const AxisOrder& order = swept.order();
    const Sweep sweep(swept.grid());
    const std::size_t length = sweep.count(0);
    std::array<std::vector<double>, 3> all;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        all[axis].resize(snapshot.grid.count(axis) - 1);
    }
    std::vector parts(sweep.parts(), all);
    sweep.run([&]() -> Sweep::Visitor {
        return [&, rows = std::make_shared<FieldRows<double>>(swept, density_field, sweep, 2)](
                   std::size_t part, const RowRange& range) {
            for_each_row(range, [&](std::size_t j, std::size_t k) {
                const double* const row = (*rows)(j, k);
                add_distances(row + 1, row, parts[part][order[0]]);
                if (j + 1 < sweep.count(1)) {
                    parts[part][order[1]][j] +=
                        distance_between(row, (*rows)(j + 1, k), nullptr, length);
                }
                if (k + 1 < sweep.count(2)) {
                    parts[part][order[2]][k] +=
                        distance_between(row, (*rows)(j, k + 1), nullptr, length);
                }
            });
        };
    });
    swept.require_intact();
    for (const auto& part : parts) {
        for (std::size_t axis = 0; axis < 3; ++axis) {
            std::ranges::transform(all[axis], part[axis], all[axis].begin(), std::plus());
        }
    }
    return all;
}

/// In the end where the density varies more. Nothing if it has a slope there.
std::optional<MirrorPlane> mirror_in(const std::vector<double>& x,
                                     const std::vector<double>& steps) {
    const std::size_t last = steps.size() - 1;
    const bool low = steps[0] + steps[1] >= steps[last] + steps[last - 1];
    // About a plane of symmetry the density is a parabola. Its second step is three times the
    // first if the plane lies on a node, and twice if it lies between two.
    const double growth = low ? steps[1] / steps[0] : steps[last - 1] / steps[last];
    if (!(growth > 1.6)) {
        return std::nullopt;
    }
    const bool on_node = growth > 2.45;
    const double end = low ? x.front() : x.back();
    return MirrorPlane{on_node ? end : end + (end - x[low ? 1 : last]) / 2, on_node};
}

} // namespace

std::optional<MirrorPlanes> find_mirrors(const Snapshot& snapshot, double gap) {
    const std::shared_ptr<const Planes> density = planes_of(snapshot, density_field);
    MirrorPlanes mirrors;
    std::array<std::vector<double>, 3> steps;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (!shows_a_drop(*density, axis, gap) || surely_joins(snapshot, *density, axis)) {
            continue;
        }
        if (steps[axis].empty()) {
            steps = steps_inside(snapshot);
        }
        if (step_across_ends(snapshot, axis) > steepest_join * std::ranges::max(steps[axis])) {
            mirrors[axis] = mirror_in(snapshot.grid.axes[axis], steps[axis]);
            if (!mirrors[axis]) {
                return std::nullopt;
            }
        }
    }
    return mirrors;
}

} // namespace phasecheck
