// What every judge of two fluids shares: tolerances that follow the grid, the test for a steady
// value, and the conservation of each fluid.

#pragma once

#include "catalogue/two_fluids/facts.hpp"
#include "catalogue/two_fluids/fractions.hpp"

namespace phasecheck::two_fluids {

/// W in cells on most codes' grids, at which tolerances are stated.
inline constexpr double usual_cells = 4;

/// Below this W in cells, tolerances grow no further.
inline constexpr double fewest_cells = 3;

/// "allen-cahn" and "cahn-hilliard".
std::vector<std::string> phase_field_models();

/// (4/W)², with W in cells: how a second-order error compares with that on the usual grid.
double grid_factor(double cells);

/// A tolerance of which all but `floor` is an error of the grid.
struct GridCriterion {
    Criterion usual;
    double floor = 0;

    Criterion at(double cells) const;
};

Criterion conservation_criterion(bool wetting = false);
Criterion drift_criterion();
GridCriterion currents_criterion();

/// γ/η, with the mean of the two fluids' η.
double capillary_speed(const FluidPair& fluids);

OptionSpec period_option();
OptionSpec wall_gap_option();

/// Throws an InputError if `run` is asked for walls other than its own.
void refuse_wall_gap(const Situation& situation);

/// The number of nodes of an axis, less those that the option `period` makes repeats.
std::size_t periodic_count(const std::vector<double>& axis, const Situation& situation);

class TwoFluidJudge : public Judge {
public:
    explicit TwoFluidJudge(Situation situation) : situation_(std::move(situation)) {}

    void observe(const Snapshot& snapshot) final;
    bool needs_values() const final { return false; }
    void conclude(Findings& findings) const final;

protected:
    /// Returns why this snapshot has not the shape that the case needs; empty if it has. Only the
    /// snapshots since the last such one count. It may be unread.
    virtual std::string measure(const Snapshot& snapshot, const Fractions& fractions) = 0;

    /// Called with two or more `times`.
    virtual void judge(Findings& findings) const = 0;

    const Situation& situation() const { return situation_; }
    const PhaseFieldModel& model() const { return situation_.model_as<PhaseFieldModel>(); }
    const FluidPair& fluids() const { return model().fluids(); }

    /// Of the snapshots that count. They are the last of those that were measured.
    const std::vector<double>& times() const { return times_; }

    /// The declared W in cells, along the coarsest of these axes of the last snapshot.
    double cells(const std::vector<std::size_t>& axes) const;

    /// One number from each sample that counts.
    template <class Sample, class Getter>
    std::vector<double> history(const std::vector<Sample>& samples, Getter getter) const {
        return column(samples, samples.size() - times_.size(), getter);
    }

    /// The last value of a history that should have come to rest. A creep goes on for `creep_time`.
    Estimate at_rest(const std::vector<double>& values, double creep_time, double noise) const;

    /// The same for the size of an error, which can only come nearer to a pass while it falls.
    Estimate at_most(const std::vector<double>& sizes, double noise) const;

    /// Doubts snapshots that span too little of the time in which the flow settles.
    void require_span(double settling_time, Findings& findings) const;

    /// Blames the code if `run` set the problem up, and the input otherwise. Any sentence after
    /// the first is advice on describing stored output.
    void complain(const std::string& what, Findings& findings) const;

    /// Makes no check for a one-component model, whose phases turn into each other.
    void check_conservation(Findings& findings, bool wetting = false) const;

    /// The largest |u − `flow`| at a node; not a number if no velocity was written.
    static double largest_speed(const Snapshot& snapshot, const std::array<double, 3>& flow = {});

private:
    std::size_t window_start() const;

    Situation situation_;
    Grid grid_;
    std::vector<double> times_;
    std::string mismatch_;
    double rounding_ = 0;
    /// The second fluid's share of the volume in each snapshot, for each way to count the end
    /// nodes.
    std::vector<std::vector<double>> shares_;
};

} // namespace phasecheck::two_fluids
