// A shear wave in two fluids: is the viscous stress right, in each and across an interface?
//
// Problem. In a periodic box, a velocity v varies across its own direction, along x. The box holds
// one fluid, carried along x at a uniform speed U; or a flat slab of one fluid in the other, at
// rest.
//
// Exact answer. ρ(∂v/∂t + U ∂v/∂x) = ∂(η ∂v/∂x)/∂x. In one fluid a wave moves at U and decays as
// exp(−νk²t). Across a slab, take the periodic ψ with ηψ′ = exp(−ikx) + a constant. Then
// d/dt ∫ρvψ dx = −ik∫v exp(−ikx) dx, which needs no derivative of the written velocity.
//
// Source. The momentum equation in docs/physics.md, for fields that depend on x alone.

#include "catalogue/two_fluids/layout.hpp"
#include "catalogue/two_fluids/modes.hpp"
#include "measure/shear_line.hpp"
#include "phasecheck/reference/errors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace phasecheck::two_fluids {
namespace {

using Complex = std::complex<double>;

const Criterion decay_criterion = {
    checks::shear_viscosity, 0.005, Role::headline,
    "Measured over declared. To 0.5% is added (kh)²/4, three times what a second-order scheme "
    "makes; "
    "and across a slab 3% at W = 4 cells, falling as 1/W², for the steps of ρ and η."};

const Criterion cross_flow_criterion = {
    "carried_speed", 0.005, Role::accuracy,
    "The wave must move with the cross flow. To 0.5% is added (kh)²/3, twice what a central "
    "difference makes."};

const GridCriterion shape_criterion = {{"shear_stress", 0.03, Role::accuracy,
                                        "The part of the change of momentum that no one factor on "
                                        "the declared stress explains. At W = "
                                        "4 cells, the steps of ρ and η make up to 2%."},
                                       0.005};

const Criterion stray_criterion = {
    "stray_motion", 0.02, Role::accuracy,
    "Any velocity that the wave raises besides itself, over its size. There is none in the exact "
    "solution; an interface that settles on the grid makes about 0.3%."};

bool is_slab(const Situation& situation) {
    const double share = situation.option("liquid_fraction").value_or(0);
    return share > 0 && share < 1;
}

class ShearedLayersJudge final : public TwoFluidJudge {
public:
    using TwoFluidJudge::TwoFluidJudge;

private:
    /// Its `density` holds c.
    using Sample = ShearLine;

    std::string measure(const Snapshot& snapshot, const Fractions& fractions) override {
        if (samples_.empty()) {
            direction_ = find_shear(snapshot);
        }
        if (direction_ && has_field(snapshot, velocity_field(direction_->component))) {
            samples_.push_back(shear_line(snapshot, fractions.grid, fractions.planes, *direction_,
                                          !situation().is_ours()));
            axis_ = direction_->axis;
        }
        return "";
    }

    static double size_of(const std::vector<double>& values) {
        const auto range = std::ranges::minmax(values);
        return (range.max - range.min) / 2;
    }

    void judge(Findings& findings) const override {
        if (samples_.empty()) {
            findings.doubt("this case needs the velocity");
            return;
        }
        const Sample& start = samples_.front();
        const double size = size_of(start.sheared);
        if (!(size > 100 * start.rounding && size > 10 * start.unevenness)) {
            complain("the first snapshot has no shear wave along an axis", findings);
            return;
        }
        const auto faint = std::ranges::find_if(samples_, [&](const Sample& each) {
            return size_of(each.sheared) < std::max(0.01 * size, 30 * each.rounding) ||
                   each.box.counts != start.box.counts;
        });
        // The first snapshot is left out: a lattice Boltzmann code has not yet built up its stress.
        const std::vector<Sample> lines(samples_.begin() + 1,
                                        std::max(faint, samples_.begin() + 1));
        if (lines.size() < 5) {
            complain("this case needs six snapshots before the wave has died away", findings);
            return;
        }
        if (!situation().is_ours() && !(start.is_periodic && lines.back().is_periodic)) {
            findings.doubt("this case needs a periodic box with evenly spaced nodes");
        }
        const double carried =
            situation()
                .option("velocity")
                .value_or(start.along.empty() ? 0 : steady_mean(start.along).value);
        const std::size_t waves = strongest_mode(start.sheared);
        const double step = 2 * std::numbers::pi * static_cast<double>(waves) /
                            static_cast<double>(start.sheared.size());
        const Wave wave = {waves, step / start.box.spacings[0], step};
        if (size_of(start.density) > 0.01) {
            check_slab(lines, wave, findings);
            if (std::abs(carried) > 0.02 * size) {
                findings.doubt(
                    "a shear wave across a slab needs the slab at rest along its normal");
            }
        } else {
            check_one_fluid(lines, wave, carried, findings);
        }
        double stray = 0;
        for (const Sample& line : std::span(lines).subspan(lines.size() / 2)) {
            stray = std::max(stray, line.unevenness);
            for (const double velocity : line.along) {
                stray = std::max(stray, std::abs(velocity - carried));
            }
        }
        findings.check(stray_criterion, {stray, start.rounding}, 0, size);
        check_conservation(findings);
    }

