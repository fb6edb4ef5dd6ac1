#include "measure/planes.hpp"

#include "measure/measures.hpp"
#include "measure/row_loops.hpp"
#include "measure/row_pass.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck {

std::vector<double> Planes::sums(std::size_t axis) const {
    std::vector<double> result(across.at(axis).size());
    std::ranges::transform(across[axis], result.begin(), &Summary::sum);
    return result;
}

std::vector<double> Planes::means(std::size_t axis) const {
    const auto nodes =
        static_cast<double>(across.at((axis + 1) % 3).size() * across.at((axis + 2) % 3).size());
    std::vector<double> result(across.at(axis).size());
    // A plane of equal values has just that mean, however its sum was rounded.
    std::ranges::transform(across[axis], result.begin(), [&](const Summary& plane) {
        return std::min(std::max(plane.sum / nodes, plane.lowest), plane.highest);
    });
    return result;
}

double Planes::largest_departure(std::size_t axis, const std::vector<double>& from) const {
    double largest = 0;
    for (std::size_t place = 0; place < across.at(axis).size(); ++place) {
        const Summary& plane = across[axis][place];
        largest = std::max({largest, plane.highest - from[place], from[place] - plane.lowest});
    }
    return largest;
}

Planes Planes::mapped(double zero, double unit) const {
    const auto nodes = static_cast<double>(across[0].size() * across[1].size() * across[2].size());
    const auto map = [&](Summary& each, double count) {
        const double low = (each.lowest - zero) / unit;
        const double high = (each.highest - zero) / unit;
        each = {(each.sum - count * zero) / unit, std::min(low, high), std::max(low, high)};
    };
    Planes result = *this;
    map(result.all, nodes);
    for (std::vector<Summary>& planes : result.across) {
        for (Summary& plane : planes) {
            map(plane, nodes / static_cast<double>(planes.size()));
        }
    }
    return result;
}

template <class Real>
void PlaneSums<Real>::add(std::size_t part, const RowRange& rows, const Real* values,
                          const Lookahead& lookahead) {
    const std::size_t length = sweep_.count(0);
    Part& own = parts_[part];
    if (own.sums.empty()) {
        const std::size_t pitch = (length + 15) / 16 * 16;
        Real* const extremes = aligned_room(own.extremes, 2 * pitch);
        own.along_x = {aligned_room(own.sums, length), extremes, extremes + pitch};
        std::fill_n(own.along_x.lowest, length, std::numeric_limits<Real>::infinity());
        std::fill_n(own.along_x.highest, length, -std::numeric_limits<Real>::infinity());
        own.first = rows.begin;
    }
    for (const std::size_t axis : {1, 2}) {
        own.across[axis].resize(
            std::max(own.across[axis].size(), rows.end[axis] - own.first[axis]));
    }
    const std::span<Summary> across_y(&own.across[1][rows.begin[1] - own.first[1]], rows.count(1));
    for (std::size_t k = rows.begin[2]; k < rows.end[2]; ++k) {
        ScreenLoops<Real>::widest().summarise(
            values, length, own.along_x, across_y, own.across[2][k - own.first[2]],
            lookahead.take(values, rows.count(1) * length * sizeof(Real)));
        values += rows.count(1) * length;
    }
}

template <class Real> Planes PlaneSums<Real>::result(const AxisOrder& order) const {
    Planes planes;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        std::vector<Summary>& across = planes.across[order[axis]];
        across.resize(sweep_.count(axis));
        for (const Part& part : parts_) {
            for (std::size_t i = 0; axis == 0 && i < across.size(); ++i) {
                across[i].add(
                    {part.along_x.sums[i], part.along_x.lowest[i], part.along_x.highest[i]});
            }
            for (std::size_t i = 0; i < part.across[axis].size(); ++i) {
                across[part.first[axis] + i].add(part.across[axis][i]);
            }
        }
    }
    for (const Summary& plane : planes.across[2]) {
        planes.all.add(plane);
    }
    return planes;
}

template class PlaneSums<float>;
template class PlaneSums<double>;

std::shared_ptr<const Planes> planes_of(const Grid& grid, const std::vector<double>& field) {
    return remembered(Measures::planes_in_use(grid, field), [&] {
        const Sweep sweep(grid);
        PlaneSums<double> sums(sweep);
        sweep.run(shared_gauge([&](std::size_t part, const RowRange& rows) {
            sums.add(part, rows, &field.at(grid.index(0, rows.begin[1], rows.begin[2])));
        }));
        return std::make_shared<const Planes>(sums.result());
    });
}

std::shared_ptr<const Planes> planes_of(const Snapshot& snapshot, std::size_t field) {
    const std::vector<double>& values = numbered_field(snapshot, field);
    if (!snapshot.is_unread) {
        return planes_of(snapshot.grid, values);
    }
    return remembered(Measures::planes_in_use(snapshot.grid, values), [&] {
        return sweep_snapshot(snapshot, {.wants_planes = true}).planes.at(field);
    });
}

Planes planes_of_product(const Snapshot& snapshot, std::size_t first, std::size_t second) {
    const SweptSnapshot swept(snapshot);
    const Sweep sweep(swept.grid());
    PlaneSums<double> sums(sweep);
    std::vector<std::vector<double>> products(sweep.parts(), std::vector<double>(sweep.count(0)));
    const auto add = [&](std::size_t part, const PassedRow& row) {
        std::vector<double>& own = products[part];
        std::transform(row.values[0], row.values[0] + own.size(), row.values[1], own.begin(),
                       std::multiplies());
        sums.add(part, {{0, row.j, row.k}, {0, row.j + 1, row.k + 1}}, own.data());
    };
    pass_rows(swept, {first, second}, add, {});
    return sums.result(swept.order());
}

} // namespace phasecheck
