#pragma once

#include "phasecheck/reports/report.hpp"

#include <filesystem>
#include <string>
#include <vector>

namespace phasecheck {

/// From "I/N". Throws an InputError.
Shard parse_shard(const std::string& text);

/// What all shards of one run have in common, whichever machine they ran on.
std::string plan_fingerprint(const Plan& plan, const std::string& solver_identity);

/// The verdict on a shard's own cases, for its exit code. Its report never says `pass`.
Verdict shard_verdict(const std::vector<CaseResult>& results, bool complete);

struct ShardFile {
    std::filesystem::path file;
    Report report;
};

/// Reads each place: a report, a folder that holds one, or a folder of such folders, among which
/// `out` is left aside. Throws an InputError unless they are different shards of one run.
std::vector<ShardFile> read_shards(const std::vector<std::string>& places,
                                   const std::filesystem::path& out);

/// The numbers of the shards that are not among these.
std::vector<int> absent_shards(const std::vector<ShardFile>& shards);

} // namespace phasecheck
