#pragma once

#include "phasecheck/solvers/wagner.hpp"
#include "wagner/front_aids.hpp"
#include "wagner/kernel.hpp"
#include "wagner/lattice_units.hpp"

#include <cstdint>
#include <optional>

namespace phasecheck::wagner {

/// One valid problem on its way through a kernel. Times and snapshots are in the problem's units.
class Run {
public:
    Run(const Problem& problem, const WagnerOptions& options, const KernelFactory& make_kernel);

    /// Goes on to the step nearest this time. Returns false if it is already there, or past it.
    bool advance_to(double time, const SolveContext& context);

    Snapshot snapshot() const;
    SolveRecord record() const;

private:
    void look_after();
    void require_healthy(const Fields& fields) const;
    double position(std::size_t x) const;
    double time() const { return static_cast<double>(step_) * units_.time_step; }

    const Problem& problem_;
    WagnerOptions options_;
    LatticeUnits units_;
    Fluid fluid_; ///< in lattice units
    Model model_;
    std::unique_ptr<Kernel> kernel_;
    std::optional<FrontAids> aids_;
    std::int64_t care_period_;
    std::int64_t step_ = 0;
};

} // namespace phasecheck::wagner
