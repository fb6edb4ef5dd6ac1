// Conservation of mass and decay of free energy in a closed box.
//
// Problem. Liquid and vapour lie between two walls. They start with supersaturated vapour and far
// too wide an interface, and come to rest.
//
// Exact answer. Nothing crosses a wall, so ∫ρ dV is constant. With the free energy f = ρμ − p,
//
//     E = ∫(f(ρ) + κ|∇ρ|²/2 + ρu²/2) dV
//
// changes only by viscous dissipation, so it never rises. At rest it exceeds that of the two bulk
// phases by the surface tension γ for each unit area of front.
//
// Source. The balance of energy of the equations in docs/physics.md, and γ of flat_interface.cpp.

#include "catalogue/one_component/front_findings.hpp"
#include "catalogue/one_component/layout.hpp"
#include "measure/gradient.hpp"
#include "measure/precision.hpp"
#include "measure/totals.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace phasecheck {
namespace {

const Criterion final_criterion = {
    "final_free_energy", 0.005, Role::headline,
    "At rest, the free energy exceeds that of the two bulk phases by the surface tension of each "
    "flat front. The tolerance is the surface tension's."};

const Criterion mass_criterion = {
    checks::mass_conservation, 1e-6, Role::property,
    "A conservative scheme keeps mass to rounding, which in double precision is far less than "
    "this. The output's own rounding, up to 1e-4, is taken off the drift."};

const Criterion single_mass_criterion = {
    mass_criterion.name, 1e-4, Role::property,
    "In single precision each step rounds a density by up to 6e-8 of it, and a bulk phase rounds "
    "alike at every node. Over three million steps, that adds up at random to this much."};

const Criterion decay_criterion = {
    "free_energy_rise", 0.01, Role::accuracy,
    "Free plus kinetic energy can only fall. This is its largest rise, as a fraction of its fall; "
    "a scheme's own energy differs from the exact functional by well under 1% of that."};

Problem off_equilibrium_box(const Situation& situation, const Capabilities& /*capabilities*/) {
    return relaxing_phases("closed-box", situation, BoundaryKind::wall, 1.5);
}

class ClosedBoxJudge final : public Judge {
public:
    explicit ClosedBoxJudge(Situation situation) : situation_(std::move(situation)) {}

    void observe(const Snapshot& snapshot) override {
        const Fluid& fluid = situation_.fluid();
        const Saturation& saturation = fluid.saturation();
        const Grid& grid = snapshot.grid;
        std::vector<NodeWidths> rules;
        for (const EndRule rule :
             {EndRule::whole, EndRule::half, EndRule::excluded, EndRule::cells}) {
            rules.push_back(integration_widths(grid, rule));
        }
        Sample sample = {snapshot.time, integrals(snapshot, density_field, rules)};
        // With mass conserved, the grand potential differs from the free energy by a constant, and
        // it vanishes in both bulk phases.
        const double bulk = integral_of(snapshot, [&](double density) {
            return free_energy_density(fluid.eos(), density) + saturation.pressure -
                   saturation.chemical_potential * density;
        });
        const Line line = flatten(snapshot);
        const double volume = volume_of(grid);
        sample.energy = line.period / volume *
                        (bulk + fluid.kappa() / 2 * gradient_energy(snapshot, density_field) +
                         motion_of(snapshot).energy);
        const double mean = sample.masses[0] / volume;
        first_mean_ = samples_.empty() ? mean : first_mean_;
        // The drift is the difference of two sums, and each may be rounded all one way.
        mass_rounding_ =
            std::max(mass_rounding_, 2 * snapshot.density_rounding.of_mean(mean) / mean);
        // The first snapshot may repeat the initial fields as they were given.
        shows_single_ = samples_.empty() || (shows_single_ && shows_single_precision(snapshot));
        last_ = sample_fronts(line, saturation.mid_density(), nullptr);
        flat_ = line.unevenness < 0.01 * saturation.density_jump();
        samples_.push_back(sample);
    }

    bool needs_values() const override { return false; }

