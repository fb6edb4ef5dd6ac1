// The paper's studies of how the front reaches its steady speed.

#include "catalogue/korteweg/studies/members.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

const Criterion straightness_criterion = {
    "straightness", 1e-3, Role::accuracy,
    "The largest distance from the fitted line, as a fraction of the travel in the window. A bend "
    "this large changes the speed across the window by about 1%."};

std::vector<Request> track_members(const Settings& settings) {
    std::vector<Request> requests;
    for (const double viscosity : {0.1, 0.4, 1.0, 1.6, 6.4}) {
        requests.push_back(evaporation_at(settings, {2, 0.99, viscosity}));
    }
    return requests;
}

void conclude_tracks(const NamedValues& /*parameters*/, const std::vector<const CaseResult*>& runs,
                     Findings& findings) {
    Plot plot = {"tracks", "Travel of the front at ratio 2 and p_v/p_sat = 0.99", "time t*",
                 "travel x*"};
    double worst = 0;
    for (const CaseResult* run : runs) {
        plot.series.push_back(
            series_of(*run, "position", fmt::format("ν* = {}", condition_of(*run).viscosity)));
        const double bend = figures::straightness.of(*run);
        worst = std::isnan(bend) ? bend : std::max(worst, bend);
    }
    findings.check(straightness_criterion, {worst, 0}, 0, 1);
    plot.featured = true;
    findings.add(plot);
}

const char* const same_speed =
    "The same scheme on the same spacing must reach the same speed; this is a tenth of the speed's "
    "own tolerance.";
const Criterion start_criterion = {"speed_from_rest", 5e-4, Role::accuracy, same_speed};
const Criterion length_criterion = {"speed_in_long_domain", 5e-4, Role::accuracy, same_speed};

std::vector<Request> start_members(const Settings& settings) {
    std::vector<Request> requests;
    for (const auto& [length, start] : {std::pair(83.0, 1.0), {83, 0}, {166, 0}}) {
        requests.push_back(evaporation_at(settings, {32, 0.95, 1}));
        requests.back().settings.options["domain_length"] = length;
        requests.back().settings.options["initial_speed"] = start;
    }
    return requests;
}

void conclude_starts(const NamedValues& /*parameters*/, const std::vector<const CaseResult*>& runs,
                     Findings& findings) {
    const auto compare = [&](const Criterion& criterion, const CaseResult& run,
                             const CaseResult& base) {
        findings.check(
            criterion,
            {speed_of(run).value, speed_of(run).uncertainty + speed_of(base).uncertainty},
            speed_of(base).value);
    };
    compare(start_criterion, *runs.at(1), *runs.at(0));
    compare(length_criterion, *runs.at(2), *runs.at(1));
    Plot plot = {"speeds",
                 "Speed at ratio 32, p_v/p_sat = 0.95 and ν* = 1",
                 "time t*",
                 "speed u*",
                 {series_of(*runs[0], "speed", "L* = 83, analytical start"),
                  series_of(*runs[1], "speed", "L* = 83, from rest"),
                  series_of(*runs[2], "speed", "L* = 166, from rest")}};
    const double exact = check_of(*runs[0], checks::interface_speed).reference;
    plot.series.push_back(
        {"exact", {0, figures::window_end.of(*runs[2])}, {exact, exact}, SeriesStyle::dashed});
    plot.featured = true;
    findings.add(plot);
}

} // namespace

StudyDefinition front_tracks_study() {
    return {"front-tracks",
            "the front's position against time is straight, at five viscosities.",
            {straightness_criterion},
            track_members,
            conclude_tracks};
}

StudyDefinition initial_conditions_study() {
    return {"initial-conditions",
            "the speed depends on neither the start nor the domain's length.",
            {start_criterion, length_criterion},
            start_members,
            conclude_starts};
}

} // namespace phasecheck
