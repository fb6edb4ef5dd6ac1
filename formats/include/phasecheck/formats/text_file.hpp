#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

namespace phasecheck {

/// The whole of a user's text file, in whatever way it was saved, as UTF-8 with every line ended
/// by LF. Throws an InputError if it is unreadable or has more than `most_bytes`.
std::string read_text_file(const std::filesystem::path& file, std::size_t most_bytes);

} // namespace phasecheck
