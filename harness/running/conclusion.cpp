#include "running/conclusion.hpp"

#include "command_line/shell_words.hpp"

namespace phasecheck {
namespace {

CaseResult concluded(const Study& study, const std::vector<CaseResult>& members) {
    try {
        return conclude(study, members);
    } catch (const std::exception& error) {
        return {.id = study.id,
                .case_name = study.kind,
                .verdict = Verdict::error,
                .message = error.what(),
                .parameters = study.parameters,
                .members = study.members,
                .known_failure = study.known_failure};
    }
}

} // namespace

std::vector<std::string> planned_ids(const Plan& plan) {
    std::vector<std::string> ids;
    ids.reserve(plan.jobs.size() + plan.studies.size());
    for (const Job& job : plan.jobs) {
        ids.push_back(job.header.id);
    }
    for (const Study& study : plan.studies) {
        ids.push_back(study.id);
    }
    return ids;
}

void add_reruns(ResultsById& results, const Plan& plan, const std::string& program) {
    for (const Job& job : plan.jobs) {
        if (const auto found = results.find(job.header.id); found != results.end()) {
            found->second.rerun = shell_command(program, job.arguments);
        }
    }
}

void add_studies(ResultsById& results, const std::vector<Study>& studies,
                 const std::string& program) {
    for (const Study& study : studies) {
        std::vector<CaseResult> members;
        for (const std::string& id : study.members) {
            if (const auto found = results.find(id); found != results.end()) {
                members.push_back(found->second);
            }
        }
        if (members.size() == study.members.size() && !results.contains(study.id)) {
            CaseResult& result = results[study.id] = concluded(study, members);
            result.rerun = shell_command(program, study.arguments);
        }
    }
}

void fill_report(Report& report, const std::vector<std::string>& ids, ResultsById results) {
    report.cases.clear();
    report.missing.clear();
    for (const std::string& id : ids) {
        if (const auto found = results.find(id); found != results.end()) {
            report.cases.push_back(std::move(found->second));
        } else {
            report.missing.push_back(id);
        }
    }
}

} // namespace phasecheck
