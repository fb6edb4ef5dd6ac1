#include "catalogue/korteweg/studies/members.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

const char* const reason =
    "The range over the viscosities, as a fraction of Maxwell's density. At rest no viscous stress "
    "acts, so it is zero on any grid; this leaves room for the last of the ringing.";
const Criterion vapour_criterion = {checks::vapour_density_range, 1e-3, Role::accuracy, reason};
const Criterion liquid_criterion = {"liquid_density_range", 1e-3, Role::accuracy, reason};

std::vector<Request> members(const Settings& settings) {
    std::vector<Request> requests = {{"coexistence", settings}, {"coexistence", settings}};
    requests[1].settings.viscosity = 2 * settings.viscosity.value_or(default_viscosity);
    return requests;
}

void check_range(const Criterion& criterion, CheckName name,
                 const std::vector<const CaseResult*>& runs, Plot& plot, Findings& findings) {
    std::vector<Check> made;
    made.reserve(runs.size());
    for (const CaseResult* run : runs) {
        made.push_back(check_of(*run, name));
    }
    const auto extremes = std::ranges::minmax(made, {}, &Check::relative_error);
    findings.check(criterion,
                   {extremes.max.relative_error - extremes.min.relative_error,
                    extremes.max.uncertainty + extremes.min.uncertainty},
                   0, 1);
    plot.series.push_back(
        {name, column(runs, 0, [](const CaseResult* run) { return given::viscosity.of(*run); }),
         column(made, 0, [](const Check& check) { return 100 * check.relative_error; }),
         SeriesStyle::line_and_points});
}

void conclude(const NamedValues& /*parameters*/, const std::vector<const CaseResult*>& runs,
              Findings& findings) {
    Plot plot = {"densities", "Distance from Maxwell's densities", "viscosity", "error, %"};
    check_range(vapour_criterion, checks::vapour_density, runs, plot, findings);
    check_range(liquid_criterion, checks::liquid_density, runs, plot, findings);
    findings.add(plot);
}

} // namespace

StudyDefinition viscosity_independence_study() {
    return {"viscosity-independence",
            "coexistence at one viscosity and at twice that must agree.",
            {vapour_criterion, liquid_criterion},
            members,
            conclude};
}

} // namespace phasecheck
