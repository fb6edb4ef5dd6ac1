#include "planning/toml_input.hpp"

#include <fmt/core.h>

namespace phasecheck {

void check_format_version(const TomlTable& file) {
    constexpr long newest = 1;
    const long version = file.integer("format_version").value_or(newest);
    if (version < 1 || version > newest) {
        file.reject("format_version",
                    fmt::format("this phasecheck reads format_version {}, not {}; "
                                "a newer one may read it",
                                newest, version));
    }
}

std::optional<double> positive_number(const TomlTable& table, const std::string& key) {
    const std::optional<double> value = table.number(key);
    if (value) {
        at_key(table, key, [&] { return require_above(key, *value, 0); });
    }
    return value;
}

Tolerances read_tolerances(const TomlTable& table, const std::vector<std::string>& checks) {
    Tolerances tolerances = {positive_number(table, "tolerance")};
    if (const std::optional<TomlTable> by_check = table.table("tolerances")) {
        by_check->allow_only(checks);
        for (const std::string& name : checks) {
            if (by_check->is_table(name)) {
                const TomlTable parts = by_check->required_table(name);
                parts.allow_only({"relative", "absolute"});
                if (parts.keys().empty()) {
                    by_check->reject(name, "give `relative`, `absolute` or both");
                }
                tolerances.by_check[name] = {positive_number(parts, "relative"),
                                             positive_number(parts, "absolute")};
            } else if (by_check->has(name)) {
                tolerances.by_check[name] = {positive_number(*by_check, name)};
            }
        }
    }
    return tolerances;
}

std::string read_known_failure(const TomlTable& table) {
    std::string reason = table.text("known_failure").value_or("");
    if (table.has("known_failure") && reason.find_first_not_of(" \t\n") == std::string::npos) {
        table.reject("known_failure", "known_failure must give the reason");
    }
    return reason;
}

} // namespace phasecheck
