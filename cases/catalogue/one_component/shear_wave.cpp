// A shear wave: is the shear stress right, in each phase and across an interface?
//
// Problem. In a periodic box the velocity v along y varies with x. The fluid is one phase, carried
// along x at a uniform speed U; or it is a flat slab of liquid in its vapour, at rest along x.
//
// Exact answer. The density never changes, at any amplitude, and ρ(∂v/∂t + U ∂v/∂x) = ∂(η ∂v/∂x)/∂x
// with η = ρν. In one phase a wave of wavenumber k therefore moves at U and decays as exp(−νk²t).
// Across a slab, the momentum that each layer gains gives the stress between the layers, which must
// be η ∂v/∂x with the slab's own ρ(x).
//
// Source. The y-momentum of the equations in docs/physics.md, for fields that depend on x alone.

#include "catalogue/one_component/layout.hpp"
#include "measure/quadrature.hpp"
#include "measure/shear_line.hpp"
#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/front.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace phasecheck {
namespace {

const Criterion shear_criterion = {
    checks::shear_viscosity, 0.01, Role::headline,
    "Measured over declared. A second-order scheme is within about 0.2% with 120 nodes to a wave, "
    "or 10 cells per ξ."};

const Criterion carried_criterion = {
    "carried_speed", 0.005, Role::accuracy,
    "The wave must move with the cross flow. A second-order scheme is within about 0.1% with 120 "
    "nodes to a wave."};

const Criterion stress_criterion = {
    "shear_stress", 0.02, Role::accuracy,
    "The largest gap between the stress that moves the momentum and η ∂v/∂x, both over η, as a "
    "fraction of the largest shear. A second-order scheme makes about 0.3% at 10 cells per ξ."};

const Criterion stray_flow_criterion = {
    "stray_motion", 0.02, Role::accuracy,
    "Any velocity that the wave raises besides itself, as a fraction of its size. There is none in "
    "the exact solution; an interface that settles on the grid makes about 0.3%."};

constexpr double full_turn = 2 * std::numbers::pi;
constexpr std::size_t fewest_lines = 6;

using Values = std::vector<double>;

double mean_of(const Values& values) {
    return std::accumulate(values.begin(), values.end(), 0.0) /
           static_cast<double>(std::max<std::size_t>(values.size(), 1));
}

double half_range(const Values& values) {
    return (std::ranges::max(values) - std::ranges::min(values)) / 2;
}

/// The complex amplitude of the wave that fits so many times into the line.
std::complex<double> amplitude_of(const Values& values, std::size_t waves) {
    const auto count = static_cast<double>(values.size());
    std::complex<double> sum = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
        sum +=
            std::polar(2 / count, -full_turn * static_cast<double>(waves * i) / count) * values[i];
    }
    return sum;
}

/// Under `run`, one phase is carried at a fifth of the vapour's speed of sound unless told
/// otherwise.
std::optional<double> cross_flow(const Situation& situation) {
    const double liquid = situation.option("liquid_fraction").value_or(0);
    const std::optional<double> given = situation.option("velocity");
    const bool slab = liquid > 0 && liquid < 1;
    if (slab && given.value_or(0) != 0) {
        throw InputError("a shear wave across a slab takes no cross flow");
    }
    const Fluid& fluid = situation.fluid();
    const double usual = slab ? 0 : fluid.sound_speed(fluid.saturation().vapour_density) / 5;
    return situation.is_ours() ? given.value_or(usual) : given;
}

class ShearWaveJudge final : public Judge {
public:
    explicit ShearWaveJudge(const Situation& situation)
        : situation_(situation), cross_flow_(cross_flow(situation)) {
        require_above("the viscosity of a shear wave", situation.fluid().viscosity().vapour, 0);
    }

