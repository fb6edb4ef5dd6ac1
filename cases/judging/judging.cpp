#include "judging/judging.hpp"

#include "catalogue/registry.hpp"
#include "judging/sampling.hpp"
#include "judging/screen.hpp"
#include "judging/shape.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

CaseResult as_error(CaseResult result, const std::string& message, const std::string& log = {}) {
    result.verdict = Verdict::error;
    result.message = message;
    result.log_tail = log;
    return result;
}

void judge_as_a_whole(const Trial& trial, const Screen& screen, bool released, Findings& findings) {
    if (!screen.excursion().empty()) {
        findings.withhold(screen.excursion());
    }
    const CaseDefinition& definition = *trial.definition;
    const bool may_rest =
        definition.density_rests || (definition.judges_one_snapshot && !trial.end_time);
    if (screen.frozen() && screen.count() > 1 && !may_rest) {
        // Stored output may have begun on the answer, which is no fault and no evidence.
        const std::string frozen = fmt::format("the {} never changed from its first snapshot",
                                               trial.situation.model->kind().fields.front().name);
        trial.end_time ? findings.reject(frozen)
                       : findings.withhold(frozen + "; include a start that is off the answer");
    }
    // A time step need not divide the end time, so the last snapshot may miss it a little.
    if (trial.end_time && !released && screen.last_time() < 0.95 * *trial.end_time) {
        findings.doubt(fmt::format(
            "the output stops at t = {:.6g}, before the run is steady; the problem ends at {:.6g}",
            screen.last_time(), *trial.end_time));
    } else if (trial.end_time && screen.last_time() > 1.5 * *trial.end_time) {
        findings.hint(fmt::format("the output runs to t = {:.6g}, but the problem ends at {:.6g}: "
                                  "check the unit of the written time",
                                  screen.last_time(), *trial.end_time));
    }
}

} // namespace

CaseResult judge_trial(const Trial& trial, const SnapshotProducer& producer) {
    const std::unique_ptr<Judge> judge = trial.definition->judge(trial.situation);
    Findings findings(trial.header, trial.tolerances, trial.definition->criteria.front().tolerance,
                      trial.allowance);
    const ModelDefinition& model = find_model(trial.situation.model->kind().name);
    Screen screen(trial.situation, judge->needs_values());
    ShapeWatch shape(trial.situation.is_ours() ? Shape::any : trial.definition->shape,
                     AsDensity(*trial.situation.model).phases().gap());
    SamplingWatch sampling(trial, shape);
    bool released = false;
    try {
        producer([&](const Snapshot& snapshot) {
            const Snapshot& sound = screen.admit(snapshot);
            const Measures::Use known(screen.measures());
            const std::optional<Snapshot> meant = model.as_meant(sound, trial.situation);
            judge->observe(shape.admit(meant ? *meant : sound));
            sampling.observe(sound);
            released = released || (trial.end_time && judge->settled());
            return released ? Next::enough : Next::more;
        });
    } catch (const SolverError& error) {
        CaseResult result = as_error(trial.header, error.what(), error.log_tail());
        // What came before the failure is not judged, but its pictures show how the run went.
        if (screen.count() > 1) {
            judge->conclude(findings);
            result.plots = findings.draft().plots;
        }
        return result;
    }
    if (screen.count() == 0) {
        return as_error(trial.header, "there is no snapshot");
    }

    if (!shape.mismatch().empty() && screen.excursion().empty()) {
        findings.doubt(shape.mismatch());
        return findings.finish();
    }
    findings.withhold(screen.excursion().empty() ? screen.jump() : "");
    if (screen.count() == 1 && !trial.definition->judges_one_snapshot) {
        findings.doubt("there is only one snapshot, which cannot show how the fields evolve");
    } else {
        judge->conclude(findings);
        sampling.conclude(findings);
    }
    judge_as_a_whole(trial, screen, released, findings);
    return findings.finish();
}

double coarse_grid_allowance(const CaseDefinition& definition, double resolution, double finest) {
    if (definition.refinement || definition.is_exact) {
        return 1; // such a case allows for its own grid
    }
    return std::pow(std::max(std::min(finest, definition.resolution) / resolution, 1.0), 2);
}

} // namespace phasecheck
