#pragma once

#include "phasecheck/reports/report.hpp"

#include <filesystem>
#include <string>
#include <string_view>

namespace phasecheck {

/// Writes the whole file or leaves the old one untouched. Throws an InputError with the cause.
void write_atomically(const std::filesystem::path& file, std::string_view content);

/// Strict JSON. Finite numbers read back exactly.
std::string to_json(const Report& report);

/// Reads a `report.json`. Throws an InputError if it is damaged or from a newer schema.
Report read_report(const std::filesystem::path& file);

/// Writes `report.json` first, then all of its renderings, into this folder.
void write_report(const Report& report, const std::filesystem::path& folder);

/// Writes only the renderings: `report.md`, `report.html`, `summary.md`, `junit.xml`, `plots/` and
/// `tables/`. Plots and tables that an earlier call wrote there are removed; other files stay.
void render_report(const Report& report, const std::filesystem::path& folder);

/// Text as it reads back from a report: each byte that is not UTF-8 has become U+FFFD.
std::string as_stored(std::string_view text);

/// The published JSON schema of `report.json`.
std::string_view report_schema();

} // namespace phasecheck
