#pragma once

#include "xdmf/xdmf_node.hpp"

namespace phasecheck::readers {

/// Whether an Attribute lies on the points or the cells, and not on faces or on the whole grid.
bool is_xdmf_field(const XdmfNode& attribute);

/// The snapshot that these uniform Grids make.
Pieces read_xdmf_grids(const std::vector<XdmfNode>& grids, const Request& request);

} // namespace phasecheck::readers
