#include "phasecheck/cases/suite.hpp"

#include "catalogue/registry.hpp"
#include "phasecheck/reference/fluid_catalogue.hpp"
#include "planning/parameters.hpp"
#include "planning/toml_input.hpp"

#include <algorithm>
#include <filesystem>

namespace phasecheck {
namespace {

const std::map<std::string, std::string>& built_in_texts() {
    static const std::map<std::string, std::string> texts = {
#include "suites.inc"
    };
    return texts;
}

std::vector<std::string> setting_keys() {
    return {"eos",       "eos_table",         "density_ratio", "temperature",   "omega",
            "constants", "pressure_fraction", "viscosity",     "viscosity_law", "resolution",
            "options",   "tolerance",         "tolerances"};
}

std::map<std::string, double> read_numbers(const TomlTable& parent, const std::string& key) {
    std::map<std::string, double> numbers;
    if (const std::optional<TomlTable> table = parent.table(key)) {
        for (const std::string& name : table->keys()) {
            numbers[name] = table->required_number(name);
        }
    }
    return numbers;
}

Settings read_settings(const TomlTable& table, const std::vector<std::string>& cases,
                       const std::filesystem::path& folder) {
    Settings settings;
    if (const std::optional<std::string> eos = table.text("eos"); eos && !table.has("eos_table")) {
        settings.fluid.eos = at_key(table, "eos", [&] { return find_fluid_family(*eos).name; });
        settings.eos_named = true;
    }
    settings.fluid.density_ratio = table.number("density_ratio");
    settings.fluid.temperature = table.number("temperature");
    settings.fluid.constants = read_numbers(table, "constants");
    if (const std::optional<double> omega = table.number("omega")) {
        settings.fluid.constants["omega"] = *omega;
    }
    if (const std::optional<std::string> file = table.text("eos_table")) {
        settings.fluid_table = (folder / *file).string();
        settings.fluid.custom =
            at_key(table, "eos_table", [&] { return load_fluid_table(settings.fluid_table); });
    }
    settings.pressure_fraction = positive_number(table, "pressure_fraction");
    settings.viscosity = table.number("viscosity");
    if (const std::optional<std::string> law = table.text("viscosity_law")) {
        settings.viscosity_law =
            at_key(table, "viscosity_law", [&] { return parse_viscosity_law(*law); });
    }
    settings.resolutions = table.numbers("resolution");

    std::vector<std::string> checks;
    std::vector<OptionSpec> options;
    for (const std::string& name : cases) {
        std::ranges::copy(check_names(name), std::back_inserter(checks));
        std::ranges::copy(option_specs(name), std::back_inserter(options));
    }
    settings.options = read_numbers(table, "options");
    at_key(table, "options", [&] { validate_options(settings.options, options); });
    settings.tolerances = read_tolerances(table, checks);
    return settings;
}

Suite read_suite(const TomlTable& file, const std::string& name,
                 const std::filesystem::path& folder) {
    check_format_version(file);
    file.allow_only({"format_version", "name", "description", "defaults", "case"});
    Suite suite = {file.text("name").value_or(name), file.text("description").value_or("")};
    std::vector<std::string> entry_keys = setting_keys();
    entry_keys.insert(entry_keys.end(), {"name", "known_failure"});
    std::vector<std::string> cases;
    for (const TomlTable& entry : file.tables("case")) {
        entry.allow_only(entry_keys);
        const std::string& case_name = cases.emplace_back(entry.required_text("name"));
        const CaseDefinition* definition =
            at_key(entry, "name", [&] { return find_case(case_name); });
        if (definition != nullptr && !definition->pressure_fraction &&
            entry.has("pressure_fraction")) {
            entry.reject("pressure_fraction", case_name + " takes no pressure fraction");
        }
        suite.requests.push_back({case_name, read_settings(entry, {case_name}, folder),
                                  read_known_failure(entry), entry.place()});
    }
    if (cases.empty()) {
        file.reject("case", "a suite needs at least one [[case]]");
    }
    if (const std::optional<TomlTable> table = file.table("defaults")) {
        table->allow_only(setting_keys());
        const Settings defaults = read_settings(*table, cases, folder);
        for (Request& request : suite.requests) {
            request.settings = overlay(defaults, request.settings);
        }
    }
    return suite;
}

Suite built_in_suite(const std::string& name) {
    return read_suite(TomlTable::parse(built_in_texts().at(name), "the suite " + name), name, {});
}

} // namespace

std::vector<Suite> built_in_suites() {
    std::vector<Suite> suites;
    for (const auto& entry : built_in_texts()) {
        suites.push_back(built_in_suite(entry.first));
    }
    return suites;
}

Suite load_suite_for(const std::string& model, const std::string& name_or_file) {
    Suite suite = load_suite(name_or_file);
    const std::string own = model + "-" + suite.name;
    const bool built_in = !std::filesystem::path(name_or_file).has_extension() &&
                          !std::filesystem::path(name_or_file).has_parent_path();
    return built_in && built_in_texts().contains(own) ? built_in_suite(own) : suite;
}

Suite load_suite(const std::string& name_or_file) {
    if (built_in_texts().contains(name_or_file)) {
        return built_in_suite(name_or_file);
    }
    const std::filesystem::path file = name_or_file;
    std::error_code ignored;
    if (!file.has_parent_path() && !file.has_extension() &&
        !std::filesystem::exists(file, ignored)) {
        const std::vector<std::string> names = names_of(built_in_suites());
        return built_in_suite(names[index_of_name("suite", name_or_file, names)]);
    }
    return read_suite(TomlTable::load(file), file.stem().string(), file.parent_path());
}

} // namespace phasecheck
