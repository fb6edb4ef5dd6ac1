#include "measure/cuts.hpp"

#include "measure/planes.hpp"
#include "measure/row_loops.hpp"

namespace phasecheck {

std::array<std::vector<Cut>, 3> find_cuts(const Snapshot& snapshot, std::size_t field,
                                          double level) {
    using Cuts = std::array<std::vector<Cut>, 3>;
    const SweptSnapshot swept(snapshot);
    const AxisOrder& order = swept.order();
    const std::shared_ptr<const Planes> planes = planes_of(snapshot, field);
    const auto may_hold_cuts = [&](std::size_t axis, std::size_t place) {
        const std::vector<Summary>& across = planes->across[order[axis]];
        Summary two = across[place];
        two.add(across[std::min(place + 1, across.size() - 1)]);
        return two.lowest < level && two.highest >= level;
    };
    const Sweep sweep(swept.grid());
    const std::size_t length = sweep.count(0);
    std::vector<Cuts> parts(sweep.parts());
    sweep.run([&]() -> Sweep::Visitor {
        return [&, rows = std::make_shared<FieldRows<double>>(swept, field, sweep, 2),
                found = std::vector<std::size_t>(length)](std::size_t part,
                                                          const RowRange& range) mutable {
            for_each_row(range, [&](std::size_t j, std::size_t k) {
                if (!may_hold_cuts(1, j) || !may_hold_cuts(2, k)) {
                    return;
                }
                const double* const row = (*rows)(j, k);
                const auto compare = [&](std::size_t axis, const double* next, std::size_t nodes) {
                    const std::size_t count = find_straddles(row, next, nodes, level, found.data());
                    for (const std::size_t i : std::span(found).first(count)) {
                        Cut& cut = parts[part][order[axis]].emplace_back();
                        cut.first[order[0]] = i;
                        cut.first[order[1]] = j;
                        cut.first[order[2]] = k;
                        cut.values = {row[i], next[i]};
                    }
                };
                compare(0, row + 1, length - 1);
                if (j + 1 < sweep.count(1)) {
                    compare(1, (*rows)(j + 1, k), length);
                }
                if (k + 1 < sweep.count(2)) {
                    compare(2, (*rows)(j, k + 1), length);
                }
            });
        };
    });
    swept.require_intact();
    Cuts all;
    for (const Cuts& part : parts) {
        for (std::size_t axis = 0; axis < 3; ++axis) {
            all[axis].insert(all[axis].end(), part[axis].begin(), part[axis].end());
        }
    }
    return all;
}

} // namespace phasecheck