    void observe(const Snapshot& snapshot) override {
        if (!std::exchange(started_, true)) {
            direction_ = find_shear(snapshot);
            first_grid_ = snapshot.grid;
        }
        if (!direction_ || snapshot.grid.axes != first_grid_.axes ||
            !has_field(snapshot, velocity_field(direction_->component))) {
            direction_.reset();
            return;
        }
        lines_.push_back(shear_line(snapshot, snapshot.grid, *planes_of(snapshot, density_field),
                                    *direction_, !situation_.is_ours()));
    }

    bool needs_values() const override { return false; }

    void conclude(Findings& findings) const override {
        if (!direction_) {
            findings.doubt("this case needs the velocity, on a grid that does not change");
            return;
        }
        const ShearLine& start = lines_.front();
        const double size = half_range(start.sheared);
        if (!(size > 100 * start.rounding && size > 10 * start.unevenness)) {
            const char* const none = "the first snapshot has no shear wave along an axis";
            situation_.is_ours() ? findings.reject(none) : findings.doubt(none);
            return;
        }
        // What is left of a wave that has died away is rounding.
        const auto faint = std::ranges::find_if(lines_, [&](const ShearLine& line) {
            return half_range(line.sheared) < std::max(0.01 * size, 30 * line.rounding) ||
                   line.box.counts != start.box.counts;
        });
        // The first snapshot is left out: a lattice Boltzmann code has not yet built up its stress.
        const std::span<const ShearLine> lines(lines_.begin() + 1,
                                               std::max(faint, lines_.begin() + 1));
        if (lines.size() + 1 < fewest_lines) {
            findings.doubt(fmt::format("this case needs {} snapshots before the wave has died away",
                                       fewest_lines));
            return;
        }
        if (!situation_.is_ours() && !(start.is_periodic && lines.back().is_periodic)) {
            findings.doubt("this case needs a periodic box with evenly spaced nodes");
        }
        const double carried = cross_flow_.value_or(mean_of(start.along));
        const Saturation& phases = situation_.fluid().saturation();
        if (half_range(start.density) > 0.01 * phases.vapour_density) {
            check_slab(lines.subspan(lines.size() / 5), findings);
        } else {
            check_one_phase(lines, carried, findings);
        }
        double stray = 0;
        for (const ShearLine& line : std::span(lines_).subspan(lines.size() / 5)) {
            stray = std::max(stray, line.unevenness);
            for (const double velocity : line.along) {
                stray = std::max(stray, std::abs(velocity - carried));
            }
        }
        findings.check(stray_flow_criterion, {stray, start.rounding}, 0, size);
    }

private:
    void check_one_phase(std::span<const ShearLine> lines, double carried,
                         Findings& findings) const {
        const ShearLine& start = lines.front();
        std::size_t waves = 1;
        for (std::size_t n = 2; n <= std::min<std::size_t>(start.sheared.size() / 4, 32); ++n) {
            waves = std::abs(amplitude_of(start.sheared, n)) >
                            std::abs(amplitude_of(start.sheared, waves))
                        ? n
                        : waves;
        }
        const double k = full_turn * static_cast<double>(waves) / start.box.length(0);
        const double density = mean_of(start.density);
        const double viscosity = situation_.fluid().viscosity().kinematic(density);
        Values times;
        Values decay;
        Values lead; // how far the wave is ahead of the flow
        for (const ShearLine& line : lines) {
            const std::complex<double> amplitude = amplitude_of(line.sheared, waves);
            const double ahead = -std::arg(amplitude) / k - carried * line.time;
            times.push_back(line.time);
            decay.push_back(-std::log(std::abs(amplitude)) / (viscosity * k * k));
            lead.push_back(lead.empty()
                               ? ahead
                               : lead.back() + std::remainder(ahead - lead.back(), full_turn / k));
        }
        findings.check(shear_criterion, steady_rate(times, decay, 0), 1);
        const Estimate gain = steady_rate(times, lead, 0);
        // A wave at rest is measured against the pace at which it decays.
        findings.check(carried_criterion, {carried + gain.value, gain.uncertainty}, carried,
                       std::max(std::abs(carried), viscosity * k));
        if (viscosity * k * k * (times.back() - times.front()) < 0.02) {
            findings.doubt("the wave should lose only a little in this time; run longer");
        }
        const auto size_after = [&](double elapsed) {
            return std::exp(-viscosity * k * k * elapsed);
        };
        findings.add(Plot{"decay",
                          fmt::format("Shear wave with {} = {:.4g}", situation_.label("k"), k),
                          situation_.label("time t"),
                          situation_.label("amplitude of v"),
                          {{"measured", times, column(decay, 0, size_after), SeriesStyle::points},
                           {"exact", times, column(times, 0, [&](double t) {
                                return size_after(decay[0] + t - times[0]);
                            })}}});
        findings.cover(density < situation_.fluid().saturation().mid_density()
                           ? Feature::shear_in_vapour
                           : Feature::shear_in_liquid);
    }

