#pragma once

#include "phasecheck/formats/stored_output.hpp"

#include <memory>

namespace phasecheck {

/// A run's output, found once and read as often as needed. All its functions throw an InputError
/// with the file and the place. They use the threads of the WorkScope, and take turns if several
/// threads call them.
class OutputReader {
public:
    /// `spec.files` is relative to `folder`.
    OutputReader(const OutputSpec& spec, const std::filesystem::path& folder,
                 const FileVisitor& on_open = {});
    OutputReader(const OutputReader&) = delete;
    OutputReader& operator=(const OutputReader&) = delete;
    ~OutputReader();

    /// As `read_snapshots` does.
    void read(const SnapshotSink& sink, const NoteVisitor& on_note = {});

    /// The same, but large snapshots that are quick to read are passed on unread.
    void pass_unread(const SnapshotSink& sink);

    /// The first snapshot, without its velocity and its roundings. A large one may be unread. If
    /// `read_follows`, it keeps what that would otherwise have to make again.
    void preview(const std::function<void(const Snapshot&)>& look, const NoteVisitor& on_note,
                 bool read_follows);

private:
    class State;
    std::unique_ptr<State> state_;
};

} // namespace phasecheck
