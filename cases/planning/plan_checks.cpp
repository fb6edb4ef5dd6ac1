// Run descriptions to a plan: each is read, surveyed and named, and then they are grouped.

#include "judging/refinement.hpp"
#include "phasecheck/reference/errors.hpp"
#include "planning/groups.hpp"
#include "planning/ids.hpp"
#include "planning/parameters.hpp"

#include <fmt/format.h>

namespace phasecheck {
namespace {

namespace fs = std::filesystem;

/// Only a run that is alone may keep its first snapshot until it is judged.
StoredRun load_run(const fs::path& file, std::optional<double> tolerance, bool is_alone) {
    Description description = read_description(file, tolerance);
    auto output = std::make_shared<OutputReader>(description.output, description.folder());
    const Survey survey = survey_output(description, *output, is_alone);
    ProblemIdentity identity = identity_of(description, survey);
    description.trial.header.parameters =
        parameters_of(description.trial.situation, survey.resolution);
    if (!survey.notes.empty()) {
        description.trial.header.values["note_on_files"] = survey.notes;
    }
    return {std::move(description), survey.resolution, std::move(identity), std::move(output)};
}

std::vector<std::string> check_arguments(const std::vector<StoredRun*>& runs,
                                         std::optional<double> tolerance) {
    std::vector<std::string> arguments = {"check"};
    for (const StoredRun* run : runs) {
        const fs::path& file = run->description.file;
        arguments.push_back((file.string().starts_with('-') ? "." / file : file).string());
    }
    if (tolerance) {
        arguments.insert(arguments.end(), {"--tolerance", fmt::format("{}", *tolerance)});
    }
    return arguments;
}

Study study_of(const RunGroup& group, const std::string& kind, std::optional<double> tolerance) {
    Study study = {group.name + "-" + kind, kind};
    for (const StoredRun* run : group.members) {
        study.members.push_back(run->id());
    }
    const Trial& last = group.members.back()->description.trial;
    study.tolerances = last.tolerances;
    study.known_failure = last.header.known_failure;
    study.arguments = check_arguments(group.members, tolerance);
    return study;
}

/// It also gives the coarse grids their allowance.
Study refinement_study(const RunGroup& group, std::optional<double> tolerance) {
    const StoredRun& finest = *group.members.back();
    for (StoredRun* run : group.runs) {
        Trial& trial = run->description.trial;
        trial.allowance =
            std::max(trial.allowance,
                     coarse_grid_allowance(*trial.definition, run->resolution, finest.resolution));
    }
    for (StoredRun* run : group.members) {
        run->description.trial.situation.refining = true;
    }
    Study study = study_of(group, refinement_kind, tolerance);
    given::formal_order.set(study.parameters, finest.description.order);
    given::stored_output.set(study.parameters, true);
    return study;
}

Job job_of(StoredRun& run, std::optional<double> tolerance) {
    const Description& description = run.description;
    Job job = {description.trial.header, check_arguments({&run}, tolerance)};
    job.fingerprint = fmt::format("{}", fmt::join(job.arguments, " "));
    job.stored = [output = run.output](const SnapshotSink& sink) { output->read(sink); };
    job.stored_unread = [output = run.output](const SnapshotSink& sink) {
        output->pass_unread(sink);
    };
    job.judge = [trial = description.trial](const SnapshotProducer& producer) {
        return judge_trial(trial, producer);
    };
    return job;
}

} // namespace

Plan plan_checks(const std::vector<fs::path>& files, std::optional<double> tolerance) {
    require_above("--tolerance", tolerance.value_or(1), 0);
    std::vector<StoredRun> runs;
    runs.reserve(files.size());
    for (const fs::path& file : files) {
        runs.push_back(load_run(file, tolerance, files.size() == 1));
    }
    assign_ids(runs);
    Plan plan;
    for (const RunGroup& group : refinement_groups(runs)) {
        plan.studies.push_back(refinement_study(group, tolerance));
    }
    for (const RunGroup& group : viscosity_groups(runs)) {
        plan.studies.push_back(study_of(group, "viscosity-independence", tolerance));
    }
    for (const RunGroup& group : start_groups(runs)) {
        plan.studies.push_back(
            study_of(group, group.members[0]->identity.definition->study_of_starts, tolerance));
    }
    for (StoredRun& run : runs) {
        plan.jobs.push_back(job_of(run, tolerance));
    }
    return plan;
}

} // namespace phasecheck