    double eta(double density) const {
        return density * situation_.fluid().viscosity().kinematic(density);
    }

    /// ∫η ∂v/∂x dt, by polynomials through so many snapshots.
    Values declared_impulse(std::span<const ShearLine> lines, std::size_t points) const {
        Values times(lines.size());
        std::ranges::transform(lines, times.begin(), &ShearLine::time);
        Values weights(lines.size());
        for (std::size_t i = 0; i + 1 < lines.size(); ++i) {
            const std::size_t first =
                std::min(i - std::min<std::size_t>(i, 1), lines.size() - points);
            const Values part =
                quadrature_weights(std::span(times).subspan(first, points), times[i], times[i + 1]);
            std::transform(part.begin(), part.end(), &weights[first], &weights[first],
                           std::plus<>());
        }
        Values impulse(lines[0].sheared.size());
        for (std::size_t i = 0; i < lines.size(); ++i) {
            const AxisSpectrum spectrum(lines[i].box, lines[i].sheared, 0);
            const Values shear = spectrum.derivative(1, spectrum.band(0));
            for (std::size_t n = 0; n < impulse.size(); ++n) {
                impulse[n] += weights[i] * eta(lines[i].density[n]) * shear[n];
            }
        }
        return impulse;
    }

    void check_slab(std::span<const ShearLine> lines, Findings& findings) const {
        const ShearLine& early = lines.front();
        const ShearLine& late = lines.back();
        const std::size_t count = early.sheared.size();
        if (std::abs(mean_of(early.along)) > 0.02 * half_range(early.sheared) &&
            !situation_.is_ours()) {
            findings.doubt("a shear wave across a slab needs the slab at rest along its normal");
        }
        Values gained(count);
        for (std::size_t n = 0; n < count; ++n) {
            gained[n] = late.density[n] * late.sheared[n] - early.density[n] * early.sheared[n];
        }
        // The momentum gives the stress up to a constant, which makes the velocity periodic.
        const AxisSpectrum spectrum(early.box, gained, 0);
        Values real = spectrum.derivative(-1, spectrum.band(0));
        const Values fluidity = column(late.density, 0, [&](double rho) { return 1 / eta(rho); });
        const double constant =
            std::inner_product(real.begin(), real.end(), fluidity.begin(), 0.0) /
            std::accumulate(fluidity.begin(), fluidity.end(), 0.0);
        std::ranges::for_each(real, [&](double& stress) { stress -= constant; });
        // Momentum that the box as a whole gains or loses is moved by no stress at all.
        const double leak = std::abs(mean_of(gained)) * early.box.length(0) / full_turn;

        const auto compare = [&](const Values& declared) {
            double overlap = 0;
            double square = 0;
            double gap = 0;
            double largest = 0;
            for (std::size_t n = 0; n < count; ++n) {
                overlap += real[n] * declared[n] * fluidity[n];
                square += declared[n] * declared[n] * fluidity[n];
                gap = std::max(gap, std::abs(real[n] - declared[n]) * fluidity[n]);
                largest = std::max(largest, std::abs(declared[n]) * fluidity[n]);
            }
            return std::pair(overlap / square, (gap + leak / eta(mean_of(late.density))) / largest);
        };
        const Values declared = declared_impulse(lines, 4);
        const auto [ratio, gap] = compare(declared);
        const auto [rough_ratio, rough_gap] = compare(declared_impulse(lines, 3));
        // Rounding enters through the change of velocity, and through its slope from node to node.
        const double rounding =
            early.rounding * (mean_of(late.density) / half_range(gained) +
                              static_cast<double>(count) / full_turn / half_range(late.sheared));
        findings.check(shear_criterion, {ratio, std::abs(ratio - rough_ratio) + rounding}, 1);
        findings.check(stress_criterion, {gap, std::abs(gap - rough_gap) + rounding}, 0, 1);
        Values x(count);
        for (std::size_t n = 0; n < count; ++n) {
            x[n] = static_cast<double>(n) * early.box.spacings[0];
        }
        findings.add(
            Plot{"stress",
                 "Shear stress across the slab, summed over time",
                 situation_.label("x"),
                 situation_.label("∫τ dt"),
                 {{"from the momentum", x, real, SeriesStyle::points}, {"η ∂v/∂x", x, declared}}});
        findings.cover(Feature::shear_across_interface);
    }

