#include "stored/box_reader.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

namespace phasecheck::readers {
namespace {

bool is_native_real(ScalarType type) {
    return type.kind == ScalarType::Kind::real && type.bytes >= sizeof(float) &&
           type.big_endian == (std::endian::native == std::endian::big);
}

template <class Real> Destination<Real> shifted(Destination<Real> into, std::size_t values) {
    for (Real*& component : into.components) {
        component += component == nullptr ? 0 : values;
    }
    return into;
}

/// Points that lie `stride` values apart.
template <class Real>
void convert_run(const char* bytes, ScalarType type, std::size_t stride, std::size_t count,
                 const Destination<Real>& into) {
    const std::size_t components = into.components[1] == nullptr ? 1 : 3;
    if (is_native_real(type) && stride == components) {
        convert_native(bytes, type.bytes == sizeof(float), count, into);
        return;
    }
    with_decoder(type, [&, scale = into.scale](const auto& decode) {
        for (std::size_t c = 0; c < components; ++c) {
            Real* const values = into.components[c];
            for (std::size_t i = 0; i < count; ++i) {
                values[i] =
                    static_cast<Real>(scale * decode(bytes + (i * stride + c) * type.bytes));
            }
        }
    });
}

template <class Real>
void read_rows(const StoredBox& box, ByteCursor& cursor, const PointRange& part,
               const Destination<Real>& into, const Counts& strides) {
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

} // namespace

BoxReader::BoxReader(std::vector<StoredField> fields, const Counts& counts, bool goes_back)
    : fields_(std::move(fields)), counts_(counts), goes_back_(goes_back), lanes_(fields_.size()) {
    for (std::size_t i = 0; i < fields_.size(); ++i) {
        lanes_[i].cursors.resize(fields_[i].boxes.size());
        lanes_[i].starts_triple = i + 2 < fields_.size() &&
                                  follows_by_one(fields_[i], fields_[i + 1]) &&
                                  follows_by_one(fields_[i + 1], fields_[i + 2]);
    }
}

void BoxReader::read(const RowRange& rows, std::span<double* const> into) {
    read_fields(rows, into, {1, counts_[0], counts_[0] * rows.count(1)}, false);
}

void BoxReader::read(const RowRange& rows, std::span<float* const> into) {
    read_fields(rows, into, {1, counts_[0], counts_[0] * rows.count(1)}, false);
}

void BoxReader::read_line(std::size_t field, const Counts& first, std::size_t axis,
                          std::span<double> into) const {
    const double scale = fields_[field].scale;
    for (const StoredBox& box : fields_[field].boxes) {
        const auto holds = [&](std::size_t other) {
            return first[other] >= box.points.begin[other] && first[other] < box.points.end[other];
        };
        const std::size_t begin = std::max(first[axis], box.points.begin[axis]);
        const std::size_t end = std::min(first[axis] + into.size(), box.points.end[axis]);
        if (begin >= end || !holds((axis + 1) % 3) || !holds((axis + 2) % 3)) {
            continue;
        }
        const std::size_t step = box.strides[axis] * box.type.bytes;
        Counts start = first;
        start[axis] = begin;
        const char* const bytes = box.bytes->at_hand() + box.offset_of(start);
        with_decoder(box.type, [&](const auto& decode) {
            for (std::size_t i = 0; i < end - begin; ++i) {
                into[begin - first[axis] + i] = scale * decode(bytes + i * step);
            }
        });
    }
}

const char* BoxReader::take_upcoming(std::size_t bytes) {
    for (Lane& lane : lanes_) {
        if (lane.upcoming_bytes > 0) {
            const std::size_t taken = std::min(bytes, lane.upcoming_bytes);
            lane.upcoming_bytes -= taken;
            return std::exchange(lane.upcoming, lane.upcoming + taken);
        }
    }
    return nullptr;
}

void BoxReader::read_in_place(const RowRange& rows, std::span<double* const> into) {
    constexpr std::size_t points_in_the_cache = std::size_t{1} << 19U;
    const Counts strides = {1, counts_[0], counts_[0] * counts_[1]};
    std::vector<double*> places(into.begin(), into.end());
    for (double*& place : places) {
        place += place == nullptr ? 0 : rows.begin[1] * strides[1] + rows.begin[2] * strides[2];
    }
    read_fields<double>(rows, places, strides, strides[2] * counts_[2] > points_in_the_cache);
}

template <class Real>
void BoxReader::read_fields(const RowRange& rows, std::span<Real* const> into,
                            const Counts& strides, bool is_far) {
    const PointRange range = {{0, rows.begin[1], rows.begin[2]},
                              {counts_[0], rows.end[1], rows.end[2]}};
    for (std::size_t i = 0; i < std::min(into.size(), fields_.size()); ++i) {
        if (into[i] == nullptr) {
            continue;
        }
        if (lanes_[i].starts_triple && i + 2 < into.size() && into[i + 1] != nullptr &&
            into[i + 2] != nullptr) {
            read_lane<Real>(
                i, range, {{into[i], into[i + 1], into[i + 2]}, fields_[i].scale, is_far}, strides);
            i += 2;
        } else {
            read_lane<Real>(i, range, {{into[i]}, fields_[i].scale, is_far}, strides);
        }
    }
}

template <class Real>
void BoxReader::read_lane(std::size_t field, const PointRange& range, const Destination<Real>& into,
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
            lane.cursors[i] = goes_back_ ? box.bytes->patient_cursor() : box.bytes->cursor();
        }
        const Destination<Real> corner =
            shifted(into, part->begin[0] + (part->begin[1] - range.begin[1]) * strides[1] +
                              (part->begin[2] - range.begin[2]) * strides[2]);
        if (box.lies_in_rows()) {
            read_rows(box, *lane.cursors[i], *part, corner, strides);
            if (const char* const all = box.bytes->at_hand()) {
                const std::uint64_t end = box.offset_after(part->end);
                lane.upcoming = all + end;
                lane.upcoming_bytes = std::min(end - box.offset_of(part->begin),
                                               box.offset_after(box.points.end) - end);
            }
        } else {
            read_turned(box, *lane.cursors[i], *part, corner, strides);
        }
    }
}

/// A tile of rows is turned in the cache, so that the file and the field are both walked in order.
template <class Real>
void BoxReader::read_turned(const StoredBox& box, ByteCursor& cursor, const PointRange& part,
                            const Destination<Real>& into, const Counts& strides) {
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
    const char* const all = cursor.at(box.first, box.offset_after(box.points.end) - box.first);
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

void require_intact(std::span<const StoredField> fields) {
    const StoredBytes* last = nullptr;
    for (const StoredField& field : fields) {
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

} // namespace phasecheck::readers
