#include "stored/tiling.hpp"

#include <algorithm>

namespace phasecheck::readers {

std::optional<Overlaps> overlaps_in_tiling(const std::vector<PointRange>& ranges,
                                           const Counts& points) {
    // The faces of all ranges cut the grid into cells, each wholly in a range or wholly outside.
    std::array<std::vector<std::size_t>, 3> faces;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        std::set<std::size_t> own = {0, points[axis]};
        for (const PointRange& range : ranges) {
            own.insert({range.begin[axis], range.end[axis]});
        }
        faces[axis].assign(own.begin(), own.end());
    }
    const auto cell = [&](const Counts& point, std::size_t axis) {
        return static_cast<std::size_t>(std::ranges::lower_bound(faces[axis], point[axis]) -
                                        faces[axis].begin());
    };
    const Counts cells = {cell(points, 0), cell(points, 1), cell(points, 2)};
    const std::size_t none = ranges.size();
    std::vector<std::size_t> holders(cells[0] * cells[1] * cells[2], none);
    Overlaps overlaps;
    for (std::size_t r = 0; r < ranges.size(); ++r) {
        const PointRange& range = ranges[r];
        for (std::size_t k = cell(range.begin, 2); k < cell(range.end, 2); ++k) {
            for (std::size_t j = cell(range.begin, 1); j < cell(range.end, 1); ++j) {
                for (std::size_t i = cell(range.begin, 0); i < cell(range.end, 0); ++i) {
                    std::size_t& holder = holders[i + cells[0] * (j + cells[1] * k)];
                    if (holder == none) {
                        holder = r;
                    } else {
                        overlaps.emplace(holder, r);
                    }
                }
            }
        }
    }
    return std::ranges::count(holders, none) == 0 ? std::optional(std::move(overlaps))
                                                  : std::nullopt;
}

} // namespace phasecheck::readers
