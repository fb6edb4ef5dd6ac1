#include "equations/verdicts.hpp"

#include "equations/extrapolation.hpp"
#include "judging/refinement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <tuple>
#include <utility>

namespace phasecheck {
namespace {

/// The flow of `run` gives every term a sensitivity below this. A term above it that agrees with
/// its declared weight, but is too uncertain to pass, is not tested and does not hold up the
/// others.
constexpr double weak_sensitivity = 40;

/// A share that need not fall further: time steps and iterations leave as much in a correct code,
/// and it moves no well-excited weight by 1%.
constexpr double negligible_share = 3e-4;

Standing standing_of(double error, double uncertainty, double tolerance) {
    if (std::abs(error) + uncertainty <= tolerance) {
        return Standing::holds;
    }
    return std::abs(error) - uncertainty > tolerance ? Standing::wrong : Standing::undecided;
}

/// The most that a correct scheme's own error is of an equation. A central difference is off by
/// (kΔx)²/6, and the capillary term takes three in a row. A scheme of first order is off by kΔx/2.
double grid_error(const Remainder& remainder, double order) {
    return std::pow(remainder.coarseness, std::min(order, 2.0)) / 2;
}

const Remainder& remainder_of(const MeasuredEquations& equations, const Weight& weight) {
    return *std::ranges::find(equations.remainders, weight.term.equation(), &Remainder::equation);
}

/// Decides each weight, and returns the one that speaks most against a pass; null if none is
/// tested.
const Weight* decide_weights(MeasuredEquations& equations, double tolerance) {
    const Weight* worst = nullptr;
    const auto badness = [](const Weight& weight) {
        return std::tuple(weight.standing == Standing::wrong,
                          weight.standing == Standing::undecided, std::abs(weight.error()));
    };
    for (Weight& weight : equations.weights) {
        if (weight.standing == Standing::not_tested) {
            continue;
        }
        weight.standing =
            standing_of(weight.error(), weight.measured.uncertainty / weight.scale(), tolerance);
        if (weight.standing == Standing::undecided && weight.sensitivity > weak_sensitivity &&
            std::abs(weight.measured.value - weight.declared) <= weight.measured.uncertainty) {
            weight.standing = Standing::not_tested;
        } else if (worst == nullptr || badness(weight) > badness(*worst)) {
            worst = &weight;
        }
    }
    return worst;
}

/// Weights that were fitted beside a remainder are not to be believed, so none is named.
void check_no_weights(MeasuredEquations& equations, Findings& findings) {
    for (Weight& weight : equations.weights) {
        weight.standing =
            weight.standing == Standing::not_tested ? weight.standing : Standing::undecided;
    }
    findings.omit(weights_criterion, "the weights mean nothing beside what is left unexplained");
    if (std::ranges::count(equations.remainders, Standing::wrong, &Remainder::standing) == 0) {
        findings.withhold("what the equations leave unexplained can be neither excused nor blamed");
    }
}

void cover(const MeasuredEquations& equations, Findings& findings) {
    constexpr Feature periodic[] = {Feature::periodic_x, Feature::periodic_y, Feature::periodic_z};
    std::array<bool, 3> crossed = {};
    double untested = 0;
    for (const Weight& weight : equations.weights) {
        untested += weight.standing == Standing::not_tested ? 1 : 0;
        if (weight.standing == Standing::holds) {
            findings.draft().covers.push_back(full_name(weight.term));
            if (!std::exchange(crossed.at(weight.term.axis), true)) {
                findings.cover(periodic[weight.term.axis]);
            }
        }
    }
    findings.value("terms_not_tested", untested);
}

void check_weights(MeasuredEquations& equations, const std::string& advice, Findings& findings) {
    if (!equations.explained()) {
        check_no_weights(equations, findings);
        return;
    }
    const Weight* worst = decide_weights(equations, findings.tolerance(weights_criterion, 1));
    if (worst == nullptr) {
        findings.withhold("the flow excites no term enough to measure it; stir it harder");
        return;
    }
    findings.check(weights_criterion, worst->measured, worst->declared, worst->scale()).note =
        fmt::format("The worst is {} in the {}.", name_of(worst->term),
                    name_of(worst->term.equation()));
    if (worst->standing == Standing::undecided) {
        findings.withhold(advice);
    }
    cover(equations, findings);
}

/// One grid of a study fails only on a weight that no grid's error could explain.
void check_weights_roughly(MeasuredEquations& equations, double order, Findings& findings) {
    if (!equations.explained()) {
        check_no_weights(equations, findings);
        return;
    }
    double largest = 0;
    for (Weight& weight : equations.weights) {
        if (weight.standing != Standing::not_tested) {
            const double excess =
                std::abs(weight.error()) - weight.measured.uncertainty / weight.scale() -
                weight.sensitivity * grid_error(remainder_of(equations, weight), order);
            largest = std::max(largest, excess);
            weight.standing = excess > findings.tolerance(weights_criterion, 1)
                                  ? Standing::wrong
                                  : Standing::undecided;
        }
    }
    findings.check(weights_criterion, {largest, 0}, 0, 1).note =
        "Only what is beyond this grid's own error counts here. The study decides on the rest.";
}

void check_shares(MeasuredEquations& equations, const Situation& situation, Findings& findings) {
    const double tolerance = findings.tolerance(share_criterion, 1);
    const auto excess = [&](const Remainder& each) {
        return std::max(each.share - grid_error(each, situation.order), 0.0);
    };
    for (Remainder& each : equations.remainders) {
        each.standing = standing_of(excess(each), each.floor, tolerance);
    }
    const Remainder& worst =
        *std::ranges::max_element(equations.remainders, {}, [&](const Remainder& each) {
            return std::pair(each.standing == Standing::wrong, excess(each) + each.floor);
        });
    findings.check(share_criterion, {excess(worst), worst.floor}, 0, 1).note = fmt::format(
        "The {} leaves {:.3g}%, and the grid accounts for up to {:.3g}%.", name_of(worst.equation),
        100 * worst.share, 100 * grid_error(worst, situation.order));
    if (worst.floor > tolerance) {
        findings.hint("write snapshots more often, or with more digits");
    }
}

/// Output that `run` did not ask for may be anything; what it is not fit for is no fault of a code.
void require_suitable(const MeasuredEquations& equations, Findings& findings) {
    for (const Remainder& each : equations.remainders) {
        if (each.edge && each.standing != Standing::holds) {
            findings.doubt(fmt::format(
                "the equations fail at the two ends of {0}. This case needs a periodic box; if it "
                "is one, check the neighbours across those ends, and ghost_layers",
                axis_name(*each.edge)));
        } else if (each.coarseness > 0.8) {
            findings.doubt(fmt::format("the fields have {:.2g} nodes to a typical wave, and this "
                                       "case needs smooth, periodic ones with eight or more",
                                       2 * std::numbers::pi / each.coarseness));
        } else if (each.floor > 0.01) {
            findings.doubt("the snapshots are too far apart, or too coarsely rounded, to follow "
                           "the fields");
        }
    }
}

void add_tables(const MeasuredEquations& equations, Findings& findings) {
    for (Table& table : tables_of(equations)) {
        findings.add(std::move(table));
    }
}

void check_orders(MeasuredEquations& equations, const std::vector<GridEquations>& grids,
                  double formal_order, Findings& findings) {
    const double tolerance = findings.tolerance(share_order_criterion, formal_order);
    std::optional<std::pair<std::pair<bool, double>, std::size_t>> worst;
    std::vector<Estimate> orders;
    // An equation that a scheme keeps almost exactly is left with traces of the others' errors.
    double negligible = negligible_share;
    for (std::size_t e = 0; e < equations.remainders.size(); ++e) {
        if (orders.emplace_back(share_order(grids, e)).value > (1 - tolerance) * formal_order) {
            negligible = std::max(negligible, equations.remainders[e].share / 4);
        }
    }
    for (std::size_t e = 0; e < equations.remainders.size(); ++e) {
        Remainder& each = equations.remainders[e];
        const Estimate order = orders[e];
        if (each.share < std::max(negligible, 2 * each.floor)) {
            continue; // it stands as the finest grid left it
        }
        each.order = order.value;
        const double shortfall = 1 - order.value / formal_order;
        const double uncertainty = order.uncertainty / formal_order;
        each.standing = shortfall + uncertainty <= tolerance
                            ? Standing::holds
                            : standing_of(std::max(shortfall, 0.0), uncertainty, tolerance);
        worst = std::max(
            worst, std::optional(std::pair(
                       std::pair(each.standing == Standing::wrong, shortfall + uncertainty), e)));
    }
    if (!worst) {
        findings.omit(share_order_criterion, "too little is left unexplained to show an order");
        return;
    }
    const Remainder& lowest = equations.remainders[worst->second];
    check_order(share_order_criterion, orders[worst->second], formal_order, findings).note =
        fmt::format("In the {}, of which no weights explain {:.3g}% on the finest grid.",
                    name_of(lowest.equation), 100 * lowest.share);
}

Plot convergence_plot(const std::vector<GridEquations>& grids) {
    Plot plot = {.name = "convergence",
                 .title = "What no weights explain, against resolution",
                 .x_label = "ξ in cells",
                 .y_label = "unexplained share, %",
                 .log_x = true,
                 .log_y = true,
                 .featured = true};
    const std::vector<Remainder>& remainders = grids.front().equations.remainders;
    for (std::size_t e = 0; e < remainders.size(); ++e) {
        plot.series.push_back({name_of(remainders[e].equation),
                               column(grids, 0, &GridEquations::resolution),
                               column(grids, 0,
                                      [&](const GridEquations& grid) {
                                          return 100 * grid.equations.remainders[e].share;
                                      }),
                               SeriesStyle::line_and_points});
    }
    return plot;
}

} // namespace

void judge_one_grid(MeasuredEquations equations, const Situation& situation, Findings& findings) {
    check_shares(equations, situation, findings);
    if (!situation.is_ours()) {
        require_suitable(equations, findings);
    }
    if (situation.refining) {
        check_weights_roughly(equations, situation.order, findings);
    } else {
        // One grid cannot tell its own error from a wrong weight. What is left unexplained shows
        // how large that error is, which is enough for a pass; a failure must be beyond any.
        for (Weight& weight : equations.weights) {
            const Remainder& remainder = remainder_of(equations, weight);
            const double reach = weight.sensitivity * weight.scale();
            weight.measured.uncertainty += reach * remainder.share;
            if (standing_of(weight.error(), weight.measured.uncertainty / weight.scale(),
                            findings.tolerance(weights_criterion, 1)) != Standing::holds) {
                weight.measured.uncertainty += reach * grid_error(remainder, situation.order);
            }
        }
        check_weights(equations,
                      "one grid cannot tell its own error from a wrong weight; describe the same "
                      "flow on a second grid too",
                      findings);
    }
    add_tables(equations, findings);
}

void conclude_equations(const NamedValues& parameters, const std::vector<const CaseResult*>& runs,
                        Findings& findings) {
    const std::vector<GridEquations> grids = grids_of(runs);
    if (grids.size() < 2) {
        findings.doubt("the study needs two grids of the same axes whose spacings differ by 15%");
        return;
    }
    const double formal_order = given::formal_order.of(parameters);
    MeasuredEquations equations = extrapolated(grids, formal_order);
    check_orders(equations, grids, formal_order, findings);
    check_weights(equations, "the grids are too coarse to extrapolate from; add a finer one",
                  findings);
    add_tables(equations, findings);
    findings.add(convergence_plot(grids));
}

} // namespace phasecheck
