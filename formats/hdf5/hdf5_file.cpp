// Lists what an HDF5 file holds.

#include "hdf5/hdf5_file.hpp"

#include "hdf5/hdf5_object.hpp"
#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::readers {
namespace {

/// What the datasets of one file share.
struct Hdf5Origin {
    std::string file;
    FileVisitor on_open;

    Array read(const std::string& path, const Shape& shape, std::optional<Slice> slice) const {
        const Hdf5Object dataset = Hdf5Object(InputFile(file), on_open).at(path);
        if (dataset.shape() != shape) {
            reject_at(dataset.place(), "its shape changed while it was read");
        }
        return dataset.locate(slice ? Slab::rows(shape, slice->index, slice->at, 1) : Slab(shape));
    }
};

/// Some codes write a number as text.
std::optional<Array> number_in(const Hdf5Object& object, const std::string& attribute) {
    const std::optional<Number> printed = parse_number(object.text_attribute(attribute));
    if (!printed) {
        return object.attribute(attribute, 1);
    }
    Array array = {attribute, 0, 1, {printed->value}};
    array.precision.add(*printed);
    return array;
}

struct Hdf5Listing {
    std::shared_ptr<const Hdf5Origin> origin;
    const std::function<bool(std::string_view)>& wants_attribute;
    std::vector<Dataset> datasets = {};
    std::size_t objects = 0;
    std::string octave_value = {}; ///< Octave saves the variable NAME as NAME/value

    void add(const Hdf5Object& object, const std::string& path) {
        if (++objects > limits::snapshots) {
            reject_at(origin->file,
                      fmt::format("more objects than the limit of {}", limits::snapshots));
        }
        for (const std::string& name : object.attribute_names()) {
            if (name == "OCTAVE_NEW_FORMAT") {
                octave_value = path + "/value";
            }
            if (auto value = wants_attribute(name) ? number_in(object, name) : std::nullopt) {
                datasets.push_back(
                    {valid_utf8(path.empty() ? name : fmt::format("{}/{}", path, name)),
                     {},
                     false,
                     [array = *std::move(value)](std::optional<Slice>) { return array; }});
            }
        }
        if (const auto shape = object.shape(); shape && std::ranges::count(*shape, 0) == 0) {
            const std::size_t end = path == octave_value ? path.rfind('/') : path.size();
            datasets.push_back({valid_utf8(path.substr(0, end)), *shape, false,
                                [from = origin, path, own = *shape](std::optional<Slice> slice) {
                                    return from->read(path, own, slice);
                                }});
        }
    }

    void add_all(const Hdf5Object& top, const std::string& path) {
        add(top, path);
        if (!top.is_group()) {
            return;
        }
        for (const Hdf5Object::Link& link : top.links(true)) {
            const std::string own = path.empty() ? link.path : path + '/' + link.path;
            if (link.type == H5L_TYPE_HARD) {
                add(top.at(link.path), own);
            } else if (link.type != H5L_TYPE_SOFT) {
                add_all(top.at(link.path), own);
            } else if (const auto found = top.find(link.path); found && !found->is_group()) {
                add(*found, own);
            }
        }
    }
};

} // namespace

bool starts_like_hdf5(std::string_view start) {
    return std::ranges::any_of(std::array<std::size_t, 4>{0, 512, 1024, 2048}, [&](std::size_t at) {
        return at < start.size() &&
               start.substr(at).starts_with(at == 0 ? "\x89HDF" : "\x89HDF\r\n");
    });
}

std::vector<Dataset> hdf5_datasets(const InputFile& input, const FileVisitor& on_open,
                                   const std::function<bool(std::string_view)>& wants_attribute) {
    Hdf5Listing listing = {std::make_shared<const Hdf5Origin>(Hdf5Origin{input.path(), on_open}),
                           wants_attribute};
    listing.add_all(Hdf5Object(input, on_open), "");
    return std::move(listing.datasets);
}

} // namespace phasecheck::readers
