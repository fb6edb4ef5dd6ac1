#include "catalogue/one_component/moving_front.hpp"

#include "catalogue/one_component/front_findings.hpp"
#include "catalogue/one_component/layout.hpp"
#include "diagnosis/velocity.hpp"
#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/solve.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

const Criterion speed_criterion = {
    checks::interface_speed, 0.005, Role::headline,
    "A second-order scheme is within about 0.15% at 10 cells per ξ, and a viscosity 1% off moves a "
    "viscous front by about 1%."};

const Criterion liquid_criterion = {
    checks::liquid_density, 0.002, Role::accuracy,
    "It follows from the balance of momentum, which a second-order scheme keeps to better than "
    "0.05% at 10 cells per ξ."};

const Criterion flux_criterion = {
    checks::mass_flux, 0.01, Role::accuracy,
    "The flux from the velocity field against that from the front's motion. Conservation of mass "
    "makes them equal; the velocity rings more than the position, hence twice the speed's "
    "tolerance."};

const Criterion flow_criterion = {
    checks::velocity_in_front, 0.02, Role::accuracy,
    "The largest departure, at any depth of the front, from the velocity that carries the front's "
    "own mass flux, as a fraction of the vapour's speed. It has the room of the flux, and as much "
    "again for the differences that a second-order scheme takes across the front."};

const Criterion agreement_criterion = {
    "fronts_agree", 0.005, Role::accuracy,
    "Half the difference between the speeds of two fronts, relative to the liquid where its "
    "velocity is known. Each must meet the speed's tolerance, not only their mean."};

constexpr std::size_t fewest_in_window = 4;

// Until the first echo returns, the speed sits on a false plateau. So the fitted window must span
// more than one round trip of sound, and start at least as long after the start of the run.
constexpr double fewest_round_trips = 1.5;

Front moving_front(const Situation& situation) {
    if (situation.pressure_fraction == 1) {
        throw InputError("at pressure fraction 1 the front does not move; give a fraction below 1 "
                         "for evaporation or above 1 for condensation, or run flat-interface");
    }
    return situation.one_component().front(situation.pressure_fraction);
}

/// The factor on the viscosity that would make this the exact speed; not a number if none would.
double equivalent_viscosity_ratio(const Situation& situation, double speed) {
    const auto exact_speed = [&](double factor) {
        return std::abs(situation.one_component()
                            .more_viscous(factor)
                            ->front(situation.pressure_fraction)
                            .speed);
    };
    try {
        // The speed is nearly in inverse proportion to the viscosity.
        return find_root([&](double factor) { return speed / exact_speed(factor) - 1; }, 0.25, 4,
                         "the viscosity", 1e-6);
    } catch (const std::runtime_error&) {
        return not_measured;
    }
}

} // namespace

CaseDefinition moving_front_case(const std::string& name, const std::string& description) {
    return {
        .name = name,
        .description = description,
        .criteria = {speed_criterion, liquid_criterion, profile_criterion, flux_criterion,
                     flow_criterion, agreement_criterion, checkerboard_criterion},
        .judge = make_judge<MovingFrontJudge>,
        .options = {{"initial_speed", "as a fraction of the exact speed (0.8)", 0, 2},
                    {"domain_length", "L* of the paper's slab between two open ends", 1, 1e6},
                    {"round_trips", "length of the run, in round trips of sound", 0.1, 1e4}},
        .pressure_fraction = {{0.9, 0.99}},
        .shape = Shape::flat,
    };
}

MovingFrontJudge::MovingFrontJudge(const Situation& situation)
    : situation_(situation), exact_(moving_front(situation)), profile_(exact_.profile.value()),
      flow_(exact_.profile.value().vapour_tail(1e-3), exact_.profile.value().liquid_tail(1e-3)),
      run_out_(exact_, situation.pressure_fraction) {}

void MovingFrontJudge::observe_line(Line line) {
    FrontSample sample = sample_fronts(line, level(), &profile_);
    if (!run_out_.takes(samples_, sample)) {
        flow_.observe(line, sample.crossings);
        samples_.push_back(std::move(sample));
        last_line_ = std::move(line);
    }
}

