#pragma once

#include "meshes/memory.hpp"
#include "phasecheck/formats/stored_output.hpp"
#include "pieces/nested_rows.hpp"
#include "pieces/piece.hpp"
#include "text/input_file.hpp"
#include "text/names.hpp"

#include <functional>
#include <memory>
#include <optional>

namespace phasecheck::readers {

/// What to read. It must outlive the frames that are opened with it.
struct Request {
    OutputSpec spec;
    Selection selection;
    FileVisitor on_open = {};
    /// If set, a part of a file that is not supported may be left out, and this hears why. Never
    /// set it for a verdict, which must cover all of the output.
    std::function<void(const std::string& why)> on_left_out = {};
    std::shared_ptr<MeshMemory> meshes = std::make_shared<MeshMemory>();
    /// The points of the first large table, which the others are likely to have.
    std::shared_ptr<std::optional<NestedRows>> table_points =
        std::make_shared<std::optional<NestedRows>>();

    InputFile open(const std::filesystem::path& file) const {
        if (on_open) {
            on_open(file);
        }
        return InputFile(file);
    }
};

struct Time {
    Number number;        ///< with no digits if it was binary
    double relative = 0;  ///< the rounding of its binary type
    bool in_note = false; ///< found in a comment or a title, where it may be something else
};

inline std::optional<Time> noted_time(const std::optional<Number>& number) {
    return number ? std::optional(Time{*number, 0, true}) : std::nullopt;
}

/// A time from a place that a user may not know of. A `time_scale` may then be meant for the steps
/// in the files' names, so the time counts as a note, which must agree with those.
inline std::optional<Time> incidental_time(std::optional<Time> time, const OutputSpec& spec) {
    if (time && spec.time.empty() && spec.time_scale != 1) {
        time->in_note = true;
    }
    return time;
}

/// One snapshot in a file, found but not yet read. A run keeps all of its frames, so they are
/// small.
struct Frame {
    std::optional<Time> time;
    std::function<Pieces()> load;
};

/// A file format: define `NAME_format()` in a source file, and add its line to formats.def.
struct Format {
    std::string_view name;

    /// From the first 4 KiB.
    bool (*recognises)(std::string_view start);

    /// In the file's order. Throws an InputError with the place.
    std::vector<Frame> (*open)(InputFile& input, const Request& request);

    /// Fills in the keys that the file needs, and says what was guessed. Null if it needs none.
    std::string (*guess)(InputFile& input, OutputSpec& spec) = nullptr;

    /// In place of `guess`, for a file that may lead to others.
    std::string (*guess_linked)(InputFile& input, const FileVisitor& on_open,
                                OutputSpec& spec) = nullptr;

    /// For a format that starts like another, whether the rest of the file bears it out.
    bool (*confirms)(const InputFile& input) = nullptr;
};

#define PHASECHECK_FORMAT(name) Format name##_format();
#include "formats.def"
#undef PHASECHECK_FORMAT

/// Throws an InputError for a kind of file that is known not to be supported.
Format format_of(InputFile& input, const OutputSpec& spec = {});

/// Fills in the keys that the file needs, and says what was guessed.
std::string guess_keys(const Format& format, InputFile& input, const FileVisitor& on_open,
                       OutputSpec& spec);

/// Throws an InputError if `spec` has keys for files without coordinates.
void require_own_coordinates(const OutputSpec& spec, const std::string& place);

/// Throws an InputError if there are more than the limit.
void require_snapshot_limit(std::size_t count, const std::string& place);

/// The same for the values and the pieces of one snapshot. Call them before any is read.
void require_value_limit(std::size_t count, const std::string& place);
void require_piece_limit(std::size_t count, const std::string& place);

/// Where a name that stands in the file `list` leads.
std::filesystem::path path_from(const std::filesystem::path& list, std::string_view name);

/// Opens a file that another names at `place`. `depth` counts the files that led to it, and itself.
InputFile open_listed_file(const std::filesystem::path& file, std::size_t depth,
                           const FileVisitor& on_open, const std::string& place);

bool reads_density(const OutputSpec& spec);

/// The scalars that lie in `spec.files`: the density if it is read, and then any others.
/// There is at least one.
std::vector<OutputSpec::Field> scalars_in_files(const OutputSpec& spec);

/// Whether an array of one value, with this name, is the time of its file.
bool holds_the_time(std::string_view name, const OutputSpec& spec);

} // namespace phasecheck::readers
