#include "catalogue/korteweg/two_phases.hpp"

#include "catalogue/one_component/front_findings.hpp"
#include "catalogue/one_component/layout.hpp"
#include "phasecheck/reference/front.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

double gradient_integral(const Line& line, const FrontSample& sample) {
    // Padding with the other end keeps a front on a periodic edge as accurate as any other.
    const std::size_t padding = line.ends_join ? 3 : 0;
    const std::size_t count = line.x.size();
    std::vector<double> x;
    std::vector<double> density;
    for (std::size_t i = count - padding; i < 2 * count + padding; ++i) {
        const std::size_t turns = i / count;
        x.push_back(line.x[i % count] + static_cast<double>(turns) * line.period);
        density.push_back(line.density[i % count]);
    }
    const std::vector<double> slopes = derivative(x, density);
    const std::vector<double> widths = cell_widths(x);
    double integral = 0;
    for (std::size_t i = padding; i < padding + count; ++i) {
        integral += slopes[i] * slopes[i] * widths[i];
    }
    return integral / static_cast<double>(std::max<std::size_t>(sample.front_count, 1));
}

/// How the momentum follows the density's gradient: the mark of a missing half force.
void add_momentum_evidence(const Line& line, double frame_velocity, Findings& findings) {
    const std::vector<double> slopes = derivative(line.x, line.density);
    double product = 0;
    double slope_squares = 0;
    double momentum_squares = 0;
    for (std::size_t i = 0; i < slopes.size(); ++i) {
        const double momentum = line.density[i] * (line.velocity[i] - frame_velocity);
        product += momentum * slopes[i];
        slope_squares += slopes[i] * slopes[i];
        momentum_squares += momentum * momentum;
    }
    findings.record(figures::momentum_per_gradient, product / slope_squares);
    findings.record(figures::momentum_gradient_correlation,
                    product / std::sqrt(slope_squares * momentum_squares));
}

} // namespace

TwoPhaseJudge::TwoPhaseJudge(const Situation& situation)
    : LineJudge(situation.option("period")), situation_(situation) {
    if (situation.kappa_known) {
        profile_.emplace(flat_profile(situation.fluid()));
    }
}

void TwoPhaseJudge::observe_line(Line line) {
    last_line_ = std::move(line);
    samples_.push_back(
        sample_fronts(last_line_, situation_.fluid().saturation().mid_density(), exact_profile()));
    gradient_integrals_.push_back(gradient_integral(last_line_, samples_.back()));
    const double frame = situation_.option("velocity").value_or(0);
    double stray = 0;
    for (const double velocity : last_line_.velocity) {
        stray = std::max(stray, std::abs(velocity - frame));
    }
    stray_velocities_.push_back(stray + last_line_.velocity_unevenness);
}

double TwoPhaseJudge::echo_time() const {
    return round_trip(situation_.fluid(), samples_.back().vapour.extent,
                      samples_.back().liquid.extent);
}

std::size_t TwoPhaseJudge::window() const {
    const double end = samples_.back().time;
    const double span = std::max((end - samples_.front().time) / 4, echo_time());
    return window_from(column(samples_, 0, &FrontSample::time), end - span, 2);
}

bool TwoPhaseJudge::settled() const {
    const std::size_t first = window();
    if (first < 8 || !fronts_persist(samples_, first)) {
        return false;
    }
    const auto still = [](const Estimate& e) { return e.uncertainty < 1e-5 * e.value; };
    return still(settled_value(
               column(samples_, first,
                      [](const FrontSample& sample) { return sample.vapour.density; }))) &&
           still(settled_value(std::span(gradient_integrals_).subspan(first)));
}

void TwoPhaseJudge::conclude(Findings& findings) const {
    findings.add(profile_plot(situation_, last_line_, situation_.fluid().saturation().mid_density(),
                              exact_profile()));
    const std::size_t first = window();
    if (require_fronts(situation_.fluid(), samples_, first, findings)) {
        const double span = samples_.back().time - samples_[first].time;
        if (span < echo_time()) {
            findings.doubt(fmt::format("the snapshots span {:.2g} round trips of sound, too little "
                                       "to show that the phases are steady",
                                       span / echo_time()));
        }
        check_window(first, findings);
    }
    check_checkerboard(situation_.fluid(), samples_, first, findings);
    if (!last_line_.velocity.empty()) {
        const double frame = situation_.option("velocity").value_or(0);
        add_momentum_evidence(last_line_, frame, findings);
        findings.add(
            Plot{"velocity",
                 "Velocity in the last snapshot",
                 situation_.label("x"),
                 situation_.label("velocity u"),
                 {{"measured", last_line_.x, last_line_.velocity, SeriesStyle::points},
                  {"exact", {last_line_.x.front(), last_line_.x.back()}, {frame, frame}}}});
    }
}

Estimate TwoPhaseJudge::at_rest(const std::vector<double>& values, std::size_t first,
                                double rounding) const {
    const FrontSample& last = samples_.back();
    const double creep = situation_.kappa_known ? creep_time(situation_.fluid(), last.vapour.extent,
                                                             last.liquid.extent)
                                                : 0;
    // Two rounded values can differ by twice the rounding of each.
    return resting_value(column(samples_, 0, &FrontSample::time), values, first, creep,
                         2 * rounding);
}

Estimate TwoPhaseJudge::bulk_density(std::size_t first, Bulk FrontSample::*phase) const {
    const FrontSample& last = samples_.back();
    Estimate density =
        at_rest(column(samples_, 0,
                       [&](const FrontSample& sample) { return (sample.*phase).far_density(); }),
                first, last.density_rounding.of((last.*phase).density));
    // Averaging across the flow must not hide a field that is not flat.
    density.uncertainty +=
        (last.*phase).spread + last_line_.unevenness * density.value / last.liquid.density;
    return density;
}

Estimate TwoPhaseJudge::surface_tension(std::size_t first) const {
    const Fluid& fluid = situation_.fluid();
    // Errors δ change ∫ρ′² dx by −2∫ρ″δ dx. Rounding to ±e makes |δ| = e/2 on average, so even with
    // every sign against it that is e∫|ρ″| dx = 2e max ρ′. For tanh, ∫ρ′² dx = ⅔ Δρ max ρ′, which
    // gives the fraction 3e/Δρ. The 4 leaves a third more for the profiles of other fluids.
    const double rounding = 4 *
                            samples_.back().density_rounding.of(fluid.saturation().liquid_density) /
                            fluid.saturation().density_jump();
    const Estimate integral =
        at_rest(gradient_integrals_, first, rounding * gradient_integrals_.back());
    return {fluid.kappa() * integral.value, fluid.kappa() * integral.uncertainty};
}

void TwoPhaseJudge::check_velocity(const Criterion& criterion, std::size_t first, double scale,
                                   Findings& findings) const {
    if (!last_line_.velocity.empty()) {
        Estimate stray = settled_value(std::span(stray_velocities_).subspan(first));
        stray.uncertainty +=
            last_line_.velocity_rounding.of(situation_.option("velocity").value_or(0));
        findings.check(criterion, stray, 0, scale);
    } else {
        findings.omit(criterion, "there is no velocity");
    }
}

} // namespace phasecheck