MovingFrontJudge::Window MovingFrontJudge::window_after(double start) const {
    const std::vector<double> times = column(samples_, 0, &FrontSample::time);
    const auto at_start =
        static_cast<std::size_t>(std::ranges::lower_bound(times, start) - times.begin());
    Window window = {std::min(at_start, times.size() - std::min(times.size(), fewest_in_window))};
    window.speed = {not_measured, not_measured};
    if (times.size() < 3 || !fronts_persist(samples_, window.first)) {
        return window;
    }
    const FrontSample& middle = samples_[(window.first + samples_.size()) / 2];
    const Fluid& fluid = situation_.fluid();
    // Output whose first time is above zero is taken to come from a run that began at zero.
    const double before = times[window.first] - std::min(times.front(), 0.0);
    window.round_trips = std::min(times.back() - times[window.first], 1.5 * before) /
                         round_trip(fluid, middle.vapour.extent, middle.liquid.extent);
    const double relaxation = vapour_relaxation_time(fluid, exact_, middle.vapour.extent);
    const auto fronts = static_cast<double>(middle.crossings.size());
    window.speed = {};
    for (const Crossing& front : middle.crossings) {
        const Estimate velocity =
            front_velocity(samples_, window.first, front.direction, relaxation);
        window.speed.value += front.direction * velocity.value / fronts;
        window.speed.uncertainty += velocity.uncertainty / fronts;
        window.drift.value += velocity.value / fronts;
    }
    window.drift.uncertainty = window.speed.uncertainty;
    return window;
}

MovingFrontJudge::Window MovingFrontJudge::best_window() const {
    const double end = samples_.back().time;
    const double span = end - samples_.front().time;
    const auto last_part = [&](double share) {
        return window_after(end - share * span * (1 + 1e-9));
    };
    Window best = last_part(0.5);
    if (best.round_trips < fewest_round_trips) {
        // Output that starts late, or is short, may all be needed.
        const Window longer = window_after(std::max(end - span, 0.42 * end));
        return longer.round_trips > best.round_trips ? longer : best;
    }
    for (const double share : {1.0 / 3, 0.2}) {
        const Window later = last_part(share);
        if (later.round_trips >= fewest_round_trips && samples_.size() - later.first >= 10 &&
            2 * later.speed.uncertainty < best.speed.uncertainty) {
            best = later;
        }
    }
    return best;
}

bool MovingFrontJudge::settled() const {
    if (run_out_.began() || samples_.size() < 20) {
        return run_out_.began();
    }
    // Sharp enough for a baseline's margin. A refinement study takes differences of errors that
    // fall with the square of the spacing, so its target falls with them.
    const double target =
        situation_.refining ? 4e-6 * std::pow(10 / situation_.resolution, 2) : 3e-5;
    const Window window = best_window();
    return window.round_trips >= fewest_round_trips &&
           window.speed.uncertainty < target * std::abs(exact_.speed);
}

/// The liquid's velocity away from a single front, if it clearly has one. The exact speed is
/// relative to the liquid; between two fronts, its motion cancels by itself.
Estimate MovingFrontJudge::liquid_flow(const Window& window) const {
    if (!samples_.back().has_velocity || samples_.back().crossings.size() != 1 ||
        !std::isfinite(window.speed.value)) {
        return {};
    }
    const Estimate flow = steady_mean(column(samples_, window.first, [](const FrontSample& sample) {
        return sample.liquid.momentum / sample.liquid.density;
    }));
    // Against a wall it only rings about zero, with a trace of the front's own tail.
    return std::abs(flow.value) > std::max(2 * flow.uncertainty, 3e-4 * std::abs(exact_.speed))
               ? flow
               : Estimate();
}

