// The pseudopotential example with one seeded mistake:  faulty_shan_chen MISTAKE INPUT.txt

#include "shan-chen/files.hpp"

#include <cstdio>
#include <exception>

namespace {

using shan_chen::Field;

enum class Mistake {
    none,
    swapped_weights,
    wrong_sign,
    stale_psi,
    no_half_force,
    wrong_tau,
    clamped_psi
};

Mistake parse_mistake(const std::string& name) {
    const std::vector<std::string> names = {"none",       "swapped-weights", "wrong-sign",
                                            "stale-psi",  "no-half-force",   "wrong-tau",
                                            "clamped-psi"};
    const auto found = std::find(names.begin(), names.end(), name);
    shan_chen::require(found != names.end(), "unknown mistake '" + name + "'");
    return static_cast<Mistake>(found - names.begin());
}

class FaultyRules {
public:
    FaultyRules(Mistake mistake, int nx) : mistake_(mistake), row_(nx + 2) {}

    std::pair<double, double> force_weights() const {
        const auto [axis, diagonal] = right_.force_weights();
        if (mistake_ == Mistake::swapped_weights) {
            return {diagonal, axis};
        }
        // G has the wrong sign in the force alone, for ψ would not be real otherwise.
        const double sign = mistake_ == Mistake::wrong_sign ? -1 : 1;
        return {sign * axis, sign * diagonal};
    }

    const Field& psi_for_force(const Field& psi) {
        if (mistake_ == Mistake::clamped_psi) { // each row's two ghost nodes repeat its ends
            latest_ = psi;
            for (std::size_t row = 0; row < psi.size(); row += row_) {
                latest_[row] = psi[row + 1];
                latest_[row + row_ - 1] = psi[row + row_ - 2];
            }
            return latest_;
        }
        if (mistake_ != Mistake::stale_psi) {
            return psi;
        }
        stale_ = latest_.empty() ? psi : latest_;
        latest_ = psi;
        return stale_;
    }

    double momentum(double bare, double force) const {
        return mistake_ == Mistake::no_half_force ? bare : right_.momentum(bare, force);
    }

private:
    Mistake mistake_;
    std::size_t row_;
    shan_chen::Rules right_;
    Field stale_;
    Field latest_;
};

/// Wrong weights drive the densities out of the table, where a code with a formula for ψ would go
/// on. So ψ is kept level above the table, and falls to zero below it.
void extend_table(std::vector<shan_chen::PressureRow>& rows) {
    const shan_chen::PressureRow last = rows.back();
    for (const double factor : {1.001, 100.0}) {
        const double density = factor * last.density;
        rows.push_back({density, last.pressure + (density - last.density) / 3, 1.0 / 3});
    }
    if (rows.front().density > 0) {
        rows.insert(rows.begin(), {0, 0, rows.front().slope});
    }
}

} // namespace

int main(int argc, char** argv) {
    try {
        shan_chen::require(argc == 3, "usage: faulty_shan_chen MISTAKE INPUT.txt");
        const Mistake mistake = parse_mistake(argv[1]);
        shan_chen::Input input = shan_chen::read_input(argv[2]);
        if (mistake == Mistake::wrong_tau) {
            input.parameters.tau += 0.05;
        }
        if (mistake == Mistake::swapped_weights || mistake == Mistake::wrong_sign) {
            extend_table(input.fluid);
        }
        shan_chen::simulate(input, FaultyRules(mistake, input.parameters.nx));
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "faulty_shan_chen: %s\n", error.what());
        return 1;
    }
}
