#include "judging/findings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace phasecheck {
namespace {

Verdict verdict_of(const Check& check) {
    const double error = std::abs(check.relative_error);
    if (!std::isfinite(error) || !std::isfinite(check.measured)) {
        return Verdict::error;
    }
    if (error + check.uncertainty <= check.tolerance) {
        return Verdict::pass;
    }
    return error - check.uncertainty > check.tolerance ? Verdict::fail : Verdict::inconclusive;
}

std::string explain(const Check& check) {
    if (check.verdict == Verdict::error) {
        return fmt::format("{} could not be measured", check.name);
    }
    return fmt::format(
        "{} is {:.6g} against {:.6g}: off by {:.3g}% ± {:.3g}%, {} {:.3g}%", check.name,
        check.measured, check.reference, 100 * check.relative_error, 100 * check.uncertainty,
        check.verdict == Verdict::fail ? "where the tolerance is" : "too uncertain to decide at",
        100 * check.tolerance);
}

/// At most this many points of a series are kept, which bounds the size of a report.
void thin(Series& series) {
    constexpr std::size_t most = 240;
    const std::size_t stride = (series.x.size() + most - 1) / most;
    if (stride > 1) {
        std::size_t kept = 0;
        for (std::size_t i = (series.x.size() - 1) % stride; i < series.x.size(); i += stride) {
            series.x[kept] = series.x[i];
            series.y[kept++] = series.y[i];
        }
        series.x.resize(kept);
        series.y.resize(kept);
    }
}

} // namespace

Findings::Findings(CaseResult header, Tolerances tolerances, double usual, double allowance)
    : result_(std::move(header)), tolerances_(std::move(tolerances)),
      looseness_(std::max(1.0, tolerances_.headline.value_or(usual) / usual)),
      allowance_(allowance) {}

double Findings::tolerance(const Criterion& criterion, double scale) const {
    const double allowance = criterion.role == Role::property ? 1 : allowance_;
    if (const auto given = tolerances_.by_check.find(criterion.name);
        given != tolerances_.by_check.end()) {
        return allowance * std::max(given->second.relative.value_or(0),
                                    given->second.absolute.value_or(0) / std::abs(scale));
    }
    if (criterion.role == Role::headline) {
        return allowance * tolerances_.headline.value_or(criterion.tolerance);
    }
    return allowance * criterion.tolerance * (criterion.role == Role::accuracy ? looseness_ : 1);
}

Check& Findings::check(const Criterion& criterion, Estimate measured, double reference) {
    return check(criterion, measured, reference, reference);
}

Check& Findings::check(const Criterion& criterion, Estimate measured, double reference,
                       double scale) {
    Check check = {criterion.name,
                   measured.value,
                   reference,
                   scale,
                   (measured.value - reference) / scale,
                   std::abs(measured.uncertainty / scale),
                   tolerance(criterion, scale)};
    check.reason = criterion.reason;
    if (tolerances_.by_check.contains(criterion.name) ||
        (criterion.role == Role::headline && tolerances_.headline)) {
        check.reason = "Set by the user or the suite.";
    } else if (criterion.role == Role::accuracy && looseness_ > 1) {
        check.reason += fmt::format(" Times {:.3g}, as --tolerance is.", looseness_);
    }
    if (criterion.role != Role::property && allowance_ > 1) {
        check.reason += fmt::format(
            " Times {:.3g} on this coarse grid, as errors go with the square of the spacing.",
            allowance_);
    }
    // Headlines stand first, whenever they are made.
    const auto place = criterion.role == Role::headline ? std::ranges::count(roles_, Role::headline)
                                                        : std::ssize(roles_);
    roles_.insert(roles_.begin() + place, criterion.role);
    return *result_.checks.insert(result_.checks.begin() + place, std::move(check));
}

void Findings::doubt(const std::string& reason) {
    doubt_ = doubt_.empty() ? reason : doubt_;
}

void Findings::require_steady(const Check& check) {
    if (check.uncertainty > std::max(check.tolerance, std::abs(check.relative_error) / 4)) {
        doubt(
            fmt::format("{} is not steady, or the output is too coarsely rounded: it is uncertain "
                        "by {:.3g}%; run longer or write more digits",
                        check.name, 100 * check.uncertainty));
    }
}

void Findings::withhold(const std::string& reason) {
    objection_ = objection_.empty() ? reason : objection_;
}

void Findings::reject(const std::string& reason) {
    rejection_ = rejection_.empty() ? reason : rejection_;
}

void Findings::add(Plot plot) {
    std::ranges::for_each(plot.series, thin);
    result_.plots.push_back(std::move(plot));
}

void Findings::allow_for_sampling(std::vector<Check> cruder) {
    bool is_to_blame = false;
    for (std::size_t i = 0; i < result_.checks.size(); ++i) {
        Check& check = result_.checks[i];
        const auto twin = std::ranges::find(cruder, check.name, &Check::name);
        if (twin == cruder.end()) {
            doubt(fmt::format("{} depends on how the mesh is sampled", check.name));
            continue;
        }
        const double change = std::abs(twin->relative_error - check.relative_error);
        cruder.erase(twin);
        // A total over the true cells is not sampled, and a zigzag has its own allowance.
        if (roles_[i] != Role::property || verdict_of(check) != Verdict::pass) {
            check.uncertainty += std::isnan(change) ? check.tolerance : change;
        }
        is_to_blame = is_to_blame || (verdict_of(check) == Verdict::inconclusive &&
                                      change > check.uncertainty / 2);
    }
    if (is_to_blame) {
        hint("most of the uncertainty comes from sampling the mesh, which a finer mesh lessens");
    } else if (!doubt_.empty()) {
        hint("sampling the mesh adds to the output's rounding");
    }
}

CaseResult Findings::finish() const {
    CaseResult result = result_;
    for (std::size_t i = 0; i < result.checks.size(); ++i) {
        const bool undecided = !doubt_.empty() && roles_[i] != Role::property;
        result.checks[i].verdict = undecided ? Verdict::inconclusive : verdict_of(result.checks[i]);
    }
    const auto decide = [&](Verdict verdict, const std::string& reason) {
        const auto found = std::ranges::find(result.checks, verdict, &Check::verdict);
        if (reason.empty() && found == result.checks.end()) {
            return false;
        }
        result.verdict = verdict;
        result.message = reason.empty() ? explain(*found) : reason;
        return true;
    };
    if (!doubt_.empty()) {
        figures::steady.set(result, false);
    }
    const std::string no_evidence = result.checks.empty() ? "nothing could be measured" : "";
    if (!decide(Verdict::fail, rejection_) && !decide(Verdict::error, "") &&
        !decide(Verdict::inconclusive, doubt_.empty() ? no_evidence : doubt_)) {
        result.verdict = objection_.empty() ? Verdict::pass : Verdict::inconclusive;
    }
    if (result.verdict != Verdict::pass) {
        result.message +=
            (result.message.empty() || objection_.empty() ? "" : "; ") + objection_ + hints_;
    }
    return result;
}

} // namespace phasecheck
