#include "stored/stored_box.hpp"

#include "stored/mapped_file.hpp"

#include <algorithm>

namespace phasecheck::readers {

std::optional<PointRange> PointRange::within(const PointRange& other) const {
    PointRange shared;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        shared.begin[axis] = std::max(begin[axis], other.begin[axis]);
        shared.end[axis] = std::min(end[axis], other.end[axis]);
        if (shared.begin[axis] >= shared.end[axis]) {
            return std::nullopt;
        }
    }
    return shared;
}

StoredRun StoredRun::holding(std::vector<double> values) {
    const ScalarType native = {.big_endian = std::endian::native == std::endian::big};
    const std::size_t count = values.size();
    return {held_bytes(std::move(values)), native, 0, count};
}

StoredRun next_run(InputFile& input, std::size_t count, ScalarType type) {
    const std::uint64_t bytes = count * type.bytes;
    require_bytes(input, bytes);
    if (bytes < MappedFile::least_bytes) {
        return {held_bytes(std::string(input.next_bytes(bytes))), type, 0, count};
    }
    const Position start = input.position();
    input.seek({start.offset + bytes, start.lines_before});
    return {std::make_shared<MappedFile>(input), type, start.offset, count};
}

StoredBox StoredBox::in_order(SharedBytes bytes, ScalarType type, std::uint64_t first,
                              const Counts& points, std::size_t components) {
    const std::size_t row = components * points[0];
    return {std::move(bytes), type, first, {components, row, row * points[1], 1}, {{}, points}};
}

bool StoredBox::lies_in_rows() const {
    const Counts counts = points.counts();
    const auto is_slower = [&](std::size_t axis) {
        return counts[axis] == 1 || strides[axis] > strides[0];
    };
    return counts[0] == 1 || (is_slower(1) && is_slower(2));
}

StoredBoxes cropped(const StoredBoxes& boxes, const PointRange& window) {
    StoredBoxes inside;
    for (const StoredBox& box : boxes) {
        if (const std::optional<PointRange> shared = box.points.within(window)) {
            StoredBox& part = inside.emplace_back(box);
            part.first = box.offset_of(shared->begin);
            for (std::size_t axis = 0; axis < 3; ++axis) {
                part.points.begin[axis] = shared->begin[axis] - window.begin[axis];
                part.points.end[axis] = shared->end[axis] - window.begin[axis];
            }
        }
    }
    return inside;
}

StoredBoxes one_component(StoredBoxes boxes, std::size_t component) {
    for (StoredBox& box : boxes) {
        box.first += component * box.strides[3] * box.type.bytes;
    }
    return boxes;
}

bool is_at_hand(const StoredBoxes& boxes) {
    return std::ranges::all_of(
        boxes, [](const StoredBox& box) { return box.bytes->at_hand() != nullptr; });
}

Counts counts_of(const StoredBoxes& boxes) {
    Counts counts = {};
    for (const StoredBox& box : boxes) {
        for (std::size_t axis = 0; axis < 3; ++axis) {
            counts[axis] = std::max(counts[axis], box.points.end[axis]);
        }
    }
    return counts;
}

} // namespace phasecheck::readers
