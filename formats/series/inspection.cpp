#include "phasecheck/formats/inspection.hpp"

#include "phasecheck/base/input_error.hpp"
#include "phasecheck/base/work.hpp"
#include "phasecheck/formats/file_names.hpp"
#include "phasecheck/formats/text.hpp"
#include "pieces/merge.hpp"
#include "series/series.hpp"
#include "stored/whole_fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

namespace phasecheck {
namespace {

using namespace readers;

using ArrayIndex = std::map<std::tuple<std::string, std::size_t, bool>, std::size_t>;

void summarise(const Piece& piece, ArrayIndex& index, std::vector<ArraySummary>& summaries) {
    for (const Array& array : piece.arrays) {
        if (!array.has_values()) {
            continue;
        }
        const auto entry =
            index.try_emplace({array.name, array.number, piece.on_cells}, index.size());
        if (entry.second) {
            summaries.push_back({array.name, array.number, array.components, piece.on_cells});
        }
        ArraySummary& summary = summaries[entry.first->second];
        Extremes own =
            array.boxes.empty() ? Extremes() : extremes_of(array.boxes, array.components);
        own.add(array.values);
        summary.non_finite += own.non_finite;
        if (own.lowest <= own.highest) {
            // Which of 0 and −0 is found depends on the threads, and their sum with 0 does not.
            summary.min = std::fmin(summary.min, own.lowest) + 0.0;
            summary.max = std::fmax(summary.max, own.highest) + 0.0;
        }
    }
}

/// The number of points along each axis. The first grid is also kept in `inspection`.
Counts survey_grid(Pieces pieces, Inspection& inspection, const std::string& file) {
    std::erase_if(pieces, [](const Piece& piece) { return piece.on_cells; });
    if (pieces.empty()) {
        reject_at(file, "the snapshot holds no arrays");
    }
    const Grid grid = spanned_grid(pieces);
    if (inspection.pieces == 0) {
        inspection.grid = grid;
        inspection.pieces = pieces.size();
        inspection.guess.ghost_layers = pieces[0].likely_ghost_layers;
    }
    return {grid.count(0), grid.count(1), grid.count(2)};
}

/// `rho` for `fields/rho`, but not `m3]` for `rho [kg/m3]`.
std::string without_path(const std::string& name) {
    return name.substr(name.rfind('/', name.find_first_of("[(")) + 1);
}

/// The array with the first of these names that there is, or else one that contains the last.
const ArraySummary* likeliest(const std::vector<ArraySummary>& arrays,
                              const std::vector<std::string_view>& names, bool vector) {
    const auto find = [&](const auto& fits) {
        const auto found = std::ranges::find_if(arrays, [&](const ArraySummary& array) {
            return (array.components > 1) == vector && fits(bare_name(without_path(array.name)));
        });
        return found == arrays.end() ? nullptr : &*found;
    };
    for (const std::string_view name : names) {
        if (const auto* found = find([&](const std::string& bare) { return bare == name; })) {
            return found;
        }
    }
    return find([&](const std::string& bare) { return bare.find(names.back()) != bare.npos; });
}

std::vector<std::string> likely_velocity(const std::vector<ArraySummary>& arrays) {
    if (const auto* vector =
            likeliest(arrays, {"physicalvelocity", "velocity", "u", "v", "vel"}, true)) {
        return {vector->name};
    }
    using Family = std::array<std::string_view, 3>;
    constexpr std::array<Family, 10> families = {{{"u0", "u1", "u2"},
                                                  {"velocity0", "velocity1", "velocity2"},
                                                  {"ux", "uy", "uz"},
                                                  {"vx", "vy", "vz"},
                                                  {"velx", "vely", "velz"},
                                                  {"velocityx", "velocityy", "velocityz"},
                                                  {"xvelocity", "yvelocity", "zvelocity"},
                                                  {"u", "v", "w"},
                                                  {"velocity"},
                                                  {"vel"}}};
    std::vector<std::string> all;
    all.reserve(arrays.size());
    for (const ArraySummary& array : arrays) {
        all.push_back(without_path(array.name));
    }
    std::vector<std::string> names;
    for (const auto* family = families.begin(); family != families.end() && names.empty();
         ++family) {
        for (const std::string_view name : *family) {
            const auto found = find_any(all, {name});
            if (name.empty() || !found) {
                break;
            }
            names.push_back(arrays[*found].name);
        }
    }
    return names;
}

void guess_fields(Inspection& inspection) {
    const std::vector<ArraySummary>& arrays = inspection.arrays;
    const ArraySummary* density =
        likeliest(arrays, {"physicaldensity", "density", "rho", "dens", "rho"}, false);
    density = density != nullptr ? density : likeliest(arrays, {"dens"}, false);
    if (density != nullptr || arrays.size() == 1) {
        inspection.guess.density = (density != nullptr ? *density : arrays[0]).name;
    }
    inspection.guess.velocity = likely_velocity(arrays);
}

void settle_times(Series& series, Inspection& inspection) {
    try {
        series.settle_times(inspection.guess);
    } catch (const InputError& error) {
        inspection.notes.emplace_back(error.what());
        inspection.guess.time.clear();
        inspection.guess.time_from = TimeFrom::order;
        return;
    }
    for (std::size_t i = 0; i < series.size(); ++i) {
        inspection.times.push_back(series.time(i));
    }
}

} // namespace

Inspection inspect_output(const std::string& files, const FileVisitor& on_open) {
    InputFile first(required_files("", files)[0]);
    const Format format = format_of(first);
    Inspection inspection = {std::string(format.name)};
    inspection.guess.files = files;
    if (std::string note = guess_keys(format, first, on_open, inspection.guess); !note.empty()) {
        inspection.notes.push_back(std::move(note));
    }
    bool is_whole = true;
    const auto note_first_gap = [&](const std::string& why) {
        if (std::exchange(is_whole, false)) {
            inspection.notes.push_back(why +
                                       ". Such parts are left out here, and `check` refuses them.");
        }
    };
    const Request request = {inspection.guess, Selection::everything(), on_open, note_first_gap};
    Series series("", request);
    inspection.files = series.file_count();
    settle_times(series, inspection);
    inspection.snapshots = series.size();
    std::ranges::copy(series.notes(), std::back_inserter(inspection.notes));

    ArrayIndex index;
    Counts first_points = {};
    for (std::size_t i = 0; i < series.size(); ++i) {
        WorkScope::report("snapshots", i, series.size());
        Pieces pieces = series.load(i);
        for (const Piece& piece : pieces) {
            summarise(piece, index, inspection.arrays);
        }
        const Counts points = survey_grid(std::move(pieces), inspection, series.file(i));
        first_points = i == 0 ? points : first_points;
        if (points != first_points) {
            reject_at(series.file(i),
                      fmt::format("the grid has {} points here, but {} in {}: a file is truncated, "
                                  "lacks a piece, or is from another run",
                                  fmt::join(points, " x "), fmt::join(first_points, " x "),
                                  series.file(0)));
        }
    }
    if (request.meshes->first && !request.meshes->first->is_lattice) {
        inspection.notes.emplace_back(
            "This is a mesh and no lattice. The grid shown is where `check` would sample the first "
            "snapshot.");
    }
    guess_fields(inspection);
    return inspection;
}

} // namespace phasecheck
