#pragma once

#include "meshes/cells.hpp"

#include <functional>

namespace phasecheck::readers {

/// Integrals over a mesh's true cells, and over a grid that samples it.
class Totals {
public:
    Totals(const Cells& cells, const Grid& grid, bool of_cells);

    /// Changes `fine` until its integral is that of the mesh's values, mostly where `crude` differs
    /// from it. Does nothing if the cells overlap, have a ragged edge, or are of too high an order.
    void keep(const std::function<double(std::size_t)>& value_of_row,
              const std::vector<double>& crude, std::vector<double>& fine) const;

private:
    std::vector<double> row_weights_; ///< empty if no integral is kept
    std::vector<double> node_weights_;
};

} // namespace phasecheck::readers
