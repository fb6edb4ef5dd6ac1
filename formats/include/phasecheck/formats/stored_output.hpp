#pragma once

#include "phasecheck/formats/snapshot.hpp"
#include "phasecheck/formats/toml_table.hpp"

#include <array>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace phasecheck {

/// Where the time of a snapshot is found.
enum class TimeFrom {
    anywhere, ///< in the file if it is there, or else in its name
    file,
    name,
    order, ///< nowhere: the snapshots count as 0, 1, 2, ...
};

/// Where a solver's output lies and how to read it: the `[output]` table of a run description or
/// of an adapter.
struct OutputSpec {
    /// Where to find one of `Snapshot::fields`.
    struct Field {
        std::string name;       ///< in the snapshot
        std::string array = {}; ///< an array or a column; may be empty if there is only one
        double scale = 1;
        std::string files = {}; ///< a path or a glob, if it has files of its own
    };

    std::string files;   ///< a path or a glob
    std::string density; ///< an array or a column; may be empty if there is only one
    /// One vector array, or one name for each component; empty if there is no velocity.
    std::vector<std::string> velocity = {};
    std::string time = {}; ///< a column; empty for the file's own time or step
    std::array<std::string, 3> coordinates = {}; ///< the columns `x`, `y` and `z`
    double time_scale = 1;
    double length_scale = 1;
    double density_scale = 1;
    double velocity_scale = 1;
    int ghost_layers = 0;
    TimeFrom time_from = TimeFrom::anywhere;
    /// Where velocity is not beside density: one glob, or one for each component.
    std::vector<std::string> velocity_files = {};
    std::vector<std::string> columns = {}; ///< names for a table that has none
    int skip_lines = 0;                    ///< at the top of a table

    // For files that hold no coordinates.
    std::vector<double> spacing = {}; ///< one for all axes, or one for each
    std::vector<double> origin = {};
    std::string axes = {}; ///< what each index runs along, such as "tyx"; `c` is the component

    /// If one of these lies in `files` and `density` is empty, no density is read.
    std::vector<Field> fields = {};

    /// Along x, y and z apart. If set, it stands in place of `ghost_layers`.
    std::optional<std::array<int, 3>> ghost_layers_by_axis = {};

    // For files that hold values alone.
    std::vector<std::size_t> shape =
        {};                     ///< points along x, y and z; x is fastest unless `axes` is set
    std::string dtype = {};     ///< such as "float32" or ">f8"; empty for text
    std::size_t skip_bytes = 0; ///< at the start of a binary file

    /// The distance between the nodes at which a mesh is sampled, in the files' unit.
    std::optional<double> sample_spacing = {};

    // For solid layers at the edges of the grid.
    std::string mask = {};               ///< an array that tells them from the fluid
    std::vector<double> mask_fluid = {}; ///< its values in the fluid; if none, that at the centre
    bool finds_solids = false;           ///< also recognise them by their values
};

/// Throws an InputError for an unknown key or a bad value.
OutputSpec parse_output_spec(const TomlTable& table);

/// The same for a model with these scalar fields in place of {"density"}, such as
/// {"phase", "pressure"}. Each has the keys NAME and NAME_scale. The first is always read, from
/// `files`. Another is read if the table has NAME or, unless it is the density, NAME_files.
OutputSpec parse_output_spec(const TomlTable& table, const std::vector<std::string>& scalars);

/// Called before a file is read, perhaps more than once for each. It may throw.
using FileVisitor = std::function<void(const std::filesystem::path&)>;

/// Reads the snapshots one at a time, in order of time, with `files` relative to `folder`.
/// Non-finite values are passed on. Throws an InputError with the file and the place.
void read_snapshots(const OutputSpec& spec, const std::filesystem::path& folder,
                    const SnapshotSink& sink, const FileVisitor& on_open = {});

/// Hears what a user should know of how the files were read, such as a snapshot that was left out.
using NoteVisitor = std::function<void(const std::string&)>;

/// The same, with notes. They all come before the first snapshot.
void read_snapshots(const OutputSpec& spec, const std::filesystem::path& folder,
                    const SnapshotSink& sink, const FileVisitor& on_open,
                    const NoteVisitor& on_note);

/// For each list of names, the column that the header calls by one of them. A table of just so many
/// columns may also have them in this order under other names, and one with no header has them
/// first.
std::vector<std::vector<double>>
read_named_columns(const std::filesystem::path& file,
                   const std::vector<std::vector<std::string>>& names);

/// The columns of a text table, each by its name or its number from 1.
std::vector<std::vector<double>> read_columns(const std::filesystem::path& file,
                                              const std::vector<std::string>& columns);

} // namespace phasecheck
