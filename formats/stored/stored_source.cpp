#include "stored/stored_source.hpp"

#include "stored/whole_fields.hpp"

#include <algorithm>
#include <tuple>

namespace phasecheck::readers {
namespace {

class StoredSource final : public SnapshotSource {
public:
    StoredSource(const Snapshot& snapshot, std::vector<StoredField> fields)
        : fields_(std::move(fields)),
          places_(places_of(snapshot)), counts_{snapshot.grid.count(0), snapshot.grid.count(1),
                                                snapshot.grid.count(2)} {}

    std::unique_ptr<Reader> reader(const AxisOrder& order, bool goes_back) const override {
        const auto turned = [&](const auto& along) {
            return Counts{along[order[0]], along[order[1]], along[order[2]]};
        };
        std::vector<StoredField> fields = fields_;
        for (StoredField& field : fields) {
            for (StoredBox& box : field.boxes) {
                std::ranges::copy(turned(box.strides), box.strides.begin());
                box.points = {turned(box.points.begin), turned(box.points.end)};
            }
        }
        return std::make_unique<BoxReader>(std::move(fields), turned(counts_), goes_back);
    }

    void require_intact() const override { readers::require_intact(fields_); }

    void fill(Snapshot& snapshot) const override {
        std::vector<std::vector<double>*> into;
        for (std::size_t i = 0; i < fields_.size(); ++i) {
            into.push_back(&numbered_field(snapshot, i));
            into.back()->resize(has(i) ? into.back()->size() : 0);
        }
        read_whole(fields_, into);
        snapshot.is_unread = false;
        snapshot.source = source_of(snapshot, fields_); // which may end this one's life
    }

    bool describes(const Snapshot& snapshot) const override {
        return snapshot.is_unread || places_of(snapshot) == places_;
    }

    bool is_quick() const override {
        return std::ranges::all_of(fields_, is_at_hand, &StoredField::boxes);
    }

    AxisOrder order() const override {
        AxisOrder order = x_fastest;
        const auto first = std::ranges::find_if(
            fields_, [](const StoredField& field) { return !field.boxes.empty(); });
        if (first != fields_.end() && !lie_in_rows(fields_)) {
            const StoredBox& box = first->boxes[0];
            std::ranges::sort(order, {}, [&](std::size_t axis) {
                return std::tuple(box.points.counts()[axis] == 1, box.strides[axis], axis);
            });
        }
        return order;
    }

    bool has(std::size_t field) const override {
        return field < fields_.size() && !fields_[field].boxes.empty();
    }

    bool holds_floats(std::size_t field) const override {
        const auto is_short = [](const StoredBox& box) {
            return box.type.bytes <= (box.type.kind == ScalarType::Kind::real ? 4 : 2);
        };
        return fields_.at(field).scale == 1 && std::ranges::all_of(fields_[field].boxes, is_short);
    }

private:
    static std::vector<const void*> places_of(const Snapshot& snapshot) {
        std::vector<const void*> places = {&snapshot};
        for (std::size_t i = 0; i < count_fields(snapshot); ++i) {
            places.push_back(numbered_field(snapshot, i).data());
        }
        return places;
    }

    std::vector<StoredField> fields_;
    std::vector<const void*> places_;
    Counts counts_;
};

} // namespace

std::shared_ptr<const SnapshotSource> source_of(const Snapshot& snapshot,
                                                std::vector<StoredField> fields) {
    return std::make_shared<const StoredSource>(snapshot, std::move(fields));
}

} // namespace phasecheck::readers
