#include "command_line/command.hpp"
#include "command_line/terminal.hpp"
#include "running/parallel.hpp"
#include "running/progress.hpp"
#include "running/run_plan.hpp"

#include "phasecheck/base/input_error.hpp"
#include "phasecheck/formats/inspection.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cerrno>
#include <cstdio>

namespace phasecheck {
namespace {

std::string as_json(const Inspection& inspection) {
    using Json = nlohmann::ordered_json;
    Json grid;
    for (const std::vector<double>& axis : inspection.grid.axes) {
        grid["points"].push_back(axis.size());
        grid["bounds"].push_back(axis.front());
        grid["bounds"].push_back(axis.back());
    }
    grid["pieces"] = inspection.pieces;
    Json arrays = Json::array();
    for (const ArraySummary& array : inspection.arrays) {
        arrays.push_back({{"name", array.name},
                          {"column", array.column > 0 ? Json(array.column) : Json()},
                          {"location", array.on_cells ? "cell" : "point"},
                          {"components", array.components},
                          {"min", array.min},
                          {"max", array.max},
                          {"non_finite", array.non_finite}});
    }
    const Json all = {{"schema_version", 1},
                      {"format", inspection.format},
                      {"files", inspection.files},
                      {"snapshots", inspection.snapshots},
                      {"times", inspection.times.empty() ? Json() : Json(inspection.times)},
                      {"grid", grid},
                      {"arrays", arrays},
                      {"notes", inspection.notes}};
    return all.dump(2, ' ', true, Json::error_handler_t::replace);
}

std::string times_of(const Inspection& inspection) {
    const std::vector<double>& times = inspection.times;
    if (times.size() > 6) {
        return fmt::format("{}, {}, {}, ..., {}", times[0], times[1], times[2], times.back());
    }
    return times.empty() ? "unknown" : fmt::format("{}", fmt::join(times, ", "));
}

void print_grid(const Inspection& inspection) {
    const Grid& grid = inspection.grid;
    print_line(
        fmt::format("grid       {} x {} x {} points{}", grid.count(0), grid.count(1), grid.count(2),
                    inspection.pieces > 1 ? fmt::format(" in {} pieces", inspection.pieces) : ""));
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::vector<double>& x = grid.axes.at(axis);
        if (x.size() > 1) {
            print_line(fmt::format("  {}        {:.8g} to {:.8g}, on average {:.6g} apart",
                                   "xyz"[axis], x.front(), x.back(),
                                   (x.back() - x.front()) / static_cast<double>(x.size() - 1)));
        }
    }
}

void print_arrays(const std::vector<ArraySummary>& arrays) {
    std::size_t width = 5;
    for (const ArraySummary& array : arrays) {
        width = std::clamp<std::size_t>(array.name.size(), width, 40);
    }
    print_line(fmt::format("{:{}}  {:10} {:>10} {:>15} {:>15}", "array", width, "place",
                           "components", "min", "max"));
    for (const ArraySummary& array : arrays) {
        const std::string place = array.on_cells     ? "cells"
                                  : array.column > 0 ? fmt::format("column {}", array.column)
                                                     : "points";
        print_line(fmt::format(
            "{:{}}  {:10} {:>10} {:>15.8g} {:>15.8g}{}", single_line(array.name), width, place,
            array.components, array.min, array.max,
            array.non_finite > 0 ? fmt::format("  {} not finite", array.non_finite) : ""));
    }
}

void print_summary(const Inspection& inspection) {
    print_line(
        fmt::format("format     {}{}", inspection.format,
                    inspection.files > 1 ? fmt::format(", {} files", inspection.files) : ""));
    print_line(fmt::format("snapshots  {}", inspection.snapshots));
    print_line("times      " + times_of(inspection));
    print_grid(inspection);
    print_line();
    print_arrays(inspection.arrays);
    for (const std::string& note : inspection.notes) {
        print_line("\nNote: " + single_line(note));
    }
}

void write_new_file(const std::string& file, const std::string& text) {
    const auto failure = [&](int code) {
        return InputError(fmt::format("--starter {}: {}", file,
                                      code == EEXIST ? "the file exists, and is not overwritten"
                                                     : std::generic_category().message(code)));
    };
    std::FILE* stream = std::fopen(file.c_str(), "wx");
    if (stream == nullptr) {
        throw failure(errno);
    }
    const bool written = std::fwrite(text.data(), 1, text.size(), stream) == text.size();
    if (std::fclose(stream) != 0 || !written) {
        const int code = errno;
        std::remove(file.c_str());
        throw failure(code);
    }
}

Inspection inspected(const Arguments& arguments) {
    Progress progress(0);
    const WorkScope work(jobs_given(arguments).value_or(available_cores()), progress.reader());
    return inspect_output(arguments.operands.at(0));
}

int inspect(const Invocation& invocation) {
    const Arguments& arguments = invocation.arguments;
    if (arguments.operands.size() > 1) {
        throw InputError(
            "inspect takes one file or one glob; put a glob in quotes, as 'out_*.vtk'");
    }
    const Inspection inspection = inspected(arguments);
    const std::optional<std::string> starter = arguments.text("--starter");
    if (starter) {
        const std::filesystem::path folder = std::filesystem::path(*starter).parent_path();
        write_new_file(*starter, starter_description(inspection, folder));
    }
    if (arguments.has("--json")) {
        print_line(as_json(inspection));
    } else {
        print_summary(inspection);
    }
    if (starter) {
        print_notice(
            fmt::format("Wrote {}. Fill it in, and give it to `check`.", single_line(*starter)));
    }
    return 0;
}

} // namespace

Command inspect_command() {
    return {.name = "inspect",
            .summary = "Show the grid, times and arrays of a solver's output",
            .operands = {"FILE", 1, any_number},
            .groups = {{"Options",
                        {{"--json", "", "print JSON"},
                         {"--jobs", "N", "how many threads read (default: one for each core)"},
                         {"--starter", "RUN.toml",
                          "write a run description to fill in; never overwrites"}}}},
            .examples = {"inspect output/run.pvd", "inspect 'rho_*.dat' --starter run.toml"},
            .run = inspect};
}

} // namespace phasecheck
