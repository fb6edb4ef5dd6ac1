#include "pieces/datasets.hpp"

#include "phasecheck/base/input_error.hpp"
#include "phasecheck/base/names.hpp"
#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "pieces/shape.hpp"
#include "pieces/tally.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>

namespace phasecheck::readers {
namespace {

std::string_view leaf_name(const Dataset& dataset) {
    return std::string_view(dataset.name).substr(dataset.name.rfind('/') + 1);
}

bool is_named(const Dataset& dataset, std::string_view name) {
    return same_name(dataset.name, name.substr(name.starts_with('/') ? 1 : 0));
}

std::size_t long_index_count(const Dataset& dataset) {
    return dataset.shape.size() - static_cast<std::size_t>(std::ranges::count(dataset.shape, 1));
}

/// What each dataset is taken for.
struct Roles {
    const Dataset* time = nullptr;
    bool time_is_a_step = false;
    std::array<const Dataset*, 3> coordinates = {};
    std::vector<const Dataset*> fields = {};
};

template <class Fits>
const Dataset* first_dataset(const std::vector<Dataset>& all, const Fits& fits) {
    const auto found = std::ranges::find_if(all, fits);
    return found == all.end() ? nullptr : &*found;
}

[[noreturn]] void reject_name(const std::vector<Dataset>& all, const std::string& name,
                              const std::string& place) {
    std::vector<std::string> names(all.size());
    std::ranges::transform(all, names.begin(),
                           [](const Dataset& own) { return excerpt(own.name); });
    reject_at(place, unknown_name("array", name, names));
}

const Dataset* named_dataset(const std::vector<Dataset>& all, const std::string& name,
                             const std::string& place) {
    const Dataset* found =
        first_dataset(all, [&](const Dataset& own) { return is_named(own, name); });
    if (found == nullptr) {
        reject_name(all, name, place);
    }
    return found;
}

Roles roles_of(const std::vector<Dataset>& all, const OutputSpec& spec, const std::string& place) {
    Roles roles;
    const Dataset* step = first_dataset(all, [](const Dataset& own) {
        return long_index_count(own) < 2 && names_a_step(leaf_name(own));
    });
    roles.time = !spec.time.empty() ? named_dataset(all, spec.time, place)
                                    : first_dataset(all, [&](const Dataset& own) {
                                          const std::string_view name = leaf_name(own);
                                          return long_index_count(own) < 2 &&
                                                 (name == "t" || holds_the_time(name, spec) ||
                                                  names_a_qualified_time(name));
                                      });
    if (roles.time != nullptr && step != nullptr && spec.time.empty() && spec.time_scale != 1 &&
        spec.time_from == TimeFrom::anywhere) {
        reject_at(place, fmt::format("time_scale could apply to '{}' or to '{}'; set 'time' to one",
                                     excerpt(roles.time->name), excerpt(step->name)));
    }
    roles.time_is_a_step = roles.time == nullptr;
    roles.time = roles.time_is_a_step ? step : roles.time;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const std::string& stated = spec.coordinates.at(axis);
        roles.coordinates.at(axis) =
            !stated.empty() ? named_dataset(all, stated, place)
                            : first_dataset(all, [&](const Dataset& own) {
                                  return long_index_count(own) > 0 &&
                                         same_name(leaf_name(own), std::string(1, "xyz"[axis]));
                              });
    }
    for (const Dataset& own : all) {
        if (long_index_count(own) > 0 && &own != roles.time && &own != step &&
            std::ranges::count(roles.coordinates, &own) == 0) {
            roles.fields.push_back(&own);
        }
    }
    if (roles.fields.empty()) {
        reject_at(place, "it holds no array of numbers that could be a field");
    }
    return roles;
}

/// The density if its name tells, or else the first with the most indices.
const Dataset& likeliest_field(const Roles& roles) {
    const auto merit = [](const Dataset* own) {
        const std::string name = bare_name(leaf_name(*own));
        return std::pair(name == "rho" || name == "density" || name == "phi",
                         long_index_count(*own));
    };
    return *std::ranges::max(roles.fields, {}, merit);
}

/// A dataset whose indices have their meaning.
struct Placed {
    Dataset dataset;
    StoredOrder order;

    Counts points() const { return {order.count('x'), order.count('y'), order.count('z')}; }

    std::size_t values_at_a_time(const std::string& place) const {
        if (order.count('c') > limits::arrays) {
            reject_at(place, fmt::format("more components than the limit of {}", limits::arrays));
        }
        return checked_size({order.count('x'), order.count('y'), order.count('z')}, place) *
               order.count('c');
    }

