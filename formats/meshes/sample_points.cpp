#include "meshes/sample_points.hpp"

#include "phasecheck/formats/limits.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

namespace phasecheck::readers {
namespace {

double quantile(std::vector<double> values, double share) {
    const auto at = values.begin() + std::lround(share * static_cast<double>(values.size() - 1));
    std::ranges::nth_element(values, at);
    return *at;
}

/// Finds for each node of a grid the simplex that it lies deepest in.
class Locator {
public:
    Locator(const Cells& cells, const Grid& grid)
        : cells_(cells), grid_(grid), locations_(grid.size()),
          depths_(grid.size(), -std::numeric_limits<float>::infinity()) {}

    /// Tries each cell on the nodes within `margin` of its own size from it.
    void search(double margin) {
        for (std::uint32_t index = 0; index < cells_.all().size(); ++index) {
            const Cells::Cell& cell = cells_.all()[index];
            find_open_nodes(cells_.box_of(cell), margin);
            for (std::uint32_t part = 0; part < cell.shape->simplices.size() && !open_.empty();
                 ++part) {
                try_simplex(cells_.simplex(cell, part), {index, part});
            }
        }
    }

    /// The first node that lies farther outside than this share of a simplex.
    std::optional<std::size_t> first_outside(float inner, float at_the_edge) const {
        for (std::size_t node = 0; node < depths_.size(); ++node) {
            if (depths_[node] < -inner && (depths_[node] < -at_the_edge || !is_at_edge(node))) {
                return node;
            }
        }
        return std::nullopt;
    }

    std::vector<Location> take() { return std::move(locations_); }

    static constexpr float touching = 1e-6F;

private:
    bool is_at_edge(std::size_t node) const {
        const Counts at = {node % grid_.count(0), node / grid_.count(0) % grid_.count(1),
                           node / grid_.count(0) / grid_.count(1)};
        return std::ranges::any_of(cells_.axes(), [&](std::size_t axis) {
            return at[axis] == 0 || at[axis] + 1 == grid_.count(axis);
        });
    }

    void find_open_nodes(const Box& box, double margin) {
        Counts begin = {};
        Counts end = {1, 1, 1};
        for (const std::size_t axis : cells_.axes()) {
            const std::vector<double>& x = grid_.axes[axis];
            const double slack = margin * box.length(axis) + point_tolerance(cells_.box());
            begin[axis] = std::ranges::lower_bound(x, box.low[axis] - slack) - x.begin();
            end[axis] = std::ranges::upper_bound(x, box.high[axis] + slack) - x.begin();
        }
        open_.clear();
        for (std::size_t k = begin[2]; k < end[2]; ++k) {
            for (std::size_t j = begin[1]; j < end[1]; ++j) {
                for (std::size_t i = begin[0]; i < end[0]; ++i) {
                    if (const std::size_t node = grid_.index(i, j, k); depths_[node] < -touching) {
                        open_.push_back(
                            {node, {grid_.axes[0][i], grid_.axes[1][j], grid_.axes[2][k]}});
                    }
                }
            }
        }
    }

    void try_simplex(const Simplex& simplex, Location location) {
        std::erase_if(open_, [&](const Node& node) {
            const std::array<double, 4> weights = simplex.weights_at(node.position);
            const double depth =
                *std::min_element(weights.begin(), weights.begin() + std::ssize(cells_.axes()) + 1);
            if (simplex.volume() > 0 && depth > -10 && depth > depths_[node.index]) {
                depths_[node.index] = static_cast<float>(depth);
                locations_[node.index] = location;
            }
            return depths_[node.index] >= -touching;
        });
    }

    struct Node {
        std::size_t index = 0;
        Point position = {};
    };

    const Cells& cells_;
    const Grid& grid_;
    std::vector<Location> locations_;
    std::vector<float> depths_; ///< the least barycentric coordinate
    std::vector<Node> open_;
};

} // namespace

Point fine_spacing(const Cells& cells) {
    const auto dimensions = static_cast<double>(cells.axes().size());
    const auto box_volume = [](const Cells::Cell& cell) { return cell.volume / cell.shape->boxes; };
    std::vector<double> volumes(cells.all().size());
    std::ranges::transform(cells.all(), volumes.begin(), box_volume);
    // This takes in all cells of an irregular mesh, but only the finest level of a refined one.
    const double largest = std::pow(1.75, dimensions) * quantile(volumes, 0.1);
    double count = 0;
    double volume = 0;
    Point lengths = {};
    for (const Cells::Cell& cell : cells.all()) {
        if (box_volume(cell) <= largest) {
            const Box box = cells.box_of(cell);
            count += 1;
            volume += box_volume(cell);
            for (const std::size_t axis : cells.axes()) {
                lengths[axis] += box.length(axis);
            }
        }
    }
    double product = 1;
    for (const std::size_t axis : cells.axes()) {
        product *= lengths[axis];
    }
    const double factor = std::pow(volume / count / product, 1 / dimensions);
    return {factor * lengths[0], factor * lengths[1], factor * lengths[2]};
}

Grid covering_grid(const Cells& cells, Point spacing, bool exact) {
    const Box& box = cells.box();
    const auto count_along = [&](std::size_t axis) {
        return std::clamp(std::round(box.length(axis) / spacing[axis]), 1.0, 1e15);
    };
    const auto size = [&] {
        double product = 1;
        std::ranges::for_each(cells.axes(),
                              [&](std::size_t axis) { product *= count_along(axis); });
        return product;
    };
    const auto count = static_cast<double>(cells.all().size());
    const double most = std::min(std::max(8 * count, std::min(256 * count, 0x1p24)),
                                 static_cast<double>(limits::points));
    while (!exact && size() > most) {
        std::ranges::for_each(spacing, [](double& each) { each = std::max(1.05 * each, 1e-100); });
    }
    std::vector<std::size_t> counts = {1, 1, 1};
    for (const std::size_t axis : cells.axes()) {
        counts[axis] = static_cast<std::size_t>(count_along(axis));
    }
    checked_size(counts, cells.mesh().place);
    Grid grid;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const double step = box.length(axis) / static_cast<double>(counts[axis]);
        grid.axes.at(axis) = evenly_spaced(counts[axis], box.low[axis] + step / 2, step);
    }
    return grid;
}

Point position_in(const Grid& grid, std::size_t node) {
    return {grid.axes[0][node % grid.count(0)], grid.axes[1][node / grid.count(0) % grid.count(1)],
            grid.axes[2][node / grid.count(0) / grid.count(1)]};
}

std::vector<Location> locate(const Cells& cells, const Grid& grid) {
    Locator locator(cells, grid);
    locator.search(0);
    if (locator.first_outside(Locator::touching, Locator::touching)) {
        locator.search(0.5);
    }
    // Cells of different sizes leave slivers between them, and an edge may be ragged.
    if (const auto node = locator.first_outside(0.05F, 1)) {
        reject_at(cells.mesh().place,
                  fmt::format("the mesh has no cell at ({:.6g}), and must fill a box: a piece is "
                              "missing, or the domain has another shape or has changed",
                              fmt::join(position_in(grid, *node), ", ")));
    }
    return locator.take();
}

} // namespace phasecheck::readers