    struct Wave {
        std::size_t count = 1;
        double k = 0;
        double step = 0; ///< kh
    };

    void check_one_fluid(const std::vector<Sample>& lines, const Wave& wave, double carried,
                         Findings& findings) const {
        const double c = steady_mean(lines.front().density).value;
        const double viscosity = fluids().dynamic_viscosity(c) / fluids().density(c);
        const double pace = viscosity * wave.k * wave.k;
        const std::vector<double> when = column(lines, 0, &Sample::time);
        std::vector<double> sizes;
        std::vector<double> lead; // how far the wave is ahead of the flow
        for (const Sample& line : lines) {
            const Complex amplitude = mode_of(line.sheared, wave.count);
            const double ahead = -std::arg(amplitude) / wave.k - carried * line.time;
            const double before = lead.empty() ? ahead : lead.back();
            sizes.push_back(std::abs(amplitude));
            lead.push_back(before + std::remainder(ahead - before, 2 * std::numbers::pi / wave.k));
        }
        Criterion criterion = decay_criterion;
        criterion.tolerance += wave.step * wave.step / 4;
        const auto decay = [&](double a) { return -std::log(a) / pace; };
        findings.check(criterion, steady_rate(when, column(sizes, 0, decay), 0), 1);
        if (criterion.tolerance > 0.06) {
            findings.doubt("the wave is too short for this grid; give it sixteen nodes or more");
        } else if (pace * (when.back() - when.front()) < 0.02) {
            findings.doubt("the wave should lose only a little in this time; run longer");
        }
        criterion = cross_flow_criterion;
        criterion.tolerance += wave.step * wave.step / 3;
        const Estimate gain = steady_rate(when, lead, 0);
        // A wave at rest is measured against the pace at which it decays.
        findings.check(criterion, {carried + gain.value, gain.uncertainty}, carried,
                       std::max(std::abs(carried), viscosity * wave.k));
        const auto exact = [&](double t) { return sizes[0] * std::exp(-pace * (t - when[0])); };
        findings.add(Plot{"decay",
                          fmt::format("Shear wave with k = {:.4g}", wave.k),
                          "time",
                          "amplitude of the velocity",
                          {{"measured", when, sizes, SeriesStyle::points},
                           {"exact", when, column(when, 0, exact)}}});
        findings.cover(c < 0.5 ? Feature::first_viscosity : Feature::second_viscosity);
        if (std::abs(carried) > viscosity * wave.k / 4) {
            findings.cover(Feature::momentum_advection);
        }
    }

    /// ∫ρvψ dx, scaled as `mode_of` is, with the constant in ψ that makes ∫ρψ dx zero.
    Complex weighted_momentum(const Sample& line, const Wave& wave) const {
        const std::size_t count = line.sheared.size();
        const std::vector<double>& c = line.density;
        std::vector<double> fluidity(count);
        std::vector<Complex> stress(count);
        for (std::size_t i = 0; i < count; ++i) { // on the face after each node
            fluidity[i] = 1 / fluids().dynamic_viscosity((c[i] + c[(i + 1) % count]) / 2);
            stress[i] = std::polar(1.0, -wave.step * (static_cast<double>(i) + 0.5));
        }
        const Complex constant =
            std::inner_product(stress.begin(), stress.end(), fluidity.begin(), Complex()) /
            std::accumulate(fluidity.begin(), fluidity.end(), 0.0);
        // With this factor, a sum over faces is the exact integral in a uniform fluid.
        const double width = 2 * std::sin(wave.step / 2) / wave.k;
        Complex psi = 0;
        Complex weight = 0;
        Complex weighted = 0;
        double mass = 0;
        double momentum = 0;
        for (std::size_t i = 0; i < count; ++i) {
            const double density = fluids().density(c[i]);
            weight += density * psi;
            weighted += density * line.sheared[i] * psi;
            mass += density;
            momentum += density * line.sheared[i];
            psi += (stress[i] - constant) * fluidity[i] * width;
        }
        return 2.0 * (weighted - weight * momentum / mass) / static_cast<double>(count);
    }

