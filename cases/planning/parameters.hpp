#pragma once

#include "judging/case.hpp"
#include "phasecheck/reference/condition.hpp"

#include <string>
#include <vector>

namespace phasecheck {

// How a run is named and recorded.

/// The parameters that every run has, the stress and the options among them.
NamedValues parameters_of(const Situation& situation, double resolution);

/// The stress that `parameters_of` recorded.
Stress stress_in(const NamedValues& parameters);

/// The end of an id: "-dynamic-radius=6", for whatever departs from the usual.
std::string unusual_parts(const Stress& stress, const std::map<std::string, double>& options);

/// The arguments after `phasecheck` that repeat a request.
std::vector<std::string> arguments_of(const Request& request);

/// Text that changes with the fluid.
std::string fingerprint_of(const Fluid& fluid);

/// `id`, or `id` with a number after it if it is in `taken`.
std::string unused_id(const std::string& id, const std::function<bool(const std::string&)>& taken);

/// Throws an InputError if an option is not one of `specs`, or is out of its range.
void validate_options(const std::map<std::string, double>& options,
                      const std::vector<OptionSpec>& specs);

} // namespace phasecheck
