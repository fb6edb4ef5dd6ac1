// The values of HDF5's attributes and datasets, wherever those are stored.

#include "hdf5/hdf5_object.hpp"
#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "pieces/binary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstdlib>

namespace phasecheck::readers {
namespace {

/// A NaN that no code writes. It stays where no source of a virtual dataset gives a value.
constexpr std::uint64_t unfilled_bits = 0x7FF8'F111'ED00'0001;

hid_t native_double() {
    return *PHASECHECK_H5(H5T_NATIVE_DOUBLE_g);
}

/// Nothing unless the type is a plain number. h5py stores a `bool` as an enumeration.
std::optional<double> rounding_of_type(const Identifier& type) {
    const H5T_class_t kind = PHASECHECK_H5(H5Tget_class)(*type);
    if (kind == H5T_FLOAT) {
        return ScalarType{ScalarType::Kind::real, PHASECHECK_H5(H5Tget_size)(*type)}.rounding();
    }
    return kind == H5T_INTEGER || kind == H5T_ENUM ? std::optional(0.0) : std::nullopt;
}

std::vector<hsize_t> extent_of(const Identifier& space) {
    std::vector<hsize_t> extent(H5S_MAX_RANK);
    extent.resize(
        std::max(0, PHASECHECK_H5(H5Sget_simple_extent_dims)(*space, extent.data(), nullptr)));
    return extent;
}

/// Negative if it has no end.
hssize_t selected_in(const Identifier& space) {
    return PHASECHECK_H5(H5Sget_select_npoints)(*space);
}

/// Zero unless the dataset is virtual.
std::size_t source_count(const Identifier& layout) {
    std::size_t count = 0;
    if (PHASECHECK_H5(H5Pget_layout)(*layout) == H5D_VIRTUAL) {
        PHASECHECK_H5(H5Pget_virtual_count)(*layout, &count);
    }
    return count;
}

/// The name of a source's file or dataset, in which `%%` stands for `%`.
std::string source_name(decltype(H5Pget_virtual_filename)* get, const Identifier& layout,
                        std::size_t source) {
    std::string name(std::max<ssize_t>(get(*layout, source, nullptr, 0), 0), '\0');
    get(*layout, source, name.data(), name.size() + 1);
    for (std::size_t at = name.find("%%"); at != name.npos; at = name.find("%%", at + 1)) {
        name.erase(at, 1);
    }
    return name;
}

/// The part of `to` that matches where `from` meets `other`.
Identifier projected(const Identifier& from, const Identifier& to, const Identifier& other,
                     const std::string& place) {
    return {PHASECHECK_H5(H5Sselect_project_intersection)(*from, *to, *other), place};
}

} // namespace

std::vector<std::string> Hdf5Object::attribute_names() const {
    std::vector<std::string> names;
    const auto add = [](hid_t, const char* name, const H5A_info_t*, void* list) -> herr_t {
        static_cast<std::vector<std::string>*>(list)->emplace_back(name);
        return 0;
    };
    PHASECHECK_H5(H5Aiterate2)(*id_, H5_INDEX_NAME, H5_ITER_INC, nullptr, add, &names);
    return names;
}

std::optional<Array> Hdf5Object::attribute(const std::string& name, std::size_t most) const {
    if (PHASECHECK_H5(H5Aexists)(*id_, name.c_str()) <= 0) {
        return std::nullopt;
    }
    const Identifier own(PHASECHECK_H5(H5Aopen)(*id_, name.c_str(), H5P_DEFAULT), place());
    const hssize_t count = selected_in({PHASECHECK_H5(H5Aget_space)(*own), place()});
    const std::optional<double> rounding =
        rounding_of_type({PHASECHECK_H5(H5Aget_type)(*own), place()});
    if (!rounding || count < 1 || static_cast<std::size_t>(count) > most) {
        return std::nullopt;
    }
    Array array = {name, 0, 1, std::vector<double>(static_cast<std::size_t>(count))};
    if (PHASECHECK_H5(H5Aread)(*own, native_double(), array.values.data()) < 0) {
        return std::nullopt;
    }
    array.precision.stored_with(*rounding);
    return array;
}

std::string Hdf5Object::text_attribute(const std::string& name) const {
    if (PHASECHECK_H5(H5Aexists)(*id_, name.c_str()) <= 0) {
        return "";
    }
    const Identifier own(PHASECHECK_H5(H5Aopen)(*id_, name.c_str(), H5P_DEFAULT), place());
    const Identifier type(PHASECHECK_H5(H5Aget_type)(*own), place());
    const std::size_t length = PHASECHECK_H5(H5Tget_size)(*type);
    if (PHASECHECK_H5(H5Tget_class)(*type) != H5T_STRING || length > limits::mebibyte ||
        selected_in({PHASECHECK_H5(H5Aget_space)(*own), place()}) != 1) {
        return "";
    }
    std::string text(length, '\0');
    if (PHASECHECK_H5(H5Tis_variable_str)(*type) <= 0) {
        PHASECHECK_H5(H5Aread)(*own, *type, text.data());
    } else if (char* held = nullptr;
               PHASECHECK_H5(H5Aread)(*own, *type, &held) >= 0 && held != nullptr) {
        text = held;
        PHASECHECK_H5(H5free_memory)(held);
    }
    return valid_utf8(trim(text.c_str()));
}

/// To tell the extent of a virtual dataset that may grow, HDF5 would open its sources.
Identifier Hdf5Object::space() const {
    const Identifier layout(PHASECHECK_H5(H5Dget_create_plist)(*id_), place());
    if (source_count(layout) == 0) {
        return {PHASECHECK_H5(H5Dget_space)(*id_), place()};
    }
    Identifier whole(PHASECHECK_H5(H5Pget_virtual_vspace)(*layout, 0), place());
    PHASECHECK_H5(H5Sselect_all)(*whole);
    return whole;
}

std::optional<Shape> Hdf5Object::shape() const {
    if (PHASECHECK_H5(H5Iget_type)(*id_) != H5I_DATASET ||
        !rounding_of_type({PHASECHECK_H5(H5Dget_type)(*id_), place()})) {
        return std::nullopt;
    }
    const Identifier whole = space();
    const std::vector<hsize_t> extent = extent_of(whole);
    return extent.empty() && selected_in(whole) != 1 ? Shape{0}
                                                     : Shape(extent.begin(), extent.end());
}

Shape Hdf5Object::required_shape() const {
    std::optional<Shape> found = shape();
    if (!found) {
        reject_at(place(), "this is not a dataset of numbers");
    }
    return *std::move(found);
}

Array Hdf5Object::read(const Slab& slab) const {
    slab.require_inside(required_shape(), place());
    Array array;
    if (slab.size() == 0) {
        return array;
    }
    const auto wide = [](const Shape& all) { return std::vector<hsize_t>(all.begin(), all.end()); };
    const std::vector<hsize_t> count = wide(slab.count);
    const Identifier chosen = space();
    if (!count.empty()) {
        PHASECHECK_H5(H5Sselect_hyperslab)
        (*chosen, H5S_SELECT_SET, wide(slab.start).data(), wide(slab.stride).data(), count.data(),
         nullptr);
    }
    const Identifier memory(
        PHASECHECK_H5(H5Screate_simple)(static_cast<int>(count.size()), count.data(), nullptr),
        place());
    array.values.assign(slab.size(), std::bit_cast<double>(unfilled_bits));
    std::size_t sources = 0;
    read_into(array.values.data(), memory, chosen, array.precision, sources, 1);
    const Identifier layout(PHASECHECK_H5(H5Dget_create_plist)(*id_), place());
    const auto is_unfilled = [](double x) {
        return std::bit_cast<std::uint64_t>(x) == unfilled_bits;
    };
    if (PHASECHECK_H5(H5Pget_layout)(*layout) == H5D_VIRTUAL &&
        std::ranges::any_of(array.values, is_unfilled)) {
        reject_at(place(), "the sources of this virtual dataset leave a hole; one is missing");
    }
    return array;
}

void Hdf5Object::read_into(double* values, const Identifier& memory, const Identifier& chosen,
                           Precision& precision, std::size_t& sources, std::size_t nesting) const {
    precision.stored_with(
        rounding_of_type({PHASECHECK_H5(H5Dget_type)(*id_), place()}).value_or(0));
    const Identifier layout(PHASECHECK_H5(H5Dget_create_plist)(*id_), place());
    if (PHASECHECK_H5(H5Pget_layout)(*layout) == H5D_VIRTUAL) {
        read_sources(values, memory, chosen, precision, sources, nesting);
        return;
    }
    if (PHASECHECK_H5(H5Pget_external_count)(*layout) > 0) {
        require_external_files(layout);
    } else {
        require_written(layout);
    }
    if (PHASECHECK_H5(H5Dread)(*id_, native_double(), *memory, *chosen, H5P_DEFAULT, values) < 0) {
        reject_at(place(), "its values are damaged, or need a filter that HDF5 does not have");
    }
}

/// HDF5 gives a fill value, without a word, for values that were never written.
void Hdf5Object::require_written(const Identifier& layout) const {
    H5D_space_status_t status = H5D_SPACE_STATUS_ERROR;
    if (PHASECHECK_H5(H5Dget_space_status)(*id_, &status) < 0 ||
        status == H5D_SPACE_STATUS_NOT_ALLOCATED) {
        reject_at(place(), "its values were never written");
    }
    if (PHASECHECK_H5(H5Pget_layout)(*layout) == H5D_CHUNKED) { // a chunk is unpacked whole
        std::array<hsize_t, H5S_MAX_RANK> chunk = {};
        const int rank = PHASECHECK_H5(H5Pget_chunk)(*layout, H5S_MAX_RANK, chunk.data());
        checked_size({chunk.begin(), chunk.begin() + std::max(rank, 0)}, place());
    }
}

/// HDF5 gives zeros past the end of such a file.
void Hdf5Object::require_external_files(const Identifier& layout) const {
    if (const char* prefix = std::getenv("HDF5_EXTFILE_PREFIX");
        prefix != nullptr && *prefix != '\0' && std::string_view(prefix) != "${ORIGIN}") {
        reject_at(place(), "its values lie in files beside this one, but HDF5_EXTFILE_PREFIX "
                           "leads elsewhere; unset it");
    }
    std::uint64_t needed =
        static_cast<std::uint64_t>(selected_in(space())) *
        PHASECHECK_H5(H5Tget_size)(*Identifier(PHASECHECK_H5(H5Dget_type)(*id_), place()));
    const auto count = static_cast<unsigned>(PHASECHECK_H5(H5Pget_external_count)(*layout));
    require_piece_limit(count, place());
    for (unsigned i = 0; i < count && needed > 0; ++i) {
        std::array<char, 4097> name = {};
        off_t offset = 0;
        hsize_t room = 0;
        PHASECHECK_H5(H5Pget_external)(*layout, i, name.size() - 1, name.data(), &offset, &room);
        InputFile input = open_named(name.data());
        if (input.content_path() != file_->name.parent_path() / name.data()) {
            reject_at(input.path(), "HDF5 reads external storage only as it is named, and not "
                                    "under gzip");
        }
        const std::uint64_t bytes = std::min<std::uint64_t>(room, needed);
        input.seek({std::min(static_cast<std::uint64_t>(offset), input.size())});
        require_bytes(input, bytes);
        needed -= bytes;
    }
}

void Hdf5Object::read_sources(double* values, const Identifier& memory, const Identifier& chosen,
                              Precision& precision, std::size_t& sources,
                              std::size_t nesting) const {
    if (nesting >= limits::index_depth) {
        reject_at(place(), fmt::format("virtual datasets list each other in a loop, or more deeply "
                                       "than the limit of {}",
                                       limits::index_depth));
    }
    const Identifier layout(PHASECHECK_H5(H5Dget_create_plist)(*id_), place());
    const std::size_t count = source_count(layout);
    for (std::size_t i = 0; i < count; ++i) {
        const Identifier target(PHASECHECK_H5(H5Pget_virtual_vspace)(*layout, i), place());
        if (selected_in(target) < 0) {
            reject_at(place(), "a virtual dataset that grows with its sources is not supported; "
                               "name those in 'files'");
        }
        const Identifier part = projected(chosen, memory, target, place());
        if (selected_in(part) == 0) {
            continue;
        }
        require_piece_limit(++sources, place());
        const std::string file = source_name(PHASECHECK_H5(H5Pget_virtual_filename), layout, i);
        const Hdf5Object source =
            (file == "." ? Hdf5Object(file_, "")
                         : Hdf5Object(open_named(file), file_->on_open, file_->depth + 1))
                .at(source_name(PHASECHECK_H5(H5Pget_virtual_dsetname), layout, i));
        const std::size_t rank = source.required_shape().size();
        Identifier taken(PHASECHECK_H5(H5Pget_virtual_srcspace)(*layout, i), place());
        const bool is_all = PHASECHECK_H5(H5Sget_select_type)(*taken) == H5S_SEL_ALL;
        if (is_all) {
            taken = source.space();
        }
        if (extent_of(taken).size() != rank ||
            (!is_all && PHASECHECK_H5(H5Sextent_copy)(*taken, *source.space()) < 0) ||
            PHASECHECK_H5(H5Sselect_valid)(*taken) <= 0 ||
            selected_in(taken) != selected_in(target)) {
            reject_at(source.place(),
                      fmt::format("it has not the shape that {} takes from it", place()));
        }
        source.read_into(values, part, projected(target, taken, chosen, place()), precision,
                         sources, nesting + 1);
    }
}

} // namespace phasecheck::readers
