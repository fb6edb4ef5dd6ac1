#pragma once

#include "command_line/command.hpp"

#include "phasecheck/reports/report.hpp"

#include <string>

namespace phasecheck {

/// This build, this machine and this command, now.
Provenance provenance_of(const Invocation& invocation, const std::string& solver, int jobs);

/// Adds another machine's processor to `provenance.cpu`, unless it stands there already.
void add_processor(Provenance& provenance, const std::string& cpu);

/// A digest of the running program's file and of the shared libraries that are not the system's.
/// A solver that is linked in changes it, whether or not the solver has a fingerprint of its own.
std::string program_identity();

} // namespace phasecheck
