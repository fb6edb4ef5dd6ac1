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
    Run(const Problem& problem, const WagnerOptions& options, KernelFactory make_kernel);

    /// Goes on to the step nearest this time. Returns false if it is already there, or past it.
    bool advance_to(double time, const SolveContext& context);

    Snapshot snapshot(const SolveContext& context) const;
    SolveRecord record() const;

private:
    void advance_to_step(std::int64_t goal, const SolveContext& context);
    void set_filter();
    void update(const SolveContext& context);
    Fields healthy_fields(const SolveContext& context) const;
    std::optional<std::size_t> sick_site(const Fields& fields) const;
    std::string divergence_message(const Fields& fields, std::size_t site) const;
    double position(std::size_t x) const;
    double time() const { return static_cast<double>(step_) * units_.time_step; }

    const Problem& problem_;
    WagnerOptions options_;
    KernelFactory make_kernel_;
    LatticeUnits units_;
    Fluid fluid_; ///< in lattice units
    Model model_;
    std::unique_ptr<Kernel> kernel_;
    std::optional<FrontAids> aids_;
    std::int64_t aids_period_;
    std::int64_t next_update_;
    std::int64_t step_ = 0;
    std::int64_t healthy_step_ = 0; ///< when the fields were last inspected
    double fastest_flow_ = 0;       ///< at that time
    double filter_strength_ = 0;
};

} // namespace phasecheck::wagner
