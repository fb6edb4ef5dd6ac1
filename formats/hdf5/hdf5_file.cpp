// All use of the HDF5 library. It is slow to load, so that waits for the first such file.

#include "hdf5/hdf5_file.hpp"

#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "pieces/binary.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <hdf5.h>

#include <algorithm>
#include <mutex>

namespace phasecheck::readers {
namespace {

struct Hdf5Library {
    void* handle = dlopen(PHASECHECK_HDF5_SONAME, RTLD_NOW | RTLD_LOCAL);
};

const Hdf5Library& hdf5_library() {
    static const Hdf5Library library;
    return library;
}

template <class Symbol> Symbol* hdf5_symbol(const char* name) {
    return reinterpret_cast<Symbol*>(dlsym(hdf5_library().handle, name));
}

// A name may be a macro for one version of a function, and is expanded before it is quoted.
#define PHASECHECK_QUOTED(name) #name
#define PHASECHECK_H5(name) hdf5_symbol<decltype(name)>(PHASECHECK_QUOTED(name))

/// Any of HDF5's identifiers, which it releases.
class Identifier {
public:
    Identifier(hid_t id, const std::string& place) : id_(id) {
        if (id < 0) {
            reject_at(
                place,
                "HDF5 cannot open this: it is truncated or damaged, or is still being written");
        }
    }
    Identifier(const Identifier&) = delete;
    Identifier& operator=(const Identifier&) = delete;
    ~Identifier() { PHASECHECK_H5(H5Idec_ref)(id_); }

    hid_t operator*() const { return id_; }

private:
    hid_t id_;
};

/// An open file. Not every build of the library is safe for threads, so there is one at a time.
class Hdf5File {
public:
    explicit Hdf5File(const InputFile& input) : lock_(mutex()), id_(opened(input), input.path()) {}

    Identifier object(const std::string& path, const std::string& place) const {
        return {PHASECHECK_H5(H5Oopen)(*id_, path.c_str(), H5P_DEFAULT), place};
    }

    std::vector<std::string> paths(const std::string& file) const {
        std::vector<std::string> all = {""};
        const auto add = [](hid_t, const char* name, const H5L_info_t* link, void* list) -> herr_t {
            auto& found = *static_cast<std::vector<std::string>*>(list);
            if (link->type == H5L_TYPE_HARD) {
                found.emplace_back(name);
            }
            return found.size() > limits::snapshots ? 1 : 0;
        };
        const herr_t status = PHASECHECK_H5(H5Lvisit)(*id_, H5_INDEX_NAME, H5_ITER_INC, add, &all);
        if (status != 0) {
            reject_at(file, status < 0 ? "the HDF5 file is damaged"
                                       : fmt::format("more objects than the limit of {}",
                                                     limits::snapshots));
        }
        return all;
    }

private:
    static std::mutex& mutex() {
        static std::mutex only;
        return only;
    }

    static hid_t opened(const InputFile& input) {
        if (hdf5_library().handle == nullptr) {
            reject_at(input.path(),
                      "reading HDF5 needs the library " PHASECHECK_HDF5_SONAME "; install it");
        }
        PHASECHECK_H5(H5open)();
        PHASECHECK_H5(H5Eset_auto2)(H5E_DEFAULT, nullptr, nullptr);
        constexpr unsigned read_only = 0; // H5F_ACC_RDONLY calls functions that are not linked
        return PHASECHECK_H5(H5Fopen)(input.content_path().c_str(), read_only, H5P_DEFAULT);
    }

