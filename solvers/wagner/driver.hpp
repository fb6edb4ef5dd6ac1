#pragma once

#include "phasecheck/solvers/wagner.hpp"
#include "wagner/kernel.hpp"

namespace phasecheck::wagner {

/// The built-in solver around another kernel for one-dimensional problems, such as a `PlainD1Q3`
/// with other physics.
std::shared_ptr<const Solver> make_solver(const WagnerOptions& options, KernelFactory flat_kernel);

} // namespace phasecheck::wagner
