// NumPy's .npz: a zip archive of .npy files, compressed or not.

#include "numpy/npy_header.hpp"
#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"
#include "pieces/datasets.hpp"

#include <fmt/format.h>
#include <minizip/unzip.h>

#include <algorithm>

namespace phasecheck::readers {
namespace {

struct ZipMember {
    std::string name;
    unz64_file_pos position;
    std::uint64_t checksum = 0;
};

class ZipArchive {
public:
    explicit ZipArchive(const InputFile& input)
        : file_(input.path()), zip_(unzOpen64(input.content_path().c_str()), unzClose) {
        require(zip_ != nullptr);
    }

    std::vector<ZipMember> members() {
        std::vector<ZipMember> all;
        for (int status = unzGoToFirstFile(zip_.get()); status != UNZ_END_OF_LIST_OF_FILE;
             status = unzGoToNextFile(zip_.get())) {
            if (all.size() == limits::arrays) {
                reject_at(file_, fmt::format("more arrays than the limit of {}", limits::arrays));
            }
            std::array<char, 1024> name = {};
            unz_file_info64 info = {};
            unz64_file_pos position = {};
            require(status == UNZ_OK && unzGetFilePos64(zip_.get(), &position) == UNZ_OK &&
                    unzGetCurrentFileInfo64(zip_.get(), &info, name.data(), name.size() - 1,
                                            nullptr, 0, nullptr, 0) == UNZ_OK);
            all.push_back({valid_utf8(name.data()), position, info.crc});
        }
        return all;
    }

    void begin(const ZipMember& member) {
        require(unzGoToFilePos64(zip_.get(), &member.position) == UNZ_OK &&
                unzOpenCurrentFile(zip_.get()) == UNZ_OK);
    }

    /// At the member's end it gives 0, once, and checks the checksum.
    std::size_t read(std::span<char> buffer) {
        const int count =
            unzReadCurrentFile(zip_.get(), buffer.data(), static_cast<unsigned>(buffer.size()));
        require(count > 0 || (count == 0 && unzCloseCurrentFile(zip_.get()) == UNZ_OK));
        return static_cast<std::size_t>(count);
    }

private:
    void require(bool done) const {
        if (!done) {
            reject_at(file_, "the zip archive is truncated or damaged");
        }
    }

    std::string file_;
    std::unique_ptr<void, int (*)(unzFile)> zip_;
};

Array read_member(const std::string& file, const ZipMember& member, const NpyHeader& header,
                  std::optional<Slice> slice) {
    const std::string place = fmt::format("{}: {}", file, excerpt(member.name));
    InputFile input(place,
                    unpacked_once(fmt::format("{} {} {}", file, member.name, member.checksum), [&] {
                        const InputFile whole(file);
                        ZipArchive archive(whole);
                        archive.begin(member);
                        return std::make_shared<const UnpackedFile>(
                            [&](std::span<char> buffer) { return archive.read(buffer); }, place);
                    }));
    input.seek({header.bytes});
    require_npy_values(header, input);
    Shape shape = header.shape;
    if (header.fortran_order) {
        std::ranges::reverse(shape);
    }
    std::size_t outer = 1;
    std::size_t times = 1;
    std::size_t inner = 1;
    for (std::size_t i = 0; i < shape.size(); ++i) {
        (!slice || i > slice->index ? inner : i == slice->index ? times : outer) *= shape[i];
    }
    const ScalarType type = npy_type(header, place);
    return read_runs(input, type, header.bytes + (slice ? slice->at : 0) * inner * type.bytes,
                     outer, inner, times * inner);
}

std::vector<Dataset> npz_datasets(const InputFile& input) {
    const std::string file = input.path();
    ZipArchive archive(input);
    std::vector<Dataset> datasets;
    for (const ZipMember& member : archive.members()) {
        if (!member.name.ends_with(".npy")) {
            reject_at(
                file,
                "this is a zip archive, such as .xlsx, but not .npz; unpack it or export CSV");
        }
        archive.begin(member);
        std::string start(longest_npy_header, '\0');
        start.resize(archive.read(start));
        const NpyHeader header =
            parse_npy_header(start, fmt::format("{}: {}", file, excerpt(member.name)));
        if (header.type && std::ranges::count(header.shape, 0) == 0) {
            datasets.push_back({member.name.substr(0, member.name.size() - 4), header.shape,
                                header.fortran_order,
                                [file, member, header](std::optional<Slice> slice) {
                                    return read_member(file, member, header, slice);
                                }});
        }
    }
    return datasets;
}

} // namespace

Format npz_format() {
    return {"NumPy archive", [](std::string_view start) { return start.starts_with("PK\x03\x04"); },
            [](InputFile& input, const Request& request) {
                return dataset_frames(npz_datasets(input), input.path(), request);
            },
            [](InputFile& input, OutputSpec& spec) {
                return guess_datasets(npz_datasets(input), input.path(), spec);
            }};
}

} // namespace phasecheck::readers
