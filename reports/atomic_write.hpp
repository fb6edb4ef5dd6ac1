#pragma once

#include <filesystem>
#include <string_view>

namespace phasecheck::reports {

/// As `write_atomically`, without waiting for the disk: for files that can be made again.
void replace_file(const std::filesystem::path& file, std::string_view content);

/// Creates the folder and its parents. Throws an InputError with the cause.
void make_folder(const std::filesystem::path& folder);

} // namespace phasecheck::reports
