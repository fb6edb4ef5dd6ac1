#include "equations/extrapolation.hpp"

#include "judging/findings.hpp"
#include "measure/richardson.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

struct Level {
    double spacing = 0;
    Estimate weight = {};
};

/// Richardson's limit of two grids, whose errors go as this power of the spacing.
double limit_of(double fine, double coarse, double gain) {
    return fine + (fine - coarse) / (gain - 1);
}

double limit_of(const Level& fine, const Level& coarse, double order) {
    return limit_of(fine.weight.value, coarse.weight.value,
                    std::pow(coarse.spacing / fine.spacing, order));
}

/// With errors a·hᵖ + b·hᵖ⁺², this is what two grids leave of the second term, over b.
double second_term_left(const Level& fine, const Level& coarse, double order) {
    return limit_of(std::pow(fine.spacing, order + 2), std::pow(coarse.spacing, order + 2),
                    std::pow(coarse.spacing / fine.spacing, order));
}

/// Three grids remove the second term too. Had that term been of the odd order between, a little
/// under 0.6 of what was removed would remain, and that is the uncertainty.
Estimate from_three_grids(const std::vector<Level>& levels, double order) {
    const double fine = limit_of(levels[0], levels[1], order);
    const double value = limit_of(fine, limit_of(levels[1], levels[2], order),
                                  second_term_left(levels[1], levels[2], order) /
                                      second_term_left(levels[0], levels[1], order));
    double uncertainty = 0.6 * std::abs(value - fine);
    // A weight that converges more slowly than declared has farther to go.
    const Richardson observed =
        richardson({levels[0].spacing, levels[1].spacing, levels[2].spacing},
                   {levels[0].weight.value, levels[1].weight.value, levels[2].weight.value});
    if (observed.monotone && observed.order < 0.65 * order) {
        uncertainty += std::abs(value - limit_of(levels[0], levels[1], std::min(order, 1.0)));
    }
    return {value, uncertainty};
}

/// Two grids cannot show the second term. It is about (kΔx)² of the first on the coarser one; and
/// where the first happens to be small, the share that is left shows how large it could have been.
Estimate from_two_grids(const std::vector<Level>& levels, double order, double coarseness,
                        double possible_error) {
    const double value = limit_of(levels[0], levels[1], order);
    return {value, std::pow(coarseness, std::min(order, 2.0)) *
                       (std::abs(value - levels[0].weight.value) + possible_error) / 2};
}

bool have_same_terms(const MeasuredEquations& a, const MeasuredEquations& b) {
    return std::ranges::equal(a.weights, b.weights, {}, &Weight::term, &Weight::term) &&
           std::ranges::equal(a.remainders, b.remainders, {}, &Remainder::equation,
                              &Remainder::equation);
}

} // namespace

std::vector<GridEquations> grids_of(const std::vector<const CaseResult*>& runs) {
    std::vector<GridEquations> all;
    for (const CaseResult* run : runs) {
        if (std::optional<MeasuredEquations> equations = equations_in(*run)) {
            all.push_back({given::resolution.of(*run), std::move(*equations)});
        }
    }
    std::ranges::sort(all, std::greater(), &GridEquations::resolution);
    std::vector<GridEquations> grids;
    for (GridEquations& each : all) {
        if (grids.empty() ||
            (grids.size() < 3 && grids.back().resolution > 1.15 * each.resolution &&
             have_same_terms(grids.front().equations, each.equations))) {
            grids.push_back(std::move(each));
        }
    }
    return grids;
}

MeasuredEquations extrapolated(const std::vector<GridEquations>& grids, double formal_order) {
    MeasuredEquations limit = grids.front().equations;
    for (std::size_t i = 0; i < limit.weights.size(); ++i) {
        Weight& weight = limit.weights[i];
        std::vector<Level> levels;
        for (const GridEquations& grid : grids) {
            const Weight& here = grid.equations.weights[i];
            levels.push_back({grids.front().resolution / grid.resolution, here.measured});
            weight.standing =
                here.standing == Standing::not_tested ? here.standing : weight.standing;
        }
        const double share =
            std::ranges::find(limit.remainders, weight.term.equation(), &Remainder::equation)
                ->share;
        weight.measured =
            levels.size() == 3
                ? from_three_grids(levels, formal_order)
                : from_two_grids(levels, formal_order, grids[1].equations.remainders[0].coarseness,
                                 weight.sensitivity * weight.scale() * share);
        // What noise and sparse snapshots do to each grid, the extrapolation about doubles.
        weight.measured.uncertainty +=
            2 * std::max(levels[0].weight.uncertainty, levels[1].weight.uncertainty);
    }
    return limit;
}

Estimate share_order(const std::vector<GridEquations>& grids, std::size_t equation) {
    const Remainder& fine = grids[0].equations.remainders[equation];
    const Remainder& coarse = grids[1].equations.remainders[equation];
    const auto order = [&](double fine_share, double coarse_share) {
        return std::log(std::max(coarse_share, 1e-12) / std::max(fine_share, 1e-12)) /
               std::log(grids[0].resolution / grids[1].resolution);
    };
    // Noise adds to a share in squares, so the solver's own share lies between these.
    const auto without_floor = [](const Remainder& each) {
        return std::sqrt(std::max(each.share * each.share - each.floor * each.floor,
                                  each.share * each.share / 4));
    };
    const double lowest = order(fine.share, without_floor(coarse));
    const double highest = order(without_floor(fine), coarse.share);
    return {(lowest + highest) / 2, (highest - lowest) / 2};
}

} // namespace phasecheck
