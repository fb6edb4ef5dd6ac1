#pragma once

#include "phasecheck/formats/snapshot_source.hpp"

namespace phasecheck {

/// The snapshot's grid, time and roundings, and its fields' names.
Snapshot without_values(const Snapshot& snapshot);

/// A snapshot that is needed after it has gone. A large one takes no memory: it stays in its files,
/// or goes to a temporary one.
class KeptSnapshot {
public:
    KeptSnapshot() = default;

    /// `files_stay` is false if they may be removed before it is read, as a solver's are once it
    /// ends.
    explicit KeptSnapshot(bool files_stay) : files_stay_(files_stay) {}

    enum class Use { rare, certain };

    /// Keeps all fields, for a rare use.
    void keep(const Snapshot& snapshot);

    /// Keeps at least the fields with these numbers. Files that are slow to read do for a rare use.
    void keep(const Snapshot& snapshot, std::vector<std::size_t> fields, Use use);

    /// It may be unread.
    const Snapshot& get() const { return kept_; }

    /// Throws an InputError if one of its files has shrunk.
    Snapshot whole() const { return with_values(kept_); }

    /// It stays unread only if its files are quick.
    Snapshot at_hand() const {
        return kept_.is_unread && kept_.source->is_quick() ? kept_ : whole();
    }

private:
    bool files_stay_ = true;
    Snapshot kept_;
};

} // namespace phasecheck
