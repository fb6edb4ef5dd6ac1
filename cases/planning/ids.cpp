#include "planning/ids.hpp"

#include "planning/parameters.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace phasecheck {

std::string fluid_name(const ProblemIdentity& identity) {
    const FluidIdentity& fluid = identity.fluid;
    return fmt::format("{}{}-r{:.4g}", identity.definition->name,
                       fluid.eos == "landau" ? "" : "-" + fluid.eos, fluid.density_ratio);
}

std::string condition_name(const ProblemIdentity& identity) {
    std::string name = fluid_name(identity);
    if (identity.definition->pressure_fraction) {
        name += fmt::format("-p{:.6g}", identity.pressure_fraction);
    }
    if (identity.viscosity > 0) {
        name += fmt::format("-nu{:.4g}", identity.viscosity);
    }
    return name + unusual_parts(identity.stress, {});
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
