#pragma once

#include "pieces/mesh.hpp"
#include "tecplot/tecplot_header.hpp"

namespace phasecheck::readers {

/// The headers of a Tecplot file.
struct TecplotFile {
    std::string name;
    std::vector<std::string> variables = {};
    std::vector<TecplotZone> zones = {};
};

/// All variables of a zone, shared ones too, with the values of those to `keep`. A passive one has
/// none. Its elements go to `cells`, unless that is null. Leaves `input` at the end of the zone.
std::vector<Array> read_tecplot_zone(InputFile& input, const TecplotFile& file,
                                     const TecplotZone& zone, const std::vector<bool>& keep,
                                     Mesh* cells);

} // namespace phasecheck::readers
