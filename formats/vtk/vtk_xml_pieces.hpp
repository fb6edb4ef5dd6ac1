#pragma once

#include "format.hpp"

namespace phasecheck::readers {

/// The pieces of one snapshot in these files of VTK XML, and in any that they list. `step` chooses
/// among the times of a file that holds several.
Pieces load_xml_pieces(const std::vector<std::string>& files, std::optional<std::size_t> step,
                       const Request& request);

} // namespace phasecheck::readers
