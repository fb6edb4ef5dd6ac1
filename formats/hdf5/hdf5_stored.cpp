// Large datasets, whose values stay in the file until they are needed.

#include "hdf5/hdf5_object.hpp"
#include "stored/mapped_file.hpp"
#include "vtk/compression.hpp"

#include <algorithm>
#include <cstring>

namespace phasecheck::readers {
namespace {

/// Nothing unless the type is a usual float or integer.
std::optional<ScalarType> plain_type_of(const Identifier& type) {
    using Kind = ScalarType::Kind;
    const auto is = [&](const hid_t* known) { return PHASECHECK_H5(H5Tequal)(*type, *known) > 0; };
    const std::size_t bytes = PHASECHECK_H5(H5Tget_size)(*type);
    const bool big_endian = PHASECHECK_H5(H5Tget_order)(*type) == H5T_ORDER_BE;
    if (is(PHASECHECK_H5(H5T_IEEE_F32LE_g)) || is(PHASECHECK_H5(H5T_IEEE_F64LE_g)) ||
        is(PHASECHECK_H5(H5T_IEEE_F32BE_g)) || is(PHASECHECK_H5(H5T_IEEE_F64BE_g))) {
        return ScalarType{Kind::real, bytes, big_endian};
    }
    if (PHASECHECK_H5(H5Tget_class)(*type) == H5T_INTEGER && std::has_single_bit(bytes) &&
        bytes <= 8 && PHASECHECK_H5(H5Tget_precision)(*type) == 8 * bytes) {
        const bool is_signed = PHASECHECK_H5(H5Tget_sign)(*type) == H5T_SGN_2;
        return ScalarType{is_signed ? Kind::signed_integer : Kind::unsigned_integer, bytes,
                          big_endian};
    }
    return std::nullopt;
}

std::vector<hsize_t> as_sizes(const Shape& shape) {
    return {shape.begin(), shape.end()};
}

/// Puts each value's bytes together again, after HDF5's filter has sorted them by their place.
template <std::size_t Bytes> void unshuffle(const char* from, std::size_t count, char* into) {
    for (std::size_t i = 0; i < count; ++i) {
#pragma GCC unroll 8
        for (std::size_t byte = 0; byte < Bytes; ++byte) {
            into[i * Bytes + byte] = from[byte * count + i];
        }
    }
}

} // namespace

/// A chunked dataset, as if its values followed one another. A block is a layer of whole chunks.
class Hdf5Object::ChunkedBytes final : public StoredBytes {
public:
    ChunkedBytes(const Hdf5Object& dataset, const Identifier& layout, ScalarType type,
                 std::size_t wanted)
        : file_(dataset.file_->name), path_(dataset.path_), place_(dataset.place()), type_(type),
          shape_(dataset.required_shape()) {
        std::array<hsize_t, H5S_MAX_RANK> chunk = {};
        PHASECHECK_H5(H5Pget_chunk)(*layout, H5S_MAX_RANK, chunk.data());
        chunk_.assign(chunk.begin(), chunk.begin() + std::ssize(shape_));
        constexpr std::size_t most_in_a_layer = std::size_t{1} << 20U;
        constexpr std::size_t fewest_in_a_block = std::size_t{1} << 16U;
        layer_ = element_count(shape_) / shape_[0];
        while (layer_ > most_in_a_layer) {
            layer_ /= shape_[++index_];
        }
        layers_ = chunk_[index_] *
                  std::max<std::size_t>(fewest_in_a_block / (layer_ * chunk_[index_]), 1);
        layers_ =
            std::clamp<std::size_t>(wanted / layer_, 1, layers_); // a chunk may span many times

        std::vector<H5Z_filter_t> filters(std::max(PHASECHECK_H5(H5Pget_nfilters)(*layout), 0));
        for (unsigned i = 0; i < filters.size(); ++i) {
            filters[i] = PHASECHECK_H5(H5Pget_filter2)(*layout, i, nullptr, nullptr, nullptr, 0,
                                                       nullptr, nullptr);
        }
        unsigned options = 0;
        PHASECHECK_H5(H5Pget_chunk_opts)(*layout, &options);
        is_shuffled_ = filters == std::vector{H5Z_FILTER_SHUFFLE, H5Z_FILTER_DEFLATE};
        is_zipped_ = options == 0 && type.bytes >= 4 &&
                     (is_shuffled_ || filters == std::vector{H5Z_FILTER_DEFLATE});
    }

