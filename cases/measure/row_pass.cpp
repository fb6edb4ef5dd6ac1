#include "measure/row_pass.hpp"

#include "measure/axes.hpp"
#include "measure/planes.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck {

void pass_rows(const SweptSnapshot& swept, const std::vector<std::size_t>& fields,
               const std::function<void(std::size_t, const PassedRow&)>& visit,
               const WantedRows& wanted) {
    const Sweep sweep(swept.grid());
    const auto pass_run = [&](BlockReader<double>& reader, std::size_t part, const RowRange& run) {
        const std::vector<const double*>& first = reader.read(run);
        std::size_t offset = 0;
        for_each_row(run, [&](std::size_t j, std::size_t k) {
            PassedRow row = {j, k};
            for (std::size_t i = 0; i < fields.size(); ++i) {
                row.values.at(i) = first[fields[i]] + offset;
            }
            visit(part, row);
            offset += sweep.count(0);
        });
    };
    sweep.run([&]() -> Sweep::Visitor {
        return [&, reader = std::make_shared<BlockReader<double>>(swept, fields)](
                   std::size_t part, const RowRange& rows) {
            for (std::size_t k = rows.begin[2]; k < rows.end[2]; ++k) {
                for (std::size_t j = rows.begin[1]; j < rows.end[1]; ++j) {
                    const std::size_t first = j;
                    while (j < rows.end[1] && (!wanted || wanted(j, k))) {
                        ++j;
                    }
                    if (j > first) {
                        pass_run(*reader, part, {{0, first, k}, {0, j, k + 1}});
                    }
                }
            }
        };
    });
    swept.require_intact();
}

bool varies_along(const Snapshot& snapshot, std::size_t field, std::size_t axis, double least) {
    // The planes' extremes mostly tell.
    const std::shared_ptr<const Planes> planes = planes_of(snapshot, field);
    const Summary& start = planes->across.at(axis).front();
    if (std::ranges::any_of(planes->across[axis], [&](const Summary& plane) {
            return std::abs(plane.lowest - start.lowest) > least ||
                   std::abs(plane.highest - start.highest) > least;
        })) {
        return true;
    }
    const auto is_even = [&](const Summary& plane) {
        return plane.highest - plane.lowest <= least;
    };
    if (planes->across[axis].size() == 1 ||
        std::ranges::all_of(planes->across[(axis + 1) % 3], is_even) ||
        std::ranges::all_of(planes->across[(axis + 2) % 3], is_even)) {
        return false;
    }
    const SweptSnapshot swept(snapshot);
    const auto along = std::ranges::find(swept.order(), axis) - swept.order().begin();
    const Sweep sweep(swept.grid());
    FieldRows<double> rows(swept, field, sweep, 2);
    bool varies = false;
    for (std::size_t batch = 0; batch < sweep.batches() && !varies; ++batch) {
        for_each_row(sweep.batch(batch), [&](std::size_t j, std::size_t k) {
            const double* const first = rows(along == 1 ? 0 : j, along == 2 ? 0 : k);
            const double* const row = rows(j, k);
            for (std::size_t i = 0; i < sweep.count(0) && !varies; ++i) {
                varies = std::abs(row[i] - first[along == 0 ? 0 : i]) > least;
            }
        });
    }
    swept.require_intact();
    return varies;
}

std::vector<double> values_at(const Snapshot& snapshot, std::size_t field,
                              const std::vector<std::size_t>& nodes) {
    std::vector<double> values(nodes.size());
    if (!snapshot.is_unread) {
        const std::vector<double>& all = numbered_field(snapshot, field);
        std::ranges::transform(nodes, values.begin(), [&](std::size_t node) { return all[node]; });
        return values;
    }
    const auto reader = snapshot.source->reader(x_fastest, true);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        reader->read_line(field, places_of(snapshot.grid, nodes[i]), 0, {&values[i], 1});
    }
    snapshot.source->require_intact();
    return values;
}

std::vector<double> values_on_plane(const Snapshot& snapshot, std::size_t field, std::size_t axis,
                                    std::size_t place) {
    const Grid& grid = snapshot.grid;
    const std::size_t along = axis == 0 ? 1 : 0;
    const std::size_t across = 3 - axis - along;
    const std::size_t length = grid.count(along);
    const auto reader = snapshot.is_unread ? snapshot.source->reader(x_fastest, true) : nullptr;
    std::vector<double> values(length * grid.count(across));
    std::array<std::size_t, 3> first = {};
    first.at(axis) = place;
    for (; first.at(across) < grid.count(across); ++first[across]) {
        const std::span line(&values[first[across] * length], length);
        if (reader) {
            reader->read_line(field, first, along, line);
            continue;
        }
        const double* const start =
            &numbered_field(snapshot, field)[grid.index(first[0], first[1], first[2])];
        for (std::size_t i = 0, stride = stride_of(grid, along); i < length; ++i) {
            line[i] = start[i * stride];
        }
    }
    if (reader) {
        snapshot.source->require_intact();
    }
    return values;
}

} // namespace phasecheck
