#pragma once

#include "measure/sweep.hpp"

#include <optional>

namespace phasecheck {

/// The snapshot's grid, time and roundings, and its fields' names.
Snapshot without_values(const Snapshot& snapshot);

/// A snapshot that is needed after it has gone. A large one is not copied if its files can give it
/// again. Its functions then throw an InputError if one of those has shrunk.
class KeptSnapshot {
public:
    KeptSnapshot() = default;

    /// `files_stay` is false if they may be removed before it is read, as a solver's are once it
    /// ends.
    explicit KeptSnapshot(bool files_stay) : files_stay_(files_stay) {}

    /// Keeps all fields, to be read once.
    void keep(const Snapshot& snapshot);

    /// Keeps the fields with these numbers. If the files are slow to read, it copies as much as
    /// fits in `share` of the snapshot's memory.
    void keep(const Snapshot& snapshot, const std::vector<std::size_t>& fields, double share);

    /// All but the values.
    const Snapshot& frame() const { return copy_; }
    bool has(std::size_t field) const { return field < kept_.size() && kept_[field]; }
    bool lies_in_rows() const { return !source_ || source_->lies_in_rows(); }

    /// Null unless the whole field is in memory.
    const double* in_memory(std::size_t field) const;

    Snapshot whole() const;

    /// For one thread. It reads as that of a SnapshotSource does.
    class Reader {
    public:
        explicit Reader(const KeptSnapshot& kept) : kept_(kept) {}

        void read(const RowRange& rows, std::span<double* const> into);

    private:
        const KeptSnapshot& kept_;
        std::unique_ptr<SnapshotSource::Reader> files_;
    };

    /// Nothing that was read may be trusted until this has returned.
    void require_intact() const;

private:
    void copy_first_rows(const Snapshot& snapshot, double share);

    bool files_stay_ = true;
    Snapshot copy_; ///< of all rows, or else of the first in fields that are no floats
    std::vector<std::vector<float>> floats_; ///< the first rows of those that are
    std::size_t copied_rows_ = 0;
    std::vector<bool> kept_;
    std::shared_ptr<const SnapshotSource> source_;
};

/// One field of a snapshot, or of one that is kept. It refers to that.
class AnyField {
public:
    AnyField(const Grid& grid, const std::vector<double>& values)
        : grid_(grid), values_(values.data()) {}
    AnyField(const KeptSnapshot& kept, std::size_t number)
        : grid_(kept.frame().grid), values_(kept.in_memory(number)), kept_(&kept), number_(number) {
    }

    const Grid& grid() const { return grid_; }
    Sweep sweep() const { return Sweep(grid_, kept_ == nullptr || kept_->lies_in_rows()); }
    void require_intact() const;

private:
    friend class FieldRows;

    const Grid& grid_;
    const double* values_;
    const KeptSnapshot* kept_ = nullptr;
    std::size_t number_ = 0;
};

/// One thread's way to the rows of a field during a sweep.
class FieldRows {
public:
    /// A row stays valid until rows of `batches` other batches have been asked for.
    FieldRows(const AnyField& field, const Sweep& sweep, std::size_t batches);

    const double* operator()(std::size_t j, std::size_t k) {
        return field_.values_ != nullptr
                   ? field_.values_ + sweep_.count(0) * (j + sweep_.count(1) * k)
                   : from_files(j, k);
    }

private:
    struct Batch {
        RowRange rows = {};
        std::vector<double> room = {};
        double* values = nullptr;
        std::size_t last_use = 0;
    };

    const double* from_files(std::size_t j, std::size_t k);

    AnyField field_;
    const Sweep& sweep_;
    std::optional<KeptSnapshot::Reader> reader_;
    std::vector<Batch> batches_;
    std::size_t uses_ = 0;
};

} // namespace phasecheck
