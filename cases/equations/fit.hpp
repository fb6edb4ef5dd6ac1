#pragma once

#include "equations/measured.hpp"
#include "equations/rates.hpp"
#include "measure/least_squares.hpp"

#include <deque>

namespace phasecheck {

/// Fits the weight of every term to a smooth periodic flow.
///
/// Over each two intervals between snapshots, a field's change must be the integral of its terms.
/// The terms come from the fields by spectral derivatives, and their integrals from the quartic
/// through five snapshots. Least squares over all nodes and intervals then gives the weights.
class EquationFit {
public:
    static constexpr std::size_t fewest_snapshots = 5;

    explicit EquationFit(Fluid fluid) : fluid_(std::move(fluid)) {}

    /// Every snapshot must have the first one's box.
    void add(const PeriodicFlow& flow);

    std::size_t snapshots() const { return snapshots_; }

    /// Each weight's uncertainty holds noise and the gaps between snapshots, but not the solver's
    /// own error. Nothing is decided but which terms are `not_tested`.
    MeasuredEquations measured() const;

private:
    /// Sums over the nodes and the intervals, for one equation.
    struct Sums {
        /// Of the terms, the suspects, and last what the declared weights leave of the change.
        NormalEquations normal;
        double change = 0;
        double noise = 0;
        double quadrature = 0; ///< the squared error of the integrals over time
        std::array<std::vector<double>, 3> by_plane = {};
    };

    /// The weight of each of five snapshots in an integral over time.
    using Rule = std::array<double, fewest_snapshots>;

    void start(const PeriodicFlow& flow);
    void add_interval();
    void add_rows(std::size_t equation, const Rule& rule, const Rule& error_rule,
                  double time_error);
    double term_size(std::size_t equation) const;
    void measure(std::size_t equation, double least_size, MeasuredEquations& into) const;

    Fluid fluid_;
    PeriodicBox box_;
    std::vector<std::size_t> nodes_;
    std::vector<std::array<std::size_t, 3>> places_; ///< of those nodes, along each axis
    std::deque<Rates> recent_;
    std::vector<double> rows_; ///< kept for its memory
    std::vector<Sums> sums_;
    std::size_t snapshots_ = 0;
    double coarseness_ = 0;
    double straining_ = 0;
};

} // namespace phasecheck
