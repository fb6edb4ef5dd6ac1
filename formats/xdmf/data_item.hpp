#pragma once

#include "pieces/slab.hpp"
#include "xdmf/xdmf_node.hpp"

namespace phasecheck::readers {

/// An array of XDMF: text, raw binary or HDF5, a hyperslab of one, or several joined to a vector.
/// Its shape is known before any of its values is read.
class DataItem {
public:
    explicit DataItem(XdmfNode node, std::size_t nesting = 0);

    /// The `count` first of an element's own. Throws an InputError if it has fewer.
    static std::vector<DataItem> all_in(const XdmfNode& parent, std::size_t count,
                                        std::size_t nesting = 0);

    const XdmfNode& node() const { return node_; }
    const Shape& shape() const { return shape_; }
    std::size_t size() const { return element_count(shape_); }

    /// Throws an InputError if it is past the limit.
    Array read() const { return loaded(locate()); }

    /// The same, but the values may stay in their file, as a run.
    Array locate() const;

private:
    struct Term {
        std::size_t operand = 0;
        double factor = 1;
    };

    void take_hyperslab(std::size_t nesting);
    void take_function(std::size_t nesting);
    Array read_part(const Slab& slab) const;
    Array read_text() const;
    Array read_binary(const Slab& slab) const;
    Array read_hdf5(const Slab& slab, bool is_whole) const;
    Array read_joined() const;

    XdmfNode node_;
    Shape shape_;
    std::string format_;
    std::vector<DataItem> operands_;
    std::optional<Slab> slab_; ///< of the only operand
    std::vector<Term> terms_;  ///< the components of a JOIN
};

} // namespace phasecheck::readers
