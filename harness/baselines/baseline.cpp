#include "phasecheck/harness/baseline.hpp"

#include "command_line/shell_words.hpp"
#include "phasecheck/reports/files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <set>

namespace phasecheck {
namespace {

/// Below this tolerance the margin shrinks with it. A fixed margin would never speak for a check
/// such as conservation of mass, whose whole tolerance is smaller.
constexpr double full_margin_tolerance = 2e-3;
/// Differences this small come from the order of floating-point operations.
constexpr double rounding = 1e-12;
/// An order is a ratio of differences of errors, so it is far less sharp than an error.
constexpr double order_margin = 0.05;
/// Shorter differences in time are the operating system's doing.
constexpr double timer_noise_seconds = 0.05;

double finite_or_zero(double number) {
    return std::isfinite(number) ? std::abs(number) : 0;
}

bool was_judged(Verdict verdict) {
    return verdict == Verdict::pass || verdict == Verdict::fail;
}

std::string percent(double fraction) {
    return fmt::format("{:+.3g}%", 100 * fraction);
}

std::string show(const Value& value) {
    return std::visit([](const auto& held) { return fmt::format("{}", held); }, value);
}

/// Equal, but for what a file or another machine's arithmetic does to a value.
bool same_value(const Value& stored, const Value& fresh) {
    const double* a = std::get_if<double>(&stored);
    const double* b = std::get_if<double>(&fresh);
    if (a == nullptr || b == nullptr) {
        return as_stored(show(stored)) == as_stored(show(fresh));
    }
    return std::isfinite(*a) && std::isfinite(*b) ? std::abs(*a - *b) <= 1e-6 * std::abs(*a)
                                                  : std::isfinite(*a) == std::isfinite(*b);
}

/// With another value of one of these it is another problem, whose error says nothing of the old.
bool defines_problem(const std::string& parameter) {
    static const std::set<std::string> names = {"eos", "temperature", "density_ratio",
                                                "pressure_fraction", "viscosity"};
    return names.contains(parameter);
}

/// The changes between two results with one id.
class CaseComparison {
public:
    CaseComparison(const CaseResult& before, const CaseResult& now, const BaselineRule& rule)
        : before_(before), now_(now), rule_(rule) {}

    std::vector<Change> changes(bool times_are_comparable) && {
        if (compare_parameters()) {
            compare_checks();
            compare_cost(times_are_comparable);
            // A check that changed its verdict has said it more precisely.
            if (!a_check_changed_verdict_ || !was_judged(now_.verdict)) {
                compare_verdicts("", before_.verdict, now_.verdict, now_.message);
            }
        }
        return std::move(changes_);
    }

private:
    void add(ChangeKind kind, const std::string& check, std::string message) {
        changes_.push_back({kind, now_.id, check, std::move(message)});
    }

    /// False if the two are different problems.
    bool compare_parameters() {
        bool same_problem = true;
        for (const auto& [name, old_value] : before_.parameters) {
            const auto found = now_.parameters.find(name);
            if (found == now_.parameters.end() || same_value(old_value, found->second)) {
                continue;
            }
            const bool defining = defines_problem(name);
            add(defining ? ChangeKind::regression : ChangeKind::notice, "",
                fmt::format("{} changed from {} to {}{}", name, show(old_value),
                            show(found->second),
                            defining ? ", so the baseline's problem is no longer checked" : ""));
            same_problem = same_problem && !defining;
        }
        return same_problem;
    }

    void compare_verdicts(const std::string& check, Verdict before, Verdict now,
                          const std::string& detail) {
        if (before == now) {
            return;
        }
        ChangeKind kind = now == Verdict::pass ? ChangeKind::improvement : ChangeKind::notice;
        if (before == Verdict::pass || now == Verdict::skipped) {
            kind = ChangeKind::regression;
        }
        add(kind, check,
            fmt::format("the verdict went from {} to {}{}{}", to_string(before), to_string(now),
                        detail.empty() ? "" : ": ", detail));
    }