    void conclude(Findings& findings) const override {
        findings.cover(Feature::wall_holds_mass);
        const std::vector<double> times = column(samples_, 0, &Sample::time);
        const std::vector<double> energies = column(samples_, 0, &Sample::energy);
        const Fluid& fluid = situation_.fluid();
        const double at_rest = static_cast<double>(last_.front_count) * fluid.surface_tension();
        const std::size_t first = window_from(times, 0.75 * times.back() + 0.25 * times.front(), 2);
        Plot plot = {"energy",
                     "Free energy above that of the bulk phases",
                     situation_.label("time t"),
                     situation_.label("energy per area"),
                     {{"measured", times, energies}}};
        // A run from `run` is known to end in one flat front. Others may hold drops of any shape.
        if (situation_.is_ours() || (flat_ && last_.front_count > 0)) {
            const double exact = situation_.is_ours() ? fluid.surface_tension() : at_rest;
            const double extent =
                last_.period / (2 * std::max(static_cast<double>(last_.front_count), 1.0));
            // The energy is least at rest, so rounding changes it only as far as its bulk and
            // gradient halves fail to cancel. Each moves by up to 1.5e/Δρ of γ (see
            // `surface_tension`); with e = rρ_l and a ratio of 2, both make 6r. Two snapshots then
            // differ by 12r at most, and this allows 20r. The 1e-9 is for the sums themselves, in
            // which the bulk terms cancel.
            const Estimate energy =
                resting_value(times, energies, first, creep_time(fluid, extent, extent),
                              (1e-9 + 10 * mass_rounding_) * exact);
            findings.require_steady(findings.check(final_criterion, energy, exact));
            plot.series.push_back({"exact, at rest",
                                   {times.front(), times.back()},
                                   {exact, exact},
                                   SeriesStyle::dashed});
        } else if (flat_) {
            findings.withhold(
                "the box ends with one phase only, which leaves no interface to judge");
        } else {
            findings.omit(final_criterion, "the phases do not end in flat fronts");
        }
        findings.add(plot);
        if (situation_.is_ours()) {
            require_given_mass(findings);
        }
        check_mass(times, findings);
        check_decay(energies, findings);
        findings.check(checkerboard_criterion, {last_.checkerboard.size_in(fluid), 0}, 0, 1);
        if (samples_.size() < 5) {
            findings.doubt("fewer than five snapshots cannot show a steady decay");
        }
    }

private:
    struct Sample {
        double time = 0;
        std::vector<double> masses = {}; ///< by each EndRule
        double energy = 0;
    };

    /// What happens before the first snapshot counts too. A solver may lay the initial fields on a
    /// grid of its own, so this comparison is only as sharp as half a cell.
    void require_given_mass(Findings& findings) const {
        const Problem problem = off_equilibrium_box(situation_, {});
        const std::vector<double>& given = problem.initial.density;
        const double mean =
            std::accumulate(given.begin(), given.end(), 0.0) / static_cast<double>(given.size());
        if (std::abs(first_mean_ - mean) > situation_.fluid().saturation().density_jump() /
                                               static_cast<double>(2 * given.size())) {
            findings.reject(fmt::format("the first snapshot has a mean density of {:.6g}, but the "
                                        "initial fields had {:.6g}",
                                        first_mean_, mean));
        }
    }

    void check_mass(const std::vector<double>& times, Findings& findings) const {
        const auto size = [](double drift) { return std::abs(drift); };
        std::vector<double> drifts;
        // `run` says where the walls are, which is the first rule. Stored output does not.
        const std::size_t rules = situation_.is_ours() ? 1 : samples_.front().masses.size();
        for (std::size_t rule = 0; rule < rules; ++rule) {
            const std::vector<double> tried = column(samples_, 0, [&](const Sample& sample) {
                return sample.masses.at(rule) / samples_.front().masses.at(rule) - 1;
            });
            if (rule == 0 || size(std::ranges::max(tried, {}, size)) <
                                 size(std::ranges::max(drifts, {}, size))) {
                drifts = tried;
            }
        }
        const double drift = std::ranges::max(drifts, {}, size);
        const double excused = std::min(mass_rounding_, 1e-4);
        Estimate lost = {std::copysign(std::max(size(drift) - excused, 0.0), drift),
                         mass_rounding_ - excused};
        const bool single = situation_.precision == Precision::single_precision;
        if (!single && shows_single_ && size(lost.value) > findings.tolerance(mass_criterion, 1) &&
            size(lost.value) <= single_mass_criterion.tolerance) {
            // All of it may be the rounding of a solver that did not declare its precision.
            lost.uncertainty += size(lost.value);
            findings.hint(single_precision_advice);
        }
        findings.check(single ? single_mass_criterion : mass_criterion, lost, 0, 1);
        findings.add(Plot{"mass",
                          "Change of mass",
                          situation_.label("time t"),
                          "fraction of the mass",
                          {{"measured", times, drifts},
                           {"exact", {times.front(), times.back()}, {0, 0}, SeriesStyle::dashed}}});
    }

    void check_decay(const std::vector<double>& energies, Findings& findings) const {
        double lowest = energies.front();
        double rise = 0;
        for (const double energy : energies) {
            // Without the kinetic part, the rest may ring, but never above where it began.
            lowest = last_.has_velocity ? std::min(lowest, energy) : lowest;
            rise = std::max(rise, energy - lowest);
        }
        const double fall = energies.front() - std::ranges::min(energies);
        const double smallest_fall = 0.01 * situation_.fluid().surface_tension();
        findings.value("free_energy_fall", fall);
        findings.check(decay_criterion, {rise, 0}, 0, std::max(fall, smallest_fall));
        if (fall < smallest_fall && rise < smallest_fall && !situation_.is_ours()) {
            findings.doubt("the free energy hardly falls; start farther from equilibrium");
        }
    }

    Situation situation_;
    std::vector<Sample> samples_;
    FrontSample last_;
    double mass_rounding_ = 0;
    double first_mean_ = 0;
    bool flat_ = true;
    bool shows_single_ = false;
};

} // namespace

CaseDefinition closed_box_case() {
    return {
        .name = "closed-box",
        .description = "Two phases between walls: mass is conserved and free energy decays.",
        .criteria = {final_criterion, mass_criterion, decay_criterion, checkerboard_criterion},
        .problem = off_equilibrium_box,
        .judge = make_judge<ClosedBoxJudge>,
        .needs_viscosity = false,
    };
}

} // namespace phasecheck
