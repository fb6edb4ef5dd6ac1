#include "planning/groups.hpp"

#include "planning/ids.hpp"
#include "planning/parameters.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace phasecheck {
namespace {

/// What the runs of a study share, and what they differ in.
struct Grouping {
    bool (*belong_together)(const StoredRun&, const StoredRun&);
    std::string (*name)(const StoredRun&);
    double (*level)(const StoredRun&); ///< a run that has none above zero is no member
};

std::vector<RunGroup> group_by(std::vector<StoredRun>& runs, const Grouping& grouping) {
    std::vector<RunGroup> groups;
    const auto taken = [&](const std::string& name) {
        return std::ranges::count(groups, name, &RunGroup::name) > 0;
    };
    for (StoredRun& run : runs) {
        auto group = std::ranges::find_if(groups, [&](const RunGroup& each) {
            return grouping.belong_together(*each.runs.front(), run);
        });
        if (group == groups.end()) {
            group = groups.insert(group, {unused_id(grouping.name(run), taken), {}, {}});
        }
        group->runs.push_back(&run);
        const auto repeats = [&](const StoredRun* other) {
            return std::abs(grouping.level(*other) / grouping.level(run) - 1) < 0.01;
        };
        if (grouping.level(run) > 0 && std::ranges::none_of(group->members, repeats)) {
            group->members.push_back(&run);
        }
    }
    std::erase_if(groups, [](const RunGroup& group) { return group.members.size() < 2; });
    for (RunGroup& group : groups) {
        std::ranges::sort(group.members, {},
                          [&](const StoredRun* run) { return grouping.level(*run); });
    }
    std::ranges::sort(groups, {}, &RunGroup::name);
    return groups;
}

} // namespace

std::vector<RunGroup> refinement_groups(std::vector<StoredRun>& runs) {
    return group_by(runs, {[](const StoredRun& a, const StoredRun& b) {
                               return same_problem(a.identity, b.identity);
                           },
                           [](const StoredRun& run) { return condition_name(run.identity); },
                           [](const StoredRun& run) {
                               return run.identity.definition->is_exact ? 0 : run.resolution;
                           }});
}

std::vector<RunGroup> start_groups(std::vector<StoredRun>& runs) {
    const auto together = [](const StoredRun& a, const StoredRun& b) {
        ProblemIdentity any_start = a.identity;
        any_start.start.reset();
        return same_problem(any_start, b.identity) &&
               grid_name(a.resolution) == grid_name(b.resolution);
    };
    const auto name = [](const StoredRun& run) {
        return condition_name(run.identity) + grid_name(run.resolution);
    };
    const auto mass = [](const StoredRun& run) {
        const StartShape start = run.identity.start.value_or(StartShape());
        return run.identity.definition->study_of_starts.empty()
                   ? 0
                   : start.mean_density * std::pow(start.length, start.dimensions);
    };
    return group_by(runs, {together, name, mass});
}

std::vector<RunGroup> viscosity_groups(std::vector<StoredRun>& runs) {
    const auto together = [](const StoredRun& a, const StoredRun& b) {
        return same_fluid(a.identity, b.identity) &&
               grid_name(a.resolution) == grid_name(b.resolution);
    };
    const auto name = [](const StoredRun& run) {
        return fluid_name(run.identity) + grid_name(run.resolution);
    };
    const auto viscosity = [](const StoredRun& run) {
        return case_names::coexistence == run.identity.definition->name
                   ? run.identity.physics.viscosity
                   : 0;
    };
    return group_by(runs, {together, name, viscosity});
}

} // namespace phasecheck
