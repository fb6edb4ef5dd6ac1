#include "format.hpp"

#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "pieces/tally.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::readers {
namespace {

std::string_view why_unsupported(std::string_view start) {
    using Known = std::pair<std::string_view, std::string_view>;
    constexpr std::array<Known, 4> known = {{
        {"\x1F\x8B", "the gzip file is damaged, or was compressed twice"},
        {"#!TDV", "binary Tecplot is not supported; write ASCII"},
        {"#!SZPLT", "binary Tecplot is not supported; write ASCII"},
        {"version https://git-lfs", "this is a Git LFS pointer, not the data; run git lfs pull"},
    }};
    for (const Known& entry : known) {
        if (start.starts_with(entry.first)) {
            return entry.second;
        }
    }
    return start.empty() ? "the file is empty" : "";
}

} // namespace

Format format_of(InputFile& input, const OutputSpec& spec) {
    if (!spec.dtype.empty() && input.size() > 0) {
        return raw_binary_format(); // its first bytes may be anything
    }
    const std::string start = input.peek(4096);
    if (const std::string_view reason = why_unsupported(start); !reason.empty()) {
        reject_at(input.path(), reason);
    }
    for (const Format& format : {
#define PHASECHECK_FORMAT(name) name##_format(),
#include "formats.def"
#undef PHASECHECK_FORMAT
         }) {
        if (format.recognises(start) && (format.confirms == nullptr || format.confirms(input))) {
            return format;
        }
    }
    return raw_binary_format();
}

std::string guess_keys(const Format& format, InputFile& input, const FileVisitor& on_open,
                       OutputSpec& spec) {
    if (format.guess_linked != nullptr) {
        return format.guess_linked(input, on_open, spec);
    }
    return format.guess != nullptr ? format.guess(input, spec) : "";
}

void require_own_coordinates(const OutputSpec& spec, const std::string& place) {
    if (!spec.shape.empty()) {
        reject_at(place, "this file has coordinates of its own, so remove 'shape'");
    }
    if (!spec.spacing.empty() || !spec.origin.empty() || !spec.axes.empty()) {
        reject_at(place, "this file has coordinates of its own, so remove 'spacing', 'origin' and "
                         "'axes'; 'length_scale' multiplies coordinates");
    }
}

void require_snapshot_limit(std::size_t count, const std::string& place) {
    if (count > limits::snapshots) {
        reject_at(place, fmt::format("more snapshots than the limit of {}", limits::snapshots));
    }
}

void require_value_limit(std::size_t count, const std::string& place) {
    if (count > limits::values - EarlierFiles::values()) {
        reject_at(place,
                  fmt::format("more values in a snapshot than the limit of {}", limits::values));
    }
}

void require_piece_limit(std::size_t count, const std::string& place) {
    if (count > limits::pieces) {
        reject_at(place,
                  fmt::format("more pieces in a snapshot than the limit of {}", limits::pieces));
    }
}

std::filesystem::path path_from(const std::filesystem::path& list, std::string_view name) {
    std::string relative(trim(name));
    std::ranges::replace(relative, '\\', '/');
    return list.parent_path() / relative;
}

InputFile open_listed_file(const std::filesystem::path& file, std::size_t depth,
                           const FileVisitor& on_open, const std::string& place) {
    if (depth > limits::index_depth) {
        reject_at(place, fmt::format(
                             "files list each other in a loop, or more deeply than the limit of {}",
                             limits::index_depth));
    }
    if (std::error_code error; !exists(file, error)) {
        reject_at(place,
                  fmt::format("the file '{}' that it lists is missing", valid_utf8(file.string())));
    }
    if (on_open) {
        on_open(file);
    }
    return InputFile(file);
}

bool reads_density(const OutputSpec& spec) {
    return !spec.density.empty() ||
           std::ranges::none_of(spec.fields,
                                [](const OutputSpec::Field& field) { return field.files.empty(); });
}

std::vector<OutputSpec::Field> scalars_in_files(const OutputSpec& spec) {
    std::vector<OutputSpec::Field> scalars;
    if (reads_density(spec)) {
        scalars.push_back({"density", spec.density, spec.density_scale});
    }
    for (const OutputSpec::Field& field : spec.fields) {
        if (field.files.empty()) {
            scalars.push_back(field);
        }
    }
    return scalars;
}

bool holds_the_time(std::string_view name, const OutputSpec& spec) {
    if (!spec.time.empty()) {
        return same_name(name, spec.time);
    }
    return same_name(name, "TimeValue") || same_name(name, "time");
}

} // namespace phasecheck::readers
