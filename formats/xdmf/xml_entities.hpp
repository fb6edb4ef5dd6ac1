#pragma once

#include <string>

namespace phasecheck::readers {

/// Replaces the entities that the DOCTYPE defines, such as `&dims;`, which pugixml leaves as they
/// are. Lines keep their numbers. Throws an InputError at `file` for one that names another file.
std::string with_entities_replaced(std::string xml, const std::string& file);

} // namespace phasecheck::readers