void MovingFrontJudge::conclude(Findings& findings) const {
    findings.cover(Feature::moving_front);
    findings.cover(Feature::open_end);
    add_references(findings);
    findings.add(profile_plot(situation_, last_line_, level(), &profile_));
    Window window = best_window();
    const Estimate flow = liquid_flow(window);
    window.speed = {window.speed.value - flow.value,
                    std::hypot(window.speed.uncertainty, flow.uncertainty)};
    window.liquid_flow = flow.value;
    run_out_.report(findings);
    if (require_fronts(situation_.fluid(), samples_, window.first, findings)) {
        check_speed(window, findings);
        if (samples_.size() > 2) {
            check_bulk(window, findings);
            add_motion_plots(window, findings);
        }
    }
    check_checkerboard(situation_.fluid(), samples_, window.first, findings);
}

void MovingFrontJudge::check_speed(const Window& window, Findings& findings) const {
    const Check speed = findings.check(speed_criterion, window.speed, exact_.speed);
    if (samples_.size() < fewest_in_window || window.round_trips == 0) {
        findings.doubt(
            fmt::format("{} snapshots are too few to show a steady speed; write at least {}",
                        samples_.size(), 2 * fewest_in_window));
    } else if (window.round_trips < fewest_round_trips) {
        findings.doubt(fmt::format(
            "the run is too short to be steady: its last half spans {:.3g} round trips of sound, "
            "and {} are needed; run longer, shorten the domain, or check the unit of time",
            window.round_trips, fewest_round_trips));
    } else if (speed.uncertainty <= speed.tolerance &&
               std::abs(std::abs(speed.relative_error) - speed.tolerance) < speed.uncertainty) {
        findings.hint("a longer run lets the ringing die down");
    }
    findings.require_steady(speed);
    if (std::abs(speed.relative_error) > speed.tolerance) {
        findings.record(figures::equivalent_viscosity_ratio,
                        equivalent_viscosity_ratio(situation_, (1 + speed.relative_error) *
                                                                   std::abs(exact_.speed)));
    }
    findings.value("window_start", samples_[window.first].time);
    findings.record(figures::window_end, samples_.back().time);
    findings.value("window_round_trips", window.round_trips);
}

void MovingFrontJudge::check_bulk(const Window& window, Findings& findings) const {
    const FrontSample& last = samples_.back();
    const auto mean_of = [&](auto getter) {
        return steady_mean(column(samples_, window.first, getter));
    };
    Estimate liquid = mean_of([](const FrontSample& s) { return s.liquid.far_density(); });
    liquid.uncertainty += last.density_rounding.of(liquid.value);
    findings.check(liquid_criterion, liquid, exact_.liquid_density);
    check_profile(samples_, window.first, profile_, findings);
    const Fluid& fluid = situation_.fluid();
    const double vapour =
        mean_of([](const FrontSample& s) { return s.vapour.far_density(); }).value;
    findings.value("vapour_density", vapour);
    findings.record(figures::measured_pressure_fraction,
                    fluid.eos().pressure(vapour) / fluid.saturation().pressure);

    if (last.has_velocity) {
        // Between any two stations, a travelling wave has the speed [ρu]/[ρ].
        Estimate flux = mean_of([](const FrontSample& s) {
            return s.liquid.far_density() * (s.liquid.momentum - s.vapour.momentum) /
                   (s.liquid.density - s.vapour.density);
        });
        flux.value -= liquid.value * window.liquid_flow;
        // A cross-flow, or rows that differ, is flux that the average does not see.
        const double uneven =
            std::ranges::max(column(samples_, window.first, &FrontSample::velocity_unevenness));
        flux.uncertainty =
            uneven * exact_.vapour_density +
            std::hypot(flux.uncertainty, liquid.value * window.speed.uncertainty,
                       last.velocity_rounding.of(flux.value / exact_.vapour_density) *
                           exact_.vapour_density);
        findings.check(flux_criterion, flux, liquid.value * window.speed.value, exact_.mass_flux);
        check_flow(window, liquid.value, findings);
    } else {
        findings.omit(flux_criterion, "there is no velocity");
        findings.omit(flow_criterion, "there is no velocity");
    }
    if (last.crossings.size() == 2) {
        const Estimate carried = mean_of(&FrontSample::liquid_velocity);
        findings.check(agreement_criterion,
                       {window.drift.value - carried.value,
                        std::hypot(window.drift.uncertainty, carried.uncertainty)},
                       0, exact_.speed);
    }
}

