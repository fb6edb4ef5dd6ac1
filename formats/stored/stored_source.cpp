#include "stored/stored_source.hpp"

#include <algorithm>

namespace phasecheck::readers {
namespace {

class StoredSource final : public SnapshotSource {
public:
    StoredSource(const Snapshot& snapshot, std::vector<StoredField> fields)
        : fields_(std::move(fields)),
          places_(places_of(snapshot)), counts_{snapshot.grid.count(0), snapshot.grid.count(1),
                                                snapshot.grid.count(2)} {}

    std::unique_ptr<Reader> reader() const override {
        return std::make_unique<BoxReader>(fields_, counts_);
    }

    void read_whole(std::span<std::vector<double>* const> into) const override {
        readers::read_whole(fields_, into);
    }

    bool describes(const Snapshot& snapshot) const override {
        return &snapshot == places_.front() && places_of(snapshot) == places_;
    }

    bool is_quick() const override {
        return std::ranges::all_of(fields_, [](const StoredField& field) {
            return std::ranges::all_of(field.boxes,
                                       [](const StoredBox& box) { return box.bytes->is_quick(); });
        });
    }

    bool lies_in_rows() const override { return lie_in_rows(fields_); }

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