    Array read(std::size_t time) const {
        const std::size_t index = order.letters.find('t');
        Array array = dataset.read(index == std::string::npos ? std::nullopt
                                                              : std::optional(Slice{index, time}));
        array.name = dataset.name;
        lay_out(array, order.shape, order.letters);
        return array;
    }
};

Placed placed_by(const Dataset& dataset, const std::string& axes, const std::string& place) {
    Placed placed = {
        dataset,
        {dataset.shape,
         axis_letters(dataset.shape, axes, fmt::format("{}: '{}'", place, excerpt(dataset.name)))}};
    if (dataset.first_index_fastest) {
        std::ranges::reverse(placed.order.shape);
        std::ranges::reverse(placed.order.letters);
    }
    return placed;
}

/// Whether it has the shape of `field`, perhaps with a vector's index in front or behind.
bool lies_beside(const Dataset& own, const Dataset& field, std::string_view axes) {
    Shape shape = own.shape;
    if (shape.size() == field.shape.size() + 1 && (axes.starts_with('c') || axes.ends_with('c'))) {
        shape.erase(axes.starts_with('c') ? shape.begin() : shape.end() - 1);
    }
    return shape == field.shape;
}

std::vector<Placed> wanted_fields(const std::vector<Dataset>& all, const Roles& roles,
                                  const std::string& place, const Request& request) {
    std::vector<Placed> fields;
    const Dataset& likeliest = likeliest_field(roles);
    if (request.selection.is_everything() && !request.on_left_out && roles.fields.size() > 1) {
        reject_at(
            place,
            fmt::format(
                "it holds several arrays, so name the one that is meant, as in density = \"{}\"",
                excerpt(likeliest.name)));
    }
    for (const Dataset* own : roles.fields) {
        const bool plain = request.selection.wants(own->name);
        if (request.selection.is_everything() ? lies_beside(*own, likeliest, request.spec.axes)
                                              : plain || request.selection.wants('/' + own->name)) {
            fields.push_back(placed_by(*own, request.spec.axes, place));
            fields.back().dataset.name.insert(0, plain ? "" : "/");
        }
    }
    if (fields.empty()) {
        reject_name(all, scalars_in_files(request.spec).front().array, place);
    }
    std::size_t values = 0;
    for (const Placed& field : fields) {
        values += field.values_at_a_time(place);
        if (field.points() != fields[0].points() ||
            field.order.count('t') != fields[0].order.count('t')) {
            reject_at(place,
                      fmt::format("'{}' and '{}' differ in their points or times; check 'axes'",
                                  excerpt(field.dataset.name), excerpt(fields[0].dataset.name)));
        }
    }
    require_value_limit(values, place);
    require_snapshot_limit(fields[0].order.count('t'), place);
    return fields;
}

/// A list along the axis, or a value at each point as NumPy's meshgrid makes them.
std::vector<double> axis_from(const Dataset& dataset, std::size_t axis, const Counts& points,
                              std::string axes, const std::string& place) {
    const std::size_t size = checked_size(dataset.shape, place);
    std::erase_if(axes, [](char letter) { return letter == 't' || letter == 'c'; });
    if (long_index_count(dataset) == 1 && size == points.at(axis)) {
        return loaded(dataset.read(std::nullopt)).values;
    }
    if (long_index_count(dataset) > 1 && placed_by(dataset, axes, place).points() == points) {
        const std::vector<double> all = loaded(placed_by(dataset, axes, place).read(0)).values;
        const std::size_t stride = (axis > 0 ? points[0] : 1) * (axis > 1 ? points[1] : 1);
        std::vector<double> own;
        bool straight = true;
        for (std::size_t i = 0; i < all.size(); ++i) {
            const std::size_t at = i / stride % points.at(axis);
            if (at == own.size()) {
                own.push_back(all[i]);
            }
            straight = straight && all[i] == own[at];
        }
        if (straight) {
            return own;
        }
    }
    reject_at(
        place,
        fmt::format("'{}' does not give the {} points along {}; check 'axes', or set 'spacing'",
                    excerpt(dataset.name), points.at(axis), "xyz"[axis]));
}

Grid grid_of(const Roles& roles, const Counts& points, const OutputSpec& spec,
             const std::string& place) {
    if (!spec.spacing.empty() || std::ranges::count(roles.coordinates, nullptr) == 3) {
        return stated_grid(points, spec, place);
    }
    Grid grid;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (const Dataset* own = roles.coordinates.at(axis)) {
            grid.axes.at(axis) = axis_from(*own, axis, points, spec.axes, place);
        } else if (points.at(axis) > 1) {
            reject_at(place, fmt::format(
                                 "no array gives the coordinates along {0}; set '{0}' or 'spacing'",
                                 "xyz"[axis]));
        }
    }
    return rectilinear_pieces(std::move(grid), {}, place)[0].grid;
}

