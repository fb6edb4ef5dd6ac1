#include "phasecheck/cases/result.hpp"

#include "phasecheck/reference/errors.hpp"

#include <algorithm>

namespace phasecheck {
namespace {

const std::vector<std::string>& verdict_names() {
    static const std::vector<std::string> names = {"pass", "fail", "inconclusive", "error",
                                                   "skipped"};
    return names;
}

} // namespace

std::string to_string(Verdict verdict) {
    return verdict_names().at(static_cast<std::size_t>(verdict));
}

Verdict parse_verdict(std::string_view text) {
    return static_cast<Verdict>(index_of_name("verdict", text, verdict_names()));
}

const Check* CaseResult::find_check(std::string_view name) const {
    const auto found = std::ranges::find(checks, name, &Check::name);
    return found == checks.end() ? nullptr : &*found;
}

const Check* deciding_check(const CaseResult& result) {
    auto found = std::ranges::find(result.checks, result.verdict, &Check::verdict);
    if (found == result.checks.end()) {
        found = std::ranges::find_if(
            result.checks, [](const Check& check) { return check.verdict != Verdict::pass; });
    }
    return found == result.checks.end() ? nullptr : &*found;
}

std::string message_beyond_checks(const CaseResult& result) {
    const auto is_repeated = [&](const Check& check) {
        return check.verdict == Verdict::fail && result.message.starts_with(check.name + " is ");
    };
    if (std::ranges::none_of(result.checks, is_repeated)) {
        return result.message;
    }
    const std::size_t advice = result.message.find("; ");
    return advice == std::string::npos ? "" : result.message.substr(advice + 2);
}

Verdict overall_verdict(const std::vector<CaseResult>& results) {
    const auto is_about_solver = [](const CaseResult& result) {
        return !result.parameters.contains(references_only_parameter);
    };
    const bool needs_solver = std::ranges::any_of(results, is_about_solver);
    for (const Verdict verdict :
         {Verdict::fail, Verdict::error, Verdict::inconclusive, Verdict::pass}) {
        const auto counts = [&](const CaseResult& result) {
            return result.verdict == verdict &&
                   (verdict != Verdict::fail || result.known_failure.empty()) &&
                   (verdict != Verdict::pass || !needs_solver || is_about_solver(result));
        };
        if (std::ranges::any_of(results, counts)) {
            return verdict;
        }
    }
    return Verdict::inconclusive;
}

} // namespace phasecheck
