// A fluid can move a long way between sparse snapshots, so no limit on its speed finds a jump. What
// it cannot do is move steadily, leap once, and move steadily again. Each interval is therefore
// compared with the three before it and the three after it, its witnesses.
//
// A sampled oscillation x obeys x₊ = 2 cos θ x − x₋ at any spacing, so one term is at most three
// times the larger of the two before it. Sound that rings faster than the snapshots is thus safe if
// a jump must lie beyond the witnesses by three times their own spread. The same holds for a
// transient, which only dies down. What is truly sudden is a change in the number of drops, bubbles
// or slabs, and that is told apart by its own signs.

#include "judging/jumps.hpp"

#include "measure/gradient.hpp"
#include "measure/totals.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

namespace phasecheck {
namespace {

using Interval = JumpWatch::Interval;
using Witnesses = std::vector<const Interval*>;

constexpr std::size_t witnesses_each_side = 3;
constexpr std::size_t neighbours_each_side = 20;
constexpr double spreads_allowed = 3;

/// A node that changes by this share of the gap between the phases has seen an interface move.
constexpr double phase_change = 0.1;

/// The witnesses of one interval.
struct Company {
    Witnesses witnesses = {};
    Witnesses neighbourhood = {}; ///< farther out, and clear of the interval itself
    bool is_first = false;
    bool is_late = false; ///< too little follows to show that the motion goes on as before
    bool even = true;     ///< all the intervals have one length
    double span = 0;
};

/// Interval `skipped` is left out: a wrong snapshot makes two jumps, which would excuse each other.
Company company_of(const std::vector<Interval>& intervals, std::size_t i, std::size_t skipped) {
    Company company = {.is_first = i == 0};
    // The start of a run is often violent, and would hide what follows it.
    const std::size_t first =
        i < witnesses_each_side ? 0 : std::max<std::size_t>(1, i - witnesses_each_side);
    for (std::size_t j = first; j < i; ++j) {
        if (j != skipped) {
            company.witnesses.push_back(&intervals[j]);
        }
    }
    std::size_t later = 0;
    for (std::size_t j = i + 1; j < intervals.size() && later < witnesses_each_side; ++j) {
        if (j != skipped) {
            company.witnesses.push_back(&intervals[j]);
            ++later;
        }
    }
    company.is_late = later < 2;
    const auto touches = [](std::size_t a, std::size_t b) { return a <= b + 1 && b <= a + 1; };
    for (std::size_t j = std::max(i / 2 + 1, i - std::min(i, neighbours_each_side));
         j + 1 < intervals.size() && j <= i + neighbours_each_side; ++j) {
        if (!touches(j, i) && !touches(j, skipped)) {
            company.neighbourhood.push_back(&intervals[j]);
        }
    }
    const Interval& own = intervals[i];
    for (const Interval* witness : company.witnesses) {
        company.span += witness->length();
        company.even =
            company.even && std::abs(witness->length() - own.length()) <=
                                1e-3 * own.length() + own.time_error + witness->time_error;
    }
    return company;
}

/// The range of a quantity over the witnesses, were each as long as `length`.
struct Range {
    double lowest = 0;
    double highest = 0;

