#include "planning/ids.hpp"

#include "planning/parameters.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace phasecheck {

std::string fluid_name(const ProblemIdentity& identity) {
    return identity.definition->name + identity.physics.fluid_name;
}

std::string condition_name(const ProblemIdentity& identity) {
    return fluid_name(identity) + identity.physics.condition_name;
}

std::string grid_name(double resolution) {
    return std::isfinite(resolution) ? fmt::format("-n{:.4g}", resolution) : "";
}

void assign_ids(std::vector<StoredRun>& runs) {
    const auto plain_id = [](const StoredRun& run) {
        const std::string& chosen = run.description.name;
        return chosen.empty() ? condition_name(run.identity) + grid_name(run.resolution) : chosen;
    };
    std::multiset<std::string> plain;
    std::ranges::transform(runs, std::inserter(plain, plain.end()), plain_id);
    std::set<std::string> taken;
    for (StoredRun& run : runs) {
        std::string id = plain_id(run);
        if (plain.count(id) > 1) {
            const auto path = std::filesystem::absolute(run.description.file).lexically_normal();
            id +=
                "-" + (path.stem() == "run" ? path.parent_path().filename() : path.stem()).string();
        }
        run.description.trial.header.id =
            unused_id(id, [&](const std::string& tried) { return taken.contains(tried); });
        taken.insert(run.id());
    }
}

} // namespace phasecheck
