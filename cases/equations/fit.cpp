#include "equations/fit.hpp"

#include "measure/columns.hpp"
#include "measure/quadrature.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace phasecheck {
namespace {

/// Beyond this sensitivity, the error of any grid that one would run swamps a weight.
constexpr double hopeless_sensitivity = 300;

/// Some thousands of nodes fix a few dozen weights as well as all do. The stride shares no factor
/// with the counts, so the sample visits every plane.
std::vector<std::size_t> sample_of(const PeriodicBox& box) {
    constexpr std::size_t most = 4096;
    std::size_t stride = (box.size() + most - 1) / most;
    while (std::gcd(stride, box.size()) != 1) {
        ++stride;
    }
    std::vector<std::size_t> nodes;
    for (std::size_t node = 0; node < box.size(); node += stride) {
        nodes.push_back(node);
    }
    return nodes;
}

/// The axis whose four end planes hold most of a sum of squares, though they are few of its planes.
std::optional<std::size_t> crowded_edge(const std::array<std::vector<double>, 3>& by_plane) {
    std::optional<std::size_t> edge;
    double largest = 0.5;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::vector<double>& sums = by_plane.at(axis);
        if (sums.size() >= 20) {
            const double ends = sums[0] + sums[1] + sums[sums.size() - 2] + sums.back();
            if (const double part = ends / std::accumulate(sums.begin(), sums.end(), 0.0);
                part > largest) {
                largest = part;
                edge = axis;
            }
        }
    }
    return edge;
}

/// The family that cuts the residual to a quarter, and to half of what any other family leaves.
std::optional<Suspect> best_suspect(const NormalEquations& normal, const EquationRates& layout,
                                    double residual) {
    std::vector<std::pair<double, Suspect>> tried;
    for (const SuspectText& family : suspect_texts) {
        std::vector<std::size_t> columns(layout.terms.size());
        std::iota(columns.begin(), columns.end(), 0);
        for (std::size_t i = 0; i < layout.suspects.size(); ++i) {
            if (layout.suspects[i] == family.suspect) {
                columns.push_back(layout.terms.size() + i);
            }
        }
        tried.emplace_back(
            normal.fit(layout.terms.size() + layout.suspects.size(), columns).residual,
            family.suspect);
    }
    std::ranges::sort(tried);
    return 4 * tried[0].first < residual && 2 * tried[0].first < tried[1].first
               ? std::optional(tried[0].second)
               : std::nullopt;
}

} // namespace

void EquationFit::start(const PeriodicFlow& flow) {
    for (const EquationRates& each : recent_.front().equations) {
        Sums& sums =
            sums_.emplace_back(Sums{NormalEquations(each.terms.size() + each.suspects.size() + 1)});
        for (const std::size_t axis : flow.axes) {
            sums.by_plane.at(axis).resize(box_.counts.at(axis));
        }
    }
}

void EquationFit::add(const PeriodicFlow& flow) {
    if (snapshots_ == 0) {
        box_ = flow.box;
        nodes_ = sample_of(box_);
        for (const std::size_t node : nodes_) {
            places_.push_back({box_.place(node, 0), box_.place(node, 1), box_.place(node, 2)});
        }
    }
    const Rates& rates = recent_.emplace_back(rates_of(flow, fluid_, nodes_));
    if (snapshots_++ == 0) {
        start(flow);
    }
    coarseness_ += rates.coarseness * rates.coarseness;
    if (recent_.size() == fewest_snapshots) {
        add_interval();
        recent_.pop_front();
    }
}

/// The interval runs from the second of five snapshots to the fourth.
void EquationFit::add_interval() {
    Rule times = {};
    std::ranges::transform(recent_, times.begin(), &Rates::time);
    Rule rule = {};
    std::ranges::copy(quadrature_weights(times, times[1], times[3]), rule.begin());
    // What the last snapshot adds to the rule bounds the rule's error.
    Rule error_rule = rule;
    const std::vector<double> shorter =
        quadrature_weights(std::span(times).first(4), times[1], times[3]);
    for (std::size_t k = 0; k < shorter.size(); ++k) {
        error_rule.at(k) -= shorter[k];
    }

    const double span = times[3] - times[1];
    straining_ += std::pow(span * recent_[2].straining, 2) * static_cast<double>(nodes_.size());
    for (std::size_t equation = 0; equation < sums_.size(); ++equation) {
        add_rows(equation, rule, error_rule, recent_[3].time_error / span);
    }
}

