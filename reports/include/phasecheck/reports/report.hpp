#pragma once

#include "phasecheck/cases/plan.hpp"
#include "phasecheck/cases/result.hpp"

#include <optional>
#include <string>
#include <vector>

namespace phasecheck {

inline constexpr int report_schema_version = 1;

struct Provenance {
    std::string version;
    std::string commit;
    std::string compiler;
    std::string build_type;
    std::string cpu;
    std::string started; ///< UTC, ISO 8601
    std::string command; ///< quoted for a shell
    std::string solver;  ///< empty for `check`
    int jobs = 1;
};

struct Shard {
    int index = 1; ///< from 1
    int count = 1;
};

enum class ChangeKind { regression, improvement, notice };

/// One difference from a baseline.
struct Change {
    ChangeKind kind = ChangeKind::notice;
    std::string case_id = {};
    std::string check = {}; ///< empty if it concerns the whole case
    std::string message = {};
};

struct Comparison {
    std::string baseline; ///< its path
    std::string rule;     ///< the margins that were applied, in words
    std::vector<Change> changes = {};
    std::string how_to_accept = {};
};

bool has_regression(const Comparison& comparison);

/// Such as "2 regressions, 1 improvement", or "no change".
std::string count_changes(const Comparison& comparison);

/// "CASE, CHECK: MESSAGE", without the parts that are empty.
std::string describe(const Change& change);

struct Report {
    Provenance provenance = {};
    bool starred = true; ///< false where values are in the user's own units
    std::vector<CaseResult> cases = {};
    std::vector<Diagnosis> diagnoses = {};
    /// Ids that were planned but have no result here: a stopped run, or another shard's cases.
    std::vector<std::string> missing = {};
    std::optional<Comparison> comparison = {};
    // What `merge` needs; set on a shard only.
    std::optional<Shard> shard = {};
    std::string plan_fingerprint = {};
    std::vector<std::string> planned = {};
    std::vector<Study> pending_studies = {};
};

/// The cases' overall verdict; `fail` after a regression; never `pass` with anything missing.
Verdict verdict_of(const Report& report);

} // namespace phasecheck
