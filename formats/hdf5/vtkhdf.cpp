// VTKHDF: the blocks of a file, and their times.

#include "hdf5/hdf5_file.hpp"
#include "hdf5/vtkhdf_block.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::readers {
namespace {

/// The file's one data set, or those of a collection.
std::vector<Hdf5Object> vtkhdf_blocks(const Hdf5Object& root) {
    const Hdf5Object top = root.at("VTKHDF");
    const std::string type = top.text_attribute("Type");
    if (type != "PartitionedDataSetCollection" && type != "MultiBlockDataSet") {
        return {top};
    }
    std::vector<Hdf5Object> blocks;
    for (const Hdf5Object::Link& link : top.links(false)) {
        if (Hdf5Object block = top.at(link.path); !block.text_attribute("Type").empty()) {
            blocks.push_back(std::move(block));
            require_piece_limit(blocks.size(), top.place());
        }
    }
    if (blocks.empty()) {
        reject_at(top.place(), "the collection holds no block");
    }
    return blocks;
}

std::vector<Time> times_of_array(const Array& array) {
    std::vector<Time> times;
    times.reserve(array.values.size());
    for (const double value : array.values) {
        times.push_back({{value}, array.precision.rounding().relative});
    }
    return times;
}

/// A file that is still being written may have room for more than its NSteps.
Array step_values(const Hdf5Object& steps) {
    const Hdf5Object values = steps.at("Values");
    const Shape shape = values.required_shape();
    require_snapshot_limit(element_count(shape), values.place());
    Array times = values.read(Slab(shape));
    if (const std::optional<Array> stated = steps.attribute("NSteps", 1)) {
        const double count = stated->values[0];
        if (!(count >= 0 && count <= static_cast<double>(times.values.size()))) {
            reject_at(steps.place(), fmt::format("NSteps is {}, but there are {} Values", count,
                                                 times.values.size()));
        }
        times.values.resize(static_cast<std::size_t>(count));
    }
    return times;
}

/// The time of a block without steps: an array of its FieldData, or an attribute.
std::optional<Array> lone_time(const Hdf5Object& group, const OutputSpec& spec) {
    if (const std::optional<Hdf5Object> fields = group.find("FieldData")) {
        for (const Hdf5Object::Link& link : fields->links(false)) {
            if (holds_the_time(link.path, spec)) {
                const Hdf5Object dataset = fields->at(link.path);
                if (const auto shape = dataset.shape(); shape && element_count(*shape) == 1) {
                    return dataset.read(Slab(*shape));
                }
            }
        }
    }
    for (const std::string& name : group.attribute_names()) {
        if (holds_the_time(name, spec)) {
            return group.attribute(name, 1);
        }
    }
    return std::nullopt;
}

std::optional<Array> vtkhdf_times(const Hdf5Object& root, const OutputSpec& spec) {
    const std::vector<Hdf5Object> blocks = vtkhdf_blocks(root);
    std::optional<Array> times;
    for (const Hdf5Object& block : blocks) {
        if (const std::optional<Hdf5Object> steps = block.find("Steps")) {
            Array own = step_values(*steps);
            if (times && own.values != times->values) {
                reject_at(steps->place(), "these times are not those of the first block");
            }
            times = std::move(own);
        }
    }
    for (const Hdf5Object& group : {blocks[0], root.at("VTKHDF"), root}) {
        times = times ? times : lone_time(group, spec);
    }
    return times;
}

Pieces load_vtkhdf(const std::filesystem::path& file, std::size_t step, const Request& request) {
    GridParts parts;
    { // other threads wait for HDF5 until its objects are gone
        std::vector<VtkHdfBlock> blocks;
        Tally tally;
        for (const Hdf5Object& group : vtkhdf_blocks({InputFile(file), request.on_open})) {
            blocks.emplace_back(group, step, request.selection).count(tally);
        }
        for (const VtkHdfBlock& block : blocks) {
            block.read_into(parts);
        }
    }
    return parts.take(request);
}

std::vector<Frame> open_vtkhdf(InputFile& input, const Request& request) {
    require_own_coordinates(request.spec, input.path());
    std::vector<Frame> frames;
    const auto add = [&](const std::optional<Time>& time) {
        frames.push_back({time, [file = input.path(), step = frames.size(), &request] {
                              return load_vtkhdf(file, step, request);
                          }});
    };
    if (const std::optional<Array> times = vtkhdf_times({input, request.on_open}, request.spec)) {
        std::ranges::for_each(times_of_array(*times), add);
    } else {
        add(std::nullopt);
    }
    return frames;
}

} // namespace

Format vtkhdf_format() {
    return {.name = "VTKHDF",
            .recognises = starts_like_hdf5,
            .open = open_vtkhdf,
            .confirms = [](const InputFile& input) { return Hdf5Object(input, {}).has("VTKHDF"); }};
}

} // namespace phasecheck::readers
