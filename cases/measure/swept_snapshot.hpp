#pragma once

#include "measure/sweep.hpp"

#include <optional>

namespace phasecheck {

/// Whether the field with this number has a value at every node, be it read or not.
bool fills_grid(const Snapshot& snapshot, std::size_t field);

const Rounding& rounding_of(const Snapshot& snapshot, std::size_t field);

/// A snapshot as a sweep reads it: from memory, or from its files. The grid's axes are then in the
/// order of the files, and are still called x, y and z. It refers to the snapshot.
class SweptSnapshot {
public:
    /// From its files only if it is unread.
    explicit SweptSnapshot(const Snapshot& snapshot);

    /// From its files, which must describe it.
    SweptSnapshot(const Snapshot& snapshot, const AxisOrder& order);

    const Snapshot& snapshot() const { return snapshot_; }
    const Grid& grid() const { return turned_ ? *turned_ : snapshot_.grid; }
    const AxisOrder& order() const { return order_; }

    /// What is given along the snapshot's own axes, along these.
    template <class Each> std::array<Each, 3> turned(const std::array<Each, 3>& along) const {
        return {along[order_[0]], along[order_[1]], along[order_[2]]};
    }

    /// Null if it is read from memory.
    const SnapshotSource* files() const { return files_; }

    /// Nothing that was read may be trusted until this has returned.
    void require_intact() const;

private:
    const Snapshot& snapshot_;
    const SnapshotSource* files_ = nullptr;
    AxisOrder order_ = x_fastest;
    std::optional<Grid> turned_;
};

/// One thread's way to some fields of a snapshot. Floats come from files alone.
template <class Real> class BlockReader {
public:
    /// One that `goes_back` is for rows that the sweep has passed. Only its planes may lie apart.
    BlockReader(const SweptSnapshot& swept, std::vector<std::size_t> fields,
                bool goes_back = false);

    /// The first row of each field, by its number. The others follow it, with the planes
    /// `plane_pitch` apart. They are valid until the next call.
    const std::vector<const Real*>& read(const RowRange& rows);
    std::size_t plane_pitch(const RowRange& rows) const;

    /// Null if the snapshot is read from memory.
    SnapshotSource::Reader* files() const { return files_.get(); }

private:
    const SweptSnapshot* swept_;
    std::vector<std::size_t> fields_;
    bool goes_back_;
    std::unique_ptr<SnapshotSource::Reader> files_;
    std::vector<Real> room_;
    std::vector<Real*> places_;
    std::vector<const Real*> first_rows_;
};

/// One thread's way to any rows of one field that are near those that a sweep has reached.
template <class Real> class FieldRows {
public:
    /// A row stays valid until rows of `batches` other batches have been asked for.
    FieldRows(const SweptSnapshot& swept, std::size_t field, const Sweep& sweep,
              std::size_t batches);

    /// The later rows of its batch follow it.
    const Real* operator()(std::size_t j, std::size_t k) {
        return in_memory_ != nullptr ? in_memory_ + sweep_.count(0) * (j + sweep_.count(1) * k)
                                     : from_files(j, k);
    }

    SnapshotSource::Reader* files() const { return files_.get(); }

private:
    struct Batch {
        RowRange rows = {};
        std::vector<Real> room = {};
        Real* values = nullptr;
        std::size_t last_use = 0;
    };

    const Real* from_files(std::size_t j, std::size_t k);

    const Sweep& sweep_;
    const Real* in_memory_ = nullptr;
    std::unique_ptr<SnapshotSource::Reader> files_;
    std::vector<Real*> into_; ///< up to the field's own place
    std::vector<Batch> batches_;
    std::size_t uses_ = 0;
};

/// Gives each loop of a sweep some of the bytes that will be read next. The loop fetches them as it
/// computes, so that reading does not wait for memory.
class Lookahead {
public:
    /// Those that are added first are served first. Null is left out.
    void add(SnapshotSource::Reader* reader);

    /// For a loop that fetches so many. If no file has any left, they are the loop's `own`.
    const char* take(const void* own, std::size_t bytes) const;

private:
    std::vector<SnapshotSource::Reader*> readers_;
};

} // namespace phasecheck
