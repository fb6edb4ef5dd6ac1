#pragma once

#include "judging/facts.hpp"
#include "judging/feature.hpp"
#include "measure/estimate.hpp"
#include "phasecheck/cases/request.hpp"
#include "phasecheck/cases/result.hpp"

#include <string>
#include <type_traits>

namespace phasecheck {

enum class Role {
    headline, ///< the case's main figure: `--tolerance` replaces its tolerance
    accuracy, ///< an error of discretisation: it loosens in proportion with the headline
    property, ///< it holds on any grid, steady or not: only a tolerance by name changes it
};

/// What a check is called, how close it must come, and why.
struct Criterion {
    std::string name;
    double tolerance = 0;
    Role role = Role::accuracy;
    std::string reason = {};
};

/// Collects what a case or a study finds, and turns it into verdicts.
class Findings {
public:
    /// `usual` is the default tolerance of the case's headline: one that the user sets above it
    /// loosens the accuracy checks in proportion. `allowance` multiplies both kinds.
    Findings(CaseResult header, Tolerances tolerances, double usual, double allowance = 1);

    /// Errors are fractions of the reference, or of `scale` where the reference will not do.
    Check& check(const Criterion& criterion, Estimate measured, double reference);
    Check& check(const Criterion& criterion, Estimate measured, double reference, double scale);

    /// The tolerance in force, as a fraction of `scale`.
    double tolerance(const Criterion& criterion, double scale) const;

    /// The run cannot be judged: not steady, or too few snapshots. Only properties can still fail.
    void doubt(const std::string& reason);

    /// Doubts a run in which this check wanders by more than its tolerance, and by a good part of
    /// its error: a transient could then explain either verdict.
    void require_steady(const Check& check);

    /// The measurements stand, but they are not enough for a pass.
    void withhold(const std::string& reason);

    /// Advice, which follows the message if the verdict is not `pass`.
    void hint(const std::string& advice) { hints_ += "; " + advice; }

    /// Records that a check of this case was left out, and why.
    void omit(const Criterion& criterion, const std::string& reason) {
        value(criterion.name, "not checked: " + reason);
    }

    /// The run is wrong in a way that leaves nothing to measure.
    void reject(const std::string& reason);

    /// Records that a pass of this case is evidence for a feature.
    void cover(Feature feature) { result_.covers.push_back(name_of(feature)); }

    /// Records a figure that a study or the diagnosis reads.
    template <class T> void record(const Figure<T>& figure, std::type_identity_t<T> value) {
        figure.set(result_, std::move(value));
    }

    /// Records a value that is only shown.
    void value(const std::string& name, Value value) { result_.values[name] = std::move(value); }
    void add(Plot plot);
    void add(Table table) { result_.tables.push_back(std::move(table)); }

    /// Adds to each check's uncertainty how far it is from the same check on cruder samples of a
    /// mesh. Doubts the run if one has no such twin.
    void allow_for_sampling(std::vector<Check> cruder);

    /// The checks and plots so far.
    CaseResult& draft() { return result_; }

    /// A check passes if its error plus its uncertainty is within the tolerance, fails if its error
    /// less its uncertainty is beyond it, and is inconclusive in between.
    CaseResult finish() const;

private:
    CaseResult result_;
    Tolerances tolerances_;
    double looseness_;
    double allowance_;
    std::vector<Role> roles_;
    std::string doubt_;
    std::string rejection_;
    std::string objection_;
    std::string hints_;
};

} // namespace phasecheck
