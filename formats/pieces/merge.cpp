#include "pieces/merge.hpp"

#include "phasecheck/formats/text.hpp"
#include "pieces/ghost_masks.hpp"
#include "stored/tiling.hpp"
#include "stored/whole_fields.hpp"
#include "text/input_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

namespace phasecheck::readers {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr std::size_t outside = std::numeric_limits<std::size_t>::max();

/// For each axis of the result, its range of indices in the spanned grid.
PointRange real_window(const Pieces& pieces, const std::vector<RealPart>& parts,
                       const Grid& spanned, const Counts& layers) {
    std::array<double, 3> lowest = {infinity, infinity, infinity};
    std::array<double, 3> highest = {-infinity, -infinity, -infinity};
    for (std::size_t i = 0; i < pieces.size(); ++i) {
        for (std::size_t axis = 0; axis < 3 && parts[i].points > 0; ++axis) {
            const std::vector<double>& x = pieces[i].grid.axes[axis];
            const double first = x[parts[i].range.begin[axis]];
            const double last = x[parts[i].range.end[axis] - 1];
            lowest[axis] = std::min({lowest[axis], first, last});
            highest[axis] = std::max({highest[axis], first, last});
        }
    }
    if (lowest[0] == infinity) {
        reject_at(pieces[0].place, "every point is marked as a ghost or as not valid");
    }
    PointRange window;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::size_t first = coordinate_index(spanned.axes[axis], lowest[axis]);
        const std::size_t count = coordinate_index(spanned.axes[axis], highest[axis]) + 1 - first;
        const std::size_t stripped = count > 1 ? layers[axis] : 0;
        if (count <= 2 * stripped) {
            reject_at(pieces[0].place,
                      fmt::format("ghost_layers = {} leaves nothing of the {} points along {}",
                                  stripped, count, "xyz"[axis]));
        }
        window.begin[axis] = first + stripped;
        window.end[axis] = first + count - stripped;
    }
    return window;
}

/// A piece that is missing from a row of them leaves a wide step between two coordinates.
void require_no_gap(const Pieces& pieces, const Grid& spanned, std::size_t axis) {
    const std::vector<double>& all = spanned.axes[axis];
    std::vector<bool> bridged(all.size());
    for (const Piece& piece : pieces) {
        const auto ends = std::ranges::minmax(piece.grid.axes[axis]);
        const std::size_t last = coordinate_index(all, ends.max);
        for (std::size_t i = coordinate_index(all, ends.min); i < last; ++i) {
            bridged[i] = true;
        }
    }
    const auto step = [&](std::size_t i) { return i + 1 < all.size() ? all[i + 1] - all[i] : 0; };
    for (std::size_t i = 0; i + 1 < all.size(); ++i) {
        const double beside = std::max(i > 0 ? step(i - 1) : 0, step(i + 1));
        if (!bridged[i] && beside > 0 && step(i) > 1.5 * beside) {
            reject_at(pieces[0].place,
                      fmt::format("the grid has a hole from {} = {} to {}: a piece "
                                  "is missing",
                                  "xyz"[axis], all[i], all[i + 1]));
        }
    }
}

class Merger {
public:
    Merger(const Pieces& pieces, const Counts& layers)
        : parts_(pieces.begin(), pieces.end()), spanned_(spanned_grid(pieces)),
          window_(real_window(pieces, parts_, spanned_, layers)), ghosts_(layers),
          layers_(std::ranges::max(layers)), whole_{pieces[0].place} {
        whole_.on_cells = pieces[0].on_cells;
        whole_.shape_is_assumed = pieces[0].shape_is_assumed;
        whole_.unnamed = pieces[0].unnamed;
        whole_.vector_order = pieces[0].vector_order;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            require_no_gap(pieces, spanned_, axis);
            const double* all = spanned_.axes[axis].data();
            whole_.grid.axes[axis].assign(all + window_.begin[axis], all + window_.end[axis]);
        }
        require_enough_points(pieces);
    }

    /// If the pieces are boxes that fill the grid without their ghosts, no value need be moved.
    std::optional<Piece> as_boxes(Pieces& pieces) const {
        std::vector<Core> cores;
        std::vector<PointRange> places;
        for (std::size_t i = 0; i < pieces.size(); ++i) {
            const auto targets = target_indices(pieces[i].grid);
            if (!std::ranges::all_of(targets, is_run) ||
                (parts_[i].points > 0 && !parts_[i].is_full())) {
                return std::nullopt;
            }
            if (const std::optional<Core> core = core_of(i, targets)) {
                cores.push_back(*core);
                places.push_back(core->place);
            }
        }
        const std::optional<Overlaps> overlaps = overlaps_in_tiling(places, counts_of(whole_.grid));
        if (!overlaps) {
            return std::nullopt;
        }
        for (Piece& piece : pieces) {
            for (Array& array : piece.arrays) {
                if (!is_mask(array)) {
                    array.lay_on(counts_of(piece.grid));
                }
            }
        }
        Piece whole = whole_;
        for (const Array& first : pieces[0].arrays) {
            const std::size_t hint = whole.arrays.size();
            Array& array =
                whole.arrays.emplace_back(Array{first.name, first.number, first.components});
            if (!first.has_values() || is_mask(first)) {
                continue;
            }
            for (const Piece& piece : pieces) {
                array.precision.add(counterpart(piece, first, hint).precision);
            }
            for (const Core& core : cores) {
                const StoredBoxes own =
                    cropped(counterpart(pieces[core.piece], first, hint).boxes, core.own);
                array.boxes.push_back(own.at(0));
                array.boxes.back().points = core.place;
            }
            for (const auto& pair : *overlaps) {
                if (!overlap_is_plain(array, pair.first, pair.second,
                                      pieces[cores[pair.second].piece])) {
                    return std::nullopt;
                }
            }
            std::ranges::reverse(array.boxes); // the first piece holds
        }
        return whole;
    }

    Piece point_by_point(Pieces& pieces) {
        const std::size_t size = whole_.grid.size();
        rank_.resize(size);
        for (const Array& array : pieces[0].arrays) {
            const bool held = array.has_values() && !is_mask(array);
            whole_.arrays.push_back({array.name, array.number, array.components,
                                     std::vector<double>(held ? size * array.components : 0)});
        }
        for (Piece& piece : pieces) {
            load_values(piece.arrays);
            add(piece);
            piece.arrays.clear();
        }
        return finish();
    }

