#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace phasecheck {

/// Sixteen hexadecimal digits that stand for these texts, the same on every machine. It notices
/// accidents, such as a changed input or a damaged file; it is no defence against forgery.
std::string digest(const std::vector<std::string_view>& parts);

} // namespace phasecheck
