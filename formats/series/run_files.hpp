#pragma once

#include "pieces/fields.hpp"
#include "series/series.hpp"
#include "stored/box_reader.hpp"

#include <deque>

namespace phasecheck::readers {

struct Precisions {
    Precision density;
    Precision velocity;            ///< of all components, which one format writes
    std::vector<Precision> fields; ///< in the order of `OutputSpec::fields`
};

/// A snapshot in the files' units, with no time yet. Its fields are in the order of the spec's.
/// Their values are in `stored`, and in the snapshot only once they are filled in.
struct RawSnapshot {
    Snapshot snapshot;
    Precisions precisions;
    bool shape_is_assumed = false;
    std::vector<double> mask = {};        ///< if the spec names one
    std::vector<StoredField> stored = {}; ///< by the fields' numbers

    /// Whether some values are in no file, as those of text are.
    bool is_held() const;

    /// Fills the fields one by one, and lets each go from `stored`.
    void move_values();
};

/// Such as "200 x 1 x 1".
std::string shape_of(const Grid& grid);

/// The files of one run: those of `spec.files`, and any that hold a field apart. It refers to
/// `spec`, which must outlive it.
class RunFiles {
public:
    RunFiles(const OutputSpec& spec, const std::filesystem::path& folder,
             const FileVisitor& on_open);

    const Series& series() const { return sources_[0].series; }

    std::vector<std::string> notes() const;

    /// Those that the spec names, along each axis.
    Counts ghost_layers() const;

    RawSnapshot load(std::size_t index) const { return load(index, ghost_layers()); }
    RawSnapshot load(std::size_t index, const Counts& ghosts) const;

private:
    struct Source {
        Source(Request wanted, const std::filesystem::path& folder)
            : request(std::move(wanted)), series(folder, request) {}

        Request request;
        Series series;
        std::string key;                 ///< the field that these files are there for
        std::string array;               ///< where they hold it
        std::optional<std::size_t> axis; ///< if they hold one component of the velocity
    };

    Source& open(const OutputSpec& own, const std::string& key, const std::filesystem::path& folder,
                 const FileVisitor& on_open);
    void require_same_times(const Source& apart) const;
    Pieces pieces_of(const Source& source, std::size_t index) const;
    RawSnapshot assembled(std::size_t index, const Counts& ghosts,
                          const std::function<Pieces(std::size_t source)>& pieces_from) const;
    std::vector<Component> components_in(const Piece& piece, const Pieces& others,
                                         const std::string& key, const std::string& array) const;
    Component take_scalar(const Piece& piece, const Pieces& others, const std::string& key,
                          const std::string& array, RawSnapshot& raw) const;
    void take_scalars(const Piece& piece, const Pieces& others, RawSnapshot& raw) const;
    void add_velocity(const Source& source, const Piece& piece, const Pieces& others,
                      RawSnapshot& raw) const;

    const OutputSpec& spec_;
    std::vector<OutputSpec::Field> scalars_; ///< in `spec.files`; the first gives the grid
    std::shared_ptr<MeshMemory> meshes_ = std::make_shared<MeshMemory>();
    std::deque<Source> sources_; ///< their frames refer to their requests, so they must not move
};

} // namespace phasecheck::readers
