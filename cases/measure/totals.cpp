#include "measure/totals.hpp"

#include "measure/line.hpp"
#include "measure/measures.hpp"
#include "measure/row_loops.hpp"
#include "measure/row_pass.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace phasecheck {
namespace {

/// The widths of cells with these centres. Two neighbours' widths add up to twice their distance,
/// which leaves a zigzag open: the widths with the least of one are taken.
std::vector<double> widths_around(const std::vector<double>& x) {
    std::vector<double> widths = cell_widths(x);
    const auto sign = [](std::size_t i) { return i % 2 == 0 ? 1.0 : -1.0; };
    std::vector<double> zigzag = {widths[0]};
    for (std::size_t i = 1; i < x.size(); ++i) {
        widths[i] = 2 * (x[i] - x[i - 1]) - widths[i - 1];
        zigzag.push_back(sign(i) * widths[i]);
    }
    for (int pass = 0; pass < 12 && zigzag.size() > 1; ++pass) {
        for (std::size_t i = 0; i + 1 < zigzag.size(); ++i) {
            zigzag[i] = (zigzag[i] + zigzag[i + 1]) / 2;
        }
        zigzag.pop_back();
    }
    std::ranges::sort(zigzag);
    for (std::size_t i = 0; i < x.size(); ++i) {
        widths[i] -= sign(i) * zigzag[zigzag.size() / 2];
    }
    return std::ranges::min(widths) > 0 ? widths : cell_widths(x);
}

/// The integral of the values that `make(row, into)` gives each row.
template <class Make>
double integral_over_rows(const Snapshot& snapshot, const std::vector<std::size_t>& fields,
                          const NodeWidths& given, const Make& make) {
    struct Part {
        std::vector<double> row;
        double total = 0;
    };
    const SweptSnapshot swept(snapshot);
    const NodeWidths widths = swept.turned(given);
    const auto add = [&](Part& part, const PassedRow& row) {
        make(row, part.row);
        part.total +=
            weighted_sum(part.row.data(), widths[0]) * widths[1][row.j] * widths[2][row.k];
    };
    double total = 0;
    for (const Part& part : gather_rows(swept, fields, Part{widths[0]}, add)) {
        total += part.total;
    }
    return total;
}

} // namespace

NodeWidths integration_widths(const Grid& grid, EndRule ends) {
    NodeWidths widths;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::vector<double>& x = grid.axes.at(axis);
        std::vector<double>& each = widths.at(axis) =
            ends == EndRule::cells ? widths_around(x) : cell_widths(x);
        if (each.size() > 2 && (ends == EndRule::half || ends == EndRule::excluded)) {
            each.front() *= ends == EndRule::half ? 0.5 : 0;
            each.back() *= ends == EndRule::half ? 0.5 : 0;
        }
    }
    return widths;
}

double volume_of(const NodeWidths& widths) {
    double volume = 1;
    for (const std::vector<double>& along : widths) {
        volume *= std::accumulate(along.begin(), along.end(), 0.0);
    }
    return volume;
}

double volume_of(const Grid& grid) {
    return volume_of(cell_widths(grid));
}

// The sums of the planes give the integral if all rows have the middle one's cross-section. Only
// the other rows are read, and on an even grid those are the few at its ends.
std::vector<double> integrals(const Snapshot& snapshot, std::size_t field,
                              const std::vector<NodeWidths>& rules) {
    const SweptSnapshot swept(snapshot);
    const std::vector<double> sums = planes_of(snapshot, field)->sums(swept.order()[0]);
    std::vector<NodeWidths> widths;
    std::vector<double> sections;
    std::vector<double> totals;
    std::array<std::vector<char>, 3> unusual; // along each axis, by any rule
    for (const NodeWidths& rule : rules) {
        const NodeWidths& own = widths.emplace_back(swept.turned(rule));
        sections.push_back(1);
        for (const std::size_t axis : {1, 2}) {
            const double usual = own[axis][own[axis].size() / 2];
            sections.back() *= usual;
            unusual[axis].resize(own[axis].size());
            for (std::size_t i = 0; i < own[axis].size(); ++i) {
                unusual[axis][i] |= static_cast<char>(std::abs(own[axis][i] / usual - 1) > 1e-12);
            }
        }
        totals.push_back(sections.back() * weighted_sum(sums.data(), own[0]));
    }
    const auto correct = [&](std::vector<double>& corrections, const PassedRow& row) {
        for (std::size_t n = 0; n < rules.size(); ++n) {
            corrections[n] += (widths[n][1][row.j] * widths[n][2][row.k] - sections[n]) *
                              weighted_sum(row.values[0], widths[n][0]);
        }
    };
    const auto differs = [&](std::size_t j, std::size_t k) {
        return unusual[1][j] != 0 || unusual[2][k] != 0;
    };
    for (const std::vector<double>& part :
         gather_rows(swept, {field}, std::vector<double>(rules.size()), correct, differs)) {
        std::ranges::transform(totals, part, totals.begin(), std::plus());
    }
    return totals;
}

double integral_of_product(const Snapshot& snapshot, std::size_t first, std::size_t second,
                           const NodeWidths& widths) {
    const auto multiply = [](const PassedRow& row, std::vector<double>& into) {
        std::transform(row.values[0], row.values[0] + into.size(), row.values[1], into.begin(),
                       std::multiplies());
    };
    return integral_over_rows(snapshot, {first, second}, widths, multiply);
}

double integral_of(const Snapshot& snapshot, const std::function<double(double)>& function) {
    const Summary range = planes_of(snapshot, density_field)->all;
    const double steps = std::max(64 * range.highest / range.lowest, 4096.0);
    std::optional<FunctionTable> table;
    if (range.lowest < range.highest && 16 * steps < static_cast<double>(snapshot.grid.size())) {
        table.emplace(function, range.lowest, range.highest, static_cast<std::size_t>(steps));
    }
    const auto evaluate = [&](const PassedRow& row, std::vector<double>& into) {
        if (table) {
            std::ranges::fill(into, 0.0);
            add_looked_up(*table, row.values[0], 0, into.data(), into);
        } else {
            std::transform(row.values[0], row.values[0] + into.size(), into.begin(),
                           std::cref(function));
        }
    };
    return integral_over_rows(snapshot, {density_field}, cell_widths(snapshot.grid), evaluate);
}

Motion motion_of(const Snapshot& snapshot, const std::array<double, 3>& frame) {
    const auto measure = [&] { return sweep_snapshot(snapshot, {.frame = frame}).motion; };
    return has_velocity(snapshot)
               ? remembered(Measures::motion_in_use(snapshot, frame), measure).value_or(Motion())
               : Motion();
}

double largest_speed(const Snapshot& snapshot, const std::array<double, 3>& frame) {
    return std::sqrt(motion_of(snapshot, frame).squared_speed);
}

std::size_t count_velocities(const Snapshot& snapshot) {
    return static_cast<std::size_t>(std::ranges::count_if(
        x_fastest, [&](std::size_t axis) { return has_field(snapshot, velocity_field(axis)); }));
}

} // namespace phasecheck
