#pragma once

#include "phasecheck/formats/stored_output.hpp"
#include "support/scratch_folder.hpp"

#include <algorithm>
#include <cstring>
#include <string>
#include <string_view>
#include <vector>

namespace phasecheck::testing {

using Values = std::vector<double>;

/// A solver's output folder. Its name has a space and glob characters, so every test of a reader
/// also shows that they do no harm.
class Output {
public:
    std::filesystem::path write(const std::string& name, const std::string& content) const {
        return scratch_.write("run [a]*/" + name, content);
    }

    /// `keys` is the `[output]` table, for a model with these scalar fields.
    std::vector<Snapshot> read(const std::string& keys,
                               const std::vector<std::string>& scalars = {"density"}) const {
        std::vector<Snapshot> snapshots;
        read_snapshots(parse_output_spec(TomlTable::parse(keys, "run.toml"), scalars), path(),
                       [&](const Snapshot& snapshot) {
                           snapshots.push_back(snapshot);
                           return Next::more;
                       });
        return snapshots;
    }

    std::filesystem::path path() const { return scratch_.path() / "run [a]*"; }

private:
    ScratchFolder scratch_;
};

/// The snapshots of a single file, named `data`.
inline std::vector<Snapshot> read_file(const std::string& content,
                                       const std::string& keys = "density = 'rho'") {
    const Output output;
    output.write("data", content);
    return output.read("files = 'data'\n" + keys);
}

inline Values times_of(const std::vector<Snapshot>& snapshots) {
    Values times;
    for (const Snapshot& snapshot : snapshots) {
        times.push_back(snapshot.time);
    }
    return times;
}

/// The bytes of these values on a little-endian machine, or reversed.
template <class Value>
std::string bytes_of(const std::vector<Value>& values, bool big_endian = false) {
    std::string all;
    for (const Value value : values) {
        std::string bytes(sizeof value, '\0');
        std::memcpy(bytes.data(), &value, sizeof value);
        if (big_endian) {
            std::reverse(bytes.begin(), bytes.end());
        }
        all += bytes;
    }
    return all;
}

inline std::string replaced(std::string text, std::string_view from, std::string_view to) {
    for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
        text.replace(at, from.size(), to);
    }
    return text;
}

/// ASCII text as UTF-16 or UTF-32.
inline std::string widened(std::string_view text, std::size_t bytes, bool big_endian) {
    std::string wide(text.size() * bytes, '\0');
    for (std::size_t i = 0; i < text.size(); ++i) {
        wide[i * bytes + (big_endian ? bytes - 1 : 0)] = text[i];
    }
    return wide;
}

/// The same ASCII text in each encoding and with each line ending.
inline std::vector<std::string> ways_of_saving(const std::string& text) {
    const std::string crlf = replaced(text, "\n", "\r\n");
    return {text,
            crlf,
            replaced(text, "\n", "\r"),
            replaced(text, "\n", "\r\r\n"),
            text.substr(0, text.find_last_not_of('\n') + 1),
            "\xEF\xBB\xBF" + crlf,
            "\xFF\xFE" + widened(crlf, 2, false),
            "\xFE\xFF" + widened(text, 2, true),
            widened(crlf, 2, false),
            widened(text, 2, true),
            std::string("\xFF\xFE\0\0", 4) + widened(text, 4, false)};
}

} // namespace phasecheck::testing
