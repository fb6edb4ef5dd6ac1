#include "series/repeats.hpp"

#include "format.hpp"

#include <algorithm>

namespace phasecheck::readers {

bool are_copies(const Pieces& a, const Pieces& b) {
    const auto same_value = [](double x, double y) {
        return x == y || (std::isnan(x) && std::isnan(y));
    };
    const auto same_array = [&](Array x, Array y) {
        x.load();
        y.load();
        return x.name == y.name && std::ranges::equal(x.values, y.values, same_value);
    };
    return std::ranges::equal(a, b, [&](const Piece& x, const Piece& y) {
        return x.grid.axes == y.grid.axes && std::ranges::equal(x.arrays, y.arrays, same_array);
    });
}

bool lie_apart(const Pieces& a, const Pieces& b) {
    for (std::size_t axis = 0; axis < 3 && !a.empty() && !b.empty(); ++axis) {
        const auto first = std::ranges::minmax(a[0].grid.axes.at(axis));
        const auto second = std::ranges::minmax(b[0].grid.axes.at(axis));
        const double overlap = std::min(first.max, second.max) - std::max(first.min, second.min);
        // Halos overlap by a few points, and a staggered grid by nearly all.
        if (overlap < 0.5 * std::min(first.max - first.min, second.max - second.min)) {
            return true;
        }
    }
    return false;
}

void require_limits_of_a_snapshot(const std::vector<Pieces>& parts, const std::string& place) {
    std::size_t values = 0;
    for (const Pieces& part : parts) {
        for (const Piece& piece : part) {
            for (const Array& array : piece.arrays) {
                values += array.value_count();
            }
        }
    }
    require_piece_limit(parts.size(), place);
    require_value_limit(values, place);
}

} // namespace phasecheck::readers