void MovingFrontJudge::check_flow(const Window& window, double liquid_density,
                                  Findings& findings) const {
    const FrontSample& last = samples_.back();
    const double flux = liquid_density * window.speed.value;
    std::vector<FlowLayer> layers;
    for (const Crossing& front : last.crossings) {
        const double carried =
            last.crossings.size() == 2 ? front.direction * window.drift.value : window.liquid_flow;
        std::ranges::copy(
            flow_.layers(window.first, {front.direction, window.speed.value + carried, flux}),
            std::back_inserter(layers));
    }
    const double scale = std::abs(exact_.velocity_at_density(exact_.vapour_density));
    Estimate departure = layers.empty() ? Estimate{0, not_measured} : largest_departure(layers);
    // The required velocity is in proportion to the speed, and holds m/ρ of a rounded ρ.
    departure.uncertainty += scale * window.speed.uncertainty / std::abs(exact_.speed) +
                             last.velocity_rounding.of(scale) +
                             std::abs(flux) * last.density_rounding.of(exact_.vapour_density) /
                                 std::pow(exact_.vapour_density, 2);
    const Check check = findings.check(flow_criterion, departure, 0, scale);
    if (check.relative_error > check.tolerance) {
        if (const std::optional<SlipFit> slip = fit_velocity_slip(layers, flux)) {
            record_velocity_slip(*slip, last_line_.spacing(), findings);
        }
    }
}

void MovingFrontJudge::add_references(Findings& findings) const {
    const auto show = [&](Figure<> figure, Front (*solution)(const Fluid&, double)) {
        try {
            findings.record(figure,
                            solution(situation_.fluid(), situation_.pressure_fraction).speed);
        } catch (const std::runtime_error&) {
            findings.record(figure, not_measured); // only shown, and it need not exist
        }
    };
    if (situation_.model->kind().name == default_model) { // the paper's formulas
        show(figures::speed_inviscid, inviscid_front);
        show(figures::speed_viscous_approx, approximate_viscous_front);
        show(figures::speed_jamet, jamet_front);
    }
    findings.record(figures::speed_viscous_exact, exact_.speed);
}

void MovingFrontJudge::add_motion_plots(const Window& window, Findings& findings) const {
    const std::size_t first = fronts_persist(samples_, 0) ? 0 : window.first;
    const double direction = samples_.back().crossings[0].direction;
    const std::vector<double> times = column(samples_, first, &FrontSample::time);
    const std::vector<double> path = track(samples_, first, direction);
    const std::vector<double> travel =
        column(path, 0, [&](double x) { return direction * (x - path.front()); });
    const auto in_window = samples_.size() - window.first;
    const LineFit fit =
        fit_line(std::span(times).last(in_window), std::span(travel).last(in_window));
    findings.record(figures::straightness,
                    fit.largest_residual /
                        std::abs(travel.back() - travel[travel.size() - in_window]));

    const std::vector<double> ends = {times.front(), times.back()};
    const std::string time_label = situation_.label("time t");
    findings.add(Plot{"position",
                      "Travel of the front",
                      time_label,
                      situation_.label("travel x"),
                      {{"measured", times, travel, SeriesStyle::points},
                       {"exact speed",
                        ends,
                        {travel.back() - exact_.speed * (ends[1] - ends[0]), travel.back()}}}});
    Series speed = {"measured", {}, {}, SeriesStyle::line_and_points};
    for (std::size_t i = 1; i < times.size(); ++i) {
        speed.x.push_back((times[i] + times[i - 1]) / 2);
        speed.y.push_back((travel[i] - travel[i - 1]) / (times[i] - times[i - 1]));
    }
    findings.add(Plot{"speed",
                      "Speed of the front",
                      time_label,
                      situation_.label("speed u"),
                      {speed, {"exact", ends, {exact_.speed, exact_.speed}, SeriesStyle::dashed}}});
}

} // namespace phasecheck
