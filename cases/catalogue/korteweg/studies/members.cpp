#include "catalogue/korteweg/studies/members.hpp"

#include "catalogue/one_component/fluid_facts.hpp"
#include "phasecheck/reference/errors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {

Request evaporation_at(const Settings& settings, const LandauCondition& condition) {
    if (!settings.fluid.empty() || settings.pressure_fraction || settings.viscosity) {
        throw InputError("the paper's studies have conditions of their own, so they take no fluid, "
                         "pressure fraction or viscosity; run evaporation for yours");
    }
    Request request = {"evaporation", settings};
    request.settings.fluid.density_ratio = condition.ratio;
    request.settings.pressure_fraction = condition.fraction;
    request.settings.viscosity = condition.viscosity;
    return request;
}

LandauCondition condition_of(const CaseResult& run) {
    return {given::density_ratio.of(run), given::pressure_fraction.of(run),
            given::viscosity.of(run)};
}

Fluid fluid_of(const CaseResult& run, const LandauCondition& condition) {
    const Stress stress = stress_of(run);
    return starred_fluid(
        {{.density_ratio = condition.ratio}, condition.fraction, condition.viscosity, stress});
}

const Check& check_of(const CaseResult& run, CheckName name) {
    const Check* check = run.find_check(name);
    if (check == nullptr) {
        throw InputError(fmt::format("{} has no check named {}", run.id, name.text));
    }
    return *check;
}

Estimate speed_of(const CaseResult& run) {
    const Check& check = check_of(run, checks::interface_speed);
    return {check.measured, std::abs(check.uncertainty * check.scale)};
}

Series series_of(const CaseResult& run, const std::string& plot, const std::string& label) {
    const auto found = std::ranges::find(run.plots, plot, &Plot::name);
    if (found == run.plots.end() || found->series.empty()) {
        return {label};
    }
    return {label, found->series[0].x, found->series[0].y};
}

std::vector<double> log_spaced(double first, double last, std::size_t count) {
    std::vector<double> values(count);
    for (std::size_t i = 0; i < count; ++i) {
        values[i] =
            first * std::pow(last / first, static_cast<double>(i) / static_cast<double>(count - 1));
    }
    return values;
}

double speed_if_any(const std::function<Front()>& solve) {
    try {
        return solve().speed;
    } catch (const NoSolution&) {
        return not_measured;
    }
}

} // namespace phasecheck
