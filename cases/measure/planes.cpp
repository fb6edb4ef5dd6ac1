#include "measure/planes.hpp"

#include "measure/measures.hpp"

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

Sweep::Gauge PlaneSums::gauge(const std::vector<double>& field) {
    return shared_gauge([this, &field](std::size_t part, const RowRange& rows) {
        const std::size_t plane = sweep_.count(0) * sweep_.count(1);
        add(part, rows, &field[sweep_.count(0) * rows.begin[1] + plane * rows.begin[2]], plane);
    });
}

void PlaneSums::add(std::size_t part, const RowRange& rows, const double* values,
                    std::size_t plane) {
    const std::size_t length = sweep_.count(0);
    Part& own = parts_[part];
    if (own.room.empty()) {
        const std::size_t pitch = (length + 7) / 8 * 8;
        double* const start = aligned_room(own.room, 3 * pitch);
        own.along_x = {start, start + pitch, start + 2 * pitch};
        std::fill_n(own.along_x.lowest, length, Summary().lowest);
        std::fill_n(own.along_x.highest, length, Summary().highest);
        own.first = rows.begin;
    }
    for (const std::size_t axis : {1, 2}) {
        own.across[axis].resize(
            std::max(own.across[axis].size(), rows.end[axis] - own.first[axis]));
    }
    std::size_t j = 0;
    std::size_t k = 0;
    for (std::size_t left = rows.rows(); left > 0;) {
        std::array<const double*, 2> pair = {};
        std::array<Summary*, 2> across_y = {};
        std::array<Summary*, 2> across_z = {};
        const std::size_t count = std::min<std::size_t>(left, 2);
        for (std::size_t row = 0; row < count; ++row) {
            pair[row] = values + j * length + k * plane;
            across_y[row] = &own.across[1][rows.begin[1] + j - own.first[1]];
            across_z[row] = &own.across[2][rows.begin[2] + k - own.first[2]];
            if (++j == rows.count(1)) {
                j = 0;
                ++k;
            }
        }
        const std::array<Summary, 2> summaries = summarise_rows(pair, length, own.along_x);
        for (std::size_t row = 0; row < count; ++row) {
            across_y[row]->add(summaries[row]);
            across_z[row]->add(summaries[row]);
        }
        left -= count;
    }
}

Planes PlaneSums::result() const {
    Planes planes;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        planes.across[axis].resize(sweep_.count(axis));
    }
    const std::size_t length = sweep_.count(0);
    for (const Part& part : parts_) {
        for (std::size_t i = 0; i < length; ++i) {
            planes.across[0][i].add(
                {part.along_x.sums[i], part.along_x.lowest[i], part.along_x.highest[i]});
        }
        for (const std::size_t axis : {1, 2}) {
            for (std::size_t i = 0; i < part.across[axis].size(); ++i) {
                planes.across[axis][part.first[axis] + i].add(part.across[axis][i]);
            }
        }
    }
    for (const Summary& plane : planes.across[2]) {
        planes.all.add(plane);
    }
    return planes;
}

std::shared_ptr<const Planes> planes_of(const Grid& grid, const std::vector<double>& field) {
    std::shared_ptr<const Planes> unshared;
    std::shared_ptr<const Planes>* known = Measures::planes_in_use(grid, field);
    std::shared_ptr<const Planes>& planes = known != nullptr ? *known : unshared;
    if (!planes) {
        const Sweep sweep(grid);
        PlaneSums sums(sweep);
        sweep.run({sums.gauge(field)});
        planes = std::make_shared<const Planes>(sums.result());
    }
    return planes;
}

} // namespace phasecheck