    void check_slab(const std::vector<Sample>& lines, const Wave& wave, Findings& findings) const {
        const auto ratio_with = [&](std::size_t stride) {
            Complex impulse = 0;
            std::size_t i = 0;
            for (; i + stride < lines.size(); i += stride) {
                const Sample& next = lines[i + stride];
                impulse +=
                    (mode_of(lines[i].sheared, wave.count) + mode_of(next.sheared, wave.count)) *
                    (next.time - lines[i].time) / 2.0;
            }
            return (weighted_momentum(lines[i], wave) - weighted_momentum(lines[0], wave)) /
                   (Complex(0, -wave.k) * impulse);
        };
        // The trapezoid rule's error is a third of what twice the step adds to it.
        const Complex error = (ratio_with(2) - ratio_with(1)) / 3.0;
        const Complex ratio = ratio_with(1) - error;
        const double lost = size_of(lines.front().sheared) - size_of(lines.back().sheared);
        const double uncertainty = std::abs(error) + 2 * lines.front().rounding / std::abs(lost);
        const double grid = cells({axis_});
        Criterion criterion = decay_criterion;
        criterion.tolerance += wave.step * wave.step / 4 + 0.03 * grid_factor(grid);
        findings.check(criterion, {ratio.real(), std::min(uncertainty, 1.0)}, 1);
        findings.check(shape_criterion.at(grid), {ratio.imag(), std::min(uncertainty, 1.0)}, 0, 1);
        Plot plot = {"velocity", "Shear wave across the slab", {"xyz"[axis_]}, "velocity"};
        for (const Sample* line : {&lines.front(), &lines.back()}) {
            Series& series = plot.series.emplace_back(
                Series{fmt::format("t = {:.6g}", line->time), {}, line->sheared});
            for (std::size_t i = 0; i < series.y.size(); ++i) {
                series.x.push_back(static_cast<double>(i) * line->box.spacings[0]);
            }
        }
        findings.add(plot);
        findings.cover(Feature::shear_across_interface);
    }

    std::optional<ShearDirection> direction_;
    std::size_t axis_ = 0;
    std::vector<Sample> samples_;
};

void choose_cross_flow(Situation& situation, const Capabilities& /*capabilities*/) {
    situation.options.emplace(
        "velocity", is_slab(situation) ? 0 : 0.02 * usual_cells / thickness_of(situation));
    if (is_slab(situation) && situation.options.at("velocity") != 0) {
        throw InputError("a shear wave across a slab takes no cross flow");
    }
}

Problem sheared_fluids(const Situation& situation, const Capabilities& capabilities) {
    const FluidPair& fluids = situation.model_as<PhaseFieldModel>().fluids();
    const double share = situation.option("liquid_fraction").value_or(0);
    const bool slab = is_slab(situation);
    const auto axis = static_cast<std::size_t>(situation.option("axis").value_or(0));
    std::vector<double> sides(2, 4 / fluids.thickness);
    sides[axis] = slab ? std::max(12.0, 4 / std::min(share, 1 - share)) : 12;
    Problem problem = resting_box(case_names::shear_wave, situation, capabilities, sides);
    const double length = box_side(problem, axis);
    set_fractions(problem, [&](const Place& at) {
        const double offset = std::abs(at.at(axis) - (length - 1) / 2);
        return slab ? fluids.flat_profile(std::round(share * length / 2) - offset) : share;
    });
    const double k = 2 * std::numbers::pi / length;
    const double amplitude = 0.02 * usual_cells / fluids.thickness;
    const double carried = situation.option("velocity").value_or(0);
    Snapshot& start = problem.initial;
    std::ranges::fill(start.velocity.at(axis), carried);
    for (std::size_t node = 0; node < start.grid.size(); ++node) {
        // The phase puts neither a crest nor a node on an edge or an interface.
        start.velocity.at(1 - axis)[node] =
            amplitude * std::sin(k * place_of_node(start.grid, node).at(axis) + 0.7);
    }
    problem.geometry.insert({{"amplitude", amplitude}, {"velocity", carried}});
    problem.output_times =
        whole_steps(fluids.density(share) / (fluids.dynamic_viscosity(share) * k * k), 30);
    return problem;
}

CaseDefinition sheared_layers_definition() {
    return {.name = case_names::shear_wave,
            .description = "A shear wave in one fluid or across a slab: the viscous stress.",
            .criteria = {decay_criterion, cross_flow_criterion, shape_criterion.usual,
                         stray_criterion, conservation_criterion()},
            .problem = sheared_fluids,
            .judge = make_judge<ShearedLayersJudge>,
            .options = {{"liquid_fraction", "the second fluid's share (0)", 0, 1},
                        {"velocity", "of the cross flow", -1e300, 1e300},
                        {"axis", "for two fluids: 0 if the wave varies along x, 1 along y (0)", 0,
                         1, true}},
            .resolution = fewest_cells,
            .answer_depends_on_start = true,
            .density_rests = true,
            .models = phase_field_models(),
            .prepare = choose_cross_flow};
}

} // namespace
} // namespace phasecheck::two_fluids

namespace phasecheck {

CaseDefinition two_fluid_shear_wave_case() {
    return two_fluids::sheared_layers_definition();
}

} // namespace phasecheck
