#include "judging/refinement.hpp"

#include "catalogue/registry.hpp"
#include "measure/richardson.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

/// One grid. Values are ratios to the reference, so that each run may have units of its own.
struct Level {
    double resolution = 0;
    Estimate ratio = {};
    const Check* check = nullptr;
    Cost cost = {};

    double error() const { return ratio.value - 1; }
};

struct Limit {
    Estimate order;
    Estimate ratio;
    double index = 0;
    bool monotone = true;
};

Limit limit_of(const std::vector<Level>& levels, double formal_order) {
    if (levels.size() == 2) {
        // Two grids give no order by themselves, so it comes from their errors.
        const double refinement = levels[0].resolution / levels[1].resolution;
        const double change = levels[0].ratio.value - levels[1].ratio.value;
        const double gain = std::pow(refinement, formal_order) - 1;
        return {{std::log(std::abs(levels[1].error() / levels[0].error())) / std::log(refinement)},
                {levels[0].ratio.value + change / gain},
                3 * std::abs(change / levels[0].ratio.value) / gain,
                levels[0].error() * levels[1].error() > 0};
    }
    const Richardson result =
        richardson({1 / levels[0].resolution, 1 / levels[1].resolution, 1 / levels[2].resolution},
                   {levels[0].ratio.value, levels[1].ratio.value, levels[2].ratio.value});
    return {{result.order}, {result.extrapolated}, result.fine_index, result.monotone};
}

/// The limit, with what each grid's own uncertainty does to it.
Limit uncertain_limit(const std::vector<Level>& levels, double formal_order) {
    Limit limit = limit_of(levels, formal_order);
    for (std::size_t i = 0; i < std::min<std::size_t>(levels.size(), 3); ++i) {
        Limit worst = {};
        for (const double sign : {-1.0, 1.0}) {
            std::vector<Level> moved = levels;
            moved[i].ratio.value += sign * moved[i].ratio.uncertainty;
            const Limit other = limit_of(moved, formal_order);
            const double shift = std::abs(other.ratio.value - limit.ratio.value);
            worst.order.value =
                std::max(worst.order.value, std::abs(other.order.value - limit.order.value));
            worst.ratio.value = std::max(worst.ratio.value, std::isnan(shift) ? 1 : shift);
        }
        limit.order.uncertainty = std::hypot(limit.order.uncertainty, worst.order.value);
        limit.ratio.uncertainty = std::hypot(limit.ratio.uncertainty, worst.ratio.value);
    }
    return limit;
}

void add_pictures(const std::vector<Level>& levels, double formal_order, Findings& findings) {
    const std::string& name = levels[0].check->name;
    const std::string cells = find_model(model_of(findings.draft())).width_symbol() + " in cells";
    Table table = {"grids", "The grids", {cells, name, "error, %", "uncertainty, %", "seconds"}};
    for (const Level& level : levels) {
        table.rows.push_back({level.resolution, level.check->measured, 100 * level.error(),
                              100 * level.ratio.uncertainty, level.cost.seconds});
    }
    findings.add(table);
    const std::vector<double> resolutions = column(levels, 0, &Level::resolution);
    const std::vector<double> errors =
        column(levels, 0, [](const Level& level) { return 100 * std::abs(level.error()); });
    const auto ideal = [&](double resolution) {
        return errors.front() * std::pow(resolutions.front() / resolution, formal_order);
    };
    const std::string label = fmt::format("error of {}, %", name);
    findings.add(Plot{"convergence",
                      "Error against resolution",
                      cells,
                      label,
                      {{"measured", resolutions, errors, SeriesStyle::points},
                       {fmt::format("order {}", formal_order), resolutions,
                        column(resolutions, 0, ideal), SeriesStyle::dashed}},
                      true,
                      true,
                      true});
    const bool counted = std::ranges::all_of(
        levels, [](const Level& level) { return level.cost.site_updates.has_value(); });
    const auto cost = [&](const Level& level) {
        return counted ? level.cost.site_updates.value_or(0) : level.cost.seconds;
    };
    // Reading stored output says nothing of what it cost to compute.
    if (!given::stored_output.find(findings.draft()).value_or(false)) {
        findings.add(
            Plot{"cost",
                 "Error against cost",
                 counted ? "site updates" : "seconds",
                 label,
                 {{"measured", column(levels, 0, cost), errors, SeriesStyle::line_and_points}},
                 true,
                 true,
                 true});
    }
}