    std::unique_ptr<ByteCursor> cursor() const override { return std::make_unique<Cursor>(*this); }
    bool takes_a_lock() const override { return true; }

private:
    class Cursor final : public BlockCursor {
    public:
        explicit Cursor(const ChunkedBytes& all) : all_(all) {}

    private:
        Block block_around(std::uint64_t offset) const override {
            const std::size_t layer_bytes = all_.layer_ * all_.type_.bytes;
            const std::size_t length = all_.shape_[all_.index_];
            const std::size_t layer = offset / layer_bytes;
            const std::size_t first = layer % length / all_.layers_ * all_.layers_;
            return {(layer - layer % length + first) * layer_bytes,
                    std::min(all_.layers_, length - first) * layer_bytes};
        }

        void decode(const Block& block, char* into) override {
            Slab slab(all_.shape_);
            std::size_t layer = block.begin / (all_.layer_ * all_.type_.bytes);
            for (std::size_t i = all_.index_ + 1; i-- > 0; layer /= all_.shape_[i]) {
                slab.start[i] = layer % all_.shape_[i];
                slab.count[i] = i < all_.index_ ? 1 : block.size / (all_.layer_ * all_.type_.bytes);
            }
            if (!all_.is_zipped_ || !all_.unzip(slab, into)) {
                all_.read(slab, into);
            }
        }

        const ChunkedBytes& all_;
    };

    Hdf5Object opened() const {
        Hdf5Object dataset = Hdf5Object(InputFile(file_), {}).at(path_);
        if (dataset.shape() != shape_ ||
            plain_type_of({PHASECHECK_H5(H5Dget_type)(*dataset.id_), place_}) != type_) {
            reject_at(place_, "its shape changed while it was read");
        }
        return dataset;
    }

    void read(const Slab& slab, char* into) const {
        const Hdf5Object dataset = opened();
        const std::vector<hsize_t> count = as_sizes(slab.count);
        const Identifier chosen = dataset.space();
        PHASECHECK_H5(H5Sselect_hyperslab)
        (*chosen, H5S_SELECT_SET, as_sizes(slab.start).data(), nullptr, count.data(), nullptr);
        const Identifier memory(
            PHASECHECK_H5(H5Screate_simple)(static_cast<int>(count.size()), count.data(), nullptr),
            place_);
        const Identifier type(PHASECHECK_H5(H5Dget_type)(*dataset.id_), place_);
        if (PHASECHECK_H5(H5Dread)(*dataset.id_, *type, *memory, *chosen, H5P_DEFAULT, into) < 0) {
            reject_at(place_, "its values are damaged, or need a filter that HDF5 does not have");
        }
    }

    struct Chunk {
        Shape start;
        std::string packed = {};
    };

    /// Those that a slab meets, as they are stored. None if one is absent or was not filtered.
    std::vector<Chunk> packed_chunks(const Slab& slab) const {
        std::vector<Chunk> chunks = {{}};
        for (std::size_t i = 0; i < shape_.size(); ++i) {
            std::vector<Chunk> longer;
            for (const Chunk& chunk : chunks) {
                for (std::size_t at = slab.start[i] / chunk_[i] * chunk_[i];
                     at < slab.start[i] + slab.count[i]; at += chunk_[i]) {
                    longer.emplace_back(chunk).start.push_back(at);
                }
            }
            chunks = std::move(longer);
        }
        const Hdf5Object dataset = opened();
        const std::size_t most_bytes = 2 * element_count(chunk_) * type_.bytes + 1024;
        for (Chunk& chunk : chunks) {
            const std::vector<hsize_t> start = as_sizes(chunk.start);
            hsize_t bytes = 0;
            std::uint32_t skipped = 0;
            if (PHASECHECK_H5(H5Dget_chunk_storage_size)(*dataset.id_, start.data(), &bytes) < 0 ||
                bytes == 0 || bytes > most_bytes) {
                return {};
            }
            chunk.packed.resize(bytes);
            if (PHASECHECK_H5(H5Dread_chunk)(*dataset.id_, H5P_DEFAULT, start.data(), &skipped,
                                             chunk.packed.data()) < 0 ||
                skipped != 0) {
                return {};
            }
        }
        return chunks;
    }

