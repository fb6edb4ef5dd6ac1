#include "planning/description.hpp"

#include "catalogue/registry.hpp"
#include "planning/toml_input.hpp"

#include <fmt/core.h>

namespace phasecheck {
namespace {

const ModelDefinition& read_model(const TomlTable& description) {
    const std::optional<TomlTable> table = description.table("model");
    if (!table) {
        return find_model(default_model);
    }
    const std::string name = table->required_text("name");
    return *at_key(*table, "name", [&] { return &find_model(name); });
}

ModelParameters read_parameters(const TomlTable& description, const ModelKind& kind) {
    ModelParameters parameters;
    const std::optional<TomlTable> table = description.table("model");
    if (!table) {
        return parameters;
    }
    std::vector<std::string> keys = names_of(kind.parameters);
    keys.emplace_back("name");
    table->allow_only(keys);
    for (const ParameterSpec& spec : kind.parameters) {
        if (spec.required || table->has(spec.name)) {
            const ModelValue value = spec.choices.empty()
                                         ? ModelValue(table->required_number(spec.name))
                                         : table->required_text(spec.name);
            parameters[spec.name] =
                at_key(*table, spec.name, [&] { return kind.checked(spec.name, value); });
        }
    }
    return parameters;
}

const CaseDefinition& read_case(const TomlTable& description, const ModelDefinition& model) {
    const std::string name = description.required_text("case");
    const CaseDefinition* definition =
        at_key(description, "case", [&] { return find_case(name, model.kind().name); });
    if (definition == nullptr) {
        description.reject(
            "case", name + " is a study of several runs; describe each run with its own case");
    }
    if (!definition->serves(model.kind().name)) {
        description.reject("case",
                           fmt::format("{} does not apply to the model {}: {}", definition->name,
                                       model.kind().name, model.why_not(*definition)));
    }
    return *definition;
}

Situation read_situation(const TomlTable& description, const ModelDefinition& model,
                         const CaseDefinition& definition, const std::filesystem::path& folder) {
    Situation situation = model.described(description, read_parameters(description, model.kind()),
                                          definition, folder);
    if (const std::optional<std::string> precision = description.text("precision")) {
        situation.precision =
            at_key(description, "precision", [&] { return parse_precision(*precision); });
    }
    at_key(description, "conditions", [&] { definition.judge(situation); });
    return situation;
}

} // namespace

Description read_description(const std::filesystem::path& file, std::optional<double> tolerance) {
    const TomlTable table = TomlTable::load(file);
    check_format_version(table);
    table.allow_only({"format_version", "name", "case", "model", "fluid", "conditions", "output",
                      "order", "precision", "tolerance", "tolerances", "known_failure"});
    const ModelDefinition& model = read_model(table);
    const CaseDefinition* definition = &read_case(table, model);
    // These come first because GCC 12 destroys a nested aggregate twice if a later member throws.
    const Situation situation = read_situation(table, model, *definition, file.parent_path());
    OutputSpec output =
        parse_output_spec(table.required_table("output"), names_of(model.kind().fields));
    output.finds_solids = true;
    Description description = {file, table, Trial{definition, situation}, output};
    description.name = table.text("name").value_or("");
    description.order = positive_number(table, "order").value_or(description.order);
    description.trial.situation.order = description.order;
    Trial& trial = description.trial;
    trial.tolerances = read_tolerances(table, check_names(definition->name));
    trial.tolerances.headline = tolerance ? tolerance : trial.tolerances.headline;
    trial.allowance = model.allowance(situation, *definition);
    trial.header.case_name = definition->name;
    trial.header.values["description"] = file.string();
    trial.header.known_failure = read_known_failure(table);
    return description;
}

} // namespace phasecheck
