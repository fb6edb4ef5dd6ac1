#pragma once

#include "case.hpp"

#include <optional>
#include <string>
#include <vector>

namespace phasecheck {

/// What is asked of every snapshot of every case, before a judge sees it.
class Screen {
public:
    explicit Screen(const Fluid& fluid) : fluid_(fluid) {}

    /// Throws a SolverError unless time advances, the fields fill an ascending grid, all values are
    /// finite, and the densities are positive.
    void admit(const Snapshot& snapshot);

    std::size_t count() const { return count_; }
    double last_time() const { return last_time_; }

    /// True if the density has never differed from the first snapshot's by more than rounding.
    bool frozen() const { return !changed_; }

    /// The first value that was finite but far beyond what this fluid can reach; empty if none.
    const std::string& excursion() const { return excursion_; }

private:
    void watch_for_excursions(const Snapshot& snapshot);

    const Fluid& fluid_;
    std::size_t count_ = 0;
    std::vector<double> first_density_;
    DensityRange plausible_;
    double last_time_ = 0;
    bool changed_ = false;
    std::string excursion_;
};

} // namespace phasecheck