void EquationFit::add_rows(std::size_t equation, const Rule& rule, const Rule& error_rule,
                           double time_error) {
    const std::size_t size = nodes_.size();
    const EquationRates& middle = recent_[2].equations[equation];
    const std::size_t values = middle.columns.size();
    const auto integrate = [&](const Rule& weights, std::span<double> into) {
        std::array<const double*, fewest_snapshots> columns = {};
        std::ranges::transform(recent_, columns.begin(), [&](const Rates& rates) {
            return rates.equations[equation].columns.data();
        });
        combine_columns(columns, weights, into);
    };
    // What the declared weights make of the first columns, which are the terms.
    const std::vector<double> declared = column(middle.terms, 0, [&](const Term& term) {
        return declared_weight(term, fluid_.viscosity().stress);
    });
    const auto add_terms = [&](std::span<double> into) {
        std::vector<const double*> terms;
        for (std::size_t i = 0; i < declared.size(); ++i) {
            terms.push_back(&rows_[i * size]);
        }
        combine_columns(terms, declared, into);
    };
    rows_.resize(std::max(rows_.size(), values + size));
    const std::span<double> rows = std::span(rows_).first(values + size);
    const std::span<double> left = rows.last(size);
    Sums& sums = sums_[equation];
    integrate(error_rule, rows.first(declared.size() * size));
    add_terms(left);
    sums.quadrature += std::inner_product(left.begin(), left.end(), left.begin(), 0.0);

    integrate(rule, rows.first(values));
    add_terms(left);
    const std::vector<double>& early = recent_[1].equations[equation].field;
    const std::vector<double>& late = recent_[3].equations[equation].field;
    double changes = 0;
    for (std::size_t n = 0; n < size; ++n) {
        const double change = late[n] - early[n];
        changes += change * change;
        left[n] = change - left[n];
        for (std::size_t axis = 0; axis < 3; ++axis) {
            if (!sums.by_plane[axis].empty()) {
                sums.by_plane[axis][places_[n][axis]] += left[n] * left[n];
            }
        }
    }
    sums.normal.add_rows(rows);
    sums.change += changes;
    const double rate_gain = std::inner_product(rule.begin(), rule.end(), rule.begin(), 0.0);
    sums.noise += static_cast<double>(size) * (2 * std::pow(middle.field_noise, 2) +
                                               rate_gain * std::pow(middle.rate_noise, 2)) +
                  changes * time_error * time_error;
}

double EquationFit::term_size(std::size_t equation) const {
    const std::vector<Term>& terms = recent_.back().equations[equation].terms;
    double squares = 0;
    for (std::size_t i = 0; i < terms.size(); ++i) {
        squares += std::pow(declared_weight(terms[i], fluid_.viscosity().stress), 2) *
                   sums_[equation].normal.product(i, i);
    }
    return std::sqrt(squares);
}

void EquationFit::measure(std::size_t equation, double least_size, MeasuredEquations& into) const {
    const Sums& sums = sums_[equation];
    const EquationRates& layout = recent_.back().equations[equation];
    const std::size_t target = layout.terms.size() + layout.suspects.size();
    const double change = std::sqrt(sums.change);
    const double size = std::max({change, term_size(equation), least_size, 1e-150});
    const auto count = static_cast<double>(snapshots_);
    const double quadrature = std::sqrt(sums.quadrature) / size;
    const double noise = std::sqrt(sums.noise) / size;

    std::vector<std::size_t> columns(layout.terms.size());
    std::iota(columns.begin(), columns.end(), 0);
    const LinearFit fit = sums.normal.fit(target, columns);
    columns.clear();
    for (std::size_t i = 0; i < layout.terms.size(); ++i) {
        Weight weight = {layout.terms[i],
                         declared_weight(layout.terms[i], fluid_.viscosity().stress)};
        weight.sensitivity = std::min(fit.leverages[i] * size / weight.scale(), 1e9);
        // The rule's error may lie in the worst direction. Noise spreads over a hundred or more
        // directions, so it has a tenth of that effect; but noise in a term also shrinks its
        // weight, by the square of its share of the term.
        const double noisy = weight.sensitivity * noise;
        weight.measured = {weight.declared + fit.weights[i],
                           weight.scale() *
                               (weight.sensitivity * quadrature + noisy / 10 + noisy * noisy)};
        // In a steady state the terms cancel, and any multiple of them fits as well.
        if (weight.sensitivity > hopeless_sensitivity || change < 0.05 * size) {
            weight.measured = {not_measured, not_measured};
            weight.standing = Standing::not_tested;
        } else {
            columns.push_back(i);
        }
        into.weights.push_back(weight);
    }
    // A term that is not tested keeps its declared weight, so that it cannot hide an error.
    const double residual = sums.normal.fit(target, columns).residual;
    into.remainders.push_back({.equation = layout.equation,
                               .share = residual / size,
                               .floor = std::hypot(quadrature, noise),
                               .coarseness = std::sqrt(coarseness_ / count),
                               .edge = crowded_edge(sums.by_plane),
                               .suspect = best_suspect(sums.normal, layout, residual)});
}

MeasuredEquations EquationFit::measured() const {
    // An equation in which next to nothing happens is measured against those in which more does.
    constexpr double least = 0.01;
    double momentum = 0;
    for (std::size_t e = 1; e < sums_.size(); ++e) {
        momentum = std::max(momentum, term_size(e));
    }
    MeasuredEquations equations;
    for (std::size_t e = 0; e < sums_.size(); ++e) {
        measure(e, least * (e == 0 ? std::sqrt(straining_) : momentum), equations);
    }
    return equations;
}

} // namespace phasecheck
