#pragma once

#include "judging/findings.hpp"
#include "phasecheck/reference/one_component.hpp"
#include "phasecheck/solvers/solver.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace phasecheck {

/// ν* where the user gives none. Sound then dies out quickly in any solver.
inline constexpr double default_viscosity = 1;

inline constexpr const char* default_model = "korteweg";

/// What is known of a run before its output is seen: starred for `run`, the user's units for
/// `check`.
struct Situation {
    std::shared_ptr<const Model> model;
    double pressure_fraction = 1;
    std::map<std::string, double> options = {};
    double resolution = 0;   ///< ξ in cells; known for `run` only
    bool refining = false;   ///< part of a refinement study, which needs sharper measurements
    bool kappa_known = true; ///< false if a run description left out what its case does not need
    Precision precision = Precision::double_precision; ///< of the solver's arithmetic
    double order = 2;                                  ///< the solver's formal order of accuracy
    bool starred = false;                              ///< its values are in starred units

    /// The model as its own type. A case may ask for that of any model that it serves.
    template <class Concrete> const Concrete& model_as() const {
        return dynamic_cast<const Concrete&>(*model);
    }
    const OneComponentModel& one_component() const { return model_as<OneComponentModel>(); }
    const Fluid& fluid() const { return one_component().fluid(); }

    /// True if `run` set the problem up, so that its grid, boundaries and start are known.
    bool is_ours() const { return resolution > 0; }

    std::optional<double> option(const std::string& name) const {
        const auto found = options.find(name);
        return found == options.end() ? std::nullopt : std::optional(found->second);
    }

    double spacing() const { return model->phases().interface_width / resolution; }

    /// An axis label: "x*" for starred values, "x" for the user's own.
    std::string label(const std::string& text) const { return starred ? text + "*" : text; }
};

/// Measures one run. It sees snapshots that are sound for their model, in order of time, and keeps
/// a few numbers of each.
class Judge {
public:
    virtual ~Judge() = default;

    virtual void observe(const Snapshot& snapshot) = 0;

    /// False if a large snapshot may come unread, which is quicker and takes no memory. The judge
    /// must then read it through `planes_of`, measure/totals.hpp and measure/row_pass.hpp.
    virtual bool needs_values() const { return true; }

    /// True once more snapshots could not change the verdict.
    virtual bool settled() const { return false; }

    /// Called after at least two snapshots, unless the case judges one.
    virtual void conclude(Findings& findings) const = 0;
};

/// A number that `--set`, a suite or `[conditions]` may give to a case.
struct OptionSpec {
    std::string name;
    std::string help;
    double lowest = 0;
    double highest = 0;
    bool whole = false; ///< it must be a whole number
};

using Conclusion = void (*)(const NamedValues& parameters,
                            const std::vector<const CaseResult*>& runs, Findings& findings);

/// For a case that one grid cannot decide. `run` always makes a study of it.
struct OwnRefinement {
    /// The resolutions that `run` uses unless it is given two or more. One is added to them.
    std::vector<double> (*resolutions)(const Settings&) = nullptr;
    std::vector<Criterion> criteria = {};
    Conclusion conclude = nullptr;
};

enum class Shape { any, flat, flat_at_any_angle, round };

struct CaseDefinition {
    std::string name;
    std::string description;
    /// Every check that it can make. A refinement study follows the first.
    std::vector<Criterion> criteria;
    /// Builds the problem that `run` gives to a solver. Null for a case that only `check` has.
    Problem (*problem)(const Situation&, const Capabilities&) = nullptr;
    /// Throws an InputError if the situation has no exact answer.
    std::unique_ptr<Judge> (*judge)(const Situation&) = nullptr;
    std::vector<OptionSpec> options = {};
    /// The default p_v/p_sat, for the default fluid and for any other; none for a closed system.
    std::optional<std::array<double, 2>> pressure_fraction = {};
    double resolution = 10;
    /// The exact answer depends on the initial fields, so stored runs that start differently are
    /// not one problem.
    bool answer_depends_on_start = false;
    bool needs_kappa = true;
    bool needs_viscosity = true;
    /// The exact density never changes, so output in which it does not is no fault.
    bool density_rests = false;
    /// Fills in the defaults of `run` that depend on the solver or on other settings.
    void (*complete)(Settings&, const Capabilities&) = nullptr;
    std::optional<OwnRefinement> refinement = {};
    /// The names of the models that it has an exact answer for.
    std::vector<std::string> models = {default_model};
    /// One snapshot can be evidence, and fields that never change are no fault in stored output.
    bool judges_one_snapshot = false;
    /// Several resolutions make no study: its answer is that of the run's own grid, or is not the
    /// limit of finer ones.
    bool is_exact = false;
    /// The study that `check` makes of runs that differ only in how they start; empty for none.
    std::string study_of_starts = {};
    /// What the density must show. Stored output of another shape gets no verdict.
    Shape shape = Shape::any;
    /// Fills in what `run` chooses for this case once the grid is known. It stays out of the id.
    void (*prepare)(Situation&, const Capabilities&) = nullptr;

    bool serves(const std::string& model) const { return std::ranges::count(models, model) > 0; }
};

template <class Concrete> std::unique_ptr<Judge> make_judge(const Situation& situation) {
    return std::make_unique<Concrete>(situation);
}

/// A study asks for runs of one model, and draws one verdict from them.
struct StudyDefinition {
    std::string name;
    std::string description;
    std::vector<Criterion> criteria;
    /// The runs, given what the user set. Null for a study of the references alone.
    std::vector<Request> (*members)(const Settings&) = nullptr;
    /// Sees steady, measured results only, in the order of `members`.
    Conclusion conclude = nullptr;
    std::string model = default_model;
};

} // namespace phasecheck
