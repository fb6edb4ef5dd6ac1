#pragma once

#include "judging/case.hpp"
#include "phasecheck/reference/condition.hpp"

#include <string>
#include <vector>

namespace phasecheck {

// How a run is named and recorded.

/// What a report records of a run: its model's condition, its resolution and its options.
NamedValues parameters_of(const Situation& situation, double resolution);

/// A part of an id: "-radius=6" for each number.
std::string named_parts(const std::map<std::string, double>& numbers);

/// The arguments after `phasecheck` that repeat a request.
std::vector<std::string> arguments_of(const Request& request);

/// Text that changes with the fluid.
std::string fingerprint_of(const Fluid& fluid);
std::string fingerprint_of(const FluidPair& fluids);

/// `id`, or `id` with a number after it if it is in `taken`.
std::string unused_id(const std::string& id, const std::function<bool(const std::string&)>& taken);

/// Throws an InputError if an option is not one of `specs`, or is out of its range.
void validate_options(const std::map<std::string, double>& options,
                      const std::vector<OptionSpec>& specs);

} // namespace phasecheck
