#pragma once

#include "phasecheck/solvers/solver.hpp"

#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace phasecheck {

/// A number that was not measured. It never passes, and it is `null` in a report.
inline constexpr double not_measured = std::numeric_limits<double>::quiet_NaN();

enum class Verdict { pass, fail, inconclusive, error, skipped };

std::string to_string(Verdict verdict);
Verdict parse_verdict(std::string_view text);

/// One measurement against its exact value. The error, the uncertainty and the tolerance are all
/// fractions of `scale`.
struct Check {
    std::string name;
    double measured = not_measured;
    double reference = not_measured;
    double scale = not_measured;          ///< the reference, unless the case has a fitter scale
    double relative_error = not_measured; ///< (measured − reference)/scale
    double uncertainty = not_measured;
    double tolerance = not_measured;
    Verdict verdict = Verdict::error;
    std::string reason = {}; ///< why the tolerance is what it is
    std::string note = {};   ///< what else a reader must know about this value
};

enum class SeriesStyle { line, dashed, points, line_and_points };

struct Series {
    std::string label; ///< empty for no legend entry
    std::vector<double> x = {};
    std::vector<double> y = {};
    SeriesStyle style = SeriesStyle::line;
    int colour = -1; ///< series with the same number share a colour; −1 takes the next free one
};

/// The numbers behind a picture.
struct Plot {
    std::string name; ///< unique within its case
    std::string title;
    std::string x_label;
    std::string y_label;
    std::vector<Series> series = {};
    bool log_x = false;
    bool log_y = false;
    bool featured = false;     ///< shown even when the case passes
    bool equal_scales = false; ///< a unit is as long on both axes, so that a circle looks round
};

struct Table {
    std::string name;
    std::string title;
    std::vector<std::string> columns = {};
    std::vector<std::vector<Value>> rows = {};
};

struct Cost {
    double seconds = 0;
    std::optional<double> site_updates = {};
};

/// The outcome of one run of a solver, or of a study that combines runs.
struct CaseResult {
    std::string id;        ///< unique in a report, and the same in every report of this case
    std::string case_name; ///< as `list` shows it
    Verdict verdict = Verdict::error;
    std::string message = {}; ///< why the verdict is not `pass`
    NamedValues parameters = {};
    std::vector<Check> checks = {};
    NamedValues values = {}; ///< measured or exact figures that are shown but not judged
    std::vector<Plot> plots = {};
    std::vector<Table> tables = {};
    std::vector<std::string> members = {}; ///< for a study, the ids of its runs
    std::string known_failure = {};        ///< the suite's reason for expecting `fail`
    std::string rerun = {};                ///< a shell command that repeats this case
    std::string log_tail = {};
    NamedValues solver_settings = {};
    Cost cost = {};
    /// What a pass of this case is evidence for: terms, boundaries and states, by name.
    std::vector<std::string> covers = {};

    /// Null if there is no such check.
    const Check* find_check(std::string_view name) const;
};

/// The check to show beside a result's verdict: the first that has that verdict, or else the first
/// that did not pass. Null if there is none, as when every check holds and the message says why the
/// run still does not pass.
const Check* deciding_check(const CaseResult& result);

/// The result's message, without an opening that only repeats a failed check. It may be empty.
std::string message_beyond_checks(const CaseResult& result);

/// A likely cause of failed checks.
struct Diagnosis {
    std::string cause;    ///< a stable key, such as "stress-four-thirds"
    std::string summary;  ///< what the solver behaves like, and what to look at
    std::string evidence; ///< the figures that say so
    std::vector<std::string> cases = {};
};

/// The parameter that marks a study of the references alone, which says nothing about a solver.
inline constexpr const char* references_only_parameter = "references_only";

/// `fail` if a case failed, known failures aside; else `error`, then `inconclusive`, if a case has
/// that verdict; else `pass` if one passed. With nothing to go on it is `inconclusive`, as it is
/// when a solver was asked for and only studies of the references passed.
Verdict overall_verdict(const std::vector<CaseResult>& results);

} // namespace phasecheck
