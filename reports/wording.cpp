#include "wording.hpp"

#include "text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace phasecheck::reports {
namespace {

constexpr const char* no_number = "–";

} // namespace

std::string show_number(double number, int digits) {
    if (!std::isfinite(number)) {
        return no_number;
    }
    const bool is_count = number == std::trunc(number) && std::abs(number) < 1e9;
    return fmt::format("{:.{}g}", number, is_count ? 9 : digits);
}

std::string show_percent(double fraction) {
    const double percent = 100 * fraction;
    const bool in_hundreds = std::abs(percent) >= 999 && std::abs(percent) < 1e6;
    return std::isfinite(percent)
               ? show_number(in_hundreds ? std::round(percent) : percent, 3) + "%"
               : no_number;
}

std::string show_signed_percent(double fraction) {
    return (fraction > 0 && std::isfinite(fraction) ? "+" : "") + show_percent(fraction);
}

std::string show_value(const Value& value) {
    if (const double* number = std::get_if<double>(&value)) {
        return show_number(*number, 6);
    }
    if (const bool* flag = std::get_if<bool>(&value)) {
        return *flag ? "yes" : "no";
    }
    return std::get<std::string>(value);
}

std::string show_values(const NamedValues& values) {
    std::string text;
    for (const auto& [name, value] : values) {
        text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", name, show_value(value));
    }
    return text;
}

std::string listed(const std::vector<std::string>& items) {
    return items.empty() ? no_number : fmt::format("{}", fmt::join(items, "; "));
}

std::string describe(const Check& check) {
    if (!std::isfinite(check.measured)) {
        return fmt::format("{}: no finite value was measured; expected {}", check.name,
                           show_number(check.reference));
    }
    return fmt::format("{}: measured {}, expected {}, off by {} (uncertainty {}, tolerance {})",
                       check.name, show_number(check.measured), show_number(check.reference),
                       show_signed_percent(check.relative_error), show_percent(check.uncertainty),
                       show_percent(check.tolerance));
}

bool is_known_failure(const CaseResult& result) {
    return result.verdict == Verdict::fail && !result.known_failure.empty();
}

bool is_mended_failure(const CaseResult& result) {
    return result.verdict == Verdict::pass && !result.known_failure.empty();
}

bool falls_short(Verdict verdict) {
    return verdict != Verdict::pass && verdict != Verdict::skipped;
}

bool is_problem(const CaseResult& result) {
    return falls_short(result.verdict) && !is_known_failure(result);
}

std::string what_went_wrong(const CaseResult& result) {
    const Check* check = deciding_check(result);
    if (check != nullptr && check->verdict == result.verdict && falls_short(check->verdict) &&
        (result.verdict == Verdict::fail || result.message.empty())) {
        return describe(*check);
    }
    return result.message.empty() ? "the verdict is " + to_string(result.verdict) : result.message;
}

std::string tally(const Report& report) {
    std::vector<std::string> parts;
    const auto add = [&](std::size_t count, std::string_view words) {
        if (count > 0) {
            parts.push_back(fmt::format("{} {}", count, words));
        }
    };
    const auto with = [&](Verdict verdict) {
        return std::ranges::count(report.cases, verdict, &CaseResult::verdict);
    };
    const auto known = std::ranges::count_if(report.cases, is_known_failure);
    add(with(Verdict::fail) - known, "failed");
    add(with(Verdict::error), "ended in an error");
    add(with(Verdict::inconclusive), "inconclusive");
    add(report.missing.size(), "missing");
    add(with(Verdict::pass), "passed");
    add(known, "failed as expected");
    add(with(Verdict::skipped), "skipped");
    if (parts.empty()) {
        return "No case ran.";
    }
    return fmt::format("{}: {}.", counted(report.cases.size() + report.missing.size(), "case"),
                       fmt::join(parts, ", "));
}

std::string explain_missing(const Report& report) {
    const std::string missing = counted(report.missing.size(), "case");
    if (report.shard) {
        return fmt::format("This is shard {} of {}, with no result for {}. Merge the shards to get "
                           "a verdict.",
                           report.shard->index, report.shard->count, missing);
    }
    return fmt::format("The run has not finished: there is no result for {}. Repeat it with "
                       "--resume to run what is missing.",
                       missing);
}

} // namespace phasecheck::reports
