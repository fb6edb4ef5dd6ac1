#pragma once

#include "wagner/kernel.hpp"

#include <cstdint>
#include <vector>

namespace phasecheck::wagner {

// The fast kernels, in the widest instruction set that this CPU has. A grid that is too short to
// fill the vectors gets the plain kernel.

std::unique_ptr<Kernel> make_vector_d1q3(const Model& model);

/// Uses up to this many threads on a large grid. The result does not depend on their number.
std::unique_ptr<Kernel> make_vector_d2q9(const Model& model, int threads);

/// The Highway targets that were compiled and that this CPU has, widest first.
std::vector<std::int64_t> vector_targets();

/// The same kernels for one of those targets.
std::unique_ptr<Kernel> make_d1q3_for(std::int64_t target, const Model& model);
std::unique_ptr<Kernel> make_d2q9_for(std::int64_t target, const Model& model, int threads);

} // namespace phasecheck::wagner
