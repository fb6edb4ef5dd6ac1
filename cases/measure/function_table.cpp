#include "measure/function_table.hpp"

namespace phasecheck {

FunctionTable::FunctionTable(const std::function<double(double)>& function, double lowest,
                             double highest, std::size_t steps)
    : first(lowest), steps_per_unit(static_cast<double>(steps) / (highest - lowest)) {
    pieces.reserve(steps + 1);
    double start = function(lowest);
    for (std::size_t step = 0; step < steps; ++step) {
        const auto at = [&](double t) {
            return function(lowest + (static_cast<double>(step) + t) / steps_per_unit);
        };
        const double end = at(1);
        const double bend = 2 * (start + end - 2 * at(0.5));
        pieces.push_back({start, end - start - bend, bend});
        start = end;
    }
    pieces.push_back({start, 0, 0});
}

} // namespace phasecheck
