#include "diagnosis/evidence.hpp"

#include "judging/findings.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck {

Evidence::Evidence(const std::vector<CaseResult>& results) : results_(results) {
    for (const CaseName name : {case_names::sound_vapour, case_names::sound_liquid}) {
        for (const CaseResult* run : runs_of(name)) {
            const Check* viscosity = run->find_check(checks::viscosity);
            if (viscosity != nullptr && figures::misfit.of(*run) < 0.01 &&
                viscosity->uncertainty < 0.02 * std::max(1.0, ratio_of(*run, checks::viscosity)) &&
                is_steady(*run)) {
                sounds_.push_back({run, case_names::sound_liquid == run->case_name,
                                   figures::mean_density.of(*run), viscosity->reference,
                                   ratio_of(*run, checks::viscosity),
                                   ratio_of(*run, checks::sound_speed),
                                   ratio_of(*run, checks::kappa)});
            }
        }
    }
}

std::vector<std::string> Evidence::sound_ids() const {
    std::vector<std::string> ids;
    ids.reserve(sounds_.size());
    for (const SoundEvidence& sound : sounds_) {
        ids.push_back(sound.run->id);
    }
    return ids;
}

std::vector<const CaseResult*> Evidence::failing(CheckName check) const {
    std::vector<const CaseResult*> runs;
    for (const CaseResult& result : results_) {
        const Check* found = result.find_check(check);
        if (found != nullptr && found->verdict == Verdict::fail) {
            runs.push_back(&result);
        }
    }
    return runs;
}

std::vector<const CaseResult*> Evidence::runs_of(CaseName case_name) const {
    std::vector<const CaseResult*> runs;
    for (const CaseResult& result : results_) {
        if (result.case_name == case_name && result.members.empty() &&
            result.verdict != Verdict::error && result.verdict != Verdict::skipped) {
            runs.push_back(&result);
        }
    }
    return runs;
}

bool Evidence::holds(CaseName case_name, CheckName check) const {
    return std::ranges::all_of(runs_of(case_name),
                               [&](const CaseResult* run) { return passed(*run, check); });
}

double ratio_of(const CaseResult& run, CheckName check) {
    const Check* found = run.find_check(check);
    return found == nullptr ? not_measured : found->measured / found->reference;
}

bool passed(const CaseResult& run, CheckName check) {
    const Check* found = run.find_check(check);
    return found != nullptr && found->verdict == Verdict::pass;
}

double driving_share(const CaseResult& run) {
    return (1 - figures::measured_pressure_fraction.of(run)) /
           (1 - given::pressure_fraction.of(run));
}

bool near(double value, double target, double fraction) {
    return std::abs(value - target) <= fraction * std::abs(target);
}

std::vector<std::string> ids_of(const std::vector<const CaseResult*>& runs) {
    std::vector<std::string> ids;
    ids.reserve(runs.size());
    for (const CaseResult* run : runs) {
        ids.push_back(run->id);
    }
    return ids;
}

} // namespace phasecheck