    void compare_checks() {
        if (!was_judged(now_.verdict)) {
            return;
        }
        for (const Check& before : before_.checks) {
            if (const Check* now = now_.find_check(before.name)) {
                compare_check(before, *now);
            } else if (before.name == "observed_order" && now_.verdict == Verdict::pass) {
                // A study passes without an order only when every grid has converged.
                add(ChangeKind::notice, before.name,
                    "the errors are now too small to show an order");
            } else if (before.verdict != Verdict::skipped) {
                add(ChangeKind::regression, before.name,
                    "this check of the baseline is no longer made");
            }
        }
    }

    void compare_check(const Check& before, const Check& now) {
        const bool is_order = now.name.starts_with("observed_order");
        const std::string from_to =
            is_order ? fmt::format("from {:.3f} to {:.3f}", before.measured, now.measured)
                     : fmt::format("from {} to {}", percent(before.relative_error),
                                   percent(now.relative_error));
        const auto has_number = [&](const Check& check) {
            return std::isfinite(is_order ? check.measured : check.relative_error);
        };
        const bool has_numbers = has_number(before) && has_number(now);
        if (has_numbers && was_judged(before.verdict) && was_judged(now.verdict)) {
            if (is_order) {
                compare_orders(before, now, from_to);
            } else {
                compare_errors(before, now, from_to);
            }
        } else if (has_number(before) && !has_number(now) && before.verdict == now.verdict) {
            add(ChangeKind::regression, now.name, "it no longer has a finite value");
        }
        a_check_changed_verdict_ = a_check_changed_verdict_ || (before.verdict == before_.verdict &&
                                                                now.verdict == now_.verdict);
        compare_verdicts(now.name, before.verdict, now.verdict, "");
        if (now.tolerance > 1.01 * before.tolerance) {
            add(ChangeKind::notice, now.name,
                fmt::format("the tolerance was widened from {:.3g}% to {:.3g}%",
                            100 * before.tolerance, 100 * now.tolerance));
        }
    }

    void compare_errors(const Check& before, const Check& now, const std::string& from_to) {
        const double tolerance = std::fmax(before.tolerance, now.tolerance);
        const double margin = rule_.margin * std::fmin(1, tolerance / full_margin_tolerance);
        const double allowed = finite_or_zero(before.uncertainty) +
                               finite_or_zero(now.uncertainty) + std::max(margin, rounding);
        const double growth = std::abs(now.relative_error) - std::abs(before.relative_error);
        if (growth > allowed) {
            add(ChangeKind::regression, now.name,
                fmt::format("the error grew {}, by {:.3g}% where {:.3g}% is allowed", from_to,
                            100 * growth, 100 * allowed));
        } else if (-growth > allowed) {
            add(ChangeKind::improvement, now.name, "the error shrank " + from_to);
        } else if (std::abs(now.relative_error - before.relative_error) > 2 * allowed) {
            add(ChangeKind::notice, now.name,
                fmt::format("the error kept its size but changed sign, {}", from_to));
        }
    }

    void compare_orders(const Check& before, const Check& now, const std::string& from_to) {
        const auto uncertainty = [](const Check& check) {
            const double scale = std::isfinite(check.scale) ? check.scale : check.reference;
            return finite_or_zero(check.uncertainty * scale);
        };
        const double allowed = uncertainty(before) + uncertainty(now) + order_margin;
        if (before.measured - now.measured > allowed) {
            add(ChangeKind::regression, now.name,
                fmt::format("the order fell {}, where a fall of {:.3g} is allowed", from_to,
                            allowed));
        } else if (now.measured - before.measured > allowed) {
            add(ChangeKind::improvement, now.name, "the order rose " + from_to);
        }
    }

    void compare_cost(bool times_are_comparable) {
        if (!rule_.cost_margin || !was_judged(before_.verdict) || !was_judged(now_.verdict)) {
            return;
        }
        if (before_.cost.site_updates && now_.cost.site_updates) {
            compare_amounts("site updates", *before_.cost.site_updates, *now_.cost.site_updates, 0);
        }
        if (times_are_comparable) {
            compare_amounts("seconds", before_.cost.seconds, now_.cost.seconds,
                            timer_noise_seconds);
        }
    }

