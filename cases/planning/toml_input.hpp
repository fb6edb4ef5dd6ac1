#pragma once

#include "phasecheck/cases/request.hpp"
#include "phasecheck/formats/at_key.hpp"
#include "phasecheck/reference/errors.hpp"

#include <string>

namespace phasecheck {

// What suites and run descriptions share.

/// Refuses a file whose `format_version` is newer than this program's.
void check_format_version(const TomlTable& file);

/// The keys `tolerance` and `tolerances`, for these checks.
Tolerances read_tolerances(const TomlTable& table, const std::vector<std::string>& checks);

/// The text of `known_failure`, which must give a reason if it is there at all.
std::string read_known_failure(const TomlTable& table);

/// A number above zero, if the key is there.
std::optional<double> positive_number(const TomlTable& table, const std::string& key);

} // namespace phasecheck
