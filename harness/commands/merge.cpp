#include "command_line/command.hpp"
#include "command_line/exit_code.hpp"
#include "command_line/terminal.hpp"
#include "running/conclusion.hpp"
#include "running/output_folder.hpp"
#include "running/provenance.hpp"
#include "running/shards.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace phasecheck {
namespace {

/// The shards' build and machines, with the command that joined them.
Provenance joint_provenance(const Invocation& invocation, const std::vector<ShardFile>& shards) {
    Provenance joint = shards.front().report.provenance;
    joint.command = provenance_of(invocation, "", 1).command;
    for (const ShardFile& shard : shards) {
        add_processor(joint, shard.report.provenance.cpu);
        joint.started = std::min(joint.started, shard.report.provenance.started);
    }
    return joint;
}

int merge(const Invocation& invocation) {
    const Arguments& arguments = invocation.arguments;
    std::vector<ShardFile> shards = read_shards(arguments.operands, output_path(arguments));
    const Report& first = shards.front().report;

    OutputFolder folder(arguments);
    Report report = {.provenance = joint_provenance(invocation, shards), .missing = first.planned};
    folder.begin(report);
    ResultsById results;
    for (ShardFile& shard : shards) {
        for (CaseResult& result : shard.report.cases) {
            results.emplace(result.id, std::move(result));
        }
    }
    add_studies(results, first.pending_studies, invocation.program);
    fill_report(report, first.planned, std::move(results));

    const std::vector<int> absent = absent_shards(shards);
    const bool all_there = report.missing.empty();
    for (const int index : absent) {
        const std::string name = fmt::format("shard {}/{}", index, first.shard->count);
        print_notice(fmt::format("phasecheck: {} is missing", name));
        if (all_there) { // it can have had no cases, but its absence must still keep off `pass`
            report.missing.push_back(name);
        }
    }
    if (absent.empty() && !all_there) {
        print_notice("phasecheck: a shard stopped early; repeat its command with --resume");
    }
    return exit_code(folder.finish(std::move(report)));
}

} // namespace

Command merge_command() {
    return {.name = "merge",
            .summary = "Join the reports of `run --shard` into the whole run's report",
            .operands = {"REPORT.json|FOLDER...", 1, any_number},
            .groups = {output_options()},
            .examples = {"merge shard-1 shard-2 shard-3 --out merged",
                         "merge shards --baseline baseline.json"},
            .run = merge};
}

} // namespace phasecheck
