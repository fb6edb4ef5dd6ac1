#pragma once

#include "meshes/cells.hpp"

namespace phasecheck::readers {

/// Which points and cells of a mesh touch. Copies of a point count as one.
class Neighbours {
public:
    /// It refers to the cells, which must outlive it.
    explicit Neighbours(const Cells& cells);

    /// The first of the copies of a point that belong to a cell; else the point itself.
    std::size_t original(std::size_t node) const { return original_[node]; }

    /// Whether nearly every cell has points of its own, as a discontinuous method writes them.
    bool cells_are_apart() const { return cells_are_apart_; }

    /// The originals that share a cell with this one, and theirs too if they are fewer than
    /// `wanted`. The list is valid until the next call.
    const std::vector<std::uint32_t>& of_point(std::size_t node, std::size_t wanted);

    /// The same for the cells that share a point with a cell, as places in `Cells::all`.
    const std::vector<std::uint32_t>& of_cell(std::size_t cell, std::size_t wanted);

private:
    void find_originals();
    std::span<const std::uint32_t> cells_at(std::size_t node) const;
    template <class Around>
    const std::vector<std::uint32_t>& gather(std::size_t site, std::size_t wanted,
                                             const Around& around);

    const Cells& cells_;
    std::vector<std::uint32_t> original_;
    bool cells_are_apart_ = false;
    std::vector<std::size_t> first_touching_;
    std::vector<std::uint32_t> touching_;
    std::vector<std::uint32_t> found_;
    std::vector<bool> is_found_;
};

} // namespace phasecheck::readers
