// Any bytes as a solver's output give well-formed snapshots or an InputError.
// An input is a file, or the keys of [output], a line of `===`, and a file.

#include "phasecheck/base/input_error.hpp"
#include "phasecheck/formats/inspection.hpp"
#include "support/scratch_folder.hpp"

#include <algorithm>
#include <cstdint>

namespace {

using namespace phasecheck;

Next require_well_formed(const Snapshot& snapshot) {
    const std::size_t size = snapshot.grid.size();
    bool good = size > 0 && snapshot.density.size() == size &&
                snapshot.density_rounding.relative >= 0 && snapshot.density_rounding.absolute >= 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::vector<double>& velocity = snapshot.velocity.at(axis);
        good = good && std::ranges::is_sorted(snapshot.grid.axes.at(axis)) &&
               (velocity.empty() || velocity.size() == size);
    }
    if (!good) {
        std::abort();
    }
    return Next::more;
}

void read(const ScratchFolder& folder, const std::string& input) {
    // An index may name any path, so the readers are kept to the scratch folder.
    const auto stay_inside = [&](const std::filesystem::path& file) {
        if (file.parent_path() != folder.path()) {
            throw InputError("outside the scratch folder");
        }
    };
    const std::size_t divide = input.find("\n===\n");
    const bool has_keys = divide != std::string::npos;
    const std::string file = folder.write("data", input.substr(has_keys ? divide + 5 : 0));
    OutputSpec spec;
    if (has_keys) {
        spec =
            parse_output_spec(TomlTable::parse("files = 'a'\n" + input.substr(0, divide), "keys"));
        std::ranges::fill(spec.velocity_files, file);
    } else {
        const Inspection inspection = inspect_output(file, stay_inside);
        starter_description(inspection, folder.path());
        spec = inspection.guess;
    }
    spec.files = file;
    spec.finds_solids = true;
    read_snapshots(spec, folder.path(), require_well_formed, stay_inside);
}

} // namespace

// These two libraries leak on a damaged file, which ends the program anyway.
extern "C" const char* __lsan_default_suppressions() {
    return "leak:libhdf5\nleak:libmatio\n";
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const ScratchFolder folder;
    static const auto listed = folder.write(
        "a.vti", "<VTKFile type='ImageData'><ImageData><Piece Extent='0 2 0 0 0 0'><PointData>"
                 "<DataArray type='Float32' Name='rho'>1 2 3</DataArray></PointData></Piece>"
                 "</ImageData></VTKFile>");
    try {
        read(folder, std::string(data, data + size));
    } catch (const InputError&) {
        // Refusing is right for nearly every input.
    }
    std::filesystem::remove(folder.path() / "data");
    return 0;
}
