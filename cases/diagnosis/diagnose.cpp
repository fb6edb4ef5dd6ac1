#include "catalogue/registry.hpp"
#include "catalogue/two_fluids/slips.hpp"
#include "phasecheck/cases/plan.hpp"

#include <algorithm>

namespace phasecheck {

std::vector<Diagnosis> diagnose(const std::vector<CaseResult>& results) {
    std::vector<Diagnosis> diagnoses;
    if (std::ranges::count(results, Verdict::fail, &CaseResult::verdict) == 0) {
        return diagnoses;
    }
    for (const auto& model : model_definitions()) {
        std::vector<CaseResult> own;
        std::ranges::copy_if(results, std::back_inserter(own), [&](const CaseResult& result) {
            return model_of(result) == model->kind().name;
        });
        if (std::ranges::count(own, Verdict::fail, &CaseResult::verdict) > 0) {
            std::vector<Diagnosis> causes = model->diagnose(own);
            for (Diagnosis& cause : two_fluids::wall_slips(own)) {
                if (std::ranges::count(causes, cause.cause, &Diagnosis::cause) == 0) {
                    causes.push_back(std::move(cause));
                }
            }
            std::ranges::move(causes, std::back_inserter(diagnoses));
        }
    }
    return diagnoses;
}

} // namespace phasecheck
