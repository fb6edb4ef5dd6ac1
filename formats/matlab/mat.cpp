// MATLAB's and Octave's .mat. Version 7.3 is HDF5, and is read as such, under its rules for links.

#include "hdf5/hdf5_file.hpp"
#include "hdf5/hdf5_object.hpp"
#include "matlab/mat_file.hpp"

#include <algorithm>

namespace phasecheck::readers {
namespace {

/// Text, sparse and empty arrays, objects and the members of cells are datasets of numbers too.
bool is_plain_mat_array(const Hdf5Object& root, const std::string& path) {
    const std::optional<Hdf5Object> dataset = root.find(path);
    const std::string kind = dataset ? dataset->text_attribute("MATLAB_class") : "";
    return !path.starts_with('#') && dataset && !dataset->attribute("MATLAB_empty", 1) &&
           (kind == "double" || kind == "single" || kind == "logical" || kind.starts_with("int") ||
            kind.starts_with("uint"));
}

std::vector<Dataset> mat_arrays(InputFile& input, const FileVisitor& on_open) {
    // The header ends with the version and the letters that tell the byte order.
    input.seek({0});
    const std::string_view header = input.next_bytes(128);
    if (!header.ends_with("\x02IM") && !header.ends_with(std::string_view("\x02\0MI", 4))) {
        return mat_datasets(input.path());
    }
    std::vector<Dataset> datasets =
        hdf5_datasets(input, on_open, [](std::string_view) { return false; });
    const Hdf5Object root(input, on_open);
    std::erase_if(datasets,
                  [&](const Dataset& own) { return !is_plain_mat_array(root, own.name); });
    for (Dataset& dataset : datasets) {
        std::ranges::reverse(dataset.shape);
        dataset.first_index_fastest = true;
    }
    return datasets;
}

bool is_mat_file(std::string_view start) {
    return start.starts_with("MATLAB ") && start.substr(0, 32).find("MAT-file") != start.npos;
}

} // namespace

Format mat_format() {
    return {.name = "MATLAB",
            .recognises = is_mat_file,
            .open =
                [](InputFile& input, const Request& request) {
                    return dataset_frames(mat_arrays(input, request.on_open), input.path(),
                                          request);
                },
            .guess_linked =
                [](InputFile& input, const FileVisitor& on_open, OutputSpec& spec) {
                    return guess_datasets(mat_arrays(input, on_open), input.path(), spec);
                }};
}

} // namespace phasecheck::readers
