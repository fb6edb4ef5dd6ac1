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

/// A snapshot's fields have numbers: the density, the velocity's components, and then `fields`.
inline constexpr std::size_t density_field = 0;
constexpr std::size_t velocity_field(std::size_t axis) {
    return 1 + axis;
}
constexpr std::size_t further_field(std::size_t place) {
    return 4 + place;
}
constexpr bool is_velocity_field(std::size_t number) {
    return number >= velocity_field(0) && number < further_field(0);
}

template <class AnySnapshot> auto& numbered_field(AnySnapshot& snapshot, std::size_t number) {
    return number == density_field     ? snapshot.density
           : is_velocity_field(number) ? snapshot.velocity.at(number - velocity_field(0))
                                       : snapshot.fields.at(number - further_field(0)).values;
}

inline std::size_t count_fields(const Snapshot& snapshot) {
    return further_field(snapshot.fields.size());
}

/// The axes of a grid, from the fastest to the slowest.
using AxisOrder = std::array<std::size_t, 3>;
inline constexpr AxisOrder x_fastest = {0, 1, 2};

/// The files that a snapshot's values lie in. They give them as often as needed, so that nobody
/// needs a copy.
class SnapshotSource {
public:
    /// For one thread. It sees the grid with its axes in some order, and calls those x, y and z.
    /// Its functions throw an InputError if a file is damaged.
    class Reader {
    public:
        virtual ~Reader() = default;

        /// Fills `into[n]` with these rows of field n, with y faster than z, unless it is null.
        virtual void read(const RowRange& rows, std::span<double* const> into) = 0;
        /// The same for fields that hold floats.
        virtual void read(const RowRange& rows, std::span<float* const> into) = 0;

        /// The values from one node on along an axis. The source must be quick.
        virtual void read_line(std::size_t field, const std::array<std::size_t, 3>& first,
                               std::size_t axis, std::span<double> into) const = 0;

        /// Hands out, so many at a time, the bytes that follow those last read, which are worth
        /// fetching into the cache. Null once there are as many as were read.
        virtual const char* take_upcoming(std::size_t bytes) = 0;
    };

    virtual ~SnapshotSource() = default;

    /// One that `goes_back` leaves what it has passed at hand.
    virtual std::unique_ptr<Reader> reader(const AxisOrder& order, bool goes_back) const = 0;

    /// Throws an InputError if a file has shrunk. No value that a reader gave may be trusted until
    /// this has returned.
    virtual void require_intact() const = 0;

    /// Gives an unread snapshot its values, in the memory that its fields already have.
    virtual void fill(Snapshot& snapshot) const = 0;

    /// False for a copy of the snapshot that was filled, since it may have been changed.
    virtual bool describes(const Snapshot& snapshot) const = 0;

    /// False if reading takes much longer than copying, as it does for compressed values.
    virtual bool is_quick() const = 0;

    /// The one in which the files are quickest to read.
    virtual AxisOrder order() const = 0;

    virtual bool has(std::size_t field) const = 0;

    /// Whether every value of this field is a 32-bit float.
    virtual bool holds_floats(std::size_t field) const = 0;
};

/// Whether the field with this number was written, be it read or not.
bool has_field(const Snapshot& snapshot, std::size_t number);

/// The numbers of all that were.
std::vector<std::size_t> written_fields(const Snapshot& snapshot);

/// With fewer nodes, a copy takes no memory to speak of, and is quicker than the files.
inline constexpr std::size_t fewest_unread_nodes = std::size_t{1} << 15U;

/// Hands on the memory of a snapshot that is spent, for filling another.
void move_memory(Snapshot& from, Snapshot& to);

/// A copy that has its values, and no source.
Snapshot with_values(Snapshot snapshot);

/// The fields with these numbers, in a temporary file that lasts as long as the result. Null if
/// they are too small to be worth one, or if none can be written.
std::shared_ptr<const SnapshotSource> set_aside(const Snapshot& snapshot,
                                                const std::vector<std::size_t>& fields);

} // namespace phasecheck
