// The growth of small waves inside the spinodal.
//
// Problem. A periodic box holds fluid at a density where dp/dρ < 0, so compressing it lowers its
// pressure. It starts at rest with two small waves, and the run ends while they are still small.
//
// Exact answer. A wave a(t) cos kx obeys the equation of sound.cpp, a″ + 2Γa′ + Sa = 0. Here S =
// k²(dp/dρ + κρk²) is negative for long waves, which grow as exp(st) with
//
//     s = −Γ + √(Γ² − S),     Γ = ηk²/2ρ.
//
// Capillarity holds back the shorter wave, so the two rates test the pressure law between the
// phases, and κ.
//
// Source. The equations of docs/physics.md, linearised about rest: see `linear_wave`.

#include "catalogue/one_component/front_findings.hpp"
#include "catalogue/one_component/layout.hpp"
#include "catalogue/one_component/waves.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace phasecheck {
namespace {

const Criterion growth_criterion = {
    checks::growth_rate, 0.01, Role::headline,
    "Of the longer wave, which dp/dρ and the viscosity set. A second-order scheme is within about "
    "0.1% at 10 cells per ξ."};

const Criterion short_growth_criterion = {"short_growth_rate", 0.02, Role::accuracy,
                                          "Of the shorter wave, where κ cancels over half of the "
                                          "driving force and so doubles the error."};

class SpinodalJudge final : public WaveJudge {
public:
    using WaveJudge::WaveJudge;

private:
    std::string objection(double density) const override {
        const Saturation& saturation = situation().fluid().saturation();
        const bool unstable =
            density > saturation.vapour_spinodal && density < saturation.liquid_spinodal;
        return unstable ? ""
                        : fmt::format("one between the spinodals, {:.6g} and {:.6g}",
                                      saturation.vapour_spinodal, saturation.liquid_spinodal);
    }

    // At this size the error of linearising, which is of second order, is a few tenths of 1%.
    double largest_wave() const override { return 0.02; }

    void check_modes(const std::vector<Mode>& modes, Findings& findings) const override {
        findings.cover(Feature::spinodal_growth);
        if (modes.front().exact.growth_rate() <= 0) {
            findings.doubt(
                "the strongest wave is too short to grow in this fluid; seed a longer one");
        }
        for (std::size_t i = 0; i < modes.size(); ++i) {
            findings.check(i == 0 ? growth_criterion : short_growth_criterion,
                           modes[i].fit.estimate(&LinearWave::growth_rate),
                           modes[i].exact.growth_rate());
        }
    }
};

Problem growing_waves(const Situation& situation, const Capabilities& /*capabilities*/) {
    const Fluid& fluid = situation.fluid();
    const Saturation& saturation = fluid.saturation();
    const double density = (saturation.vapour_spinodal + saturation.liquid_spinodal) / 2;
    // Waves shorter than this scale do not grow.
    const double scale =
        std::sqrt(-fluid.kappa() * density / fluid.eos().sound_speed_squared(density));
    Problem problem = two_waves("spinodal", situation, density,
                                2e-4 * std::min(density, saturation.density_jump()), scale);
    const double wavenumber = 2 * std::numbers::pi / domain_length(problem);
    const double fastest = std::max(linear_wave(fluid, density, wavenumber).growth_rate(),
                                    linear_wave(fluid, density, 3 * wavenumber).growth_rate());
    problem.output_times = even_times(3 / fastest, 60);
    return problem;
}

} // namespace

CaseDefinition spinodal_case() {
    return {
        .name = case_names::spinodal,
        .description = "Small waves inside the spinodal: their rates of growth.",
        .criteria = {growth_criterion, short_growth_criterion, checkerboard_criterion},
        .problem = growing_waves,
        .judge = make_judge<SpinodalJudge>,
        .options = {period_option},
        .answer_depends_on_start = true,
    };
}

} // namespace phasecheck
