#pragma once

#include "pieces/mesh.hpp"
#include "vtk/legacy_values.hpp"

#include <map>

namespace phasecheck::readers {

/// The keywords of a legacy VTK file that give its points and cells.
class LegacyGeometry {
public:
    /// Reads DATASET and its kind.
    LegacyGeometry(InputFile& input, LegacyValues& values);

    /// Reads what follows a keyword, given in lower case. False if it is not one of these.
    bool read(const std::string& keyword);

    /// Reads the count after POINT_DATA or CELL_DATA, which must fit.
    std::size_t read_tuples(bool on_points);

    Pieces pieces(GridArrays arrays, const Request& request);

private:
    bool is_mesh() const { return kind_ == "unstructured_grid" || kind_ == "polydata"; }
    bool read_structure(const std::string& keyword);
    bool read_topology(const std::string& keyword);
    void read_cells(Mesh& cells);
    void add_poly_cells();
    std::size_t size() const;
    void require_count(std::string_view what, std::size_t stated, std::size_t needed) const;

    InputFile& input_;
    LegacyValues& values_;
    std::string kind_;
    Counts counts_ = {};
    std::vector<double> first_ = {0, 0, 0};
    std::vector<double> origin_ = {0, 0, 0};
    std::vector<double> spacing_ = {1, 1, 1};
    std::vector<double> direction_ = {1, 0, 0, 0, 1, 0, 0, 0, 1};
    Grid grid_;
    Mesh mesh_;
    std::map<int, Mesh> poly_cells_; ///< by their place in the order of CELL_DATA
    std::size_t points_ = 0;
    std::size_t cells_ = 0;
    bool has_arrays_ = false;
};

} // namespace phasecheck::readers
