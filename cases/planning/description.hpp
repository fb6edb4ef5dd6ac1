#pragma once

#include "judging/judging.hpp"
#include "phasecheck/solvers/stored_output.hpp"

#include <filesystem>
#include <optional>
#include <string>

namespace phasecheck {

/// What a run description says. Reading one opens none of the run's output.
struct Description {
    std::filesystem::path file;
    TomlTable table; ///< to give the line of a complaint that arises later
    Trial trial;
    OutputSpec output;
    std::string name = {}; ///< the id that the user chose; empty for none
    double order = 2;

    std::filesystem::path folder() const { return file.parent_path(); }
};

/// `tolerance` overrides the file's. Throws an InputError with the file and the line.
Description read_description(const std::filesystem::path& file, std::optional<double> tolerance);

} // namespace phasecheck
