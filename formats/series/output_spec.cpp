#include "phasecheck/formats/stored_output.hpp"

#include "format.hpp"
#include "phasecheck/base/names.hpp"
#include "phasecheck/formats/at_key.hpp"
#include "phasecheck/formats/text.hpp"
#include "pieces/binary.hpp"
#include "pieces/shape.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck {
namespace {

std::string name_of(const TomlTable& table, std::string_view key) {
    const std::vector<std::string> names = table.names(key);
    if (names.size() > 1) {
        table.reject(key, fmt::format("'{}' must be one name or column number", key));
    }
    return names.empty() ? "" : names[0];
}

template <class Value>
std::vector<Value> per_axis(const TomlTable& table, std::string_view key,
                            std::vector<Value> values) {
    if (values.size() > 3) {
        table.reject(key, fmt::format("'{}' has more entries than the three axes", key));
    }
    return values;
}

double positive(const TomlTable& table, std::string_view key, double value) {
    if (value < 1e-100 || value > 1e100) {
        table.reject(
            key, fmt::format("'{}' must be positive, from 1e-100 to 1e100, not {}", key, value));
    }
    return value;
}

double scale(const TomlTable& table, std::string_view key) {
    return positive(table, key, table.number(key).value_or(1));
}

int count(const TomlTable& table, std::string_view key, int most) {
    const long value = table.integer(key).value_or(0);
    if (value < 0 || value > most) {
        table.reject(key, fmt::format("'{}' must be from 0 to {}, not {}", key, most, value));
    }
    return static_cast<int>(value);
}

std::vector<std::size_t> counts(const TomlTable& table, std::string_view key, double least,
                                double most) {
    std::vector<std::size_t> result;
    for (const double value : per_axis(table, key, table.numbers(key))) {
        if (value < least || value > most || value != std::round(value)) {
            table.reject(key, fmt::format("'{}' takes whole numbers from {} to {}, not {}", key,
                                          least, most, value));
        }
        result.push_back(static_cast<std::size_t>(value));
    }
    if (result.empty() && table.has(key)) {
        table.reject(key, fmt::format("'{}' needs a number for each axis", key));
    }
    return result;
}

void read_ghost_layers(const TomlTable& table, OutputSpec& spec) {
    const std::vector<std::size_t> layers = counts(table, "ghost_layers", 0, 100);
    if (layers.size() == 1) {
        spec.ghost_layers = count(table, "ghost_layers", 100);
    } else if (!layers.empty()) {
        std::ranges::transform(layers, spec.ghost_layers_by_axis.emplace().begin(),
                               [](std::size_t number) { return static_cast<int>(number); });
    }
}

void read_shape(const TomlTable& table, OutputSpec& spec) {
    spec.shape = counts(table, "shape", 1, 1e9);
    spec.dtype = readers::trim(table.text("dtype").value_or(""));
    spec.skip_bytes = static_cast<std::size_t>(count(table, "skip_bytes", 1'000'000'000));
    if (!spec.shape.empty()) {
        at_key(table, "shape", [&] { return readers::stored_order(spec, "'shape'"); });
    }
    if (!spec.dtype.empty()) {
        at_key(table, "dtype", [&] { return readers::named_type(spec.dtype); });
    } else if (spec.skip_bytes > 0) {
        table.reject(
            "skip_bytes",
            "'skip_bytes' is for binary files, which need 'dtype'; for text, set 'skip_lines'");
    }
}

TimeFrom time_from(const TomlTable& table) {
    const std::optional<std::string> word = table.text("time_from");
    if (!word) {
        return TimeFrom::anywhere;
    }
    constexpr std::array values = {TimeFrom::file, TimeFrom::name, TimeFrom::order};
    return values.at(at_key(table, "time_from", [&] {
        return index_of_name("time_from", readers::trim(*word), {"file", "name", "order"});
    }));
}

std::string axes(const TomlTable& table) {
    std::string letters = readers::lower(readers::trim(table.text("axes").value_or("")));
    const auto bad = [&](char c) {
        return std::string_view("txyzc").find(c) == std::string_view::npos ||
               std::ranges::count(letters, c) > 1;
    };
    if (std::ranges::any_of(letters, bad)) {
        table.reject("axes", "'axes' must be letters of t, x, y, z and c, each at most once and in "
                             "the order of the indices, such as \"yx\"");
    }
    return letters;
}

void require_consistent(const TomlTable& table, const OutputSpec& spec) {
    if (spec.files.empty()) {
        table.reject("files", "'files' must be a path or a glob");
    }
    if (!spec.time.empty() &&
        (spec.time_from == TimeFrom::name || spec.time_from == TimeFrom::order)) {
        table.reject("time_from", "'time' and 'time_from' name different sources; keep one");
    }
    if (spec.velocity_files.size() > 1 && spec.velocity.size() > 1 &&
        spec.velocity.size() != spec.velocity_files.size()) {
        table.reject("velocity", "'velocity' needs one name, or one for each of 'velocity_files'");
    }
    if (spec.mask.empty() && !spec.mask_fluid.empty()) {
        table.reject("mask_fluid", "'mask_fluid' needs 'mask', the array that holds these values");
    }
    for (const double spacing : spec.spacing) {
        positive(table, "spacing", std::abs(spacing));
    }
}

std::vector<std::string> known_keys(const std::vector<std::string>& scalars) {
    std::vector<std::string> keys = {"files"};
    keys.insert(keys.end(), scalars.begin(), scalars.end());
    keys.insert(keys.end(),
                {"velocity", "velocity_files", "time", "time_from", "x", "y", "z", "columns",
                 "skip_lines", "spacing", "origin", "axes", "time_scale", "length_scale"});
    for (const std::string& name : scalars) {
        keys.push_back(name + "_scale");
        if (name != scalars.front() && name != "density") {
            keys.push_back(name + "_files");
        }
    }
    keys.insert(keys.end(), {"velocity_scale", "ghost_layers", "shape", "dtype", "skip_bytes",
                             "sample_spacing", "mask", "mask_fluid"});
    return keys;
}

std::vector<OutputSpec::Field> further_fields(const TomlTable& table,
                                              const std::vector<std::string>& scalars) {
    std::vector<OutputSpec::Field> fields;
    for (const std::string& name : scalars) {
        OutputSpec::Field field = {name, name_of(table, name), scale(table, name + "_scale"),
                                   table.text(name + "_files").value_or("")};
        const bool asked_for =
            name == scalars.front() || !field.array.empty() || !field.files.empty();
        if (asked_for && name != "density") {
            fields.push_back(std::move(field));
        }
    }
    return fields;
}

} // namespace

OutputSpec parse_output_spec(const TomlTable& table) {
    return parse_output_spec(table, {"density"});
}

OutputSpec parse_output_spec(const TomlTable& table, const std::vector<std::string>& scalars) {
    table.allow_only(known_keys(scalars));
    OutputSpec spec;
    spec.files = table.required_text("files");
    spec.density = name_of(table, "density");
    spec.fields = further_fields(table, scalars);
    spec.velocity = per_axis(table, "velocity", table.names("velocity"));
    if (spec.velocity == std::vector<std::string>{""}) {
        spec.velocity.clear();
    }
    spec.velocity_files = per_axis(table, "velocity_files", table.texts("velocity_files"));
    spec.time = name_of(table, "time");
    spec.time_from = time_from(table);
    spec.coordinates = {name_of(table, "x"), name_of(table, "y"), name_of(table, "z")};
    spec.columns = table.texts("columns");
    spec.skip_lines = count(table, "skip_lines", 1'000'000);
    spec.spacing = per_axis(table, "spacing", table.numbers("spacing"));
    spec.origin = per_axis(table, "origin", table.numbers("origin"));
    spec.axes = axes(table);
    spec.time_scale = scale(table, "time_scale");
    spec.length_scale = scale(table, "length_scale");
    spec.density_scale = scale(table, "density_scale");
    spec.velocity_scale = scale(table, "velocity_scale");
    read_ghost_layers(table, spec);
    read_shape(table, spec);
    if (table.has("sample_spacing")) {
        spec.sample_spacing = scale(table, "sample_spacing");
    }
    spec.mask = name_of(table, "mask");
    spec.mask_fluid = table.numbers("mask_fluid");
    require_consistent(table, spec);
    if (!scalars.empty() && scalars.front() == "density" && !readers::reads_density(spec)) {
        table.reject("density", "'density' must name its array, since the files hold others too");
    }
    return spec;
}

} // namespace phasecheck