private:
    /// The points of a piece that are neither ghosts nor in its outer layers.
    struct Core {
        std::size_t piece = 0;
        PointRange own;
        PointRange place; ///< in the whole
    };

    /// Whether the points that are inside follow one another there.
    static bool is_run(const std::vector<std::size_t>& targets) {
        return std::ranges::adjacent_find(targets, [](std::size_t a, std::size_t b) {
                   return a != outside && b != outside && b != a + 1;
               }) == targets.end();
    }

    std::optional<Core> core_of(std::size_t piece,
                                const std::array<std::vector<std::size_t>, 3>& targets) const {
        Core core = {piece, parts_[piece].range, {}};
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const std::size_t count = targets[axis].size();
            const std::size_t layers = count > 1 ? std::min(ghosts_[axis], count) : 0;
            std::size_t& begin = core.own.begin[axis] = std::max(core.own.begin[axis], layers);
            std::size_t& end = core.own.end[axis] = std::min(core.own.end[axis], count - layers);
            while (begin < end && targets[axis][begin] == outside) {
                ++begin;
            }
            while (begin < end && targets[axis][end - 1] == outside) {
                --end;
            }
            if (begin >= end) {
                return std::nullopt;
            }
            core.place.begin[axis] = targets[axis][begin];
            core.place.end[axis] = targets[axis][end - 1] + 1;
        }
        return core;
    }

    /// False if the later of two boxes has a value that is not finite, and so must prevail.
    bool overlap_is_plain(const Array& array, std::size_t earlier, std::size_t later,
                          const Piece& piece) const {
        const PointRange shared =
            array.boxes[earlier].points.within(array.boxes[later].points).value();
        const std::vector<double> held =
            values_of(cropped({array.boxes[earlier]}, shared), array.components);
        const std::vector<double> own =
            values_of(cropped({array.boxes[later]}, shared), array.components);
        const Counts counts = shared.counts();
        for (std::size_t i = 0; i < own.size(); ++i) {
            if (std::isfinite(held[i]) && !std::isfinite(own[i])) {
                return false;
            }
            if (std::isfinite(held[i]) && differ(held[i], own[i])) {
                const std::size_t point = i / array.components;
                reject_overlap(piece, array,
                               whole_.grid.index(shared.begin[0] + point % counts[0],
                                                 shared.begin[1] + point / counts[0] % counts[1],
                                                 shared.begin[2] + point / counts[0] / counts[1]),
                               held[i], own[i]);
            }
        }
        return true;
    }

    void add(const Piece& piece) {
        std::vector<std::pair<const Array*, Array*>> copies;
        for (std::size_t i = 0; i < whole_.arrays.size(); ++i) {
            Array& array = whole_.arrays[i];
            if (!array.values.empty()) {
                copies.emplace_back(&counterpart(piece, array, i), &array);
                array.precision.add(copies.back().first->precision);
            }
        }
        const auto targets = target_indices(piece.grid);
        for_real_points(piece, [&](std::size_t from, const Counts& at) {
            const Counts there = {targets[0][at[0]], targets[1][at[1]], targets[2][at[2]]};
            if (std::ranges::max(there) == outside) {
                return;
            }
            const std::size_t to = whole_.grid.index(there[0], there[1], there[2]);
            const std::size_t rank = 1 + depth(piece.grid, at);
            for (const auto& copy : copies) {
                const std::size_t width = copy.first->components;
                for (std::size_t c = 0; c < width; ++c) {
                    const double value = copy.first->values[from * width + c];
                    double& held = copy.second->values[to * width + c];
                    if (rank > rank_[to] || (rank > layers_ && !std::isfinite(value))) {
                        held = value;
                    } else if (rank > layers_ && std::isfinite(held) && differ(held, value)) {
                        reject_overlap(piece, *copy.first, to, held, value);
                    }
                }
            }
            rank_[to] = std::max(rank_[to], static_cast<unsigned char>(rank));
        });
    }

    Piece finish() {
        if (const auto hole = std::ranges::find(rank_, 0); hole != rank_.end()) {
            reject_at(whole_.place,
                      fmt::format("the grid has a hole at {}: a piece is missing, the pieces do "
                                  "not line up, or the point is marked as not valid",
                                  position(static_cast<std::size_t>(hole - rank_.begin()))));
        }
        return std::move(whole_);
    }

    static bool differ(double a, double b) {
        return std::abs(a - b) > 1e-5 * std::max(std::abs(a), std::abs(b)) + 1e-14;
    }

    void require_enough_points(const Pieces& pieces) const {
        const Grid& grid = whole_.grid;
        const std::size_t size =
            checked_size({grid.count(0), grid.count(1), grid.count(2)}, whole_.place);
        std::size_t held = 0;
        for (const Piece& piece : pieces) {
            held += piece.grid.size();
        }
        if (held < size) {
            reject_at(whole_.place,
                      fmt::format("the grid has holes: its pieces hold {} of its {} points, so "
                                  "one is missing or they do not line up",
                                  held, size));
        }
    }

    static const Array& counterpart(const Piece& piece, const Array& array, std::size_t hint) {
        const auto fits = [&](const Array& other) {
            return other.name == array.name && other.components == array.components &&
                   other.has_values();
        };
        if (hint < piece.arrays.size() && fits(piece.arrays[hint])) {
            return piece.arrays[hint];
        }
        const auto found = std::ranges::find_if(piece.arrays, fits);
        if (found == piece.arrays.end()) {
            reject_at(piece.place, fmt::format("this piece lacks the array '{}' that others have",
                                               excerpt(array.name)));
        }
        return *found;
    }

    std::array<std::vector<std::size_t>, 3> target_indices(const Grid& grid) const {
        std::array<std::vector<std::size_t>, 3> targets;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            for (const double x : grid.axes[axis]) {
                const std::size_t index = coordinate_index(spanned_.axes[axis], x);
                const bool inside = index >= window_.begin[axis] && index < window_.end[axis];
                targets[axis].push_back(inside ? index - window_.begin[axis] : outside);
            }
        }
        return targets;
    }

    /// How many layers lie between a point and the edge of its piece, up to the ghost layers.
    std::size_t depth(const Grid& grid, const Counts& at) const {
        std::size_t layers = layers_;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            const std::size_t inside = std::min(at[axis], grid.count(axis) - 1 - at[axis]);
            if (grid.count(axis) > 1 && inside < ghosts_[axis]) {
                layers = std::min(layers, inside);
            }
        }
        return layers;
    }

    std::string position(std::size_t index) const {
        const Grid& grid = whole_.grid;
        return fmt::format("({}, {}, {})", grid.axes[0][index % grid.count(0)],
                           grid.axes[1][index / grid.count(0) % grid.count(1)],
                           grid.axes[2][index / grid.count(0) / grid.count(1)]);
    }

    [[noreturn]] void reject_overlap(const Piece& piece, const Array& array, std::size_t index,
                                     double held, double value) const {
        reject_at(piece.place,
                  fmt::format("two pieces give '{}' at {} as {} and {}; set ghost_layers if they "
                              "have such layers, and check that no time is listed twice",
                              excerpt(array.name), position(index), held, value));
    }

    std::vector<RealPart> parts_;
    Grid spanned_;
    PointRange window_;
    Counts ghosts_;
    std::size_t layers_; ///< the most of any axis
    Piece whole_;
    std::vector<unsigned char> rank_; ///< 0 where empty, or else 1 + the depth of the value held
};

} // namespace

