#include <phasecheck/cases/plan.hpp>
#include <phasecheck/cases/request.hpp>
#include <phasecheck/cases/result.hpp>
#include <phasecheck/cases/suite.hpp>

#include <cstdio>

using namespace phasecheck;

int main() {
    const Capabilities capabilities = {
        1,
        {BoundaryKind::periodic, BoundaryKind::wall, BoundaryKind::open},
        {"landau"},
        {},
        {StressForm::two_nu},
        {},
        false,
        2};
    const Settings settings = {
        {"landau", 4}, "",         0.95, 2,
        std::nullopt,  {5, 7, 10}, {},   {0.01, {{"liquid_density", {1e-3, 1e-6}}}}};
    const Plan plan =
        plan_runs({{"evaporation", settings, "", ""},
                   {.case_name = "sound-vapour", .settings = overlay({}, {.viscosity = 0.5})}},
                  capabilities);
    for (const Job& job : plan.jobs) {
        std::printf("job %s %.12g\n", job.header.id.c_str(), job.problem().spacing);
    }
    for (const Study& study : plan.studies) {
        std::printf("study %s %zu\n", study.id.c_str(), study.members.size());
    }
    std::printf("suite %zu\n", load_suite("suite.toml").requests.size());

    const Job stored = plan_checks({"run/run.toml"}, std::nullopt).jobs.at(0);
    const CaseResult result = stored.judge(stored.stored);
    std::printf("%s %.12g %zu\n", to_string(overall_verdict({result})).c_str(),
                result.find_check("interface_speed")->measured, diagnose({result}).size());
}