    std::scoped_lock<std::mutex> lock_;
    Identifier id_;
};

hid_t native_double() {
    return *PHASECHECK_H5(H5T_NATIVE_DOUBLE_g);
}

/// Nothing unless the type is a plain number.
std::optional<double> rounding_of_type(const Identifier& type) {
    const H5T_class_t kind = PHASECHECK_H5(H5Tget_class)(*type);
    if (kind == H5T_FLOAT) {
        return ScalarType{ScalarType::Kind::real, PHASECHECK_H5(H5Tget_size)(*type)}.rounding();
    }
    return kind == H5T_INTEGER ? std::optional(0.0) : std::nullopt;
}

std::vector<hsize_t> extent_of(const Identifier& space) {
    std::vector<hsize_t> extent(H5S_MAX_RANK);
    extent.resize(
        std::max(0, PHASECHECK_H5(H5Sget_simple_extent_dims)(*space, extent.data(), nullptr)));
    return extent;
}

/// HDF5 gives a fill value, without a word, for values that were never written or whose file is
/// missing.
void require_own_values(const Identifier& dataset, const std::string& place) {
    const Identifier layout(PHASECHECK_H5(H5Dget_create_plist)(*dataset), place);
    const H5D_layout_t kind = PHASECHECK_H5(H5Pget_layout)(*layout);
    if (kind == H5D_VIRTUAL || PHASECHECK_H5(H5Pget_external_count)(*layout) > 0) {
        reject_at(place,
                  "its values lie in other files, which is not supported; name those in 'files'");
    }
    H5D_space_status_t status = H5D_SPACE_STATUS_ERROR;
    if (PHASECHECK_H5(H5Dget_space_status)(*dataset, &status) < 0 ||
        status == H5D_SPACE_STATUS_NOT_ALLOCATED) {
        reject_at(place, "its values were never written");
    }
    if (kind == H5D_CHUNKED) { // a chunk is unpacked whole
        std::array<hsize_t, H5S_MAX_RANK> chunk = {};
        const int rank = PHASECHECK_H5(H5Pget_chunk)(*layout, H5S_MAX_RANK, chunk.data());
        checked_size({chunk.begin(), chunk.begin() + std::max(rank, 0)}, place);
    }
}

Array read_dataset(const std::string& file, const std::string& path, const Shape& shape,
                   std::optional<Slice> slice) {
    const std::string place = fmt::format("{}: {}", file, excerpt(path));
    const InputFile input(file);
    const Hdf5File whole(input);
    const Identifier dataset = whole.object(path, place);
    const Identifier space(PHASECHECK_H5(H5Dget_space)(*dataset), place);
    std::vector<hsize_t> count = extent_of(space);
    if (!std::ranges::equal(count, shape)) {
        reject_at(place, "its shape changed while it was read");
    }
    require_own_values(dataset, place);
    if (slice) {
        std::vector<hsize_t> start(count.size());
        start.at(slice->index) = slice->at;
        count.at(slice->index) = 1;
        PHASECHECK_H5(H5Sselect_hyperslab)
        (*space, H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr);
    }
    const Identifier memory(
        PHASECHECK_H5(H5Screate_simple)(static_cast<int>(count.size()), count.data(), nullptr),
        place);
    Array array;
    array.precision.stored_with(
        rounding_of_type({PHASECHECK_H5(H5Dget_type)(*dataset), place}).value_or(0));
    array.values.resize(
        static_cast<std::size_t>(PHASECHECK_H5(H5Sget_simple_extent_npoints)(*memory)));
    if (PHASECHECK_H5(H5Dread)(*dataset, native_double(), *memory, *space, H5P_DEFAULT,
                               array.values.data()) < 0) {
        reject_at(place, "its values are damaged, or need a filter that HDF5 does not have");
    }
    return array;
}

std::vector<std::string> attribute_names(const Identifier& object) {
    std::vector<std::string> names;
    const auto add = [](hid_t, const char* name, const H5A_info_t*, void* list) -> herr_t {
        static_cast<std::vector<std::string>*>(list)->emplace_back(name);
        return 0;
    };
    PHASECHECK_H5(H5Aiterate2)(*object, H5_INDEX_NAME, H5_ITER_INC, nullptr, add, &names);
    return names;
}

/// Nothing unless it is one number.
std::optional<Array> read_attribute(const Identifier& object, const std::string& name,
                                    const std::string& file) {
    const Identifier attribute(PHASECHECK_H5(H5Aopen)(*object, name.c_str(), H5P_DEFAULT), file);
    const Identifier space(PHASECHECK_H5(H5Aget_space)(*attribute), file);
    const std::optional<double> rounding =
        rounding_of_type({PHASECHECK_H5(H5Aget_type)(*attribute), file});
    Array array = {name, 0, 1, {0}};
    if (!rounding || PHASECHECK_H5(H5Sget_simple_extent_npoints)(*space) != 1 ||
        PHASECHECK_H5(H5Aread)(*attribute, native_double(), array.values.data()) < 0) {
        return std::nullopt;
    }
    array.precision.stored_with(*rounding);
    return array;
}

} // namespace

std::vector<Dataset> hdf5_datasets(const InputFile& input,
                                   const std::function<bool(std::string_view)>& wants_attribute) {
    const std::string file = input.path();
    const Hdf5File whole(input);
    std::vector<Dataset> datasets;
    for (const std::string& path : whole.paths(file)) {
        const Identifier object = whole.object('/' + path, file);
        for (const std::string& name : attribute_names(object)) {
            if (auto value =
                    wants_attribute(name) ? read_attribute(object, name, file) : std::nullopt) {
                datasets.push_back(
                    {valid_utf8(path.empty() ? name : fmt::format("{}/{}", path, name)),
                     {},
                     false,
                     [array = *std::move(value)](std::optional<Slice>) { return array; }});
            }
        }
        if (PHASECHECK_H5(H5Iget_type)(*object) != H5I_DATASET) {
            continue;
        }
        const Identifier space(PHASECHECK_H5(H5Dget_space)(*object), file);
        if (PHASECHECK_H5(H5Sget_simple_extent_npoints)(*space) > 0 &&
            rounding_of_type({PHASECHECK_H5(H5Dget_type)(*object), file})) {
            const std::vector<hsize_t> extent = extent_of(space);
            const Shape shape(extent.begin(), extent.end());
            datasets.push_back(
                {valid_utf8(path), shape, false, [file, path, shape](std::optional<Slice> slice) {
                     return read_dataset(file, path, shape, slice);
                 }});
        }
    }
    return datasets;
}

} // namespace phasecheck::readers
