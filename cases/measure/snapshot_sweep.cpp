#include "measure/snapshot_sweep.hpp"

#include "measure/line.hpp"

#include <algorithm>

namespace phasecheck {
namespace {

template <class Real> class SnapshotSweep {
public:
    /// `before` is null if there is no comparison.
    SnapshotSweep(const SweptSnapshot& swept, const SweptSnapshot* before,
                  const SweepQuestions& questions)
        : swept_(swept), questions_(questions), sweep_(swept.grid()),
          planes_(count_fields(swept.snapshot())), parts_(sweep_.parts()),
          widths_(cell_widths(swept.grid())), no_velocity_(sweep_.count(0)) {
        for (std::size_t field = 0; field < planes_.size(); ++field) {
            if (!fills_grid(swept.snapshot(), field)) {
                continue;
            }
            if (questions.wants_planes) {
                planes_[field].emplace(sweep_);
            }
            if (before == nullptr || field != questions.density.number) {
                fields_.push_back(field);
            }
        }
        if (before != nullptr) {
            change_.emplace(*before, swept, questions.comparison, questions.density, sweep_);
        }
    }

    SweepAnswers run() {
        sweep_.run([this]() -> Sweep::Visitor {
            return [walker = std::make_shared<Walker>(*this)](
                       std::size_t part, const RowRange& rows) { walker->add(part, rows); };
        });
        swept_.require_intact();
        SweepAnswers answers;
        for (const std::optional<PlaneSums<Real>>& sums : planes_) {
            answers.planes.push_back(
                sums ? std::make_shared<const Planes>(sums->result(swept_.order())) : nullptr);
        }
        Part all;
        for (const Part& part : parts_) {
            all.motion.add(part.motion);
            for (std::size_t n = 0; n < 3; ++n) {
                all.checkerboards[n].add(part.checkerboards[n]);
                answers.above[n] += part.above[n];
            }
        }
        for (std::size_t axis = 0; axis < 3; ++axis) {
            if (questions_.checkerboards[swept_.order()[axis]]) {
                answers.checkerboards[swept_.order()[axis]] = all.checkerboards[axis];
            }
        }
        if (questions_.frame) {
            answers.motion = all.motion;
        }
        if (change_) {
            answers.change = change_->result();
        }
        return answers;
    }

private:
    struct Part {
        std::array<std::size_t, 3> above = {};
        std::array<Checkerboard, 3> checkerboards = {}; ///< along the sweep's axes
        Motion motion = {};
    };

    /// One thread's work.
    class Walker {
    public:
        explicit Walker(SnapshotSweep& all) : all_(all), reader_(all.swept_, all.fields_) {
            for (std::size_t axis = 0; axis < 3; ++axis) {
                if (all.questions_.checkerboards[all.swept_.order()[axis]]) {
                    searches_[axis].emplace(all.swept_, axis);
                }
            }
            lookahead_.add(reader_.files());
            if (all.change_) {
                change_.emplace(*all.change_);
                density_.emplace(all.swept_, all.questions_.density.number, all.sweep_, 3);
                lookahead_.add(change_->velocity_files());
                lookahead_.add(density_->files());
                lookahead_.add(change_->density_files());
            }
        }

        void add(std::size_t part, const RowRange& rows) {
            const SweepQuestions& questions = all_.questions_;
            const std::size_t main = questions.density.number;
            values_ = reader_.read(rows);
            if (density_) {
                values_[main] = (*density_)(rows.begin[1], rows.begin[2]);
            }
            for (std::size_t field = 0; field < values_.size(); ++field) {
                if (std::optional<PlaneSums<Real>>& sums = all_.planes_[field]) {
                    sums->add(part, rows, values_[field], lookahead_);
                }
            }
            Part& own = all_.parts_[part];
            if (questions.levels) {
                const std::array<std::size_t, 3> above = ScreenLoops<Real>::widest().count_above(
                    {values_[main], rows.rows() * all_.sweep_.count(0)}, *questions.levels);
                std::ranges::transform(own.above, above, own.above.begin(), std::plus());
            }
            for (std::size_t axis = 0; axis < 3; ++axis) {
                if (std::optional<CheckerboardSearch<Real>>& search = searches_[axis]) {
                    search->add(rows, values_);
                    own.checkerboards[axis] = search->found();
                }
            }
            if (questions.frame) {
                add_motion(rows, *questions.frame, own.motion);
            }
            if (change_ && density_) {
                change_->add(part, rows, values_, *density_, lookahead_);
            }
        }

    private:
        void add_motion(const RowRange& rows, std::array<double, 3> frame, Motion& into) const {
            const std::vector<double>& widths = all_.widths_[0];
            std::size_t first = 0;
            const auto row = [&](std::size_t field) {
                return values_[field] == nullptr ? nullptr : values_[field] + first;
            };
            for_each_row(rows, [&](std::size_t j, std::size_t k) {
                std::array<const Real*, 3> velocity = {};
                for (std::size_t axis = 0; axis < 3; ++axis) {
                    velocity[axis] = row(velocity_field(axis));
                    if (velocity[axis] == nullptr) {
                        velocity[axis] = all_.no_velocity_.data();
                        frame[axis] = 0;
                    }
                }
                Motion own = ScreenLoops<Real>::widest().motion(
                    velocity, frame, row(density_field), widths,
                    lookahead_.take(velocity[0], 2 * widths.size() * sizeof(Real)));
                own.energy *= all_.widths_[1][j] * all_.widths_[2][k];
                into.add(own);
                first += widths.size();
            });
        }

        SnapshotSweep& all_;
        BlockReader<Real> reader_;
        std::optional<FieldRows<Real>> density_; ///< if its neighbours are needed
        std::optional<typename ChangeSums<Real>::Walker> change_;
        std::array<std::optional<CheckerboardSearch<Real>>, 3> searches_;
        Lookahead lookahead_;
        std::vector<const Real*> values_;
    };

    const SweptSnapshot& swept_;
    const SweepQuestions& questions_;
    Sweep sweep_;
    std::vector<std::size_t> fields_; ///< those that are read a few rows at a time
    std::vector<std::optional<PlaneSums<Real>>> planes_;
    std::optional<ChangeSums<Real>> change_;
    std::vector<Part> parts_;
    std::array<std::vector<double>, 3> widths_;
    std::vector<Real> no_velocity_; ///< a row of a component that was not written
};

bool has_quick_files(const Snapshot& snapshot) {
    return snapshot.source && snapshot.source->describes(snapshot) && !snapshot.cruder &&
           snapshot.source->is_quick();
}

bool files_hold_floats(const Snapshot& snapshot) {
    return std::ranges::all_of(written_fields(snapshot), [&](std::size_t field) {
        return snapshot.source->holds_floats(field);
    });
}

} // namespace

SweepAnswers sweep_snapshot(const Snapshot& snapshot, const SweepQuestions& questions) {
    const Snapshot* const before = questions.comparison.before;
    const bool both_in_files =
        has_quick_files(snapshot) &&
        (before == nullptr ? snapshot.is_unread : before->is_unread && has_quick_files(*before));
    const AxisOrder order =
        both_in_files && (before == nullptr || before->source->order() == snapshot.source->order())
            ? snapshot.source->order()
            : x_fastest;
    const bool in_floats =
        both_in_files && files_hold_floats(snapshot) &&
        (before == nullptr || (questions.floats_suffice && files_hold_floats(*before)));
    const auto swept_as = [&](const Snapshot& each) {
        return each.is_unread || in_floats || order != x_fastest ? SweptSnapshot(each, order)
                                                                 : SweptSnapshot(each);
    };
    const SweptSnapshot swept = swept_as(snapshot);
    const SweptSnapshot earlier = swept_as(before != nullptr ? *before : snapshot);
    const SweptSnapshot* const compared = before != nullptr ? &earlier : nullptr;
    return in_floats ? SnapshotSweep<float>(swept, compared, questions).run()
                     : SnapshotSweep<double>(swept, compared, questions).run();
}

} // namespace phasecheck
