#pragma once

namespace phasecheck {

// Defined in a file that the build generates.
const char* build_version();
const char* build_commit(); ///< "unknown" for a build outside a git checkout
const char* build_compiler();
const char* build_type();

} // namespace phasecheck
