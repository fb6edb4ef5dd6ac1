#pragma once

#include <hdf5.h>

#include <mutex>
#include <string>
#include <utility>

// The HDF5 library is slow to load, so that waits for the first file that needs it.
namespace phasecheck::readers {

/// Loads the library, and keeps other threads out of it: not every build is safe for them.
/// Throws an InputError at `place` if it is not installed.
std::unique_lock<std::recursive_mutex> lock_hdf5(const std::string& place);

void* hdf5_symbol(const char* name);

// A name may be a macro for one version of a function, and is expanded before it is quoted.
#define PHASECHECK_QUOTED(name) #name
#define PHASECHECK_H5(name)                                                                        \
    ([] {                                                                                          \
        static void* const symbol = hdf5_symbol(PHASECHECK_QUOTED(name));                          \
        return reinterpret_cast<decltype(name)*>(symbol);                                          \
    }())

/// Any of HDF5's identifiers, which it releases.
class Identifier {
public:
    /// Throws an InputError at `place` if the call that gave `id` failed.
    Identifier(hid_t id, const std::string& place);
    Identifier(const Identifier& other) : id_(other.id_) { PHASECHECK_H5(H5Iinc_ref)(id_); }
    Identifier& operator=(Identifier other) {
        std::swap(id_, other.id_);
        return *this;
    }
    ~Identifier() { PHASECHECK_H5(H5Idec_ref)(id_); }

    hid_t operator*() const { return id_; }

private:
    hid_t id_;
};

} // namespace phasecheck::readers