    double spread() const { return highest - lowest; }
    double beyond(double value) const { return std::max(value - highest, lowest - value); }
};

template <class Quantity>
Range range_of(const Witnesses& witnesses, double length, Quantity quantity) {
    const auto scaled = [&](const Interval* each) {
        return quantity(each->change) * length / each->length();
    };
    const auto extremes = std::ranges::minmax(witnesses, {}, scaled);
    return {scaled(extremes.min), scaled(extremes.max)};
}

/// How much a quantity varies where there is no jump, in intervals of this length. Several waves
/// can cancel by chance among a few witnesses, so the usual roughness of the run around them counts
/// too. For noise, twice its median is 1.6 standard deviations.
template <class Quantity>
double spread_of(const Company& company, double length, Quantity quantity) {
    const auto rate = [&](const Interval* each) { return quantity(each->change) / each->length(); };
    std::vector<double> bends;
    for (const Interval* each : company.neighbourhood) {
        bends.push_back(std::abs(rate(each) - (rate(each - 1) + rate(each + 1)) / 2) * length);
    }
    const auto median = bends.begin() + std::ssize(bends) / 2;
    std::ranges::nth_element(bends, median);
    return std::max(range_of(company.witnesses, length, quantity).spread(),
                    bends.size() < 5 ? 0 : 2 * *median);
}

/// How much of the interval's change its witnesses leave unexplained, in the unit of its size.
double excess_of(const Interval& own, const Company& company) {
    // An oscillation changes as much in a short interval as in a long one.
    double longest = own.length();
    double largest = 0;
    for (const Interval* witness : company.witnesses) {
        longest = std::max(longest, witness->length());
        largest = std::max(largest,
                           witness->change.size * std::max(1.0, own.length() / witness->length()));
    }
    const auto size_of = [](const FieldChange& change) { return change.size; };
    const bool spans_enough = company.span > 2 * own.length();
    const double unsteadiness = spans_enough ? spread_of(company, longest, size_of) : largest;
    // With one side unseen, the motion may as well have stopped or doubled.
    const bool one_sided = company.is_first || company.is_late;
    const double usual_share = company.even ? 0.1 : 0.5;
    const double margin =
        largest * ((one_sided ? 1 : usual_share) + 2 * own.time_error / own.length());

    double excess =
        company.is_first ? 0 : own.change.size - largest - spreads_allowed * unsteadiness - margin;
    const auto compare = [&](auto quantity) {
        Range range = range_of(company.witnesses, own.length(), quantity);
        if (one_sided) {
            // A run may start at many times its final speed.
            const double reach = company.is_first ? 20 : 1;
            range = {std::min(0.0, reach * range.lowest), std::max(0.0, reach * range.highest)};
        }
        const double beyond = range.beyond(quantity(own.change)) - margin;
        if (beyond > spreads_allowed * unsteadiness) {
            const double spread = std::max(unsteadiness, spread_of(company, longest, quantity));
            excess = std::max(excess, beyond - spreads_allowed * spread);
        }
    };
    if (spans_enough) {
        compare([](const FieldChange& change) { return change.mass; });
    }
    // A shift is not in proportion to the time, once it is as long as a drop or a wave.
    for (std::size_t axis = 0; company.even && axis < 3; ++axis) {
        compare([axis](const FieldChange& change) { return change.shift.at(axis); });
    }
    return excess;
}

bool is_jump(const Interval& own, const Company& company) {
    const auto sudden = [](const Interval* each) { return each->may_be_sudden; };
    const auto is_next = [&](const Interval* each) { return each == &own + 1 && sudden(each); };
    if (company.witnesses.size() < 3 || sudden(&own) ||
        std::ranges::any_of(company.witnesses, is_next)) {
        return false;
    }
    const Interval* largest = &own;
    for (const Interval* witness : company.witnesses) {
        largest = witness->change.size > largest->change.size ? witness : largest;
    }
    // Less than 0.2% is within the tolerance of any density. Among intervals of another length,
    // ringing that happens to share their period can show in this one alone.
    const double least = (company.even ? 0.002 : 0.02) * own.contrast;
    return excess_of(own, company) * largest->change.peak > least * largest->change.size;
}

/// The interval soon after `i` that is least like the one before it.
std::size_t likely_partner(const std::vector<Interval>& intervals, std::size_t i) {
    const FieldChange& usual = intervals[i - 1].change;
    const auto distance = [&](const Interval& each) {
        return std::abs(each.change.size - usual.size) + std::abs(each.change.mass - usual.mass) +
               std::abs(each.change.shift[0] - usual.shift[0]);
    };
    const auto later = std::span(intervals).subspan(i + 1);
    const auto near = later.first(std::min(later.size(), witnesses_each_side));
    return i + 1 +
           static_cast<std::size_t>(std::ranges::max_element(near, {}, distance) - near.begin());
}

std::string describe(const Interval& jump) {
    const std::string how =
        jump.change.peak > 0 ? fmt::format("they change by up to {:.3g}%", 100 * jump.change.peak)
                             : "they repeat themselves";
    return fmt::format("the fields jump between t = {:.6g} and t = {:.6g}, where {}, unlike their "
                       "motion around that time: look for files left by another run, or a faulty "
                       "restart",
                       jump.start, jump.end, how);
}

} // namespace

SweepQuestions JumpWatch::questions(const Snapshot& snapshot) const {
    const DensityField density = as_density_.field_in(snapshot);
    const auto is_moderate = [](double scale) { return scale > 1e-9 && scale < 1e9; };
    SweepQuestions questions = {
        .density = density,
        .levels =
            std::array{phases_.middle() - density.shift, phases_.unstable.lowest - density.shift,
                       phases_.unstable.highest - density.shift},
        .floats_suffice = is_moderate(phases_.gap()) &&
                          (is_moderate(phases_.sound_speed) || std::isinf(phases_.sound_speed))};
    if (started_ && last_.get().grid.axes == snapshot.grid.axes &&
        last_density_.number == density.number) {
        questions.comparison = {&last_.get(), last_density_.rounding, phases_.sound_speed};
    }
    return questions;
}

JumpWatch::Outline JumpWatch::outline_of(const Snapshot& snapshot, const Measures& measures) const {
    const DensityField field = as_density_.field_in(snapshot);
    const Summary& density = measures.planes(field.number).all;
    Outline outline = {{field.of(density.lowest), field.of(density.highest)}};
    const auto share_above = [&](std::size_t level) {
        return static_cast<double>(measures.answers().above.at(level)) /
               static_cast<double>(snapshot.grid.size());
    };
    outline.liquid = share_above(0);
    outline.unstable = std::max(share_above(1) - share_above(2), 0.0);
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (has_field(snapshot, velocity_field(axis))) {
            const Summary& velocity = measures.planes(velocity_field(axis)).all;
            outline.fastest = std::max({outline.fastest, -velocity.lowest, velocity.highest});
        }
    }
    outline.fastest /= phases_.sound_speed;
    return outline;
}

