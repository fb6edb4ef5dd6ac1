// The kinds of VTK XML file: grids, and those that list others.

#pragma once

#include "format.hpp"
#include "vtk/vtk_xml_file.hpp"

namespace phasecheck::readers {

bool is_grid(std::string_view type);

/// Throws an InputError for any other kind.
void require_supported(const VtkXmlFile& file);

/// The file that an entry of a list names; empty if it is no entry.
std::string_view listed_name(pugi::xml_node node);

/// Where that name leads. Throws an InputError if there is no such file.
std::string listed_file(const VtkXmlFile& file, pugi::xml_node node, std::string_view name);

/// `depth` counts the files that led there, and this one.
InputFile open_listed(const std::string& name, std::size_t depth, const Request& request);

/// The times of a file that holds several, each of whose arrays lists its own as `TimeStep`.
std::vector<Time> time_values(const VtkXmlFile& file);

} // namespace phasecheck::readers
