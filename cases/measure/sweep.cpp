#include "measure/sweep.hpp"

#include "phasecheck/base/work.hpp"

#include <algorithm>

namespace phasecheck {
namespace {

constexpr std::size_t nodes_in_a_visit = 3072;                  // the first level of the cache
constexpr std::size_t nodes_in_a_batch = std::size_t{1} << 15U; // the second
constexpr std::size_t nodes_for_a_thread = std::size_t{1} << 17U;
constexpr std::size_t most_parts = 24;

} // namespace

Sweep::Sweep(const Grid& grid)
    : counts_{grid.count(0), grid.count(1), grid.count(2)}, outer_(counts_[2] > 1 ? 2 : 1),
      layers_(std::max<std::size_t>(nodes_in_a_batch * counts_[outer_] / grid.size(), 1)),
      batches_((counts_[outer_] + layers_ - 1) / layers_),
      parts_(std::clamp<std::size_t>(grid.size() / nodes_for_a_thread, 1,
                                     std::min(batches_, most_parts))) {}

RowRange Sweep::batch(std::size_t index) const {
    RowRange rows = {{}, counts_};
    rows.begin[outer_] = index * layers_;
    rows.end[outer_] = std::min((index + 1) * layers_, counts_[outer_]);
    return rows;
}

void Sweep::run(const Gauge& gauge) const {
    const std::size_t at_once = std::max<std::size_t>(nodes_in_a_visit / counts_[0], 2);
    const auto walk = [&](const Visitor& visit, std::size_t part, const RowRange& all) {
        const std::size_t planes = std::max<std::size_t>(at_once / all.count(1), 1);
        for (std::size_t k = all.begin[2]; k < all.end[2]; k += planes) {
            for (std::size_t j = all.begin[1]; j < all.end[1]; j += at_once) {
                visit(part,
                      {{0, j, k},
                       {0, std::min(j + at_once, all.end[1]), std::min(k + planes, all.end[2])}});
            }
        }
    };
    for_each_share(parts_, 1, [&](std::size_t first, std::size_t end) {
        const Visitor visit = gauge();
        for (std::size_t part = first; part < end; ++part) {
            for (std::size_t i = batches_ * part / parts_; i < batches_ * (part + 1) / parts_;
                 ++i) {
                walk(visit, part, batch(i));
            }
        }
    });
}

} // namespace phasecheck
