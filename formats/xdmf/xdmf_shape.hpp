#pragma once

#include "pieces/parts.hpp"
#include "pieces/tally.hpp"
#include "xdmf/data_item.hpp"

namespace phasecheck::readers {

/// The Topology and the Geometry of a Grid. Their sizes are known before they are read.
class XdmfShape {
public:
    explicit XdmfShape(const XdmfNode& grid);

    std::size_t points() const { return points_; }
    std::size_t cells() const { return cells_; }

    /// How many coordinates each point is given.
    std::size_t dimensions() const { return dimensions_; }

    void count(Tally& tally) const;

    /// With no arrays yet.
    GridPart read() const;

private:
    void take_structure(const std::string& kind);
    void take_cells(const std::string& kind);
    void take_geometry();
    Grid read_axes() const;
    std::vector<double> read_points() const;
    void read_cells(Mesh& mesh) const;

    XdmfNode topology_;
    XdmfNode geometry_;
    std::string layout_; ///< the GeometryType, in lower case
    std::vector<DataItem> coordinates_;
    std::optional<DataItem> connectivity_;
    std::optional<Counts> counts_; ///< of a structured grid
    int cell_type_ = 0;            ///< VTK's number; 0 if they are mixed
    std::size_t corners_ = 0;
    std::size_t points_ = 0;
    std::size_t cells_ = 0;
    std::size_t dimensions_ = 3;
};

} // namespace phasecheck::readers