FieldChange JumpWatch::change_on_new_grid(const Snapshot& snapshot) const {
    return change_between(as_density_(last_.get()), as_density_(snapshot), phases_.sound_speed);
}

bool JumpWatch::may_be_sudden(const Snapshot& snapshot, const Outline& outline,
                              const FieldChange& change) {
    const Outline& before = last_outline_;
    const double gap = phases_.gap();
    const bool large = change.density_peak > phase_change * gap;
    if (before.unstable > 0.5) {
        // Inside the spinodal waves grow exponentially, until the phases separate.
        const auto recent = std::span(intervals_).last(std::min<std::size_t>(intervals_.size(), 3));
        const auto slow = [](const Interval& a, const Interval& b) {
            return b.change.size < 2 * a.change.size;
        };
        return large ||
               (recent.size() > 1 && std::ranges::adjacent_find(recent, slow) == recent.end());
    }
    if (!large) {
        return false;
    }
    // The last of a phase goes faster and faster, and loses its bulk density as it does.
    const bool liquid_goes = outline.liquid <= 0.9 * before.liquid &&
                             outline.densities.highest < before.densities.highest - 0.01 * gap;
    const bool vapour_goes = 1 - outline.liquid <= 0.9 * (1 - before.liquid) &&
                             outline.densities.lowest > before.densities.lowest + 0.01 * gap;
    if (liquid_goes || vapour_goes) {
        return true;
    }
    // Regions that merge or collapse keep the mass. They are driven by the loss of interface, and
    // can move mass only as far as the domain is long.
    if (std::abs(change.mass) > 0.2 * change.size) {
        return false;
    }
    double extent = 0;
    for (const std::vector<double>& axis : snapshot.grid.axes) {
        extent = std::max(extent, axis.back() - axis.front());
    }
    const double earlier = variation_ && variation_->second == intervals_.size()
                               ? variation_->first
                               : total_variation(last_.get(), last_density_.number);
    const double later = total_variation(snapshot, as_density_.field_in(snapshot).number);
    variation_ = {later, intervals_.size() + 1};
    return (earlier - later) * extent > change.size / 2;
}

/// True if interfaces moved though the bulk phases and the interfaces' energy stayed as they were,
/// which leaves nothing to drive a transient.
bool JumpWatch::only_moved(const Snapshot& snapshot, const Outline& outline,
                           const FieldChange& change) const {
    const FieldRange& before = last_outline_.densities;
    const double bulk = std::abs(outline.densities.lowest - before.lowest) +
                        std::abs(outline.densities.highest - before.highest);
    const double volume = volume_of(snapshot.grid);
    const double net =
        std::max(std::abs(change.mass),
                 std::abs(change.shift[0]) + std::abs(change.shift[1]) + std::abs(change.shift[2]));
    return change.density_peak > phase_change * phases_.gap() && net > 0.5 * change.size &&
           bulk * volume < 0.1 * net &&
           std::abs(gradient_energy(snapshot, as_density_.field_in(snapshot).number) /
                        gradient_energy(last_.get(), last_density_.number) -
                    1) < 0.02;
}

void JumpWatch::observe(const Snapshot& snapshot, const Measures& measures) {
    const Outline outline = outline_of(snapshot, measures);
    if (std::exchange(started_, true)) {
        const Snapshot& last = last_.get();
        const std::optional<FieldChange>& known = measures.answers().change;
        const FieldChange change = known ? *known : change_on_new_grid(snapshot);
        const auto contrast = [](const Outline& each) {
            return std::max(1 - each.densities.lowest / each.densities.highest, each.fastest);
        };
        // Fields that are uniform to 1e-4 have no features, and their noise may do as it likes.
        const Interval interval = {last.time,
                                   snapshot.time,
                                   last.time_rounding.of(last.time) +
                                       snapshot.time_rounding.of(snapshot.time),
                                   change,
                                   std::max({contrast(last_outline_), contrast(outline), 1e-4}),
                                   may_be_sudden(snapshot, outline, change)};
        if (intervals_.empty()) {
            started_settled_ = only_moved(snapshot, outline, change);
        }
        intervals_.push_back(interval);
    }
    last_density_ = as_density_.field_in(snapshot);
    std::vector<std::size_t> compared = {last_density_.number};
    for (std::size_t axis = 0; axis < 3 && std::isfinite(phases_.sound_speed); ++axis) {
        compared.push_back(velocity_field(axis));
    }
    last_.keep(snapshot, compared, KeptSnapshot::Use::certain);
    last_outline_ = outline;
}

std::string JumpWatch::first_jump() const {
    // A start off equilibrium may do anything before the second snapshot.
    for (std::size_t i = started_settled_ ? 0 : 1; i < intervals_.size(); ++i) {
        const Interval& own = intervals_[i];
        bool found = is_jump(own, company_of(intervals_, i, i));
        if (!found && i > 0) {
            const std::size_t partner = likely_partner(intervals_, i);
            found = partner < intervals_.size() &&
                    is_jump(own, company_of(intervals_, i, partner)) &&
                    is_jump(intervals_[partner], company_of(intervals_, partner, i));
        }
        if (found) {
            return describe(own);
        }
    }
    return "";
}

} // namespace phasecheck
