#include "stored/box_reader.hpp"

#include "phasecheck/base/work.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <mutex>
#include <utility>

namespace phasecheck::readers {
namespace {

/// So many values are asked of a cursor at once. They stay in the cache.
constexpr std::size_t values_at_once = std::size_t{1} << 15U;

/// With fewer points than this, a thread costs more than it gains.
constexpr std::size_t points_for_a_thread = std::size_t{1} << 17U;

bool is_native_real(ScalarType type) {
    return type.kind == ScalarType::Kind::real && type.bytes >= sizeof(float) &&
           type.big_endian == (std::endian::native == std::endian::big);
}

Destination shifted(Destination into, std::size_t values) {
    for (double*& component : into.components) {
        component += component == nullptr ? 0 : values;
    }
    return into;
}

/// Points that lie `stride` values apart.
void convert_run(const char* bytes, ScalarType type, std::size_t stride, std::size_t count,
                 const Destination& into) {
    const std::size_t components = into.components[1] == nullptr ? 1 : 3;
    if (is_native_real(type) && stride == components) {
        convert_native(bytes, type.bytes == sizeof(float), count, into);
        return;
    }
    with_decoder(type, [&, scale = into.scale](const auto& decode) {
        for (std::size_t c = 0; c < components; ++c) {
            double* const values = into.components[c];
            for (std::size_t i = 0; i < count; ++i) {
                values[i] = scale * decode(bytes + (i * stride + c) * type.bytes);
            }
        }
    });
}

void read_rows(const StoredBox& box, ByteCursor& cursor, const PointRange& part,
               const Destination& into, const Counts& strides) {
    // Rows and planes that follow one another, here and in the file, make one run.
    Counts counts = part.counts();
    std::size_t stride = box.strides[0];
    for (const std::size_t axis : {1, 2}) {
        const std::size_t step = counts[0] == 1 ? box.strides[axis] : stride;
        if (counts[axis] > 1 && strides[axis] == counts[0] &&
            box.strides[axis] == counts[0] * step) {
            stride = step;
            counts[0] *= std::exchange(counts[axis], 1);
        }
    }
    const std::size_t width = into.components[1] == nullptr ? 1 : 3;
    const std::size_t most = std::max<std::size_t>(values_at_once / std::max(stride, width), 1);
    for (std::size_t k = 0; k < counts[2]; ++k) {
        for (std::size_t j = 0; j < counts[1]; ++j) {
            const std::uint64_t row =
                box.offset_of({part.begin[0], part.begin[1] + j, part.begin[2] + k});
            for (std::size_t i = 0; i < counts[0]; i += most) {
                const std::size_t count = std::min(most, counts[0] - i);
                convert_run(cursor.at(row + i * stride * box.type.bytes,
                                      ((count - 1) * stride + width) * box.type.bytes),
                            box.type, stride, count,
                            shifted(into, i + j * strides[1] + k * strides[2]));
            }
        }
    }
}

bool follows_by_one(const StoredField& first, const StoredField& second) {
    const auto follows = [](const StoredBox& a, const StoredBox& b) {
        return a.bytes == b.bytes && a.type == b.type && b.first == a.first + a.type.bytes &&
               a.strides == b.strides && a.points == b.points && a.lies_in_rows();
    };
    return first.scale == second.scale && std::ranges::equal(first.boxes, second.boxes, follows);
}

/// The rows of a grid, in parts that are quick to read and do not depend on the threads.
class RowParts {
public:
    RowParts(const Counts& counts, bool in_rows) : counts_(counts) {
        const std::size_t rows = std::max<std::size_t>(values_at_once / counts[0], 1);
        if (in_rows || counts[2] == 1) {
            size_[1] = std::min(in_rows ? rows : std::max<std::size_t>(rows, 16), counts[1]);
            size_[2] = std::max<std::size_t>(rows / counts[1], 1);
        } else {
            size_[2] = counts[2];
            size_[1] = std::max<std::size_t>(rows / counts[2], 1);
        }
    }

    std::size_t most_points() const { return counts_[0] * size_[1] * size_[2]; }

