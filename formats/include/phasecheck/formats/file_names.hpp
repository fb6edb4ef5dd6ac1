#pragma once

#include "phasecheck/formats/number.hpp"

#include <filesystem>
#include <string>
#include <vector>

namespace phasecheck::readers {

/// The files that a path or a glob stands for, sorted, and spelt as the pattern is: relative to
/// `folder` or absolute. A part of the pattern that exists as it is written is not a glob.
std::vector<std::string> matching_files(const std::filesystem::path& folder,
                                        const std::string& pattern);

/// The same, but throws an InputError if there are none.
std::vector<std::string> required_files(const std::filesystem::path& folder,
                                        const std::string& pattern);

/// The step or time in each of those names: the one number in which they differ. Empty if there is
/// no such number, or more than one.
std::vector<Number> numbers_in_names(const std::vector<std::string>& names,
                                     const std::string& pattern);

} // namespace phasecheck::readers