    Situation situation_;
    std::optional<double> cross_flow_;
    bool started_ = false;
    Grid first_grid_;
    std::optional<ShearDirection> direction_;
    std::vector<ShearLine> lines_;
};

Problem sheared_box(const Situation& situation, const Capabilities& /*capabilities*/) {
    const Fluid& fluid = situation.fluid();
    const Saturation& phases = fluid.saturation();
    const double liquid = situation.option("liquid_fraction").value_or(0);
    const bool slab = liquid > 0 && liquid < 1;
    const Profile flat = situation.one_component().flat_profile();
    const double length =
        slab ? 2 * std::max(flat.liquid_tail(1e-4) / liquid, flat.vapour_tail(1e-3) / (1 - liquid))
             : 12 * fluid.interface_width();
    Problem problem =
        periodic_problem(case_names::shear_wave.text, situation, {length, 4 * situation.spacing()});
    const double period = domain_length(problem);
    const double bulk = liquid == 0 ? phases.vapour_density : phases.liquid_density;
    problem.initial.density = field_of(problem, [&](const Point& at) {
        return slab ? flat.density(liquid * period / 2 - std::abs(at[0] - period / 2)) : bulk;
    });
    const double k = full_turn / period;
    const double amplitude = fluid.sound_speed(phases.vapour_density) / 5;
    const double carried = cross_flow(situation).value_or(0);
    std::ranges::fill(problem.initial.velocity[0], carried);
    // The phase puts neither a crest nor a node on an edge or an interface.
    problem.initial.velocity[1] =
        field_of(problem, [&](const Point& at) { return amplitude * std::sin(k * at[0] + 0.7); });
    problem.geometry.insert({{"amplitude", amplitude}, {"velocity", carried}});
    problem.output_times = even_times(1 / (fluid.viscosity().kinematic(bulk) * k * k), 40);
    return problem;
}

} // namespace

CaseDefinition shear_wave_case() {
    return {
        .name = case_names::shear_wave,
        .description = "A shear wave in one phase or across a slab: the shear stress.",
        .criteria = {shear_criterion, carried_criterion, stress_criterion, stray_flow_criterion},
        .problem = sheared_box,
        .judge = make_judge<ShearWaveJudge>,
        .options = {{"liquid_fraction", "0 for vapour, 1 for liquid, and between for a slab (0)", 0,
                     1},
                    {"velocity",
                     "of the cross flow (a fifth of the vapour's sound speed; 0 for a slab)",
                     -1e300, 1e300}},
        .answer_depends_on_start = true,
        .density_rests = true,
        .models = one_component_models(),
    };
}

} // namespace phasecheck
