#pragma once

#include "phasecheck/solvers/solver.hpp"

#include <memory>

namespace phasecheck {

enum class WagnerLattice {
    automatic, ///< D1Q3 for one-dimensional problems, D2Q9 otherwise
    d2q9,      ///< D2Q9 for flat problems too
};

struct WagnerOptions {
    WagnerLattice lattice = WagnerLattice::automatic;
    bool filter = true;        ///< the sixth-order filter against the checkerboard instability
    bool bulk_damping = true;  ///< the paper's τ = 1 away from fronts, where a problem allows it
    bool plain_kernel = false; ///< the readable scalar kernels in place of the vector ones
};

/// Wagner's free-energy lattice Boltzmann method. It picks its lattice parameters by itself.
std::shared_ptr<const Solver> make_wagner_solver(const WagnerOptions& options = {});

} // namespace phasecheck
