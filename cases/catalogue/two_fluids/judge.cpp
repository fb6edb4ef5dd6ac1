#include "catalogue/two_fluids/judge.hpp"

#include "measure/totals.hpp"
#include "phasecheck/reference/errors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace phasecheck::two_fluids {

std::vector<std::string> phase_field_models() {
    return {PhaseFieldModel::declared(PhaseEquation::allen_cahn).name,
            PhaseFieldModel::declared(PhaseEquation::cahn_hilliard).name};
}

double grid_factor(double cells) {
    return std::pow(usual_cells / std::max(cells, fewest_cells), 2);
}

Criterion GridCriterion::at(double cells) const {
    Criterion criterion = usual;
    criterion.tolerance = floor + (usual.tolerance - floor) * grid_factor(cells);
    criterion.reason += " The grid's part of the tolerance falls as 1/W², with W in cells.";
    return criterion;
}

Criterion conservation_criterion(bool wetting) {
    return {
        conservation_check, wetting ? 1e-3 : 1e-4, Role::property,
        std::string("The change of volume, over the lesser fluid's. Both equations keep it, and "
                    "single precision loses up to 1e-4. ") +
            (wetting ? "A wetting rule that sets φ in the wall may let ten times that through. "
                     : "") +
            "The output's rounding is added."};
}

Criterion drift_criterion() {
    return {
        "drift", 0.1, Role::property,
        "How far it moves, over W. It starts symmetric about the grid, and so has no reason to; "
        "the tolerance is under half a cell on the usual grid."};
}

GridCriterion currents_criterion() {
    return {{"spurious_currents", 0.005, Role::accuracy,
             "The largest speed, over γ/η with the mean η. At W = 4 cells, isotropic stencils make "
             "up to "
             "0.1%, and those of five points a few times that."},
            0.001};
}

double capillary_speed(const FluidPair& fluids) {
    return 2 * fluids.surface_tension / (fluids.dynamic_viscosity(0) + fluids.dynamic_viscosity(1));
}

OptionSpec period_option() {
    return {"period", "the domain's length, if stored output repeats its first node", 1e-300,
            1e300};
}

OptionSpec wall_gap_option() {
    return {"wall_gap", "from an end node of stored output to its wall, in cells (0.5)", 0, 2};
}

void refuse_wall_gap(const Situation& situation) {
    if (situation.option("wall_gap").value_or(0.5) != 0.5) {
        throw InputError("wall_gap describes stored output; the walls of `run` lie half a spacing "
                         "beyond the end nodes");
    }
}

std::size_t periodic_count(const std::vector<double>& axis, const Situation& situation) {
    const double period = situation.option("period").value_or(unbounded);
    const double end = axis.front() + period - (axis.size() > 1 ? spacing_of(axis) / 2 : 0);
    return static_cast<std::size_t>(std::ranges::count_if(axis, [&](double x) { return x < end; }));
}

void TwoFluidJudge::observe(const Snapshot& snapshot) {
    const Fractions fractions = fractions_of(snapshot, situation_);
    // Stored output does not say whether its end nodes lie on a wall, or repeat each other.
    std::vector<NodeWidths> rules = {integration_widths(fractions.grid, EndRule::whole)};
    if (!situation_.is_ours()) {
        rules.push_back(integration_widths(fractions.grid, EndRule::half));
        rules.push_back(integration_widths(fractions.grid, EndRule::cells));
    }
    const std::vector<double> means = fractions.means(rules);
    shares_.resize(rules.size());
    for (std::size_t i = 0; i < rules.size(); ++i) {
        shares_[i].push_back(means[i]);
    }
    rounding_ = std::max(rounding_, fractions.rounding);
    const bool regridded = shares_[0].size() > 1 && fractions.grid.axes != grid_.axes;
    grid_ = fractions.grid;
    mismatch_ = regridded ? "the grid changes between snapshots" : measure(snapshot, fractions);
    mismatch_.empty() ? times_.push_back(snapshot.time) : times_.clear();
}

void TwoFluidJudge::conclude(Findings& findings) const {
    if (!mismatch_.empty()) {
        complain(mismatch_, findings);
    } else if (times_.size() < 2) {
        complain("only the last snapshot has the shape that this case needs", findings);
    } else {
        judge(findings);
    }
}

double TwoFluidJudge::cells(const std::vector<std::size_t>& axes) const {
    double spacing = 0;
    for (const std::size_t axis : axes) {
        spacing = std::max(spacing, spacing_of(grid_.axes.at(axis)));
    }
    return thickness_of(situation_) / spacing;
}

Estimate TwoFluidJudge::at_rest(const std::vector<double>& values, double creep_time,
                                double noise) const {
    return resting_value(times_, values, window_start(), creep_time, noise);
}

Estimate TwoFluidJudge::at_most(const std::vector<double>& sizes, double noise) const {
    const std::span<const double> window = std::span(sizes).subspan(window_start());
    return window.back() > window.front() ? at_rest(sizes, 0, noise) : settled_value(window);
}

std::size_t TwoFluidJudge::window_start() const {
    return window_from(times_, times_.back() - (times_.back() - times_.front()) / 4, 2);
}

void TwoFluidJudge::require_span(double settling_time, Findings& findings) const {
    // Over less, a value that has far to go moves by no more than its rounding may.
    if (const double span = times_.back() - times_.front(); span < settling_time / 10) {
        findings.doubt(fmt::format("the snapshots span a time of {:.4g}, and this flow takes about "
                                   "{:.4g} to settle; write them farther apart, or set time_scale",
                                   span, settling_time));
    }
}

void TwoFluidJudge::complain(const std::string& what, Findings& findings) const {
    situation_.is_ours() ? findings.reject(what.substr(0, what.find(". "))) : findings.doubt(what);
}

void TwoFluidJudge::check_conservation(Findings& findings, bool wetting) const {
    if (phase_field_of(situation_) == nullptr) {
        return;
    }
    double least = unbounded;
    for (const std::vector<double>& shares : shares_) {
        const double farthest = std::ranges::max(
            shares, {}, [&](double share) { return std::abs(share - shares.front()); });
        const double change = farthest - shares.front();
        least = std::abs(change) < std::abs(least) ? change : least;
    }
    const double share = shares_[0].front();
    // Where there is one fluid alone, a tenth of the box stands in for the other.
    const double lesser = std::min(share, 1 - share) > 1e-4 ? std::min(share, 1 - share) : 0.1;
    Criterion criterion = conservation_criterion(wetting);
    criterion.tolerance += 2 * rounding_ / lesser;
    findings.check(criterion, {share + least, 0}, share, lesser).note =
        "The second fluid's share of the volume.";
}

double TwoFluidJudge::largest_speed(const Snapshot& snapshot, const std::array<double, 3>& flow) {
    return has_velocity(snapshot) ? phasecheck::largest_speed(snapshot, flow) : not_measured;
}

} // namespace phasecheck::two_fluids