    void compare_amounts(std::string_view unit, double before, double now, double noise) {
        const double factor = 1 + rule_.cost_margin.value_or(0);
        const std::string from_to = fmt::format("from {:.4g} to {:.4g} {}", before, now, unit);
        if (now > before * factor + noise) {
            add(ChangeKind::regression, "", "the cost grew " + from_to);
        } else if (before > now * factor + noise) {
            add(ChangeKind::improvement, "", "the cost shrank " + from_to);
        }
    }

    const CaseResult& before_;
    const CaseResult& now_;
    const BaselineRule& rule_;
    std::vector<Change> changes_;
    bool a_check_changed_verdict_ = false;
};

std::string describe(const BaselineRule& rule) {
    return fmt::format("An error may grow by the two runs' uncertainties plus {:.3g}% (in "
                       "proportion less where the tolerance is below {:.3g}%), and an order may "
                       "fall by their uncertainties plus {}. {}",
                       100 * rule.margin, 100 * full_margin_tolerance, order_margin,
                       rule.cost_margin
                           ? fmt::format("Cost may grow by {:.4g}%.", 100 * *rule.cost_margin)
                           : "Cost is not compared.");
}

std::string how_to_accept(const Report& current, const std::string& baseline_path,
                          const std::string& current_path) {
    // Copying a partial report would drop the other cases from the baseline.
    return current.missing.empty()
               ? shell_command("cp", {"--", current_path, baseline_path})
               : "# finish the run, or merge its shards; then copy its report.json over the "
                 "baseline";
}

/// Whether two ids differ only by as much of the resolution as rounded coordinates can make.
bool is_same_but_for_rounding(const std::string& one, const std::string& other) {
    const std::size_t cut = one.rfind("-n");
    if (cut == std::string::npos || other.compare(0, cut + 2, one, 0, cut + 2) != 0) {
        return false;
    }
    const auto resolution = [&](const std::string& id) {
        double value = 0;
        const char* const end = id.data() + id.size();
        return std::from_chars(id.data() + cut + 2, end, value).ptr == end ? value : 0;
    };
    return std::abs(resolution(one) - resolution(other)) < 2e-3 * resolution(one);
}

/// The id itself, unless only rounding keeps it from one that no current case has.
std::string id_in_baseline(const std::string& id,
                           const std::map<std::string, const CaseResult*>& unmatched,
                           const Report& current) {
    if (unmatched.contains(id)) {
        return id;
    }
    const auto stored_id = [](const CaseResult& result) { return as_stored(result.id); };
    for (const auto& [other, before] : unmatched) {
        if (is_same_but_for_rounding(other, id) &&
            std::ranges::count(current.cases, other, stored_id) == 0) {
            return other;
        }
    }
    return id;
}

} // namespace

Comparison compare_reports(const Report& baseline, const Report& current, const BaselineRule& rule,
                           const std::string& baseline_path, const std::string& current_path) {
    std::vector<Change> changes;
    const bool same_machine = baseline.provenance.cpu == current.provenance.cpu &&
                              baseline.provenance.jobs == current.provenance.jobs;
    if (rule.cost_margin && !same_machine) {
        changes.push_back({.message = "times are not compared, as the CPU or --jobs differs"});
    }
    std::map<std::string, const CaseResult*> unmatched;
    for (const CaseResult& before : baseline.cases) {
        unmatched[as_stored(before.id)] = &before;
    }
    for (const CaseResult& now : current.cases) {
        const auto match = unmatched.extract(id_in_baseline(as_stored(now.id), unmatched, current));
        if (match.empty()) {
            changes.push_back({.case_id = now.id, .message = "not in the baseline"});
        } else {
            std::ranges::move(CaseComparison(*match.mapped(), now, rule).changes(same_machine),
                              std::back_inserter(changes));
        }
    }
    for (const std::string& id : current.missing) {
        unmatched.erase(as_stored(id));
    }
    for (const Study& study : current.pending_studies) {
        unmatched.erase(as_stored(study.id));
    }
    for (const auto& [id, before] : unmatched) {
        changes.push_back(
            {before->verdict == Verdict::skipped ? ChangeKind::notice : ChangeKind::regression, id,
             "", "this case of the baseline has vanished"});
    }
    return {baseline_path, describe(rule), std::move(changes),
            how_to_accept(current, baseline_path, current_path)};
}

} // namespace phasecheck
