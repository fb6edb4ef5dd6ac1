#include "meshes/neighbours.hpp"

#include "phasecheck/formats/limits.hpp"

#include <fmt/format.h>

#include <numeric>

namespace phasecheck::readers {

Neighbours::Neighbours(const Cells& cells)
    : cells_(cells), original_(cells.mesh().points.size() / 3),
      first_touching_(original_.size() + 2),
      is_found_(std::max(original_.size(), cells.all().size())) {
    find_originals();
    for (const Cells::Cell& cell : cells.all()) {
        for (const std::size_t node : cells.nodes(cell)) {
            ++first_touching_[original_[node] + 2];
        }
    }
    if (std::ranges::max(first_touching_) > limits::cells_at_a_point) {
        reject_at(cells.mesh().place, fmt::format("more cells meet at a point than the limit of {}",
                                                  limits::cells_at_a_point));
    }
    std::partial_sum(first_touching_.begin(), first_touching_.end(), first_touching_.begin());
    touching_.resize(first_touching_.back());
    for (std::uint32_t index = 0; index < cells.all().size(); ++index) {
        for (const std::size_t node : cells.nodes(cells.all()[index])) {
            touching_[first_touching_[original_[node] + 1]++] = index;
        }
    }
}

void Neighbours::find_originals() {
    std::iota(original_.begin(), original_.end(), 0);
    std::vector<bool> used(original_.size());
    std::size_t uses = 0;
    for (const Cells::Cell& cell : cells_.all()) {
        for (const std::size_t node : cells_.nodes(cell)) {
            used[node] = true;
        }
        uses += cell.count;
    }
    // Sorted along each axis in turn, points stay in one group while they coincide.
    std::vector<std::uint32_t> order;
    std::ranges::copy_if(original_, std::back_inserter(order),
                         [&](std::size_t node) { return used[node]; });
    cells_are_apart_ = 2 * order.size() > uses + uses / 2;
    const double tolerance = point_tolerance(cells_.box());
    using Iterator = std::vector<std::uint32_t>::iterator;
    std::vector<std::pair<Iterator, Iterator>> groups = {{order.begin(), order.end()}};
    for (const std::size_t axis : cells_.axes()) {
        const auto coordinate = [&](std::size_t node) { return cells_.point(node)[axis]; };
        std::vector<std::pair<Iterator, Iterator>> finer;
        for (const auto& [begin, end] : groups) {
            std::ranges::sort(begin, end, {}, coordinate);
            for (auto first = begin, next = begin; first != end; first = next) {
                do {
                    ++next;
                } while (next != end && coordinate(*next) - coordinate(next[-1]) <= tolerance);
                if (next - first > 1) {
                    finer.emplace_back(first, next);
                }
            }
        }
        groups = std::move(finer);
    }
    for (const auto& [begin, end] : groups) {
        const std::uint32_t first = *std::min_element(begin, end);
        std::for_each(begin, end, [&](std::size_t node) { original_[node] = first; });
    }
}

std::span<const std::uint32_t> Neighbours::cells_at(std::size_t node) const {
    const std::size_t first = first_touching_[original_[node]];
    return std::span(touching_).subspan(first, first_touching_[original_[node] + 1] - first);
}

template <class Around>
const std::vector<std::uint32_t>& Neighbours::gather(std::size_t site, std::size_t wanted,
                                                     const Around& around) {
    found_.clear();
    is_found_[site] = true;
    const auto add = [&](std::uint32_t other) {
        if (!is_found_[other]) {
            is_found_[other] = true;
            found_.push_back(other);
        }
    };
    around(site, add);
    const std::size_t nearest = found_.size();
    for (std::size_t i = 0; nearest < wanted && i < nearest; ++i) {
        around(found_[i], add);
    }
    is_found_[site] = false;
    std::ranges::for_each(found_, [&](std::size_t other) { is_found_[other] = false; });
    return found_;
}

const std::vector<std::uint32_t>& Neighbours::of_point(std::size_t node, std::size_t wanted) {
    return gather(node, wanted, [&](std::size_t centre, const auto& add) {
        for (const std::size_t cell : cells_at(centre)) {
            for (const std::size_t other : cells_.nodes(cells_.all()[cell])) {
                add(original_[other]);
            }
        }
    });
}

const std::vector<std::uint32_t>& Neighbours::of_cell(std::size_t cell, std::size_t wanted) {
    return gather(cell, wanted, [&](std::size_t centre, const auto& add) {
        for (const std::size_t node : cells_.nodes(cells_.all()[centre])) {
            std::ranges::for_each(cells_at(node), add);
        }
    });
}

} // namespace phasecheck::readers
