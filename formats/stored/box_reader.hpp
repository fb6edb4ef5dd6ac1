#pragma once

#include "phasecheck/formats/snapshot_source.hpp"
#include "stored/stored_box.hpp"
#include "stored/vector_loops.hpp"

namespace phasecheck::readers {

/// So many values are asked of a cursor at once. They stay in the cache.
inline constexpr std::size_t values_at_once = std::size_t{1} << 15U;

/// One value at each point of a grid. One that was not written has no boxes.
struct StoredField {
    StoredBoxes boxes = {};
    double scale = 1;
};

/// Converts the stored fields of one grid.
class BoxReader final : public SnapshotSource::Reader {
public:
    BoxReader(std::vector<StoredField> fields, const Counts& counts, bool goes_back = false);

    void read(const RowRange& rows, std::span<double* const> into) override;
    void read(const RowRange& rows, std::span<float* const> into) override;
    void read_line(std::size_t field, const Counts& first, std::size_t axis,
                   std::span<double> into) const override;
    const char* take_upcoming(std::size_t bytes) override;

    /// The same as `read`, where each of `into` is a whole field.
    void read_in_place(const RowRange& rows, std::span<double* const> into);

private:
    struct Lane {
        std::vector<std::unique_ptr<ByteCursor>> cursors; ///< for each box, while it is being read
        std::vector<std::size_t> near = {};               ///< the boxes that the planes below meet
        std::pair<std::size_t, std::size_t> planes = {};
        bool starts_triple = false; ///< it is stored point by point with the next two fields
        const char* upcoming = nullptr;
        std::size_t upcoming_bytes = 0;
    };

    /// `strides` are those of `into` along y and z.
    template <class Real>
    void read_fields(const RowRange& rows, std::span<Real* const> into, const Counts& strides,
                     bool is_far);
    template <class Real>
    void read_lane(std::size_t field, const PointRange& range, const Destination<Real>& into,
                   const Counts& strides);
    template <class Real>
    void read_turned(const StoredBox& box, ByteCursor& cursor, const PointRange& part,
                     const Destination<Real>& into, const Counts& strides);

    std::vector<StoredField> fields_;
    Counts counts_;
    bool goes_back_;
    std::vector<Lane> lanes_;
    std::vector<double> turned_;
};

/// Throws an InputError if one of their files has shrunk.
void require_intact(std::span<const StoredField> fields);

bool lie_in_rows(std::span<const StoredField> fields);

} // namespace phasecheck::readers
