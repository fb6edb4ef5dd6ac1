// The program around scheme.hpp. It reads input.txt and a table of initial fields, and writes
// fields_NUMBER.vtk. It knows nothing of phasecheck.

#include "scheme.hpp"

#include <bit>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <limits>
#include <stdexcept>
#include <string>

namespace {

using namespace staggered3d;

struct Input {
    Setup setup;
    std::string start_file;
    std::vector<double> output_times;
};

End end_named(const std::string& name) {
    if (name != "periodic" && name != "wall" && name != "open") {
        throw std::runtime_error("an end must be periodic, wall or open, not " + name);
    }
    return name == "periodic" ? End::periodic : (name == "wall" ? End::wall : End::open);
}

/// Each line is a label and its values, in the order of input.txt.in.
Input read_input() {
    std::ifstream file("input.txt");
    Input input;
    Setup& setup = input.setup;
    std::string label;
    std::array<std::string, 2> ends;
    file >> label >> setup.counts[0] >> setup.counts[1] >> setup.counts[2];
    file >> label >> setup.spacing;
    file >> label >> ends[0] >> setup.end_densities[0] >> ends[1] >> setup.end_densities[1];
    file >> label >> setup.vapour >> setup.liquid >> setup.width >> setup.kappa >> setup.viscosity;
    file >> label >> input.start_file >> label;
    if (!file) {
        throw std::runtime_error("input.txt is missing or incomplete");
    }
    setup.ends = {end_named(ends[0]), end_named(ends[1])};
    for (double time = 0; file >> time; file.ignore()) {
        input.output_times.push_back(time);
    }
    return input;
}

/// After a header, each row has the coordinates, the density and the velocity, with commas.
Fields read_fields(const Input& input) {
    const std::array<Index, 3>& counts = input.setup.counts;
    const int dimensions = counts[2] > 1 ? 3 : (counts[1] > 1 ? 2 : 1);
    std::ifstream file(input.start_file);
    file.ignore(std::numeric_limits<std::streamsize>::max(), '\n');
    const auto next = [&] {
        double value = 0;
        if (!(file >> value)) {
            throw std::runtime_error(input.start_file + " does not fill the grid");
        }
        file.ignore();
        return value;
    };
    Fields fields;
    for (Index node = 0; node < counts[0] * counts[1] * counts[2]; ++node) {
        for (int axis = 0; axis < dimensions; ++axis) {
            next();
        }
        fields.density.push_back(next());
        for (int axis = 0; axis < dimensions; ++axis) {
            fields.velocity.at(axis).push_back(next());
        }
    }
    return fields;
}

/// Legacy VTK stores the high byte first.
void append(std::string& bytes, double value) {
    const auto bits = std::bit_cast<std::uint64_t>(value);
    for (int shift = 56; shift >= 0; shift -= 8) {
        bytes += static_cast<char>(bits >> shift);
    }
}

void write_fields(const std::string& name, const Setup& setup, const Scheme& scheme) {
    const Fields fields = scheme.fields();
    std::string time;
    std::string density;
    std::string velocity;
    append(time, scheme.time());
    for (std::size_t node = 0; node < fields.density.size(); ++node) {
        append(density, fields.density[node]);
        for (const Field& component : fields.velocity) {
            append(velocity, component.empty() ? 0 : component[node]);
        }
    }
    std::ofstream file(name, std::ios::binary);
    file.precision(17);
    const double h = setup.spacing;
    file << "# vtk DataFile Version 3.0\nstaggered3d\nBINARY\nDATASET STRUCTURED_POINTS\n"
         << "FIELD FieldData 1\nTIME 1 1 double\n"
         << time << "\nDIMENSIONS " << setup.counts[0] << ' ' << setup.counts[1] << ' '
         << setup.counts[2] << "\nORIGIN " << h / 2 << " 0 0\nSPACING " << h << ' ' << h << ' ' << h
         << "\nPOINT_DATA " << fields.density.size()
         << "\nSCALARS rho double\nLOOKUP_TABLE default\n"
         << density << "\nVECTORS u double\n"
         << velocity << '\n';
    if (!file.flush()) {
        throw std::runtime_error("cannot write " + name);
    }
}

} // namespace

int main() {
    try {
        const Input input = read_input();
        Scheme scheme(input.setup, read_fields(input));
        int written = 0;
        for (const double time : input.output_times) {
            const double before = scheme.time();
            if (!scheme.advance_to(time)) {
                throw std::runtime_error("the density is no longer positive");
            }
            if (written == 0 || scheme.time() > before) {
                write_fields("fields_" + std::to_string(written++) + ".vtk", input.setup, scheme);
            }
        }
        std::cout << "reached t = " << scheme.time() << '\n';
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
    return 0;
}
