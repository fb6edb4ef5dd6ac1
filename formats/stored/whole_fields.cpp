#include "stored/whole_fields.hpp"

#include "phasecheck/base/room.hpp"
#include "phasecheck/base/work.hpp"

#include <algorithm>
#include <mutex>

namespace phasecheck::readers {
namespace {

/// With fewer points than this, a thread costs more than it gains.
constexpr std::size_t points_for_a_thread = std::size_t{1} << 17U;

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
        BoxReader reader({fields.begin(), fields.end()}, counts);
        std::vector<double> values(room * fields.size());
        std::vector<double*> into;
        for (std::size_t field = 0; field < fields.size(); ++field) {
            into.push_back(&values[field * room]);
        }
        for_each([&](const RowRange& rows) {
            reader.read(rows, into);
            visit(rows, into);
        });
    });
    require_intact(fields);
}

} // namespace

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
        BoxReader reader({fields.begin(), fields.end()}, counts);
        for_each([&](const RowRange& rows) { reader.read_in_place(rows, places); });
        finish_far_values();
    });
    require_intact(fields);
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
