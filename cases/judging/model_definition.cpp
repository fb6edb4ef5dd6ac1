#include "judging/model_definition.hpp"

#include "planning/parameters.hpp"
#include "planning/toml_input.hpp"

#include <fmt/core.h>

namespace phasecheck {
namespace {

[[noreturn]] void refuse_to_run(const ModelKind& kind) {
    throw InputError(fmt::format("`run` has no problems for the model {}; use `check`", kind.name));
}

} // namespace

std::string ModelDefinition::why_not(const CaseDefinition& /*definition*/) const {
    return "no exact answer of it is known here";
}

Situation ModelDefinition::described(const TomlTable& description,
                                     const ModelParameters& parameters,
                                     const CaseDefinition& definition,
                                     const std::filesystem::path& /*folder*/) const {
    if (description.has("fluid")) {
        description.reject("fluid", fmt::format("the model {} has no [fluid]", kind().name));
    }
    Situation situation = {at_key(description, "model", [&] { return make(parameters); })};
    read_options(description, definition, {}, situation);
    return situation;
}

NamedValues ModelDefinition::recorded(const Situation& situation) const {
    NamedValues values;
    for (const auto& [name, value] : situation.model->parameters()) {
        values[name] = std::visit([](const auto& held) { return Value(held); }, value);
    }
    return values;
}

ModelIdentity ModelDefinition::identity(const Situation& situation,
                                        const CaseDefinition& /*definition*/) const {
    ModelIdentity identity = {"-" + kind().name};
    for (const auto& parameter : ModelDefinition::recorded(situation)) {
        identity.fluid.push_back({parameter.second});
    }
    return identity;
}

void ModelDefinition::complete(Settings&, const CaseDefinition&, const Capabilities&) const {
    refuse_to_run(kind());
}

std::string ModelDefinition::condition_id(const Settings&, const Capabilities&) const {
    refuse_to_run(kind());
}

Situation ModelDefinition::requested(const Settings&, const CaseDefinition&,
                                     const Capabilities&) const {
    refuse_to_run(kind());
}

std::shared_ptr<const Model> ModelDefinition::make(const ModelParameters& /*parameters*/) const {
    throw InputError(fmt::format("the model {} needs more than its parameters", kind().name));
}

void read_options(const TomlTable& description, const CaseDefinition& definition,
                  std::vector<std::string> other_keys, Situation& situation) {
    const std::optional<TomlTable> conditions = description.table("conditions");
    if (!conditions) {
        return;
    }
    std::vector<std::string> keys = names_of(definition.options);
    std::ranges::move(other_keys, std::back_inserter(keys));
    conditions->allow_only(keys);
    for (const OptionSpec& option : definition.options) {
        if (const std::optional<double> value = conditions->number(option.name)) {
            at_key(*conditions, option.name, [&] {
                validate_options({{option.name, *value}}, {option});
            });
            situation.options[option.name] = *value;
        }
    }
}

} // namespace phasecheck
