#pragma once

// Programs written for version 0.1 expect the bounds and the names here too.
#include "phasecheck/base/bounds.hpp"
#include "phasecheck/base/input_error.hpp"
#include "phasecheck/base/names.hpp"

#include <stdexcept>

namespace phasecheck {

/// The physical problem has no solution of the kind asked for. The message says why.
class NoSolution : public InputError {
public:
    using InputError::InputError;
};

/// A numerical routine missed its tolerance within its budget.
class NumericalError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

} // namespace phasecheck
