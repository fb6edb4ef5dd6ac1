#include "phasecheck/reference/model.hpp"

#include "phasecheck/reference/errors.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck {

ModelValue ModelKind::checked(const std::string& parameter, const ModelValue& value) const {
    if (parameters.empty()) {
        throw InputError(fmt::format("the model {} takes no {}", name, parameter));
    }
    const ParameterSpec& spec = parameters[index_of_name("key", parameter, names_of(parameters))];
    const std::string* text = std::get_if<std::string>(&value);
    if (spec.choices.empty() == (text != nullptr)) {
        throw InputError(spec.choices.empty() ? spec.name + " must be a number"
                                              : fmt::format("{} must be one of {}", spec.name,
                                                            fmt::join(spec.choices, ", ")));
    }
    if (text != nullptr) {
        return spec.choices[index_of_name(spec.name, *text, spec.choices)];
    }
    const double number = require_above(spec.name, std::get<double>(value), spec.above);
    if (!(number < spec.below)) {
        throw InputError(
            fmt::format("{} must be less than {}, not {}", spec.name, spec.below, number));
    }
    return number;
}

ModelParameters ModelKind::checked(const ModelParameters& given) const {
    ModelParameters result;
    for (const auto& [key, value] : given) {
        ModelValue sound = checked(key, value);
        result[parameters[index_of_name("key", key, names_of(parameters))].name] = std::move(sound);
    }
    return result;
}

FieldRange Model::plausible(FieldRange start) const {
    const Phases both = phases();
    return {std::min(start.lowest, both.bulk.lowest) - both.gap() / 2,
            std::max(start.highest, both.bulk.highest) + both.gap() / 2};
}

} // namespace phasecheck
