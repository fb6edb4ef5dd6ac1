#include "phasecheck/formats/inspection.hpp"

#include "phasecheck/formats/file_names.hpp"
#include "phasecheck/formats/text.hpp"
#include "text/names.hpp"

#include <fmt/format.h>

namespace phasecheck {
namespace {

namespace fs = std::filesystem;

// Text where a number belongs is refused, with its line, so the file cannot pass as it is.
constexpr std::string_view opening =
    R"(# Replace every "FILL IN" with a number, in the units of your own code, and check the guesses.
# Then run: phasecheck check THIS-FILE
case = "evaporation" # `phasecheck list` has the others

[fluid]
# Another eos takes its constants, such as a, b, R and T, and kappa, in place of the next four keys.
eos = "landau"
rho_vapour_sat = "FILL IN"
rho_liquid_sat = "FILL IN"
surface_tension = "FILL IN"
interface_width = "FILL IN" # xi: at rest, the density follows tanh(x / (sqrt(2) xi))
viscosity = "FILL IN" # kinematic
stress = "2nu" # as in BGK lattice Boltzmann; most other codes have "4/3nu"

[conditions]
pressure_fraction = "FILL IN"

[output]
)";

std::string toml_text(std::string_view text) {
    std::string result = "\"";
    for (const char c : readers::valid_utf8(text)) {
        if (static_cast<unsigned char>(c) < ' ' || c == 0x7F) {
            result += fmt::format("\\u{:04X}", static_cast<int>(c));
        } else {
            result += c == '"' || c == '\\' ? std::string{'\\', c} : std::string{c};
        }
    }
    return result + '"';
}

std::string toml_name(const std::string& name) {
    const std::size_t number = readers::column_number(name);
    return number > 0 && std::to_string(number) == name ? name : toml_text(name);
}

/// One file of a numbered series stands for the series.
std::string whole_series(const Inspection& inspection) {
    const std::string& files = inspection.guess.files;
    const std::size_t name = files.rfind('/') + 1;
    std::size_t last = files.find_last_of("0123456789");
    for (const std::string_view extension : {".h5", ".hdf5", ".he5", ".f32", ".f64"}) {
        if (const std::size_t at = files.rfind(extension);
            at != std::string::npos && at + extension.size() == last + 1) {
            last = files.find_last_of("0123456789", at);
        }
    }
    if (inspection.snapshots > 1 || last == std::string::npos || last < name ||
        files.find_first_of("*?[", name) != std::string::npos) {
        return files;
    }
    const std::size_t first = files.find_last_not_of("0123456789", last) + 1;
    const std::string glob = files.substr(0, first) + "*" + files.substr(last + 1);
    const std::vector<std::string> matches = readers::matching_files("", glob);
    return matches.size() > 1 && !readers::numbers_in_names(matches, glob).empty() ? glob : files;
}

std::string relative_to(const fs::path& files, const fs::path& folder) {
    std::error_code error;
    const fs::path parent = files.has_parent_path() ? files.parent_path() : ".";
    const fs::path relative = fs::relative(parent, folder.empty() ? "." : folder, error);
    return (error ? fs::absolute(files) : relative / files.filename()).lexically_normal();
}

std::string field_lines(const OutputSpec& guess) {
    std::string text = guess.density.empty()
                           ? "density = \"FILL IN\" # the name of an array, or a column's number\n"
                           : fmt::format("density = {}\n", toml_name(guess.density));
    std::vector<std::string> names;
    names.reserve(guess.velocity.size());
    for (const std::string& name : guess.velocity) {
        names.push_back(toml_name(name));
    }
    if (names.empty()) {
        return text + "# Optional: velocity = \"NAME\", or velocity_files = \"GLOB\"\n";
    }
    return text + (names.size() == 1 ? fmt::format("velocity = {}\n", names[0])
                                     : fmt::format("velocity = [{}]\n", fmt::join(names, ", ")));
}

std::string grid_lines(const OutputSpec& guess) {
    std::string text;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (const std::string& name = guess.coordinates.at(axis); !name.empty()) {
            text += fmt::format("{} = {}\n", "xyz"[axis], toml_name(name));
        }
    }
    if (!guess.shape.empty()) {
        text += fmt::format("shape = [{}] # a guess: the points along x, y and z\n",
                            fmt::join(guess.shape, ", "));
    }
    if (!guess.dtype.empty()) {
        text += fmt::format("dtype = \"{}\" # a guess\n", guess.dtype);
    }
    if (!guess.axes.empty()) {
        text += fmt::format("axes = \"{}\" # what each index runs along; t is time\n", guess.axes);
    }
    if (!guess.spacing.empty()) {
        text += "spacing = \"FILL IN\" # the distance between points\n";
    }
    return text +
           fmt::format("ghost_layers = {} # outer layers that are not part of the solution\n",
                       guess.ghost_layers);
}

/// Only a suggestion, since such an array may as well mark the phases.
std::string mask_line(const std::vector<ArraySummary>& arrays) {
    for (const ArraySummary& array : arrays) {
        const std::string name = readers::bare_name(array.name);
        for (const std::string_view word : {"mask", "flag", "solid", "obst", "wall", "geometry"}) {
            if (name.find(word) != std::string::npos && !name.starts_with("vtk") &&
                array.min < array.max) {
                return fmt::format("# If this array marks solid layers: mask = {}\n",
                                   toml_name(array.name));
            }
        }
    }
    return "";
}

std::string time_lines(const OutputSpec& guess) {
    if (guess.time_from == TimeFrom::order) {
        return "time_from = \"order\"\ntime_scale = \"FILL IN\" # the time between snapshots\n";
    }
    return (guess.time.empty() ? "" : fmt::format("time = {}\n", toml_name(guess.time))) +
           "time_scale = 1 # multiplies the files' times; your time step if they are steps\n";
}

} // namespace

std::string starter_description(const Inspection& inspection, const fs::path& folder) {
    const OutputSpec& guess = inspection.guess;
    return fmt::format("{}files = {}\n{}{}{}{}", opening,
                       toml_text(relative_to(whole_series(inspection), folder)), field_lines(guess),
                       time_lines(guess), grid_lines(guess), mask_line(inspection.arrays));
}

} // namespace phasecheck
