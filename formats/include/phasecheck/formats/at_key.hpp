#pragma once

#include "phasecheck/base/input_error.hpp"
#include "phasecheck/formats/toml_table.hpp"

#include <string_view>

namespace phasecheck {

/// Returns `action()`, and gives any InputError of its the file and the line of `key`.
template <class Action> auto at_key(const TomlTable& table, std::string_view key, Action action) {
    try {
        return action();
    } catch (const InputError& error) {
        table.reject(key, error.what());
    }
}

} // namespace phasecheck
