#include "judging/sampling.hpp"

#include "catalogue/registry.hpp"

namespace phasecheck {

void SamplingWatch::observe(const Snapshot& snapshot) {
    if (!judge_ && snapshot.cruder) {
        judge_ = trial_.definition->judge(trial_.situation);
    }
    if (judge_) {
        const Snapshot& cruder = snapshot.cruder ? *snapshot.cruder : snapshot;
        const std::optional<Snapshot> meant =
            find_model(trial_.situation.model->kind().name).as_meant(cruder, trial_.situation);
        judge_->observe(shape_.admit(meant ? *meant : cruder));
        ++count_;
    }
}

void SamplingWatch::conclude(Findings& findings) const {
    if (!judge_) {
        return;
    }
    Findings cruder(trial_.header, trial_.tolerances, 1);
    if (count_ > 1 || trial_.definition->judges_one_snapshot) {
        judge_->conclude(cruder);
    }
    findings.allow_for_sampling(cruder.draft().checks);
}

} // namespace phasecheck
