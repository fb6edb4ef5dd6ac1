// A mixture that separates under Cahn–Hilliard: do its waves grow at the right rate?
//
// Problem. A periodic box holds a mixture inside the spinodal, with one small wave on it.
//
// Exact answer. The wave δc grows as exp(σt), with σ = −Mk²(f″ + κk²). The fluid stays at rest, so
// the pressure balances the capillary force. To first order it is −φδμ under −φ∇μ, and f′δc under
// μ∇φ. Forces that are written with the curvature or with ∇φ∇φ make none. No state at rest shows
// the size of −φ∇μ, so this is the case that does.
//
// Source. Cahn (1961), and the equations in docs/physics.md.

#include "catalogue/two_fluids/layout.hpp"
#include "catalogue/two_fluids/modes.hpp"
#include "phasecheck/reference/errors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace phasecheck::two_fluids {
namespace {

const Criterion growth_criterion = {
    checks::growth_rate, 0.01, Role::headline,
    "1% is for the wave's own size and a lattice's compressibility. To it is added (kh)²/6 for "
    "each "
    "Laplacian, twice what a second-order one makes, with its weight in the rate."};

const Criterion balance_criterion = {capillary_pressure_check, 0.05, Role::accuracy,
                                     "The pressure's wave over that of μ, in units of φ/Δφ. Two "
                                     "second-order gradients make about 1%, "
                                     "and a lattice's sound as much."};

/// Beyond this, the cubic term of μ changes the rate by over 0.1%.
constexpr double largest_linear_swing = 0.02;

/// The physical pressure, averaged onto each axis. Empty if none was written.
std::array<std::vector<double>, 3> plane_pressures(const Fractions& fractions,
                                                   const PhaseFieldModel& model) {
    const std::optional<std::size_t> field = pressure_field(fractions.snapshot);
    if (!field) {
        return {};
    }
    const std::shared_ptr<const Planes> written = planes_of(fractions.snapshot, *field);
    std::array means = {written->means(0), written->means(1), written->means(2)};
    if (model.pressure_is_normalised()) {
        const double square = squared_sound_speed(fractions.grid, model);
        const auto physical = [&](double alone, double with_field) {
            return square * fractions.times_density(model.fluids(), alone, with_field);
        };
        const Planes product = planes_of_product(fractions.snapshot, *field, fractions.field);
        for (std::size_t axis = 0; axis < 3; ++axis) {
            std::ranges::transform(means[axis], product.means(axis), means[axis].begin(), physical);
        }
    }
    return means;
}

class SeparationJudge final : public TwoFluidJudge {
public:
    explicit SeparationJudge(const Situation& situation) : TwoFluidJudge(situation) {
        if (!model().mobility()) {
            throw InputError("spinodal needs mobility in [model]");
        }
    }

private:
    struct Sample {
        double time = 0;
        std::array<std::vector<double>, 3> c = {}; ///< averaged onto each axis
        std::array<std::vector<double>, 3> pressure = {};
    };

    std::string measure(const Snapshot& snapshot, const Fractions& fractions) override {
        const Summary& c = fractions.planes.all;
        const double mean = c.sum / static_cast<double>(fractions.grid.size());
        linear_ = linear_ && std::max(c.highest - mean, mean - c.lowest) < largest_linear_swing;
        if (!linear_) {
            return "";
        }
        mean_ = mean;
        grid_ = fractions.grid;
        rounding_ = fractions.rounding;
        Sample sample = {.time = snapshot.time, .pressure = plane_pressures(fractions, model())};
        for (std::size_t axis = 0; axis < 3; ++axis) {
            std::size_t count = periodic_count(grid_.axes.at(axis), situation());
            count = count >= 8 ? count : 0;
            sample.c.at(axis) = fractions.planes.means(axis);
            for (std::vector<double>* means : {&sample.c.at(axis), &sample.pressure.at(axis)}) {
                means->resize(std::min(means->size(), count));
            }
        }
        samples_.push_back(sample);
        return "";
    }

    /// The strongest wave along an axis.
    struct Wave {
        std::size_t axis = 0;
        std::size_t count = 1;
        double size = 0;
        double k = 0;
    };

    Wave wave_in(const Sample& sample) const {
        Wave best;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            if (const std::vector<double>& c = sample.c.at(axis); !c.empty()) {
                const std::size_t count = strongest_mode(c);
                const double length =
                    spacing_of(grid_.axes.at(axis)) * static_cast<double>(c.size());
                const Wave wave = {axis, count, std::abs(mode_of(c, count)),
                                   2 * std::numbers::pi * static_cast<double>(count) / length};
                best = wave.size > best.size ? wave : best;
            }
        }
        return best;
    }

