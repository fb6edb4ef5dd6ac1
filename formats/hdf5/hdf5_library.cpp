#include "hdf5/hdf5_library.hpp"

#include "text/input_file.hpp"

#include <dlfcn.h>

namespace phasecheck::readers {
namespace {

void* hdf5_handle() {
    static void* const handle = dlopen(PHASECHECK_HDF5_SONAME, RTLD_NOW | RTLD_LOCAL);
    return handle;
}

} // namespace

std::unique_lock<std::recursive_mutex> lock_hdf5(const std::string& place) {
    static std::recursive_mutex only;
    std::unique_lock lock(only);
    if (hdf5_handle() == nullptr) {
        reject_at(place, "reading HDF5 needs the library " PHASECHECK_HDF5_SONAME "; install it");
    }
    PHASECHECK_H5(H5open)();
    PHASECHECK_H5(H5Eset_auto2)(H5E_DEFAULT, nullptr, nullptr);
    return lock;
}

void* hdf5_symbol(const char* name) {
    return dlsym(hdf5_handle(), name);
}

Identifier::Identifier(hid_t id, const std::string& place) : id_(id) {
    if (id < 0) {
        reject_at(place,
                  "HDF5 cannot open this: it is truncated or damaged, or is still being written");
    }
}

} // namespace phasecheck::readers
