#pragma once

#include "hdf5/hdf5_object.hpp"
#include "pieces/parts.hpp"
#include "pieces/tally.hpp"

namespace phasecheck::readers {

/// An image or an unstructured grid of VTKHDF, at one step. Its sizes are known before it is read.
class VtkHdfBlock {
public:
    /// `step` is not used if the block has no group `Steps`.
    VtkHdfBlock(const Hdf5Object& group, std::size_t step, const Selection& selection);

    void count(Tally& tally) const;
    void read_into(GridParts& parts) const;

private:
    struct Field {
        Array array;
        bool on_cells = false;
        std::optional<Hdf5Object> dataset = {}; ///< nothing if it is not to be read
        std::size_t first_row = 0;
    };

    struct Partition {
        std::size_t points = 0;
        std::size_t cells = 0;
        std::size_t ids = 0;
    };

    std::optional<std::size_t> at_step(const std::string& name) const;
    std::vector<double> attribute(const std::string& name, std::vector<double> usual) const;
    void take_image();
    void take_partitions();
    void take_fields(bool on_cells, const Selection& selection);
    std::size_t image_components(const Hdf5Object& dataset, bool on_cells) const;
    GridPart read_image() const;

    Hdf5Object group_;
    std::optional<Hdf5Object> steps_;
    std::size_t step_;
    std::optional<Counts> counts_; ///< of an image
    std::vector<double> first_;    ///< the image's first indices
    std::vector<Partition> partitions_;
    std::size_t first_partition_ = 0;
    Partition start_; ///< what earlier steps hold
    std::vector<Field> fields_;
};

} // namespace phasecheck::readers
