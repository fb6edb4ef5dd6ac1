// The phase-field example in 2D, with one seeded mistake:  faulty_phase_field MISTAKE INPUT.txt

#include "phase-field/files.hpp"

#include <cstdio>
#include <exception>
#include <functional>

namespace {

using namespace phase_field;

/// The mistakes that are a misreading of the input.
const std::map<std::string, std::function<void(Parameters&)>> misreadings = {
    {"none", [](Parameters&) {}},
    {"thickness-doubled", [](Parameters& p) { p.thickness *= 2; }},
    {"thickness-high", [](Parameters& p) { p.thickness *= 1.15; }},
    {"tension-high", [](Parameters& p) { p.surface_tension *= 1.1; }},
    {"tension-sixth", [](Parameters& p) { p.surface_tension /= 6; }},
    {"mobility-high", [](Parameters& p) { p.mobility *= 1.2; }},
    {"mobility-of-c", [](Parameters& p) { p.mobility /= std::pow(p.phase_jump(), 2); }},
    {"viscosity-high",
     [](Parameters& p) {
         p.viscosities = {1.1 * p.viscosities[0], 1.1 * p.viscosities[1]};
     }},
    {"viscosities-swapped", [](Parameters& p) { std::swap(p.viscosities[0], p.viscosities[1]); }},
    {"other-law",
     [](Parameters& p) { p.law = p.law == Law::kinematic ? Law::dynamic : Law::kinematic; }},
    {"harmonic-law", [](Parameters& p) { p.law = Law::harmonic; }},
    {"other-force",
     [](Parameters& p) {
         p.force = p.force == Force::mu_grad_phi ? Force::phi_grad_mu : Force::mu_grad_phi;
     }},
    {"other-body-force", [](Parameters& p) { std::swap(p.acceleration, p.force_density); }},
    {"angle-mirrored", [](Parameters& p) { p.contact_angles[0] = 180 - p.contact_angles[0]; }},
    {"no-wetting", [](Parameters& p) { p.contact_angles[0] = 90; }},
    {"no-walls", [](Parameters& p) { p.walls = false; }}};

/// The mistakes that lie in a step, or in the output.
const std::vector<std::string> slips = {
    "no-capillary-force", "force-doubled",       "no-density-forces",
    "no-wrap-in-y",       "one-sided-gradient",  "clipped",
    "no-advection",       "normalised-pressure", "frozen"};

class FaultySolver {
public:
    FaultySolver(std::string mistake, const Input& input)
        : mistake_(std::move(mistake)), p_(input.parameters), scheme_(p_, input.start) {}

    void update_fields() {
        Scheme<2>& s = scheme_;
        s.find_fraction();
        if (mistake_ == "clipped") {
            std::transform(s.c.begin(), s.c.end(), s.c.begin(),
                           [](double c) { return std::clamp(c, 0.0, 1.0); });
        } else if (mistake_ == "no-wrap-in-y") { // the ghost rows repeat the end rows
            const long row = s.strides[1];
            std::copy_n(&s.c[row], row, s.c.data());
            std::copy_n(&s.c[p_.counts[1] * row], row, &s.c[(p_.counts[1] + 1) * row]);
        }
        s.find_potential();
        if (mistake_ == "one-sided-gradient") {
            for (const long n : s.nodes) {
                s.slope[0][n] = s.c[n + 1] - s.c[n];
            }
        }
        s.find_force();
        if (const bool doubled = mistake_ == "force-doubled";
            doubled || mistake_ == "no-capillary-force") {
            for (Field& component : s.force) {
                std::for_each(component.begin(), component.end(),
                              [&](double& f) { f *= doubled ? 2 : 0; });
            }
        }
        s.find_velocity(mistake_ == "no-density-forces" ? 0 : p_.densities[1] - p_.densities[0]);
        if (mistake_ == "no-advection") {
            s.carrier.fill(Field(s.c.size()));
        }
    }

    void advance() {
        if (mistake_ != "frozen") {
            scheme_.advance();
        }
    }

    std::vector<Node> fields() const {
        std::vector<Node> all = scheme_.fields();
        for (std::size_t i = 0; mistake_ == "normalised-pressure" && i < all.size(); ++i) {
            all[i].pressure = scheme_.normalised_pressure[scheme_.nodes[i]];
        }
        return all;
    }

private:
    std::string mistake_;
    Parameters p_;
    Scheme<2> scheme_;
};

} // namespace

int main(int argc, char** argv) {
    try {
        require(argc == 3, "usage: faulty_phase_field MISTAKE INPUT.txt");
        const std::string mistake = argv[1];
        Input input = read_input(argv[2]);
        require(input.dimensions() == 2, "it has two dimensions only");
        if (misreadings.contains(mistake)) {
            misreadings.at(mistake)(input.parameters);
        } else {
            require(std::count(slips.begin(), slips.end(), mistake) > 0,
                    "unknown mistake " + mistake);
        }
        simulate(input, FaultySolver(mistake, input));
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "faulty_phase_field: %s\n", error.what());
        return 1;
    }
}
