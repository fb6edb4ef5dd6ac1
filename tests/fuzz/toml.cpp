// Any bytes as a TOML file give a table or an InputError.

#include "phasecheck/base/input_error.hpp"
#include "phasecheck/formats/stored_output.hpp"
#include "support/scratch_folder.hpp"

#include <cstdint>

namespace {

using phasecheck::TomlTable;

template <class Action> void attempt(const Action& action) {
    try {
        action();
    } catch (const phasecheck::InputError&) {
        return;
    }
}

void visit(const TomlTable& table) {
    attempt([&] { phasecheck::parse_output_spec(table); });
    for (const std::string& key : table.keys()) {
        attempt([&] { table.numbers(key); });
        attempt([&] { table.names(key); });
        attempt([&] {
            for (const TomlTable& inner : table.tables(key)) {
                visit(inner);
            }
        });
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const ScratchFolder folder;
    const auto file = folder.write("run.toml", std::string(data, data + size));
    attempt([&] { visit(TomlTable::load(file)); });
    std::filesystem::remove(file);
    return 0;
}
