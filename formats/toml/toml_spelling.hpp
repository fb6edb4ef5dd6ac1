#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <string_view>

namespace phasecheck::readers {

struct StrictToml {
    std::string text;
    /// Lines on which `0,5` was taken for a number, though it could also be meant as a list.
    std::set<std::size_t> decimal_commas;
};

/// Respells TOML as people type it (`1.0D-03`, `.5`, `True`, curly quotes) the way that the
/// standard demands, line for line. Throws an InputError for what is ambiguous or nested too
/// deeply.
StrictToml to_strict_toml(std::string_view text, const std::string& source_name);

} // namespace phasecheck::readers
