// The way through an HDF5 file: its groups and links.

#include "hdf5/hdf5_object.hpp"

#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"

#include <fmt/format.h>

namespace phasecheck::readers {
namespace {

/// Opens a dataset so that its external storage is looked for beside `file`.
Identifier open_by_hard_links(const Identifier& id, const std::filesystem::path& file,
                              const std::string& path) {
    const Identifier access(PHASECHECK_H5(H5Pcreate)(*PHASECHECK_H5(H5P_CLS_DATASET_ACCESS_ID_g)),
                            file);
    PHASECHECK_H5(H5Pset_efile_prefix)(*access, absolute(file).parent_path().c_str());
    const char* const name = path.empty() ? "/" : path.c_str();
    const hid_t dataset = PHASECHECK_H5(H5Dopen2)(*id, name, *access);
    return {dataset >= 0 ? dataset : PHASECHECK_H5(H5Oopen)(*id, name, H5P_DEFAULT), file};
}

} // namespace

Hdf5Object::Hdf5Object(const InputFile& input, FileVisitor on_open, std::size_t depth)
    : Hdf5Object(open_file(input, std::move(on_open), depth), "") {}

Hdf5Object::Hdf5Object(std::shared_ptr<const File> file, const std::string& path)
    : file_(std::move(file)), path_(path), id_(open_by_hard_links(file_->id, file_->name, path)) {}

std::shared_ptr<const Hdf5Object::File>
Hdf5Object::open_file(const InputFile& input, FileVisitor on_open, std::size_t depth) {
    auto lock = lock_hdf5(input.path());
    constexpr unsigned read_only = 0; // H5F_ACC_RDONLY calls functions that are not linked
    const Identifier id(
        PHASECHECK_H5(H5Fopen)(input.content_path().c_str(), read_only, H5P_DEFAULT), input.path());
    return std::make_shared<const File>(
        File{std::move(lock), input.path(), id, std::move(on_open), depth});
}

std::string Hdf5Object::place() const {
    return path_.empty() ? file_->name.string()
                         : fmt::format("{}: {}", file_->name.string(), excerpt(path_.substr(1)));
}

InputFile Hdf5Object::open_named(std::string_view name) const {
    return open_listed_file(path_from(file_->name, name), file_->depth + 1, file_->on_open,
                            place());
}

bool Hdf5Object::has(const std::string& name) const {
    return PHASECHECK_H5(H5Lexists)(*id_, name.c_str(), H5P_DEFAULT) > 0;
}

bool Hdf5Object::is_group() const {
    return PHASECHECK_H5(H5Iget_type)(*id_) == H5I_GROUP;
}

std::optional<Hdf5Object> Hdf5Object::find(std::string_view path) const {
    std::size_t links_left = limits::nesting;
    return follow(path, links_left);
}

Hdf5Object Hdf5Object::at(std::string_view path) const {
    std::optional<Hdf5Object> found = find(path);
    if (!found) {
        reject_at(place(), fmt::format("it has no '{}'", excerpt(path)));
    }
    return *std::move(found);
}

std::optional<Hdf5Object> Hdf5Object::follow(std::string_view path, std::size_t& links_left) const {
    std::optional<Hdf5Object> here = path.starts_with('/') ? Hdf5Object(file_, "") : *this;
    while (here && !path.empty()) {
        const std::string name(path.substr(0, path.find('/')));
        path.remove_prefix(std::min(name.size() + 1, path.size()));
        if (name.empty() || name == ".") {
            continue;
        }
        if (!here->is_group() || !here->has(name)) {
            return std::nullopt;
        }
        H5L_info_t link = {};
        if (PHASECHECK_H5(H5Lget_info)(*here->id_, name.c_str(), &link, H5P_DEFAULT) < 0) {
            reject_at(here->place(), "the HDF5 file is damaged");
        }
        if (link.type == H5L_TYPE_HARD) {
            here = Hdf5Object(here->file_, here->path_ + '/' + name);
            continue;
        }
        if (links_left-- == 0) {
            reject_at(here->place(),
                      fmt::format("links lead in a loop, or on further than the limit of {}",
                                  limits::nesting));
        }
        std::string target(std::min(link.u.val_size, limits::mebibyte), '\0');
        const char* file = nullptr;
        const char* inside = target.c_str();
        if (PHASECHECK_H5(H5Lget_val)(*here->id_, name.c_str(), target.data(), target.size(),
                                      H5P_DEFAULT) < 0 ||
            (link.type != H5L_TYPE_SOFT &&
             PHASECHECK_H5(H5Lunpack_elink_val)(target.data(), target.size(), nullptr, &file,
                                                &inside) < 0)) {
            reject_at(here->place(), fmt::format("the link '{}' is damaged", excerpt(name)));
        }
        if (file != nullptr) {
            here = Hdf5Object(here->open_named(file), file_->on_open, here->file_->depth + 1);
        }
        here = here->follow(inside, links_left);
    }
    return here;
}

std::vector<Hdf5Object::Link> Hdf5Object::links(bool deep) const {
    std::vector<Link> all;
    const auto add = [](hid_t, const char* name, const H5L_info_t* link, void* list) -> herr_t {
        auto& found = *static_cast<std::vector<Link>*>(list);
        found.push_back({name, link->type});
        return found.size() > limits::snapshots ? 1 : 0;
    };
    const herr_t status =
        deep ? PHASECHECK_H5(H5Lvisit)(*id_, H5_INDEX_NAME, H5_ITER_INC, add, &all)
             : PHASECHECK_H5(H5Literate)(*id_, H5_INDEX_NAME, H5_ITER_INC, nullptr, add, &all);
    if (status != 0) {
        reject_at(place(),
                  status < 0 ? "the HDF5 file is damaged"
                             : fmt::format("more objects than the limit of {}", limits::snapshots));
    }
    return all;
}

} // namespace phasecheck::readers
