#pragma once

// Numbers and results in words, the same in every rendering.

#include "phasecheck/cases/coverage.hpp"
#include "phasecheck/reports/report.hpp"

#include <string>

namespace phasecheck::reports {

// Each gives a dash for a number that is not finite.
std::string show_number(double number, int digits = 7);
std::string show_percent(double fraction);
std::string show_signed_percent(double fraction);
std::string show_value(const Value& value);

/// "name = value, name = value".
std::string show_values(const NamedValues& values);

/// "one; another", or a dash for nothing.
std::string listed(const std::vector<std::string>& items);

/// What was measured, what was expected, and by how much it is off.
std::string describe(const Check& check);

bool is_known_failure(const CaseResult& result);
bool is_mended_failure(const CaseResult& result);

/// Neither passed nor skipped.
bool falls_short(Verdict verdict);

/// It keeps the report from passing.
bool is_problem(const CaseResult& result);

/// Why a case did not pass, in one sentence.
std::string what_went_wrong(const CaseResult& result);

/// Such as "12 cases: 2 failed, 10 passed."
std::string tally(const Report& report);

/// Why cases are missing, and what to do about it.
std::string explain_missing(const Report& report);

} // namespace phasecheck::reports
