// A node of the grid takes its value from the cell that it lies in, in two ways.
//
// For values f at points, the cruder way is the cell's own linear interpolation Σ Nᵢ fᵢ. The finer
// is Σ Nᵢ (fᵢ + gᵢ·(x − xᵢ)/2), which is exact for quadratics if the gradients gᵢ are. They come
// from a quadratic fitted about each point.
//
// For values in cells, the finer way is a quadratic fitted about the cell's centroid. The cruder is
// its linear part, moved by the difference between a cell's mean and its central value.
//
// The finer values are then made to keep the integral over the true cells. The two ways differ at
// second order, which bounds the finer one's error of third.

#include "meshes/sampling.hpp"

#include "meshes/local_fit.hpp"
#include "meshes/neighbours.hpp"
#include "meshes/sample_points.hpp"
#include "meshes/totals.hpp"
#include "phasecheck/formats/text.hpp"

#include <fmt/format.h>

#include <cmath>

namespace phasecheck::readers {
namespace {

/// One component of one array.
struct Channel {
    const Array* source = nullptr;
    std::size_t component = 0;
    std::vector<double> fine = {};
    std::vector<double> crude = {};

    double operator[](std::size_t row) const {
        return source->values[row * source->components + component];
    }
};

Point offset_of(const Point& to, const Point& from) {
    return {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
}

/// A fit may overshoot on a coarse mesh, but must not turn a positive field negative.
double kept_positive(double value, double least_nearby) {
    return least_nearby > 0 && value < least_nearby / 2 ? least_nearby / 2 : value;
}

class Sampler {
public:
    Sampler(const Cells& cells, const Grid& grid, std::vector<Channel>& channels)
        : cells_(cells), grid_(grid), locations_(locate(cells, grid)), neighbours_(cells),
          wanted_(std::array<std::size_t, 4>{0, 2, 6, 13}.at(cells.axes().size())),
          channels_(channels) {}

    void sample_points() {
        std::vector<std::vector<double>> values;
        values.reserve(channels_.size());
        for (const Channel& channel : channels_) {
            values.push_back(mean_of_copies(channel));
        }
        const std::size_t points = cells_.mesh().points.size() / 3;
        std::vector<Point> gradients(points * channels_.size());
        std::vector<bool> fitted(points);
        const auto fit_about = [&](std::size_t point) {
            const std::vector<std::uint32_t>& around = neighbours_.of_point(point, wanted_);
            place_fit(around, point, [&](std::size_t other) { return cells_.point(other); });
            for (std::size_t c = 0; c < channels_.size(); ++c) {
                gradients[point * channels_.size() + c] =
                    fit(around, point, [&](std::size_t other) {
                        return values[c][other];
                    }).gradient;
            }
            fitted[point] = true;
        };
        std::vector<double> least(channels_.size());
        for (std::size_t node = 0; node < grid_.size(); ++node) {
            const Point here = position_in(grid_, node);
            const Cells::Cell& cell = cells_.all()[locations_[node].cell];
            const std::size_t part = locations_[node].simplex;
            std::ranges::fill(least, 1e300);
            const auto add = [&](std::size_t copy, double weight) {
                const std::size_t point = neighbours_.original(copy);
                if (!fitted[point]) {
                    fit_about(point);
                }
                const Point offset = offset_of(here, cells_.point(point));
                for (std::size_t c = 0; c < channels_.size(); ++c) {
                    const Expansion slope = {gradients[point * channels_.size() + c]};
                    channels_[c].crude[node] += weight * channels_[c][copy];
                    channels_[c].fine[node] +=
                        weight * (values[c][point] + slope.linear(offset) / 2);
                    least[c] = std::min(least[c], values[c][point]);
                }
            };
            cells_.spread(cell, part, cells_.simplex(cell, part).weights_at(here), add);
            for (std::size_t c = 0; c < channels_.size(); ++c) {
                limit(channels_[c], node, least[c]);
            }
        }
    }

    void sample_cells() {
        const std::vector<Cells::Cell>& all = cells_.all();
        for (std::size_t node = 0; node < grid_.size(); ++node) {
            const std::size_t cell = locations_[node].cell;
            const std::vector<std::uint32_t>& around = neighbours_.of_cell(cell, wanted_);
            place_fit(around, cell, [&](std::size_t other) { return all[other].centroid; });
            const Point offset = offset_of(position_in(grid_, node), all[cell].centroid);
            for (Channel& channel : channels_) {
                const auto value_in = [&](std::size_t other) { return channel[all[other].row]; };
                const Expansion expansion = fit(around, cell, value_in);
                channel.crude[node] = value_in(cell) + expansion.linear(offset);
                channel.fine[node] = channel.crude[node] + expansion.quadratic(offset);
                channel.crude[node] -= mean_in(all[cell], expansion);
                double least = value_in(cell);
                for (const std::size_t other : around) {
                    least = std::min(least, value_in(other));
                }
                limit(channel, node, least);
            }
        }
    }

private:
    /// The quadratic part's mean over a box is a third of that over its corners.
    double mean_in(const Cells::Cell& cell, const Expansion& expansion) const {
        double sum = 0;
        for (const std::size_t node : cells_.nodes(cell)) {
            sum += expansion.quadratic(offset_of(cells_.point(node), cell.centroid));
        }
        return sum / static_cast<double>(3 * cell.count);
    }

    static void limit(Channel& channel, std::size_t node, double least_nearby) {
        channel.fine[node] = kept_positive(channel.fine[node], least_nearby);
        channel.crude[node] = kept_positive(channel.crude[node], least_nearby);
    }

    template <class Where>
    void place_fit(const std::vector<std::uint32_t>& around, std::size_t site, const Where& where) {
        offsets_.resize(around.size());
        std::ranges::transform(around, offsets_.begin(), [&](std::size_t other) {
            return offset_of(where(other), where(site));
        });
        fit_.place(offsets_);
    }

    template <class Value>
    Expansion fit(const std::vector<std::uint32_t>& around, std::size_t site, const Value& value) {
        rises_.resize(around.size());
        std::ranges::transform(around, rises_.begin(),
                               [&](std::size_t other) { return value(other) - value(site); });
        return fit_(rises_);
    }

    /// At each original. Unless the method is discontinuous, copies lie where pieces meet, and
    /// must roughly agree.
    std::vector<double> mean_of_copies(const Channel& channel) const {
        const std::size_t points = cells_.mesh().points.size() / 3;
        std::vector<double> means(points);
        std::vector<double> copies(points);
        double largest = 0;
        for (const double value : channel.source->values) {
            largest = std::max(largest, std::abs(value));
        }
        for (std::size_t point = 0; point < points; ++point) {
            const std::size_t first = neighbours_.original(point);
            if (!neighbours_.cells_are_apart() &&
                std::abs(channel[point] - channel[first]) > 0.05 * largest + 1e-14) {
                reject_at(cells_.mesh().place,
                          fmt::format("'{}' is both {} and {} in one place: check that the pieces "
                                      "are of one time",
                                      excerpt(channel.source->name), channel[first],
                                      channel[point]));
            }
            copies[first] += 1;
            means[first] += (channel[point] - means[first]) / copies[first];
        }
        return means;
    }

    const Cells& cells_;
    const Grid& grid_;
    std::vector<Location> locations_;
    Neighbours neighbours_;
    std::size_t wanted_; ///< neighbours for a fit, which has 2, 5 or 9 unknowns
    std::vector<Channel>& channels_;
    LocalFit fit_;
    std::vector<Point> offsets_;
    std::vector<double> rises_;
};

std::size_t nearest_node(const Grid& grid, const Point& position) {
    Counts at = {};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::vector<double>& x = grid.axes[axis];
        at[axis] = std::lower_bound(x.begin(), x.end() - 1, position[axis]) - x.begin();
    }
    return grid.index(at[0], at[1], at[2]);
}

/// A run may blow up in cells that no node lies in. Such a value moves to a node beside it.
/// True if there was one.
bool keep_extremes(const Cells& cells, const Grid& grid, bool of_cells, Channel& channel) {
    const auto range = std::ranges::minmax(channel.fine);
    const double slack = (range.max - range.min) / 2 + 1e-3 * std::abs(range.max);
    const double lowest = range.min > 0 ? std::max(range.min - slack, 0.0) : range.min - slack;
    bool found = false;
    const auto keep = [&](double value, const Point& position) {
        if (!(value > lowest && value <= range.max + slack) && value != range.min) {
            found = true;
            const std::size_t node = nearest_node(grid, position);
            if (std::isfinite(channel.fine[node])) {
                channel.fine[node] = channel.crude[node] = value;
            }
        }
    };
    if (!std::isfinite(slack)) {
        return true;
    }
    for (const Cells::Cell& cell : cells.all()) {
        if (of_cells) {
            keep(channel[cell.row], cell.centroid);
            continue;
        }
        for (const std::size_t point : cells.nodes(cell)) {
            keep(channel[point], cells.point(point));
        }
    }
    return found;
}

} // namespace

Piece sampled_piece(const Cells& cells, const Grid& grid, bool of_cells) {
    const Mesh& mesh = cells.mesh();
    const std::vector<Array>& arrays = of_cells ? mesh.arrays.on_cells : mesh.arrays.on_points;
    std::vector<Channel> channels;
    for (const Array& array : arrays) {
        for (std::size_t c = 0; is_field(array) && c < array.components; ++c) {
            channels.push_back({&array, c});
        }
    }
    require_value_limit(channels.size() * grid.size(), mesh.place);
    if (!channels.empty()) {
        for (Channel& channel : channels) {
            channel.fine.resize(grid.size());
            channel.crude.resize(grid.size());
        }
        Sampler sampler(cells, grid, channels);
        of_cells ? sampler.sample_cells() : sampler.sample_points();
        const Totals totals(cells, grid, of_cells);
        for (Channel& channel : channels) {
            if (!keep_extremes(cells, grid, of_cells, channel)) {
                totals.keep([&](std::size_t row) { return channel[row]; }, channel.crude,
                            channel.fine);
            }
        }
    }

    Piece piece = {mesh.place, grid};
    piece.on_cells = of_cells;
    auto channel = channels.begin();
    for (const Array& array : arrays) {
        if (!is_field(array) && !array.values.empty()) {
            continue;
        }
        const std::size_t width = array.components;
        Array sampled = {array.name, array.number, width,
                         std::vector<double>(is_field(array) ? width * grid.size() : 0),
                         array.precision};
        Array& fine = piece.arrays.emplace_back(sampled);
        Array& crude = piece.cruder.emplace_back(std::move(sampled));
        for (; channel != channels.end() && channel->source == &array; ++channel) {
            for (std::size_t node = 0; node < grid.size(); ++node) {
                fine.values[node * width + channel->component] = channel->fine[node];
                crude.values[node * width + channel->component] = channel->crude[node];
            }
        }
    }
    return piece;
}

} // namespace phasecheck::readers