std::vector<std::optional<Time>> times_of_fields(const Roles& roles, std::size_t count,
                                                 const OutputSpec& spec, const std::string& place) {
    std::vector<std::optional<Time>> times(count);
    if (roles.time == nullptr || spec.time_from == TimeFrom::name ||
        spec.time_from == TimeFrom::order) {
        return times;
    }
    if (const std::size_t size = checked_size(roles.time->shape, place); size != count) {
        reject_at(place, fmt::format("'{}' has {} times, but by 'axes' the fields have {}",
                                     excerpt(roles.time->name), size, count));
    }
    const Array stated = loaded(roles.time->read(std::nullopt));
    for (std::size_t i = 0; i < count; ++i) {
        times[i] =
            Time{{stated.values[i]}, stated.precision.rounding().relative, roles.time_is_a_step};
    }
    return times;
}

/// What the field's indices may run along, the likeliest first. Time is the slowest index.
std::vector<std::string> likely_orders(const Roles& roles, const Dataset& field) {
    const std::size_t indices = std::min<std::size_t>(long_index_count(field), 4);
    const bool has_times = roles.time != nullptr && long_index_count(*roles.time) > 0;
    const bool stacked = indices == 4 || (has_times && indices > 1);
    std::vector<std::string> orders;
    for (const bool with_time : {stacked, !stacked}) {
        const std::size_t count = indices - (with_time ? 1 : 0);
        std::string space = std::string("zyx").substr(3 - std::clamp<std::size_t>(count, 1, 3));
        do {
            const std::string time = with_time ? "t" : "";
            orders.push_back(field.first_index_fastest ? space + time : time + space);
            orders.push_back(field.first_index_fastest ? time + space : space + time);
        } while (std::ranges::prev_permutation(space).found);
    }
    return orders;
}

/// Whether the arrays of times and coordinates bear these axes out.
bool order_fits(const Roles& roles, const Dataset& field, const std::string& axes,
                const std::string& place) {
    try {
        const Placed placed = placed_by(field, axes, place);
        placed.values_at_a_time(place);
        OutputSpec spec;
        spec.axes = axes;
        if (std::ranges::count(roles.coordinates, nullptr) < 3) {
            grid_of(roles, placed.points(), spec, place);
        }
        return roles.time == nullptr ||
               checked_size(roles.time->shape, place) == placed.order.count('t');
    } catch (const InputError&) {
        return false;
    }
}

} // namespace

std::vector<Frame> dataset_frames(const std::vector<Dataset>& datasets, const std::string& place,
                                  const Request& request) {
    const OutputSpec& spec = request.spec;
    if (!spec.shape.empty()) {
        reject_at(place, "this file states its own shape, so remove 'shape'");
    }
    const auto all = std::make_shared<const std::vector<Dataset>>(datasets);
    const Roles roles = roles_of(*all, spec, place);
    const auto fields =
        std::make_shared<const std::vector<Placed>>(wanted_fields(*all, roles, place, request));
    std::vector<Frame> frames;
    for (const std::optional<Time>& time :
         times_of_fields(roles, fields->front().order.count('t'), spec, place)) {
        // `roles` points into `all`.
        frames.push_back(
            {time, [all, roles, fields, place, &spec, index = frames.size()] {
                 Tally tally;
                 for (const Placed& field : *fields) {
                     tally.add_values(field.values_at_a_time(place), place);
                 }
                 Pieces pieces = {{place, grid_of(roles, fields->front().points(), spec, place)}};
                 for (const Placed& field : *fields) {
                     pieces[0].arrays.push_back(field.read(index));
                 }
                 return pieces;
             }});
    }
    return frames;
}

std::string guess_datasets(const std::vector<Dataset>& datasets, const std::string& place,
                           OutputSpec& spec) {
    const Roles roles = roles_of(datasets, spec, place);
    const Dataset& field = likeliest_field(roles);
    Shape lengths = field.shape;
    std::erase(lengths, 1);
    const std::vector<std::string> orders = likely_orders(roles, field);
    const auto fitting = std::ranges::find_if(
        orders, [&](const std::string& axes) { return order_fits(roles, field, axes, place); });
    spec.axes = fitting == orders.end() ? orders[0] : *fitting;
    for (const std::string& with_vector : {spec.axes + 'c', 'c' + spec.axes}) {
        const auto is_vector = [&](const Dataset* own) {
            return own->shape != field.shape && lies_beside(*own, field, with_vector);
        };
        if (lengths == field.shape && std::ranges::any_of(roles.fields, is_vector)) {
            spec.axes = with_vector;
            break;
        }
    }
    const bool has_coordinates =
        std::ranges::count(roles.coordinates, nullptr) < 3 && fitting != orders.end();
    if (!has_coordinates) {
        spec.spacing = {1};
    }
    return fmt::format("arrays like '{}', of shape ({}); their axes{} are guesses",
                       excerpt(field.name), fmt::join(field.shape, ", "),
                       has_coordinates ? "" : " and spacing");
}

} // namespace phasecheck::readers