    /// Each thread calls `work(for_each)`, and `for_each(visit)` calls `visit(rows)` for its parts.
    template <class Work> void share(const Work& work) const {
        const auto parts_along = [&](std::size_t axis) {
            return (counts_[axis] + size_[axis] - 1) / size_[axis];
        };
        const auto own_parts = [&](std::size_t first, std::size_t end) {
            work([&](const auto& visit) {
                for (std::size_t part = first; part < end; ++part) {
                    const std::size_t j = part % parts_along(1) * size_[1];
                    const std::size_t k = part / parts_along(1) * size_[2];
                    visit(RowRange{{0, j, k},
                                   {0, std::min(j + size_[1], counts_[1]),
                                    std::min(k + size_[2], counts_[2])}});
                }
            });
        };
        for_each_share(parts_along(1) * parts_along(2), points_for_a_thread / most_points(),
                       own_parts);
    }

private:
    Counts counts_;
    Counts size_ = {};
};

/// A box with no gaps, as one column of values in the order of storage.
std::optional<StoredBox> as_one_run(const StoredBoxes& boxes, std::size_t components) {
    if (boxes.size() != 1) {
        return std::nullopt;
    }
    const StoredBox& box = boxes[0];
    const Counts counts = box.points.counts();
    std::size_t last = (components - 1) * box.strides[3];
    for (std::size_t axis = 0; axis < 3; ++axis) {
        last += (counts[axis] - 1) * box.strides[axis];
    }
    if (last + 1 != components * counts[0] * counts[1] * counts[2]) {
        return std::nullopt;
    }
    return StoredBox::in_order(box.bytes, box.type, box.first, {1, last + 1, 1}, 1);
}

std::vector<StoredField> components_of(const StoredBoxes& boxes, std::size_t components) {
    std::vector<StoredField> fields;
    for (std::size_t c = 0; c < components; ++c) {
        fields.push_back({one_component(boxes, c)});
    }
    return fields;
}

/// Calls `visit(rows, values of each field)` for all parts, on several threads.
template <class Visit> void for_each_part(std::span<const StoredField> fields, const Visit& visit) {
    const Counts counts = counts_of(fields[0].boxes);
    const RowParts parts(counts, lie_in_rows(fields));
    const std::size_t room = std::min(parts.most_points(), counts[0] * counts[1] * counts[2]);
    parts.share([&](const auto& for_each) {
        BoxReader reader(fields, counts);
        std::vector<double> values(room * fields.size());
        std::vector<double*> into;
        for (std::size_t field = 0; field < fields.size(); ++field) {
            into.push_back(&values[field * room]);
        }
        for_each([&](const RowRange& rows) {
            reader.read(rows, into);
            visit(rows, into);
        });
        reader.finish();
    });
}

} // namespace

BoxReader::BoxReader(std::span<const StoredField> fields, const Counts& counts)
    : fields_(fields), counts_(counts), lanes_(fields.size()) {
    for (std::size_t i = 0; i < fields.size(); ++i) {
        lanes_[i].cursors.resize(fields[i].boxes.size());
        lanes_[i].starts_triple = i + 2 < fields.size() &&
                                  follows_by_one(fields[i], fields[i + 1]) &&
                                  follows_by_one(fields[i + 1], fields[i + 2]);
    }
}

void BoxReader::read(const RowRange& rows, std::span<double* const> into) {
    read_fields(rows, into, {1, counts_[0], counts_[0] * rows.count(1)}, false);
}

void BoxReader::read_in_place(const RowRange& rows, std::span<double* const> into) {
    constexpr std::size_t points_in_the_cache = std::size_t{1} << 19U;
    const Counts strides = {1, counts_[0], counts_[0] * counts_[1]};
    std::vector<double*> places(into.begin(), into.end());
    for (double*& place : places) {
        place += place == nullptr ? 0 : rows.begin[1] * strides[1] + rows.begin[2] * strides[2];
    }
    read_fields(rows, places, strides, strides[2] * counts_[2] > points_in_the_cache);
}

void BoxReader::read_fields(const RowRange& rows, std::span<double* const> into,
                            const Counts& strides, bool is_far) {
    const PointRange range = {{0, rows.begin[1], rows.begin[2]},
                              {counts_[0], rows.end[1], rows.end[2]}};
    for (std::size_t i = 0; i < std::min(into.size(), fields_.size()); ++i) {
        if (into[i] == nullptr) {
            continue;
        }
        if (lanes_[i].starts_triple && i + 2 < into.size() && into[i + 1] != nullptr &&
            into[i + 2] != nullptr) {
            read_lane(i, range, {{into[i], into[i + 1], into[i + 2]}, fields_[i].scale, is_far},
                      strides);
            i += 2;
        } else {
            read_lane(i, range, {{into[i]}, fields_[i].scale, is_far}, strides);
        }
    }
}

void BoxReader::read_lane(std::size_t field, const PointRange& range, const Destination& into,
                          const Counts& strides) {
    const StoredBoxes& boxes = fields_[field].boxes;
    Lane& lane = lanes_[field];
    if (const std::pair planes(range.begin[2], range.end[2]); planes != lane.planes) {
        lane.planes = planes;
        lane.near.clear();
        for (std::size_t i = 0; i < boxes.size(); ++i) {
            if (boxes[i].points.begin[2] < planes.second && boxes[i].points.end[2] > planes.first) {
                lane.near.push_back(i);
            } else {
                lane.cursors[i].reset();
            }
        }
    }
    for (const std::size_t i : lane.near) {
        const StoredBox& box = boxes[i];
        const std::optional<PointRange> part = box.points.within(range);
        if (!part) {
            continue;
        }
        if (!lane.cursors[i]) {
            lane.cursors[i] = box.bytes->cursor();
        }
        const Destination corner =
            shifted(into, part->begin[0] + (part->begin[1] - range.begin[1]) * strides[1] +
                              (part->begin[2] - range.begin[2]) * strides[2]);
        if (box.lies_in_rows()) {
            read_rows(box, *lane.cursors[i], *part, corner, strides);
        } else {
            read_turned(box, *lane.cursors[i], *part, corner, strides);
        }
    }
}

/// A tile of rows is turned in the cache, so that the file and the field are both walked in order.
void BoxReader::read_turned(const StoredBox& box, ByteCursor& cursor, const PointRange& part,
                            const Destination& into, const Counts& strides) {
    constexpr std::size_t side = 8;
    const Counts counts = part.counts();
    const std::size_t fast =
        counts[2] > 1 && (counts[1] == 1 || box.strides[2] < box.strides[1]) ? 2 : 1;
    const std::size_t slow = 3 - fast;
    const std::size_t length = counts[0];
    const std::size_t pitch =
        (length + side - 1) / side * side | side; // spreads over the cache's sets
    const std::size_t most_rows =
        std::min(std::max(values_at_once / length, 2 * side), counts[fast]);
    turned_.resize(std::max(turned_.size(), most_rows * pitch));
    const std::size_t across = box.strides[0] * box.type.bytes;
    const std::size_t along = box.strides[fast] * box.type.bytes;
    const Counts& end = box.points.end;
    const char* const all =
        cursor.at(box.first,
                  box.offset_of({end[0] - 1, end[1] - 1, end[2] - 1}) + box.type.bytes - box.first);
    const auto turn = [&](const char* bytes, std::size_t rows, const auto& decode) {
        for (std::size_t first = 0; first < length; first += side) {
            // Past the end of a row, its last value is read again.
            std::array<const char*, side> from = {};
            for (std::size_t i = 0; i < side; ++i) {
                from[i] = bytes + std::min(first + i, length - 1) * across;
            }
            for (std::size_t row = 0; row < rows; ++row) {
                double* const values = &turned_[row * pitch + first];
                __builtin_prefetch(from[row % side] + side * across + row * along);
#pragma GCC unroll 8
                for (std::size_t i = 0; i < side; ++i) {
                    values[i] = decode(from[i] + row * along);
                }
            }
        }
    };
    for (std::size_t layer = 0; layer < counts[slow]; ++layer) {
        for (std::size_t first = 0; first < counts[fast]; first += most_rows) {
            const std::size_t rows = std::min(most_rows, counts[fast] - first);
            Counts corner = part.begin;
            corner[slow] += layer;
            corner[fast] += first;
            with_decoder(box.type, [&](const auto& decode) {
                turn(all + (box.offset_of(corner) - box.first), rows, decode);
            });
            for (std::size_t row = 0; row < rows; ++row) {
                convert_native(
                    reinterpret_cast<const char*>(&turned_[row * pitch]), false, length,
                    shifted(into, layer * strides[slow] + (first + row) * strides[fast]));
            }
        }
    }
}

void BoxReader::finish() {
    finish_far_values();
    const StoredBytes* last = nullptr;
    for (const StoredField& field : fields_) {
        for (const StoredBox& box : field.boxes) {
            if (std::exchange(last, box.bytes.get()) != box.bytes.get()) {
                box.bytes->require_intact();
            }
        }
    }
}

bool lie_in_rows(std::span<const StoredField> fields) {
    return std::ranges::all_of(fields, [](const StoredField& field) {
        return std::ranges::all_of(field.boxes, &StoredBox::lies_in_rows);
    });
}

void read_whole(std::span<const StoredField> fields, std::span<std::vector<double>* const> into) {
    std::vector<std::size_t> wanted;
    for (std::size_t i = 0; i < into.size(); ++i) {
        if (into[i] != nullptr && !fields[i].boxes.empty()) {
            wanted.push_back(i);
        }
    }
    if (wanted.empty()) {
        return;
    }
    const Counts counts = counts_of(fields[wanted[0]].boxes);
    const std::size_t size = counts[0] * counts[1] * counts[2];
    std::vector<double*> places(fields.size());
    const bool is_costly = size >= points_for_a_thread && into[wanted.back()]->size() < size;
    for_each_share(wanted.size(), is_costly ? 1 : wanted.size(),
                   [&](std::size_t first, std::size_t end) {
                       for (const std::size_t i : std::span(wanted).subspan(first, end - first)) {
                           make_room(*into[i], size);
                           places[i] = into[i]->data();
                       }
                   });
    RowParts(counts, lie_in_rows(fields)).share([&](const auto& for_each) {
        BoxReader reader(fields, counts);
        for_each([&](const RowRange& rows) { reader.read_in_place(rows, places); });
        reader.finish();
    });
}

Extremes extremes_of(const StoredBoxes& boxes, std::size_t components) {
    if (const std::optional<StoredBox> run = as_one_run(boxes, components);
        run && (components > 1 || boxes[0].points != run->points)) {
        return extremes_of({*run}, 1);
    }
    const std::size_t length = counts_of(boxes)[0];
    Extremes all;
    std::mutex mutex;
    for_each_part(components_of(boxes, components), [&](const RowRange& rows, const auto& values) {
        Extremes own;
        for (const double* const component : values) {
            own.add(std::span(component, rows.rows() * length));
        }
        const std::scoped_lock lock(mutex);
        all.add(own);
    });
    return all;
}

std::vector<double> values_of(const StoredBoxes& boxes, std::size_t components) {
    std::vector<double> all;
    const Counts counts = counts_of(boxes);
    const std::optional<StoredBox> run = as_one_run(boxes, components);
    const bool in_order =
        run && boxes[0].strides == StoredBox::in_order({}, {}, 0, counts, components).strides;
    if (in_order || components == 1) {
        const StoredField field = {in_order ? StoredBoxes{*run} : boxes};
        read_whole({&field, 1}, std::array{&all});
        return all;
    }
    make_room(all, components * counts[0] * counts[1] * counts[2]);
    for_each_part(components_of(boxes, components), [&](const RowRange& rows, const auto& values) {
        for (std::size_t row = 0; row < rows.rows(); ++row) {
            const std::size_t j = rows.begin[1] + row % rows.count(1);
            const std::size_t k = rows.begin[2] + row / rows.count(1);
            double* place = &all[components * counts[0] * (j + counts[1] * k)];
            for (std::size_t i = row * counts[0]; i < (row + 1) * counts[0]; ++i) {
                for (const double* const component : values) {
                    *place++ = component[i];
                }
            }
        }
    });
    return all;
}

} // namespace phasecheck::readers