void conclude_refinement(const NamedValues& parameters, const std::vector<const CaseResult*>& runs,
                         Findings& findings) {
    const CaseDefinition& definition = case_of(*runs.front());
    std::vector<Level> levels;
    for (const CaseResult* run : runs) {
        const Check* check = run->find_check(definition.criteria.front().name);
        if (check == nullptr) {
            findings.doubt(fmt::format("{} has no {}", run->id, definition.criteria.front().name));
            return;
        }
        levels.push_back({given::resolution.of(*run),
                          {1 + check->relative_error, check->uncertainty},
                          check,
                          run->cost});
    }
    std::ranges::sort(levels, std::greater(), &Level::resolution);
    const double formal_order = given::formal_order.of(parameters);
    add_pictures(levels, formal_order, findings);

    const std::vector<Criterion> criteria = refinement_criteria(definition);
    const Check& finest = *levels[0].check;
    const auto check_limit = [&](const Estimate& ratio) -> Check& {
        return findings.check(
            criteria[1],
            {finest.reference + (ratio.value - 1) * finest.scale, ratio.uncertainty * finest.scale},
            finest.reference, finest.scale);
    };
    const Limit limit = uncertain_limit(levels, formal_order);
    const auto used = std::span(levels).first(std::min<std::size_t>(levels.size(), 3));
    double largest = 0;
    for (const Level& level : used) {
        largest = std::max(largest, std::abs(level.error()) + level.ratio.uncertainty);
    }
    const bool clear = limit.monotone && limit.order.uncertainty < formal_order / 8;
    if (!clear && largest < criteria[1].tolerance / 10) {
        findings.value("convergence", "Every grid is already within a tenth of the tolerance, and "
                                      "their differences are too small to show an order.");
        check_limit({levels[0].ratio.value, largest}).note = "The finest grid's value.";
        return;
    }

    check_order(criteria[0], limit.order, formal_order, findings);
    if (std::isfinite(limit.ratio.value)) {
        check_limit(limit.ratio);
        findings.value("grid_convergence_index", limit.index);
    }
    const std::string statement =
        !limit.monotone         ? "Convergence is not monotone: the error does not fall "
                                  "steadily with the spacing, so the order and the "
                                  "extrapolation mean little. Add a finer grid."
        : limit.order.value > 0 ? "Convergence is monotone."
                                : "The values diverge as the grid is refined.";
    findings.value("convergence", statement);
    if (!clear) {
        findings.hint("the runs differ by little more than their uncertainties: run them longer, "
                      "or on grids farther apart");
    }
    if (!limit.monotone) {
        findings.doubt(statement);
        findings.draft().checks.front().uncertainty = not_measured;
    }
}

} // namespace

std::vector<Criterion> refinement_criteria(const CaseDefinition& definition) {
    if (definition.refinement) {
        return definition.refinement->criteria;
    }
    const Criterion& followed = definition.criteria.front();
    return {
        {checks::observed_order, 0.25, Role::property,
         "The shortfall from the solver's formal order; a higher order is no fault. A quarter "
         "leaves room for higher terms on coarse grids and still tells first order from second."},
        {checks::interface_speed == followed.name ? "extrapolated_speed"
                                                  : "extrapolated_" + followed.name,
         followed.tolerance / 2, Role::accuracy,
         "Extrapolation removes the leading error, so it gets half of one grid's tolerance."}};
}

Conclusion refinement_of(const CaseDefinition& definition) {
    return definition.refinement ? definition.refinement->conclude : conclude_refinement;
}

Check& check_order(const Criterion& criterion, Estimate order, double formal_order,
                   Findings& findings) {
    Check& check = findings.check(criterion, order, formal_order);
    if (check.relative_error > 0) {
        check.uncertainty = std::max(check.uncertainty - check.relative_error, 0.0);
        check.relative_error = 0;
    }
    return check;
}

} // namespace phasecheck