    void judge(Findings& findings) const override {
        if (samples_.size() < 5) {
            complain("this case needs five snapshots before c strays by 0.02 from its mean",
                     findings);
            return;
        }
        // The start is left out: a lattice Boltzmann code has not yet built up its flux and
        // pressure.
        const std::size_t first = samples_.size() / 4;
        // What `run` gave is judged. Of stored noise, the wave that has grown most is the clearest.
        const Wave wave = wave_in(situation().is_ours() ? samples_.front() : samples_.back());
        const std::vector<double> sizes = column(samples_, first, [&](const Sample& each) {
            return wave.size > 0 ? std::abs(mode_of(each.c.at(wave.axis), wave.count)) : 0;
        });
        const double smallest = std::ranges::min(sizes);
        if (!(smallest > 20 * rounding_ + 1e-13)) {
            complain("there is no wave along an axis that stands clear of the output's rounding",
                     findings);
            return;
        }
        const std::vector<double>& x = grid_.axes.at(wave.axis);
        if (!situation().is_ours() &&
            !closes_smoothly(x, samples_.back().c.at(wave.axis), rounding_)) {
            findings.doubt("this case needs a periodic box with evenly spaced nodes; if the last "
                           "node repeats the first, give period");
        }
        const std::vector<double> when = column(samples_, first, &Sample::time);
        const double span = when.back() - when.front();
        Estimate rate =
            steady_rate(when, column(sizes, 0, [](double a) { return std::log(a); }), 0);
        rate.uncertainty += 2 * rounding_ / smallest / span;
        const double exact = model().growth_rate(mean_, wave.k);
        const double gradient = fluids().kappa() * wave.k * wave.k;
        const double response = fluids().stiffness(mean_) + gradient;
        Criterion criterion = growth_criterion;
        criterion.tolerance +=
            std::pow(wave.k * spacing_of(x), 2) / 6 * (1 + gradient / std::abs(response));
        findings.require_steady(findings.check(criterion, rate, exact));
        if (criterion.tolerance > 0.08) {
            findings.doubt("the wave is too short for this grid, or too near the one that does not "
                           "grow; use a longer wave");
        } else if (std::abs(exact) * span < 0.05) {
            findings.doubt("the wave should change only a little in this time; run longer");
        }
        check_balance(wave, first, response, findings);
        check_conservation(findings);
        findings.value("wavenumber", wave.k);
        findings.value("mean_fraction", mean_);
        const auto expected = [&](double t) { return sizes[0] * std::exp(exact * (t - when[0])); };
        findings.add(Plot{.name = "growth",
                          .title = fmt::format("Wave with k = {:.4g}", wave.k),
                          .x_label = "time",
                          .y_label = "amplitude of c",
                          .series = {{"measured", when, sizes, SeriesStyle::points},
                                     {"exact", when, column(when, 0, expected)}},
                          .log_y = true,
                          .featured = true});
        findings.cover(Feature::mobility);
        findings.cover(Feature::spinodal_growth);
    }

    void check_balance(const Wave& wave, std::size_t first, double response,
                       Findings& findings) const {
        const auto lacks = [&](const Sample& each) { return each.pressure.at(wave.axis).empty(); };
        const double level = fluids().phase(mean_) / fluids().phase_jump();
        if (std::ranges::any_of(samples_, lacks) || std::abs(level) < 0.05) {
            findings.omit(balance_criterion,
                          "it needs the pressure, and a mean φ that is not zero");
            return;
        }
        const std::vector<double> ratios = column(samples_, first, [&](const Sample& each) {
            return (mode_of(each.pressure.at(wave.axis), wave.count) /
                    mode_of(each.c.at(wave.axis), wave.count))
                       .real() /
                   (response * level);
        });
        const bool hides = model().capillary_force() == CapillaryForce::phi_grad_mu;
        const Estimate ratio = steady_mean(ratios);
        const double plain = fluids().bulk_potential(mean_) / (response * level);
        const double unhidden = std::abs(ratio.value - plain) < std::abs(ratio.value) ? plain : 0;
        const double exact = hides ? -1 : unhidden;
        findings.check(balance_criterion, ratio, exact, std::max(1.0, std::abs(exact)));
        findings.record(balance_with_other_force, hides ? plain : -1);
        if (hides) {
            findings.cover(Feature::capillary_force);
        }
    }

    std::vector<Sample> samples_;
    Grid grid_;
    double mean_ = 0;
    double rounding_ = 0;
    bool linear_ = true;
};

/// A lattice's pressure compresses the mixture, and changes the rate by c²f″/(ρc_s²). A quarter of
/// the usual surface tension keeps that under 0.5%.
void weaken_for_growth(Situation& situation, const Capabilities& /*capabilities*/) {
    limit_tension(situation, 3.2e-3);
}

Problem unstable_mixture(const Situation& situation, const Capabilities& capabilities) {
    const auto& model = situation.model_as<PhaseFieldModel>();
    const FluidPair& fluids = model.fluids();
    Problem problem = resting_box("spinodal", situation, capabilities, {6});
    // φ must not be zero there, or the force −φ∇μ would vanish.
    const double mean = std::abs(fluids.phase(0.4) / fluids.phase_jump()) > 0.09 ? 0.4 : 0.6;
    const double k = 2 * std::numbers::pi / box_side(problem, 0);
    constexpr double amplitude = 0.003;
    set_fractions(problem,
                  [&](const Place& at) { return mean + amplitude * std::sin(k * at[0] + 0.7); });
    problem.geometry.insert({{"mean_fraction", mean}, {"amplitude", amplitude}});
    problem.output_times = whole_steps(0.8 / model.growth_rate(mean, k), 24);
    return problem;
}

CaseDefinition separation_definition() {
    return {.name = case_names::spinodal,
            .description = "A small wave on a mixture that separates: its rate of growth.",
            .criteria = {growth_criterion, balance_criterion, conservation_criterion()},
            .problem = unstable_mixture,
            .judge = make_judge<SeparationJudge>,
            .options = {period_option()},
            .resolution = fewest_cells,
            .answer_depends_on_start = true,
            .needs_viscosity = false,
            .models = {PhaseFieldModel::declared(PhaseEquation::cahn_hilliard).name},
            .prepare = weaken_for_growth};
}

} // namespace
} // namespace phasecheck::two_fluids

namespace phasecheck {

CaseDefinition two_fluid_spinodal_case() {
    return two_fluids::separation_definition();
}

} // namespace phasecheck
