#pragma once

#include "phasecheck/formats/snapshot_source.hpp"
#include "stored/stored_box.hpp"
#include "stored/vector_loops.hpp"

namespace phasecheck::readers {

/// One value at each point of a grid. One that was not written has no boxes.
struct StoredField {
    StoredBoxes boxes = {};
    double scale = 1;
};

/// Converts stored fields of one grid to doubles. They must outlive it.
class BoxReader final : public SnapshotSource::Reader {
public:
    BoxReader(std::span<const StoredField> fields, const Counts& counts);

    void read(const RowRange& rows, std::span<double* const> into) override;
    void finish() override;

    /// The same where each of `into` is a whole field.
    void read_in_place(const RowRange& rows, std::span<double* const> into);

private:
    struct Lane {
        std::vector<std::unique_ptr<ByteCursor>> cursors; ///< for each box, while it is being read
        std::vector<std::size_t> near = {};               ///< the boxes that the planes below meet
        std::pair<std::size_t, std::size_t> planes = {};
        bool starts_triple = false; ///< it is stored point by point with the next two fields
    };

    /// `strides` are those of `into` along y and z.
    void read_fields(const RowRange& rows, std::span<double* const> into, const Counts& strides,
                     bool is_far);
    void read_lane(std::size_t field, const PointRange& range, const Destination& into,
                   const Counts& strides);
    void read_turned(const StoredBox& box, ByteCursor& cursor, const PointRange& part,
                     const Destination& into, const Counts& strides);

    std::span<const StoredField> fields_;
    Counts counts_;
    std::vector<Lane> lanes_;
    std::vector<double> turned_;
};

bool lie_in_rows(std::span<const StoredField> fields);

/// Reads all points of each field whose vector is not null, on the threads of the WorkScope.
void read_whole(std::span<const StoredField> fields, std::span<std::vector<double>* const> into);

/// Of all components, on the threads of the WorkScope.
Extremes extremes_of(const StoredBoxes& boxes, std::size_t components);

/// All components, with those fastest.
std::vector<double> values_of(const StoredBoxes& boxes, std::size_t components = 1);

} // namespace phasecheck::readers