Grid spanned_grid(const Pieces& pieces) {
    Grid grid;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        std::vector<double> all;
        double finest = infinity;
        for (const Piece& piece : pieces) {
            const std::vector<double>& own = piece.grid.axes[axis];
            all.insert(all.end(), own.begin(), own.end());
            for (std::size_t i = 1; i < own.size(); ++i) {
                finest = std::min(finest, std::abs(own[i] - own[i - 1]));
            }
        }
        // Origins are often printed with six digits, so shared points only nearly coincide.
        grid.axes[axis] = distinct_coordinates(std::move(all), finest < infinity ? finest / 10 : 0);
    }
    return grid;
}

Piece merge(Pieces pieces, const Counts& ghost_layers) {
    const auto ascends = [](const auto& axis) { return std::ranges::is_sorted(axis); };
    if (pieces.size() == 1 && ghost_layers == Counts{} &&
        std::ranges::all_of(pieces[0].grid.axes, ascends) &&
        std::ranges::none_of(pieces[0].arrays, is_mask)) {
        return std::move(pieces[0]);
    }
    std::ranges::for_each(pieces, load_masks);
    Merger merger(pieces, ghost_layers);
    std::optional<Piece> boxed = merger.as_boxes(pieces);
    return boxed ? *std::move(boxed) : merger.point_by_point(pieces);
}

} // namespace phasecheck::readers
