// A pseudopotential slab at rest: does it obey its own lattice's equation, to rounding?
//
// Problem. Flat layers of liquid and vapour come to rest, in a periodic box or between walls.
//
// Exact answer. With no mass flux, streaming and collision keep one pressure P the same on every
// node: see `lattice_pressure`. That is the whole equation, so one settled snapshot tests it. With
// the slab's own mass it fixes every density. They miss Maxwell's, by the model's own nature.
//
// Source. Shan, Phys. Rev. E 77, 066702 (2008), for the discrete pressure; docs/physics.md has the
// term that each forcing adds to it.

#include "catalogue/one_component/front_findings.hpp"
#include "catalogue/one_component/layout.hpp"
#include "catalogue/pseudopotential/balance.hpp"
#include "catalogue/pseudopotential/causes.hpp"
#include "judging/line_judge.hpp"
#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/pseudopotential_model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace phasecheck {
namespace {

const char* const exact_reason =
    "The lattice's own solution is exact, so this is only what the output's rounding and the last "
    "of the run's motion can make.";

// Each run sets these tolerances for itself. The numbers here are the most that they can be.
const Criterion balance_criterion = {checks::lattice_balance, 2e-4, Role::headline, exact_reason};
const Criterion lattice_vapour_criterion = {checks::vapour_density, 0, Role::accuracy,
                                            exact_reason};
const Criterion lattice_liquid_criterion = {checks::liquid_density, 0, Role::accuracy,
                                            exact_reason};
const Criterion lattice_profile_criterion = {checks::density_profile, 0, Role::accuracy,
                                             exact_reason};
const Criterion lattice_tension_criterion = {checks::surface_tension, 0, Role::accuracy,
                                             exact_reason};

const Criterion lattice_rest_criterion = {
    checks::rest_velocity, 1e-3, Role::accuracy,
    "The largest physical speed (j + F/2)/ρ, as a fraction of the vapour's speed of sound. A flat "
    "interface at rest has none; this leaves room for the last of the ringing."};

Criterion within(Criterion criterion, double tolerance) {
    criterion.tolerance = tolerance;
    return criterion;
}

template <bool WithProfile> class SlabAtRestJudge final : public LineJudge {
public:
    explicit SlabAtRestJudge(const Situation& situation)
        : LineJudge(situation.option("period")), situation_(situation),
          lattice_(situation.model_as<PseudopotentialModel>().lattice()) {}

    void observe_line(Line line) override {
        double change = unbounded;
        if (line.density.size() == last_.density.size()) {
            change = std::transform_reduce(
                line.density.begin(), line.density.end(), last_.density.begin(), 0.0,
                [](double a, double b) { return std::max(a, b); },
                [](double a, double b) { return std::abs(a - b); });
        }
        steps_.push_back({line.time, change});
        last_ = std::move(line);
    }

    bool settled() const override {
        return steps_.size() > 8 && steps_.back().change < rounding_imbalance(last_) / 100;
    }

    void conclude(Findings& findings) const override {
        const Fluid& fluid = situation_.fluid();
        findings.cover(Feature::flat_interface);
        std::vector<FrontSample> samples = {
            sample_fronts(last_, fluid.saturation().mid_density(), nullptr)};
        if (!require_fronts(fluid, samples, 0, findings)) {
            findings.add(
                profile_plot(situation_, last_, fluid.saturation().mid_density(), nullptr));
            return;
        }
        const double allowed = check_balance(findings);
        compare_with_slab(allowed, findings);
        const auto extremes = std::ranges::minmax(last_.density);
        findings.value("vapour_from_maxwell", extremes.min / lattice_.maxwell().vapour_density - 1);
        findings.value("liquid_from_maxwell", extremes.max / lattice_.maxwell().liquid_density - 1);
        findings.draft().checks.front().note =
            fmt::format("The vapour is {:+.3g}% from Maxwell's density, and the liquid {:+.3g}%. "
                        "That is not judged: "
                        "the model itself misses them.",
                        100 * (extremes.min / lattice_.maxwell().vapour_density - 1),
                        100 * (extremes.max / lattice_.maxwell().liquid_density - 1));
        check_rest(findings);
        // The balance would show a zigzag in the density, and a sharp interface can look like one.
        samples[0].checkerboard.density = 0;
        check_checkerboard(fluid, samples, 0, findings);
        if (samples[0].checkerboard.size_in(fluid) > checkerboard_criterion.tolerance) {
            findings.hint("the lattice never damps a zigzag in the momentum, and a sharp start can "
                          "leave one: start from a smooth profile");
        }
    }

private:
    struct Step {
        double time = 0;
        double change = 0; ///< the largest at any node, since the snapshot before
    };

    /// The most imbalance that the last of the motion can hold. Sound has a pressure of at most a
    /// third of its density; snapshots closer than its period show only a part of it.
    double motion() const {
        const auto length = static_cast<double>(last_.density.size());
        const double period = round_trip(situation_.fluid(), length / 4, length / 4);
        double largest = 0;
        std::size_t i = steps_.size() - 1;
        for (; i > 0 && (i + 2 >= steps_.size() || last_.time - steps_[i].time < period); --i) {
            largest = std::max(largest, steps_[i].change);
        }
        return steps_.size() == 1 ? unbounded
                                  : largest * std::max(1.0, period / (last_.time - steps_[i].time));
    }

    /// Returns the imbalance by which the slab may differ from the lattice's own.
    double check_balance(Findings& findings) const {
        const double scale = situation_.fluid().saturation().density_jump() / 3;
        const double most = balance_criterion.tolerance * scale;
        const double found = imbalance(lattice_, last_.density);
        double allowed = rounding_imbalance(last_) + last_.unevenness;
        if (!std::isfinite(found)) {
            findings.reject("the density reaches values at which the declared ψ is not real");
        } else if (allowed > most) {
            findings.doubt(
                "the output has too few digits, or is not flat enough, to test the balance");
        } else if (found > allowed) {
            const std::optional<OtherScheme> other = fit_scheme(lattice_, last_.density, allowed);
            if (other) {
                // A slab that balances another scheme is at rest, whatever its snapshots show.
                record_scheme(*other, findings);
            } else if (found <= allowed + motion() && found > most / 2) {
                findings.doubt(
                    "the slab is not shown to be at rest; run longer, and give its last snapshots");
            } else if (steps_.size() == 1) {
                findings.doubt(
                    "one snapshot that is out of balance may be only unsettled; give several");
            } else {
                allowed = std::min({allowed + motion(), 2 * found, most});
            }
        }
        findings.check(within(balance_criterion, std::min(allowed, most) / scale),
                       {std::min(found, scale), 0}, 0, scale);
        return std::min(allowed, most) +
               (std::isfinite(found) ? imbalance_of_mrt(lattice_, last_.density) : 0);
    }

    /// The balance holds on the end nodes too if the box is periodic, or ends in mirrors.
    std::optional<bool> periodic_ends(double allowed) const {
        const double inner = std::max(allowed, imbalance(lattice_, last_.density));
        for (const bool periodic : {true, false}) {
            const auto extremes =
                std::ranges::minmax(lattice_pressure(lattice_, last_.density, periodic));
            if (extremes.max - extremes.min <= 4 * inner && (!periodic || last_.ends_join)) {
                return periodic;
            }
        }
        return std::nullopt;
    }

    double surface_tension(const std::vector<double>& density, bool periodic) const {
        const std::vector<double> force = lattice_force(lattice_, density, periodic);
        double sum = 0;
        for (std::size_t i = 0; i < density.size(); ++i) {
            const std::size_t next = i + 1 < density.size() ? i + 1 : (periodic ? 0 : i);
            sum += lattice_.K(density[i]) * force[i] * force[i] -
                   lattice_.scheme().beta * lattice_.G() / 18 *
                       std::pow(lattice_.psi(density[next]) - lattice_.psi(density[i]), 2);
        }
        return sum /
               static_cast<double>(
                   find_crossings(last_, situation_.fluid().saturation().mid_density()).size());
    }

    void compare_with_slab(double allowed, Findings& findings) const {
        const Saturation& phases = situation_.fluid().saturation();
        const auto found = std::ranges::minmax(last_.density);
        Plot plot = {"profile",
                     "Density on each node",
                     "x",
                     "density ρ",
                     {{"measured", last_.x, last_.density, SeriesStyle::points}}};
        try {
            const std::optional<bool> periodic = periodic_ends(allowed);
            if (!periodic) {
                const char* const ends = "the end nodes obey neither a periodic box nor a mirror";
                situation_.is_ours() ? findings.reject(ends)
                                     : findings.omit(lattice_vapour_criterion, ends);
                findings.value("vapour_density_measured", found.min);
                findings.value("liquid_density_measured", found.max);
                findings.add(plot);
                return;
            }
            const LatticeSlab slab = lattice_slab(lattice_, last_.density, *periodic, 2 * allowed);
            const auto exact = std::ranges::minmax(slab.density);
            // An imbalance moves a phase by itself over c², and each node of the interface adds its
            // own.
            const auto room = [&](double density) {
                return 20 * allowed / lattice_.eos().sound_speed_squared(density);
            };
            const double vapour_room = room(phases.vapour_density);
            const double liquid_room = room(phases.liquid_density);
            findings.check(within(lattice_vapour_criterion, vapour_room / exact.min),
                           {found.min, 0}, exact.min);
            findings.check(within(lattice_liquid_criterion, liquid_room / exact.max),
                           {found.max, 0}, exact.max);
            if (WithProfile) {
                double departure = 0;
                for (std::size_t i = 0; i < slab.density.size(); ++i) {
                    departure = std::max(departure, std::abs(last_.density[i] - slab.density[i]));
                }
                const double profile_room = (vapour_room + liquid_room) / phases.density_jump();
                findings.check(within(lattice_profile_criterion, profile_room), {departure, 0}, 0,
                               phases.density_jump());
                findings.check(within(lattice_tension_criterion, 2 * profile_room),
                               {surface_tension(last_.density, *periodic), 0},
                               slab.surface_tension);
            }
            plot.series.push_back({"the lattice's own solution", last_.x, slab.density});
        } catch (const NoSolution& error) {
            findings.withhold(
                fmt::format("the declared scheme has no such slab: {}", error.what()));
        }
        findings.add(plot);
    }

    void check_rest(Findings& findings) const {
        if (last_.velocity.empty() || !std::isfinite(imbalance(lattice_, last_.density))) {
            findings.omit(lattice_rest_criterion, "there is no velocity");
            return;
        }
        const std::vector<double> force = lattice_force(lattice_, last_.density, false);
        double fastest = 0;
        double overlap = 0;
        double force_squares = 0;
        double momentum_squares = 0;
        for (std::size_t i = 1; i + 1 < force.size(); ++i) {
            const double momentum = last_.density[i] * last_.velocity[i];
            fastest = std::max(fastest, std::abs(last_.velocity[i]));
            overlap += momentum * force[i];
            force_squares += force[i] * force[i];
            momentum_squares += momentum * momentum;
        }
        const Fluid& fluid = situation_.fluid();
        const double vapour = fluid.saturation().vapour_density;
        const Check& rest =
            findings.check(lattice_rest_criterion, {fastest + last_.velocity_unevenness, 0}, 0,
                           fluid.sound_speed(vapour));
        if (rest.relative_error > rest.tolerance &&
            overlap * overlap > 0.99 * force_squares * momentum_squares) {
            findings.record(written_force_share,
                            0.5 + overlap / force_squares +
                                situation_.model_as<PseudopotentialModel>().written_force_share());
        } else if (rest.relative_error > rest.tolerance && fastest * vapour < motion() &&
                   last_.checkerboard.size_in(fluid) < checkerboard_criterion.tolerance) {
            findings.doubt("the slab still moves; run longer");
        }
    }

    Situation situation_;
    PseudopotentialFluid lattice_;
    Line last_;
    std::vector<Step> steps_;
};

/// A slab whose interfaces are too wide and whose vapour is too dense, with time to come to rest.
Problem unsettled_slab(const std::string& name, const Situation& situation) {
    Problem problem = relaxing_phases(name, situation, BoundaryKind::periodic, 1.15);
    problem.output_times = even_times(40 * std::ceil(problem.output_times.back() / 20), 40);
    return problem;
}

template <bool WithProfile> CaseDefinition slab_at_rest_case() {
    static constexpr const char* name = WithProfile ? "flat-interface" : "coexistence";
    CaseDefinition definition = {
        .name = name,
        .description = "A slab at rest, against the lattice's own solution.",
        .criteria = {balance_criterion, lattice_vapour_criterion, lattice_liquid_criterion,
                     lattice_rest_criterion, checkerboard_criterion},
        .problem = [](const Situation& situation,
                      const Capabilities&) { return unsettled_slab(name, situation); },
        .judge = make_judge<SlabAtRestJudge<WithProfile>>,
        .options = {period_option},
        .resolution = 2,
        .needs_viscosity = false,
        .models = {PseudopotentialModel::declared().name},
        .judges_one_snapshot = true,
        .is_exact = true,
        .shape = Shape::flat,
    };
    if (WithProfile) {
        definition.criteria.insert(definition.criteria.end(),
                                   {lattice_profile_criterion, lattice_tension_criterion});
    }
    return definition;
}

} // namespace

CaseDefinition lattice_coexistence_case() {
    return slab_at_rest_case<false>();
}

CaseDefinition lattice_flat_interface_case() {
    return slab_at_rest_case<true>();
}

} // namespace phasecheck