    /// Quicker than the library, and other threads need not wait. False if it has to do it after
    /// all.
    bool unzip(const Slab& slab, char* into) const {
        const std::vector<Chunk> chunks = packed_chunks(slab);
        const std::size_t count = element_count(chunk_);
        std::vector<char> values(count * type_.bytes);
        std::vector<char> shuffled(is_shuffled_ ? values.size() : 0);
        for (const Chunk& chunk : chunks) {
            if (!unpack_zlib(chunk.packed, is_shuffled_ ? shuffled.data() : values.data(),
                             values.size())) {
                return false;
            }
            if (is_shuffled_) {
                (type_.bytes == 4 ? unshuffle<4> : unshuffle<8>)(shuffled.data(), count,
                                                                 values.data());
            }
            copy_shared(chunk.start, values.data(), slab, into, 0);
        }
        return !chunks.empty();
    }

    /// Copies what a chunk shares with a slab, from the index `i` on.
    void copy_shared(const Shape& start, const char* chunk, const Slab& slab, char* into,
                     std::size_t i) const {
        std::size_t chunk_step = type_.bytes;
        std::size_t slab_step = type_.bytes;
        bool is_run = true;
        for (std::size_t later = i + 1; later < shape_.size(); ++later) {
            chunk_step *= chunk_[later];
            slab_step *= slab.count[later];
            is_run =
                is_run && chunk_[later] == slab.count[later] && start[later] == slab.start[later];
        }
        const std::size_t first = std::max(start[i], slab.start[i]);
        const std::size_t end = std::min(start[i] + chunk_[i], slab.start[i] + slab.count[i]);
        chunk += (first - start[i]) * chunk_step;
        into += (first - slab.start[i]) * slab_step;
        if (is_run) {
            std::memcpy(into, chunk, (end - first) * slab_step);
        } else if (chunk_step == type_.bytes &&
                   i + 2 == shape_.size()) { // one component of a vector
            into += (start[i + 1] - slab.start[i + 1]) * type_.bytes;
            for (std::size_t n = 0; n < end - first; ++n) {
                type_.bytes == 4 ? std::memcpy(into + n * slab_step, chunk + n * 4, 4)
                                 : std::memcpy(into + n * slab_step, chunk + n * 8, 8);
            }
        } else {
            for (std::size_t n = 0; n < end - first; ++n) {
                copy_shared(start, chunk + n * chunk_step, slab, into + n * slab_step, i + 1);
            }
        }
    }

    std::filesystem::path file_;
    std::string path_;
    std::string place_;
    ScalarType type_;
    Shape shape_;
    Shape chunk_;
    std::size_t index_ = 0;  ///< along which layers are counted
    std::size_t layer_ = 0;  ///< the values in one
    std::size_t layers_ = 0; ///< in a block
    bool is_zipped_ = false;
    bool is_shuffled_ = false;
};

Array Hdf5Object::locate(const Slab& slab) const {
    const Shape shape = required_shape();
    slab.require_inside(shape, place());
    const std::optional<std::size_t> first = slab.first_of_only_run(shape);
    const std::optional<ScalarType> type =
        plain_type_of({PHASECHECK_H5(H5Dget_type)(*id_), place()});
    const Identifier layout(PHASECHECK_H5(H5Dget_create_plist)(*id_), place());
    const H5D_layout_t kind = PHASECHECK_H5(H5Pget_layout)(*layout);
    if (!first || !type || slab.size() * type->bytes < MappedFile::least_bytes ||
        (kind != H5D_CONTIGUOUS && kind != H5D_CHUNKED) ||
        PHASECHECK_H5(H5Pget_external_count)(*layout) > 0) {
        return read(slab);
    }
    require_written(layout);
    InputFile input(file_->name);
    Array array;
    array.precision.stored_with(type->rounding());
    if (kind == H5D_CHUNKED && input.content_path() == input.path()) {
        array.run = {std::make_shared<ChunkedBytes>(*this, layout, *type, slab.size()), *type,
                     *first * type->bytes, slab.size()};
    } else if (const haddr_t start = PHASECHECK_H5(H5Dget_offset)(*id_); start < input.size()) {
        input.seek({start + *first * type->bytes});
        array.run = next_run(input, slab.size(), *type);
    } else {
        return read(slab);
    }
    return array;
}

} // namespace phasecheck::readers
