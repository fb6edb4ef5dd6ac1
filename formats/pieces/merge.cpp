#include "pieces/merge.hpp"

#include "phasecheck/formats/text.hpp"
#include "text/input_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

namespace phasecheck::readers {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr std::size_t outside = std::numeric_limits<std::size_t>::max();

bool is_mask(const Array& array) {
    return std::ranges::any_of(mask_names(),
                               [&](const auto& name) { return same_name(name, array.name); });
}

/// Empty if the piece marks none.
std::vector<bool> marked_ghosts(const Piece& piece) {
    std::vector<bool> ghosts;
    for (const Array& array : piece.arrays) {
        if (!is_mask(array) || array.values.size() != piece.grid.size()) {
            continue;
        }
        const bool marks_valid = same_name(array.name, "vtkValidPointMask");
        // Duplicate and hidden points; duplicate, refined and hidden cells.
        const unsigned bits = !same_name(array.name, "vtkGhostType") ? 0xFF
                              : piece.on_cells                       ? 0x29
                                                                     : 0x03;
        ghosts.resize(array.values.size());
        for (std::size_t i = 0; i < ghosts.size(); ++i) {
            const double value = array.values[i];
            const bool set = value >= 1 && value < 256 && (static_cast<unsigned>(value) & bits) > 0;
            ghosts[i] = ghosts[i] || set != marks_valid;
        }
    }
    return ghosts;
}

/// Calls `visit(index, position)` for each point that is not marked as a ghost.
template <class Visit> void for_real_points(const Piece& piece, const Visit& visit) {
    const std::vector<bool> ghosts = marked_ghosts(piece);
    std::size_t index = 0;
    for (std::size_t k = 0; k < piece.grid.count(2); ++k) {
        for (std::size_t j = 0; j < piece.grid.count(1); ++j) {
            for (std::size_t i = 0; i < piece.grid.count(0); ++i, ++index) {
                if (ghosts.empty() || !ghosts[index]) {
                    visit(index, Counts{i, j, k});
                }
            }
        }
    }
}

/// For each axis of the result, its range of indices in the spanned grid.
struct Window {
    Counts begin = {};
    Counts end = {};
};

Window real_window(const Pieces& pieces, const Grid& spanned, const Counts& layers) {
    std::array<double, 3> lowest = {infinity, infinity, infinity};
    std::array<double, 3> highest = {-infinity, -infinity, -infinity};
    for (const Piece& piece : pieces) {
        for_real_points(piece, [&](std::size_t, const Counts& at) {
            for (std::size_t axis = 0; axis < 3; ++axis) {
                lowest[axis] = std::min(lowest[axis], piece.grid.axes[axis][at[axis]]);
                highest[axis] = std::max(highest[axis], piece.grid.axes[axis][at[axis]]);
            }
        });
    }
    if (lowest[0] == infinity) {
        reject_at(pieces[0].place, "every point is marked as a ghost or as not valid");
    }
    Window window;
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
        : spanned_(spanned_grid(pieces)), window_(real_window(pieces, spanned_, layers)),
          ghosts_(layers), layers_(std::ranges::max(layers)), whole_{pieces[0].place} {
        whole_.on_cells = pieces[0].on_cells;
        whole_.shape_is_assumed = pieces[0].shape_is_assumed;
        whole_.unnamed = pieces[0].unnamed;
        whole_.vector_order = pieces[0].vector_order;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            require_no_gap(pieces, spanned_, axis);
            const double* all = spanned_.axes[axis].data();
            whole_.grid.axes[axis].assign(all + window_.begin[axis], all + window_.end[axis]);
        }
        const std::size_t size = size_to_fill(pieces);
        rank_.resize(size);
        for (const Array& array : pieces[0].arrays) {
            const bool held = !array.values.empty() && !is_mask(array);
            whole_.arrays.push_back({array.name, array.number, array.components,
                                     std::vector<double>(held ? size * array.components : 0)});
        }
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

private:
    static bool differ(double a, double b) {
        return std::abs(a - b) > 1e-5 * std::max(std::abs(a), std::abs(b)) + 1e-14;
    }

    std::size_t size_to_fill(const Pieces& pieces) const {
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
        return size;
    }

    static const Array& counterpart(const Piece& piece, const Array& array, std::size_t hint) {
        const auto fits = [&](const Array& other) {
            return other.name == array.name && other.components == array.components &&
                   !other.values.empty();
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

    Grid spanned_;
    Window window_;
    Counts ghosts_;
    std::size_t layers_; ///< the most of any axis
    Piece whole_;
    std::vector<unsigned char> rank_; ///< 0 where empty, or else 1 + the depth of the value held
};

} // namespace

const std::vector<std::string>& mask_names() {
    static const std::vector<std::string> names = {"vtkGhostType", "vtkGhostLevels",
                                                   "vtkValidPointMask"};
    return names;
}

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
    Merger merger(pieces, ghost_layers);
    for (const Piece& piece : pieces) {
        merger.add(piece);
    }
    return merger.finish();
}

} // namespace phasecheck::readers
