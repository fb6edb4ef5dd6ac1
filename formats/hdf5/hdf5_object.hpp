#pragma once

#include "hdf5/hdf5_library.hpp"
#include "pieces/slab.hpp"

#include <memory>

namespace phasecheck::readers {

/// A group or a dataset. Other threads wait for HDF5 while one lives, so a frame must not keep it.
///
/// HDF5 never finds another file by itself here: it would search several folders, and give fill
/// values for what it lacks. Links and sources lead where `path_from` says, and `on_open` hears.
class Hdf5Object {
public:
    /// The root group. `depth` counts the files that led here, and this one.
    Hdf5Object(const InputFile& input, FileVisitor on_open, std::size_t depth = 1);

    /// The file, and the path in it.
    std::string place() const;

    /// Whether this group has a link of that name, which is not followed.
    bool has(const std::string& name) const;

    /// Where a path leads, through links of all kinds. `at` throws an InputError if nowhere.
    std::optional<Hdf5Object> find(std::string_view path) const;
    Hdf5Object at(std::string_view path) const;

    struct Link {
        std::string path;
        H5L_type_t type = H5L_TYPE_HARD;
    };

    /// Those of this group, and if `deep` those of the groups that are stored in it.
    std::vector<Link> links(bool deep) const;

    bool is_group() const;

    std::vector<std::string> attribute_names() const;

    /// Nothing unless it holds from 1 to `most` plain numbers.
    std::optional<Array> attribute(const std::string& name, std::size_t most) const;

    /// Empty unless it is one string.
    std::string text_attribute(const std::string& name) const;

    /// Nothing unless this is a dataset of plain numbers. An empty dataset has a 0 in its shape.
    std::optional<Shape> shape() const;

    /// The same, or an InputError.
    Shape required_shape() const;

    /// The values in the order of storage. The caller has checked their number against the limits.
    Array read(const Slab& slab) const;

    /// The same, but many values stay in the file as a run, if they can.
    Array locate(const Slab& slab) const;

private:
    class ChunkedBytes;

    struct File {
        std::unique_lock<std::recursive_mutex> lock;
        std::filesystem::path name;
        Identifier id;
        FileVisitor on_open;
        std::size_t depth;
    };

    Hdf5Object(std::shared_ptr<const File> file, const std::string& path);

    static std::shared_ptr<const File> open_file(const InputFile& input, FileVisitor on_open,
                                                 std::size_t depth);
    InputFile open_named(std::string_view name) const;
    std::optional<Hdf5Object> follow(std::string_view path, std::size_t& links_left) const;

    Identifier space() const;
    void require_written(const Identifier& layout) const;
    void require_external_files(const Identifier& layout) const;
    void read_into(double* values, const Identifier& memory, const Identifier& chosen,
                   Precision& precision, std::size_t& sources, std::size_t nesting) const;
    void read_sources(double* values, const Identifier& memory, const Identifier& chosen,
                      Precision& precision, std::size_t& sources, std::size_t nesting) const;

    std::shared_ptr<const File> file_;
    std::string path_; ///< from the root, through hard links alone, with a slash before each name
    Identifier id_;
};

} // namespace phasecheck::readers
