#include "running/shards.hpp"

#include "command_line/arguments.hpp"
#include "running/digest.hpp"
#include "running/version.hpp"

#include "phasecheck/reports/files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

namespace phasecheck {
namespace {

namespace fs = std::filesystem;

constexpr int most_shards = 10'000;

std::vector<fs::path> reports_at(const fs::path& place, const fs::path& out) {
    std::error_code error;
    if (!fs::is_directory(place, error)) {
        return {place};
    }
    if (fs::exists(place / "report.json", error)) {
        return {place / "report.json"};
    }
    std::vector<fs::path> files;
    for (const fs::path& folder : fs::directory_iterator(place, error)) {
        if (fs::exists(folder / "report.json", error) && !fs::equivalent(folder, out, error)) {
            files.push_back(folder / "report.json");
        }
    }
    if (files.empty()) {
        throw InputError(
            fmt::format("{}: no report.json in this folder or just below it", place.string()));
    }
    std::ranges::sort(files);
    return files;
}

ShardFile read_shard(const fs::path& file, const fs::path& out) {
    Report report = read_report(file);
    const std::optional<Shard>& shard = report.shard;
    if (!shard || shard->index < 1 || shard->index > shard->count || shard->count > most_shards) {
        throw InputError(fmt::format("{}: not the report of a run with --shard", file.string()));
    }
    std::error_code absent;
    if (fs::equivalent(file, out / "report.json", absent)) {
        throw InputError(fmt::format("--out: merging would replace the shard {}; choose another "
                                     "folder",
                                     file.string()));
    }
    return {file, std::move(report)};
}

void require_same_run(const ShardFile& first, const ShardFile& other) {
    const Report& a = first.report;
    const Report& b = other.report;
    std::string difference;
    if (a.shard->count != b.shard->count) {
        difference =
            fmt::format("one is of {} shards, the other of {}", b.shard->count, a.shard->count);
    } else if (a.provenance.version != b.provenance.version ||
               a.provenance.commit != b.provenance.commit) {
        difference = "they come from different versions of phasecheck";
    } else if (a.planned != b.planned) {
        difference = "they plan different cases";
    } else if (a.plan_fingerprint != b.plan_fingerprint) {
        difference = "their solver, settings or tolerances differ";
    } else {
        return;
    }
    throw InputError(fmt::format("{} is not a shard of the same run as {}: {}", other.file.string(),
                                 first.file.string(), difference));
}

void require_each_once(const std::vector<ShardFile>& shards) {
    std::map<int, fs::path> files;
    const std::vector<std::string>& planned = shards.front().report.planned;
    std::set<std::string> unseen(planned.begin(), planned.end());
    for (const ShardFile& shard : shards) {
        const auto [earlier, is_new] = files.emplace(shard.report.shard->index, shard.file);
        if (!is_new) {
            throw InputError(fmt::format("shard {}/{} is repeated: {} and {}", earlier->first,
                                         shard.report.shard->count, earlier->second.string(),
                                         shard.file.string()));
        }
        for (const CaseResult& result : shard.report.cases) {
            if (unseen.erase(result.id) == 0) {
                throw InputError(fmt::format("{}: the case '{}' is in another shard too, or was "
                                             "not planned",
                                             shard.file.string(), result.id));
            }
        }
    }
}

} // namespace

Shard parse_shard(const std::string& text) {
    const std::vector<std::string> parts = split_at(text, '/');
    if (parts.size() != 2) {
        throw InputError(fmt::format("expected I/N, such as 2/3, not '{}'", text));
    }
    const int count = parse_integer("N of I/N", parts[1], 1, most_shards);
    return {parse_integer("I of I/N", parts[0], 1, count), count};
}

std::string plan_fingerprint(const Plan& plan, const std::string& solver_identity) {
    std::vector<std::string_view> parts = {build_version(), build_commit(), solver_identity};
    for (const Job& job : plan.jobs) {
        parts.insert(parts.end(), {job.header.id, job.header.known_failure, job.fingerprint});
    }
    // A study's arguments are left out, since they may name a file by this machine's path.
    Report studies = {.shard = Shard(), .pending_studies = plan.studies};
    for (Study& study : studies.pending_studies) {
        study.arguments.clear();
    }
    const std::string studies_text = to_json(studies);
    parts.emplace_back(studies_text);
    return digest(parts);
}

Verdict shard_verdict(const std::vector<CaseResult>& results, bool complete) {
    // A known failure must not turn a job red just because it has a shard to itself.
    std::vector<CaseResult> verdicts;
    for (const CaseResult& result : results) {
        const bool known = result.verdict == Verdict::fail && !result.known_failure.empty();
        verdicts.emplace_back().verdict = known ? Verdict::pass : result.verdict;
    }
    const Verdict verdict = overall_verdict(verdicts);
    return verdict == Verdict::pass && !complete ? Verdict::inconclusive : verdict;
}

std::vector<ShardFile> read_shards(const std::vector<std::string>& places, const fs::path& out) {
    std::vector<ShardFile> shards;
    for (const std::string& place : places) {
        for (const fs::path& file : reports_at(place, out)) {
            shards.push_back(read_shard(file, out));
            require_same_run(shards.front(), shards.back());
        }
    }
    require_each_once(shards);
    return shards;
}

std::vector<int> absent_shards(const std::vector<ShardFile>& shards) {
    std::set<int> present;
    for (const ShardFile& shard : shards) {
        present.insert(shard.report.shard->index);
    }
    std::vector<int> absent;
    for (int index = 1; index <= shards.front().report.shard->count; ++index) {
        if (!present.contains(index)) {
            absent.push_back(index);
        }
    }
    return absent;
}

} // namespace phasecheck
