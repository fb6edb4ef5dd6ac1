#include "meshes/totals.hpp"

#include <cmath>
#include <numeric>

namespace phasecheck::readers {
namespace {

/// The share of the domain that each point stands for, or nothing if that is not known.
std::vector<double> point_volumes(const Cells& cells) {
    std::vector<double> volumes(cells.mesh().points.size() / 3);
    const auto add = [&](std::size_t node, double volume) { volumes[node] += volume; };
    for (const Cells::Cell& cell : cells.all()) {
        const CellShape& shape = *cell.shape;
        if (shape.higher_order && shape.shares.empty()) {
            return {};
        }
        for (std::size_t i = 0; i < shape.shares.size(); ++i) {
            add(cells.nodes(cell)[i], shape.shares[i] * cell.volume);
        }
        for (std::size_t part = 0; !shape.higher_order && part < shape.simplices.size(); ++part) {
            const double each =
                cells.simplex(cell, part).volume() / static_cast<double>(shape.dimensions + 1);
            cells.spread(cell, part, {each, each, each, each}, add);
        }
    }
    return volumes;
}

/// The share of the box's length that lies nearest to each coordinate.
std::vector<double> shares_along(const std::vector<double>& x, double low, double high) {
    std::vector<double> shares(x.size(), 1.0);
    for (std::size_t i = 0; x.size() > 1 && i < x.size(); ++i) {
        const double below = i == 0 ? low : (x[i - 1] + x[i]) / 2;
        const double above = i + 1 == x.size() ? high : (x[i] + x[i + 1]) / 2;
        shares[i] = (above - below) / (high - low);
    }
    return shares;
}

} // namespace

Totals::Totals(const Cells& cells, const Grid& grid, bool of_cells) {
    const Box& box = cells.box();
    double volume = 0;
    double of_box = 1;
    std::ranges::for_each(cells.all(), [&](const Cells::Cell& cell) { volume += cell.volume; });
    std::ranges::for_each(cells.axes(), [&](std::size_t axis) { of_box *= box.length(axis); });
    if (std::abs(volume / of_box - 1) > 1e-5) {
        return;
    }
    if (of_cells) {
        row_weights_.resize(cells.mesh().cell_ends.size());
        for (const Cells::Cell& cell : cells.all()) {
            row_weights_[cell.row] = cell.volume;
        }
    } else {
        row_weights_ = point_volumes(cells);
    }
    std::ranges::for_each(row_weights_, [&](double& weight) { weight /= volume; });
    const auto along = [&](std::size_t axis) {
        return shares_along(grid.axes.at(axis), box.low.at(axis), box.high.at(axis));
    };
    const std::array<std::vector<double>, 3> shares = {along(0), along(1), along(2)};
    for (const double depth : shares[2]) {
        for (const double height : shares[1]) {
            for (const double width : shares[0]) {
                node_weights_.push_back(width * height * depth);
            }
        }
    }
}

void Totals::keep(const std::function<double(std::size_t)>& value_of_row,
                  const std::vector<double>& crude, std::vector<double>& fine) const {
    // Sums are taken from one of the values, so that a uniform field stays as it is.
    const double base = fine[0];
    double missing = 0;
    for (std::size_t row = 0; row < row_weights_.size(); ++row) {
        missing += row_weights_[row] == 0 ? 0 : row_weights_[row] * (value_of_row(row) - base);
    }
    double doubt = 0;
    for (std::size_t node = 0; node < node_weights_.size(); ++node) {
        missing -= node_weights_[node] * (fine[node] - base);
        doubt += node_weights_[node] * std::abs(fine[node] - crude[node]);
    }
    if (row_weights_.empty() || !std::isfinite(missing + doubt)) {
        return;
    }
    // No node moves by more than twice its own doubt, beyond a shift that is common to all.
    const double share = doubt > 0 ? std::clamp(missing / doubt, -2.0, 2.0) : 0;
    const double shift = missing - share * doubt;
    for (std::size_t node = 0; node < fine.size(); ++node) {
        fine[node] += share * std::abs(fine[node] - crude[node]) + shift;
    }
}

} // namespace phasecheck::readers
