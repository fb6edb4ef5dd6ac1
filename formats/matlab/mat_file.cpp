// All use of matio. It brings in HDF5 and is slow to load, so that waits for the first such file.

#include "matlab/mat_file.hpp"

#include "matlab/mat_sizes.hpp"
#include "matlab/mat_unpacked.hpp"
#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "pieces/binary.hpp"
#include "pieces/slab.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <matio.h>

#include <algorithm>
#include <bit>
#include <limits>
#include <mutex>

namespace phasecheck::readers {
namespace {

void* matio_handle() {
    static void* const handle = dlopen(PHASECHECK_MATIO_SONAME, RTLD_NOW | RTLD_LOCAL);
    return handle;
}

template <class Function> Function* matio_symbol(const char* name) {
    return reinterpret_cast<Function*>(dlsym(matio_handle(), name));
}

#define PHASECHECK_MATIO(name) (matio_symbol<decltype(name)>(#name))

/// matio tells of damage only in its log.
thread_local bool matio_complained = false;

using MatVariable = std::unique_ptr<matvar_t, void (*)(matvar_t*)>;

std::optional<ScalarType> type_of_class(matio_classes kind) {
    constexpr bool big_endian = std::endian::native == std::endian::big;
    using Kind = ScalarType::Kind;
    if (kind < MAT_C_DOUBLE || kind > MAT_C_UINT64) {
        return std::nullopt;
    }
    const bool is_signed =
        kind == MAT_C_INT8 || kind == MAT_C_INT16 || kind == MAT_C_INT32 || kind == MAT_C_INT64;
    return ScalarType{kind <= MAT_C_SINGLE ? Kind::real
                      : is_signed          ? Kind::signed_integer
                                           : Kind::unsigned_integer,
                      PHASECHECK_MATIO(Mat_SizeOfClass)(kind), big_endian};
}

class MatFile {
public:
    explicit MatFile(const std::filesystem::path& file) : input_(uncompressed_mat(file)) {
        if (matio_handle() == nullptr) {
            reject_at(file, "reading a MAT-file needs the library " PHASECHECK_MATIO_SONAME
                            "; install it");
        }
        static std::once_flag log_is_set;
        std::call_once(log_is_set, [] {
            PHASECHECK_MATIO(Mat_LogInitFunc)
            ("phasecheck", [](int level, char*) {
                matio_complained = matio_complained || level <= MATIO_LOG_LEVEL_CRITICAL;
            });
        });
        matio_complained = false;
        file_ = PHASECHECK_MATIO(Mat_Open)(input_.content_path().c_str(), MAT_ACC_RDONLY);
        if (file_ == nullptr) {
            reject_at(file, "the MAT-file is damaged");
        }
    }
    MatFile(const MatFile&) = delete;
    MatFile& operator=(const MatFile&) = delete;
    ~MatFile() { PHASECHECK_MATIO(Mat_Close)(file_); }

    /// Calls `visit(name, variable)` for each array of real numbers, until that gives false.
    template <class Visit> void for_each_array(const Visit& visit) {
        std::size_t count = 0;
        const auto walk = [&](const auto& self, matvar_t* own, const std::string& above,
                              std::size_t nesting) -> bool {
            if (own == nullptr || own->name == nullptr || own->dims == nullptr) {
                return true;
            }
            if (++count > limits::arrays || nesting > limits::nesting) {
                reject_at(input_.path(),
                          fmt::format("more arrays than the limit of {}, or nested more deeply "
                                      "than {}",
                                      limits::arrays, limits::nesting));
            }
            const std::string name = above + valid_utf8(own->name);
            const std::size_t size = element_count({own->dims, own->dims + own->rank});
            if (own->class_type != MAT_C_STRUCT || size != 1) {
                return size == 0 || own->isComplex != 0 || !type_of_class(own->class_type) ||
                       name.empty() || visit(name, *own);
            }
            bool more = true;
            for (unsigned i = 0; more && own->data != nullptr &&
                                 i < PHASECHECK_MATIO(Mat_VarGetNumberOfFields)(own);
                 ++i) {
                more = self(self, PHASECHECK_MATIO(Mat_VarGetStructFieldByIndex)(own, i, 0),
                            name + '/', nesting + 1);
            }
            return more;
        };
        for (MatVariable own = next(); own && walk(walk, own.get(), "", 0); own = next()) {
        }
    }

    Array read(matvar_t& variable, const Slab& slab, const Shape& stored) {
        const ScalarType type = type_of_class(variable.class_type).value_or(ScalarType());
        // A value takes a byte at least, and matio counts with an int.
        const std::size_t size = element_count(stored);
        require(size <= input_.size() && size <= std::numeric_limits<int>::max());
        Array array;
        array.precision.stored_with(type.rounding());
        // Where time is the first index, a snapshot's values lie apart, so one read serves many.
        constexpr std::size_t least_read = 8192;
        std::string bytes;
        std::size_t start = 0;
        slab.for_each_run(stored, [&](std::size_t first, std::size_t length) {
            if ((first + length - start) * type.bytes > bytes.size()) {
                const std::size_t count = std::min(std::max(length, least_read), size - first);
                start = first;
                bytes.assign(count * type.bytes, '\0');
                require(PHASECHECK_MATIO(Mat_VarReadDataLinear)(file_, &variable, bytes.data(),
                                                                static_cast<int>(first), 1,
                                                                static_cast<int>(count)) == 0 &&
                        !matio_complained);
            }
            append_values(
                std::string_view(bytes).substr((first - start) * type.bytes, length * type.bytes),
                type, array.values);
        });
        return array;
    }

    void require(bool done) const {
        if (!done) {
            reject_at(input_.path(), "the MAT-file is damaged");
        }
    }

private:
    MatVariable next() {
        MatVariable own(PHASECHECK_MATIO(Mat_VarReadNextInfo)(file_),
                        PHASECHECK_MATIO(Mat_VarFree));
        require(own || !matio_complained);
        matio_complained = false; // of a variable that cannot be a field, such as an object
        return own;
    }

    InputFile input_;
    mat_t* file_ = nullptr;
};

Array read_mat_array(const std::filesystem::path& file, const std::string& name, const Shape& shape,
                     std::optional<Slice> slice) {
    const Shape stored(shape.rbegin(), shape.rend());
    MatFile whole(file);
    Array array;
    whole.for_each_array([&](const std::string& own, matvar_t& variable) {
        if (own == name && Shape(variable.dims, variable.dims + variable.rank) == shape) {
            array = whole.read(
                variable, slice ? Slab::rows(stored, slice->index, slice->at, 1) : Slab(stored),
                stored);
        }
        return array.values.empty();
    });
    whole.require(!array.values.empty());
    return array;
}

} // namespace

std::vector<Dataset> mat_datasets(const std::filesystem::path& file) {
    InputFile content = uncompressed_mat(file);
    require_possible_sizes(content);
    std::vector<Dataset> datasets;
    MatFile(file).for_each_array([&](const std::string& name, const matvar_t& variable) {
        const Shape shape(variable.dims, variable.dims + variable.rank);
        datasets.push_back({name, shape, true, [file, name, shape](std::optional<Slice> slice) {
                                return read_mat_array(file, name, shape, slice);
                            }});
        return true;
    });
    return datasets;
}

} // namespace phasecheck::readers
