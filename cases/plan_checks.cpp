#include "described_fluid.hpp"
#include "judging.hpp"
#include "measure/line.hpp"
#include "parameters.hpp"
#include "phasecheck/solvers/stored_output.hpp"
#include "studies/refinement.hpp"
#include "toml_input.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace phasecheck {
namespace {

namespace fs = std::filesystem;

struct Description {
    fs::path file;
    Trial trial;
    OutputSpec output;
    std::string name;
    double order = 2;
    double resolution = not_measured;
    // Starred, so that runs of one problem are known as such in whatever units each was made.
    std::string fluid_id = {};
    std::string condition_id = {};
};

double spacing_of(const OutputSpec& output, const fs::path& folder) {
    double spacing = not_measured;
    read_snapshots(output, folder, [&](const Snapshot& snapshot) {
        const std::vector<double>& x = snapshot.grid.axes.at(main_axis(snapshot));
        spacing = (x.back() - x.front()) / static_cast<double>(x.size() - 1);
        return Next::enough;
    });
    return spacing;
}

void name_condition(Description& description) {
    const Situation& situation = description.trial.situation;
    const Fluid& fluid = situation.fluid;
    const Saturation& saturation = fluid.saturation();
    const std::string eos = fluid.eos().name();
    description.fluid_id = fmt::format("{}{}-r{:.4g}", description.trial.definition->name,
                                       eos == "landau" ? "" : "-" + eos,
                                       saturation.liquid_density / saturation.vapour_density);
    std::string& id = description.condition_id = description.fluid_id;
    if (description.trial.definition->pressure_fraction) {
        id += fmt::format("-p{:.6g}", situation.pressure_fraction);
    }
    if (fluid.viscosity().vapour > 0) {
        const double imposed = vapour_density_at(fluid.eos(), saturation,
                                                 situation.pressure_fraction * saturation.pressure);
        const double unit = situation.kappa_known ? std::sqrt(imposed * fluid.kappa()) : 1;
        id += fmt::format("-nu{:.4g}", fluid.viscosity().vapour / unit);
    }
    id += unusual_parts(fluid.viscosity().stress, {});
}

Description read_description(const fs::path& file, std::optional<double> tolerance) {
    const TomlTable table = TomlTable::load(file);
    check_format_version(table);
    table.allow_only({"format_version", "name", "case", "fluid", "conditions", "output", "order",
                      "tolerance", "tolerances", "known_failure"});
    const std::string name = table.required_text("case");
    const CaseDefinition* definition = at_key(table, "case", [&] { return find_case(name); });
    if (definition == nullptr) {
        table.reject("case",
                     name + " is a study of several runs; describe each run with its own case");
    }
    Description description = {file,
                               {definition, read_situation(table, *definition, file.parent_path())},
                               parse_output_spec(table.required_table("output")),
                               table.text("name").value_or(""),
                               positive_number(table, "order").value_or(2)};
    Trial& trial = description.trial;
    trial.tolerances = read_tolerances(table, check_names(name));
    trial.tolerances.headline = tolerance ? tolerance : trial.tolerances.headline;
    const double spacing = spacing_of(description.output, file.parent_path());
    if (trial.situation.kappa_known) {
        description.resolution =
            std::stod(fmt::format("{:.7g}", trial.situation.fluid.interface_width() / spacing));
    }
    name_condition(description);
    trial.header.case_name = definition->name;
    trial.header.parameters = parameters_of(trial.situation, description.resolution);
    trial.header.values["description"] = file.string();
    trial.header.known_failure = read_known_failure(table);
    return description;
}

/// An id says what was run, not where it lies, so that a baseline outlives a move. Only runs that
/// would share an id are told apart by their paths.
void assign_ids(std::vector<Description>& descriptions) {
    const auto plain_id = [](const Description& each) {
        const std::string grid =
            std::isfinite(each.resolution) ? fmt::format("-n{:.4g}", each.resolution) : "";
        return each.name.empty() ? each.condition_id + grid : each.name;
    };
    std::multiset<std::string> plain;
    std::ranges::transform(descriptions, std::inserter(plain, plain.end()), plain_id);
    std::set<std::string> taken;
    for (Description& each : descriptions) {
        std::string id = plain_id(each);
        if (plain.count(id) > 1) {
            const fs::path path = fs::absolute(each.file).lexically_normal();
            id +=
                "-" + (path.stem() == "run" ? path.parent_path().filename() : path.stem()).string();
        }
        each.trial.header.id =
            unused_id(id, [&](const std::string& tried) { return taken.contains(tried); });
        taken.insert(each.trial.header.id);
    }
}

std::vector<std::string> check_arguments(const std::vector<Description*>& group,
                                         std::optional<double> tolerance) {
    std::vector<std::string> arguments = {"check"};
    for (const Description* each : group) {
        arguments.push_back(
            (each->file.string().starts_with('-') ? "." / each->file : each->file).string());
    }
    if (tolerance) {
        arguments.insert(arguments.end(), {"--tolerance", fmt::format("{}", *tolerance)});
    }
    return arguments;
}

Study study_of(const std::string& id, const std::string& kind,
               const std::vector<Description*>& group, std::optional<double> tolerance) {
    Study study = {id, kind};
    for (const Description* each : group) {
        study.members.push_back(each->trial.header.id);
    }
    study.tolerances = group.back()->trial.tolerances;
    study.known_failure = group.back()->trial.header.known_failure;
    study.arguments = check_arguments(group, tolerance);
    return study;
}

/// Groups by `key`, keeps the first of each `level` in rising order, and drops groups of one.
std::map<std::string, std::vector<Description*>>
group_by(std::vector<Description>& descriptions,
         const std::function<std::string(const Description&)>& key,
         const std::function<double(const Description&)>& level) {
    std::map<std::string, std::vector<Description*>> groups;
    for (Description& each : descriptions) {
        std::vector<Description*>& group = groups[key(each)];
        const auto same = [&](const Description* other) {
            return std::abs(level(*other) / level(each) - 1) < 0.01;
        };
        if (level(each) > 0 && std::ranges::none_of(group, same)) {
            group.push_back(&each);
        }
    }
    std::erase_if(groups, [](const auto& group) { return group.second.size() < 2; });
    for (auto& group : groups) {
        std::ranges::sort(group.second, {}, [&](const Description* each) { return level(*each); });
    }
    return groups;
}

std::vector<Study> find_studies(std::vector<Description>& descriptions,
                                std::optional<double> tolerance) {
    std::vector<Study> studies;
    for (const auto& [condition, group] :
         group_by(descriptions, &Description::condition_id, &Description::resolution)) {
        for (Description* each : group) {
            each->trial.allowance = coarse_grid_allowance(*each->trial.definition, each->resolution,
                                                          group.back()->resolution);
        }
        studies.push_back(study_of(condition + "-refinement", refinement_kind, group, tolerance));
        studies.back().parameters = {{"formal_order", group.back()->order},
                                     {"stored_output", true}};
    }
    const auto on_one_grid = [](const Description& each) {
        return each.fluid_id +
               (std::isfinite(each.resolution) ? fmt::format("-n{:.4g}", each.resolution) : "");
    };
    const auto viscosity = [](const Description& each) {
        return each.trial.definition->name == "coexistence"
                   ? each.trial.situation.fluid.viscosity().vapour
                   : 0;
    };
    for (const auto& [fluid, group] : group_by(descriptions, on_one_grid, viscosity)) {
        studies.push_back(study_of(fluid + "-viscosity-independence", "viscosity-independence",
                                   group, tolerance));
    }
    return studies;
}

} // namespace

Plan plan_checks(const std::vector<fs::path>& files, std::optional<double> tolerance) {
    require_above("--tolerance", tolerance.value_or(1), 0);
    std::vector<Description> descriptions;
    descriptions.reserve(files.size());
    for (const fs::path& file : files) {
        descriptions.push_back(read_description(file, tolerance));
    }
    assign_ids(descriptions);
    Plan plan = {{}, find_studies(descriptions, tolerance)};
    for (Description& each : descriptions) {
        Job job = {each.trial.header, check_arguments({&each}, tolerance)};
        job.fingerprint = fmt::format("{} | {}", fmt::join(job.arguments, " "),
                                      fingerprint_of(each.trial.situation.fluid));
        job.stored = [output = each.output, folder = each.file.parent_path()](
                         const SnapshotSink& sink) { read_snapshots(output, folder, sink); };
        job.judge = [trial = each.trial](const SnapshotProducer& producer) {
            return judge_trial(trial, producer);
        };
        plan.jobs.push_back(std::move(job));
    }
    return plan;
}

} // namespace phasecheck
