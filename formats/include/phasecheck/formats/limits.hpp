#pragma once

#include <cstddef>

/// What the readers refuse, before allocating for it. docs/formats.md lists the same figures.
namespace phasecheck::readers::limits {

constexpr std::size_t mebibyte = std::size_t{1} << 20U;

constexpr std::size_t toml_bytes = mebibyte;
constexpr std::size_t line_bytes = 256 * mebibyte;
constexpr std::size_t row_bytes = 16 * mebibyte;
constexpr std::size_t xml_bytes = 2048 * mebibyte;
constexpr std::size_t xml_elements = 4'000'000;
constexpr std::size_t nesting = 32;    ///< of TOML tables and arrays, and of XML blocks
constexpr std::size_t index_depth = 4; ///< files that name files that name files

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
// A fuzzer is to spend its time on parsing, not on filling large grids.
constexpr std::size_t points = std::size_t{1} << 16U;
#else
constexpr std::size_t points = std::size_t{1} << 27U; ///< in one snapshot: 512³
#endif
constexpr std::size_t values = 4 * points; ///< read from one snapshot
constexpr std::size_t arrays = 1024;       ///< or columns, or components of one array
constexpr std::size_t pieces = 65536;      ///< of one snapshot
constexpr std::size_t cells_at_a_point = 1024;
constexpr std::size_t snapshots = 1'000'000;
constexpr std::size_t title_lines = 1000;

} // namespace phasecheck::readers::limits
