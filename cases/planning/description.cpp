#include "planning/description.hpp"

#include "catalogue/one_component/described_fluid.hpp"
#include "planning/toml_input.hpp"

namespace phasecheck {

Description read_description(const std::filesystem::path& file, std::optional<double> tolerance) {
    const TomlTable table = TomlTable::load(file);
    check_format_version(table);
    table.allow_only({"format_version", "name", "case", "fluid", "conditions", "output", "order",
                      "precision", "tolerance", "tolerances", "known_failure"});
    const std::string name = table.required_text("case");
    const CaseDefinition* definition = at_key(table, "case", [&] { return find_case(name); });
    if (definition == nullptr) {
        table.reject("case",
                     name + " is a study of several runs; describe each run with its own case");
    }
    // These come first because GCC 12 destroys a nested aggregate twice if a later member throws.
    const Situation situation = read_situation(table, *definition, file.parent_path());
    const OutputSpec output = parse_output_spec(table.required_table("output"));
    Description description = {file, table, Trial{definition, situation}, output};
    description.name = table.text("name").value_or("");
    description.order = positive_number(table, "order").value_or(description.order);
    description.trial.situation.order = description.order;
    Trial& trial = description.trial;
    trial.tolerances = read_tolerances(table, check_names(name));
    trial.tolerances.headline = tolerance ? tolerance : trial.tolerances.headline;
    trial.header.case_name = definition->name;
    trial.header.values["description"] = file.string();
    trial.header.known_failure = read_known_failure(table);
    return description;
}

} // namespace phasecheck
