// Damped sound in the vapour and in the liquid.
//
// Problem. One phase at its saturation density ρ fills a periodic box. It starts at rest, with two
// small standing waves of density whose wavenumbers are as 1 to 3.
//
// Exact answer. To first order in its amplitude, a wave a(t) cos kx obeys
//
//     a″ + 2Γa′ + Sa = 0,     Γ = ηk²/2ρ,     S = k²(c² + κρk²),
//
// with c² = dp/dρ and the viscous stress η ∂u/∂x. So the damping gives the viscosity that the
// solver really has. S/k² is a line in k², and two waves give both c and κ.
//
// Source. The equations of docs/physics.md, linearised about rest: see `linear_wave`.

#include "catalogue/one_component/front_findings.hpp"
#include "catalogue/one_component/layout.hpp"
#include "catalogue/one_component/waves.hpp"
#include "phasecheck/reference/errors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace phasecheck {
namespace {

const Criterion speed_criterion = {checks::sound_speed, 0.005, Role::headline,
                                   "√(dp/dρ), from the frequencies. Second-order dispersion is "
                                   "under 0.1% with 80 nodes to a wave."};

const Criterion viscosity_criterion = {
    checks::viscosity, 0.02, Role::accuracy,
    "ν from the damping of the longer wave. A second-order scheme adds a few tenths of 1%; the "
    "smallest common mistake, 4/3 for 2, is 33%."};

const Criterion kappa_criterion = {
    checks::kappa, 0.05, Role::accuracy,
    "From the difference between two frequencies, where it shares the order k² with a second-order "
    "scheme's own dispersion: about 1% at 10 cells per ξ."};

const Criterion stray_criterion = {
    "stray_waves", 0.1, Role::property,
    "What grows outside the fitted waves and their harmonics, as a fraction of their size. Nothing "
    "should; this leaves room for rounding."};

/// The κ of S = k²(c² + κρk²), which is the declared one in Korteweg's model.
double capillarity(const Situation& situation, double density) {
    return (situation.one_component().wave(density, 1).stiffness -
            situation.fluid().eos().sound_speed_squared(density)) /
           density;
}

enum class Phase { vapour, liquid };

template <Phase Which> const char* name_of() {
    return Which == Phase::vapour ? "sound-vapour" : "sound-liquid";
}

template <Phase Which> class SoundJudge final : public WaveJudge {
public:
    explicit SoundJudge(const Situation& situation) : WaveJudge(situation) {
        require_above("the viscosity of a damped wave", situation.fluid().viscosity().vapour, 0);
    }

private:
    std::string objection(double density) const override {
        const Saturation& saturation = situation().fluid().saturation();
        if (Which == Phase::vapour && density >= saturation.vapour_spinodal) {
            return fmt::format("a vapour, below {:.6g}", saturation.vapour_spinodal);
        }
        if (Which == Phase::liquid && density <= saturation.liquid_spinodal) {
            return fmt::format("a liquid, above {:.6g}", saturation.liquid_spinodal);
        }
        return "";
    }

    // What nonlinearity does below this size is measured, and counted in the uncertainty.
    double largest_wave() const override { return 0.1; }

    void check_modes(const std::vector<Mode>& modes, Findings& findings) const override {
        findings.cover(Which == Phase::vapour ? Feature::sound_in_vapour
                                              : Feature::sound_in_liquid);
        const Fluid& fluid = situation().fluid();
        const double density = mean_density();
        if (!stays_small()) {
            findings.reject("the wave grows, where it should die away");
        }
        // Harmonics of h times the waves' size carry h² of the energy. The frequency shifts at the
        // same order, which is the uncertainty of S below.
        const double nonlinear = std::pow(nonlinearity(modes), 2);
        if (nonlinear > 1e-4) {
            findings.hint("the wave is large enough to steepen; make it smaller");
        }
        // S/k² = c² + κρk² is a line in k²; one wave alone takes the declared κ for its slope.
        const auto squared_speed = [&](const Mode& mode) {
            Estimate squared = mode.fit.estimate([&](const LinearWave& wave) {
                return wave.stiffness / (mode.wavenumber * mode.wavenumber);
            });
            squared.uncertainty += nonlinear * std::abs(squared.value);
            return squared;
        };
        const Mode& longer = modes.front();
        const double reach = density * longer.wavenumber * longer.wavenumber;
        const Estimate first = squared_speed(longer);
        Estimate kappa = {capillarity(situation(), density), 0};
        if (modes.size() == 2) {
            const Estimate second = squared_speed(modes.back());
            const double run = density * std::pow(modes.back().wavenumber, 2) - reach;
            kappa = {(second.value - first.value) / run,
                     std::hypot(first.uncertainty, second.uncertainty) / run};
        }
        const double squared = first.value - kappa.value * reach;
        const double speed = std::copysign(std::sqrt(std::abs(squared)), squared);
        const double exact_speed = fluid.sound_speed(density);
        findings.check(speed_criterion,
                       {speed, std::hypot(first.uncertainty, kappa.uncertainty * reach) /
                                   (2 * std::max(speed, exact_speed))},
                       exact_speed);

        const double viscosity = fluid.viscosity().kinematic(density);
        Estimate effective = longer.fit.estimate([&](const LinearWave& wave) {
            return viscosity * wave.damping / longer.exact.damping;
        });
        // Damping goes as k², so the second harmonic loses its energy 4 times as fast as the wave,
        // and the third 9 times. With all of h² in the third, the damping is 9h² too high.
        effective.uncertainty += 10 * nonlinear * viscosity;
        findings.check(viscosity_criterion, effective, viscosity);
        if (situation().model->kind().name != default_model) {
            findings.omit(kappa_criterion, "the model has none");
        } else if (modes.size() == 2) {
            findings.check(kappa_criterion, kappa, fluid.kappa());
        } else {
            findings.omit(kappa_criterion, "that takes two waves");
        }
        findings.check(stray_criterion, {stray_growth(modes), 0}, 0, 1);
    }
};

template <Phase Which>
Problem sound_problem(const Situation& situation, const Capabilities& /*unused*/) {
    const Fluid& fluid = situation.fluid();
    const Saturation& saturation = fluid.saturation();
    const double density =
        Which == Phase::vapour ? saturation.vapour_density : saturation.liquid_density;
    // On this scale κ adds about a quarter to the shorter wave's stiffness. It is ξ for Landau.
    const double scale = std::sqrt(2 * std::abs(capillarity(situation, density)) * density) /
                         fluid.sound_speed(density);
    // In single precision, one step changes a faint wave by only a few units of the last place. The
    // waves are then as large as steepening allows, which is less in the stiffer liquid.
    const double in_single = Which == Phase::vapour ? 0.014 : 0.003;
    const double share = situation.precision == Precision::single_precision ? in_single : 1e-3;
    Problem problem = two_waves(name_of<Which>(), situation, density,
                                share * std::min(density, saturation.density_jump()),
                                std::max(scale, 0.7 * fluid.interface_width()));
    const LinearWave wave =
        situation.one_component().wave(density, 2 * std::numbers::pi / domain_length(problem));
    const double period = 2 * std::numbers::pi / std::sqrt(wave.stiffness);
    const double end = std::clamp(-2 / wave.growth_rate(), period, 8 * period);
    problem.output_times = even_times(end, static_cast<std::size_t>(80 + 30 * end / period));
    return problem;
}

template <Phase Which> CaseDefinition sound_case(const std::string& phase) {
    return {
        .name = name_of<Which>(),
        .description =
            "Damped sound in the " + phase + ": the effective sound speed, viscosity and κ.",
        .criteria = {speed_criterion, viscosity_criterion, kappa_criterion, stray_criterion,
                     checkerboard_criterion},
        .problem = sound_problem<Which>,
        .judge = make_judge<SoundJudge<Which>>,
        .options = {period_option},
        .answer_depends_on_start = true,
        .models = one_component_models(),
    };
}

} // namespace

CaseDefinition sound_vapour_case() {
    return sound_case<Phase::vapour>("vapour");
}

CaseDefinition sound_liquid_case() {
    return sound_case<Phase::liquid>("liquid");
}

} // namespace phasecheck
