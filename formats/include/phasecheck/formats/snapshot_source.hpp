#pragma once

#include "phasecheck/formats/snapshot.hpp"

#include <memory>
#include <span>
#include <vector>

namespace phasecheck {

/// Whole rows along x: those from `begin` up to `end` along y and z. The entries for x are unused.
struct RowRange {
    std::array<std::size_t, 3> begin = {};
    std::array<std::size_t, 3> end = {};

    std::size_t count(std::size_t axis) const { return end[axis] - begin[axis]; }
    std::size_t rows() const { return count(1) * count(2); }
};

/// A snapshot's fields by number: the density, the velocity's components, and then `fields`.
template <class AnySnapshot> auto& numbered_field(AnySnapshot& snapshot, std::size_t number) {
    return number == 0  ? snapshot.density
           : number < 4 ? snapshot.velocity.at(number - 1)
                        : snapshot.fields.at(number - 4).values;
}

inline std::size_t count_fields(const Snapshot& snapshot) {
    return 4 + snapshot.fields.size();
}

/// The files that a snapshot was read from. They give its values again after the snapshot is gone,
/// so that nobody needs a copy of it.
class SnapshotSource {
public:
    /// For one thread. Both functions throw an InputError if a file is damaged or has shrunk.
    class Reader {
    public:
        virtual ~Reader() = default;

        /// Fills `into[n]` with these rows of field n, with y faster than z, unless it is null.
        virtual void read(const RowRange& rows, std::span<double* const> into) = 0;

        /// No value may be trusted until this has returned.
        virtual void finish() = 0;
    };

    virtual ~SnapshotSource() = default;

    virtual std::unique_ptr<Reader> reader() const = 0;

    /// Fills each vector that is not null with the field of that number.
    virtual void read_whole(std::span<std::vector<double>* const> into) const = 0;

    /// False for a copy of the snapshot, which may have been changed since.
    virtual bool describes(const Snapshot& snapshot) const = 0;

    /// False if reading takes much longer than copying, as it does for compressed values.
    virtual bool is_quick() const = 0;

    /// False if x is not the fastest index in the files. Planes across y are then the quick ones to
    /// read, and each as a whole.
    virtual bool lies_in_rows() const = 0;

    /// Whether every value of this field is a 32-bit float.
    virtual bool holds_floats(std::size_t field) const = 0;
};

/// Asks for large pages for memory that is not yet in use. They are much quicker to get.
void prefer_large_pages(void* memory, std::size_t bytes);

/// Resizes a vector whose values are all about to be replaced.
template <class Value> void make_room(std::vector<Value>& values, std::size_t size) {
    if (values.capacity() < size) {
        values = std::vector<Value>();
        values.reserve(size);
        prefer_large_pages(values.data(), size * sizeof(Value));
    }
    values.resize(size);
}

} // namespace phasecheck
