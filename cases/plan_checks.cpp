#include "described_fluid.hpp"
#include "judging.hpp"
#include "measure/fronts.hpp"
#include "parameters.hpp"
#include "phasecheck/solvers/stored_output.hpp"
#include "studies/refinement.hpp"
#include "toml_input.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

namespace phasecheck {
namespace {

namespace fs = std::filesystem;

struct Description {
    fs::path file;
    Trial trial;
    OutputSpec output;
    std::string name = {};
    double order = 2;
    double resolution = not_measured;
    // Starred, so that runs of one problem are known as such in whatever units each was made.
    std::string fluid_id = {};
    std::string condition_id = {};
    std::array<double, 3> shape = {};
    std::string problem = {}; ///< the same for runs that differ in their grids alone
};

/// What the first snapshot says of a run.
struct Start {
    double spacing = not_measured;
    /// In numbers free of units: the length, the mean density, and how often it is crossed.
    std::array<double, 3> shape = {};
};

Start start_of(const OutputSpec& output, const fs::path& folder, const Fluid& fluid) {
    Start start;
    read_snapshots(output, folder, [&](const Snapshot& snapshot) {
        const std::vector<double>& x = snapshot.grid.axes.at(main_axis(snapshot));
        if (x.size() >= 8) {
            const Line line = flatten(snapshot);
            const double mean = std::accumulate(line.density.begin(), line.density.end(), 0.0) /
                                static_cast<double>(line.x.size());
            start = {(x.back() - x.front()) / static_cast<double>(x.size() - 1),
                     {line.period / fluid.interface_width(),
                      mean / fluid.saturation().liquid_density,
                      static_cast<double>(find_crossings(line, mean).size())}};
        }
        return Next::enough;
    });
    return start;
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
    // These come first because GCC 12 destroys a nested aggregate twice if a later member throws.
    const Situation situation = read_situation(table, *definition, file.parent_path());
    const OutputSpec output = parse_output_spec(table.required_table("output"));
    Description description = {file, Trial{definition, situation}, output};
    description.name = table.text("name").value_or("");
    description.order = positive_number(table, "order").value_or(description.order);
    Trial& trial = description.trial;
    trial.tolerances = read_tolerances(table, check_names(name));
    trial.tolerances.headline = tolerance ? tolerance : trial.tolerances.headline;
    const Start start = start_of(output, file.parent_path(), situation.fluid);
    description.shape = start.shape;
    if (situation.kappa_known) {
        const double width = situation.fluid.interface_width();
        description.resolution = std::stod(fmt::format("{:.7g}", width / start.spacing));
        if (description.resolution < 0.05 || description.resolution > 1e5) {
            table.reject(
                "output",
                fmt::format(
                    "the interface is {:.4g} wide and the nodes are {:.4g} apart, so the two "
                    "are in different units; check [fluid], or set length_scale",
                    width, start.spacing));
        }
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

/// Runs of one condition are one problem, unless they start differently and that matters.
void name_problems(std::vector<Description>& descriptions) {
    const auto carried = [](const Description& each) {
        const Fluid& fluid = each.trial.situation.fluid;
        return each.trial.situation.option("velocity").value_or(0) /
               fluid.sound_speed(fluid.saturation().vapour_density);
    };
    const auto close = [](double a, double b) { return std::abs(a - b) <= 0.03 * std::abs(a); };
    for (Description& each : descriptions) {
        const auto first = std::ranges::find_if(descriptions, [&](const Description& other) {
            return &other == &each || (other.condition_id == each.condition_id &&
                                       close(carried(each), carried(other)) &&
                                       (!each.trial.definition->answer_depends_on_start ||
                                        std::ranges::equal(each.shape, other.shape, close)));
        });
        const auto taken = [&](const std::string& id) {
            return std::ranges::count(descriptions, id, &Description::problem) > 0;
        };
        each.problem = &*first == &each ? unused_id(each.condition_id, taken) : first->problem;
    }
}

std::vector<Study> find_studies(std::vector<Description>& descriptions,
                                std::optional<double> tolerance) {
    name_problems(descriptions);
    std::vector<Study> studies;
    for (const auto& [condition, group] :
         group_by(descriptions, &Description::problem, &Description::resolution)) {
        for (Description& each : descriptions) {
            if (each.problem == condition) {
                each.trial.allowance = coarse_grid_allowance(
                    *each.trial.definition, each.resolution, group.back()->resolution);
            }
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
    Plan plan;
    plan.studies = find_studies(descriptions, tolerance);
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
