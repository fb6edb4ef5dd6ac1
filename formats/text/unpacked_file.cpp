#include "text/unpacked_file.hpp"

#include "text/input_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <system_error>
#include <vector>

namespace phasecheck::readers {
namespace {

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
constexpr std::uint64_t most_unpacked_bytes = std::uint64_t{1} << 22U;
#else
constexpr std::uint64_t most_unpacked_bytes = std::uint64_t{1} << 32U;
#endif

std::FILE* nameless_file() {
    const char* const folder = std::getenv("TMPDIR");
    std::string name =
        fmt::format("{}/phasecheck-XXXXXX", folder != nullptr && *folder != '\0' ? folder : "/tmp");
    const int descriptor = mkostemp(name.data(), O_CLOEXEC);
    if (descriptor < 0) {
        return nullptr;
    }
    unlink(name.c_str());
    return fdopen(descriptor, "wb");
}

} // namespace

UnpackedFile::UnpackedFile(const Source& source, const std::string& place)
    : file_(nameless_file(), std::fclose) {
    const auto require = [&](bool done) {
        if (!done) {
            reject_at(place, fmt::format("cannot unpack it: {}; set TMPDIR to a folder with room",
                                         std::generic_category().message(errno)));
        }
    };
    require(file_ != nullptr);
    std::vector<char> buffer(std::size_t{1} << 16U);
    std::uint64_t size = 0;
    while (const std::size_t count = source(buffer)) {
        size += count;
        if (size > most_unpacked_bytes) {
            reject_at(place,
                      fmt::format("it unpacks to more than the limit of {} GiB; unpack it yourself",
                                  most_unpacked_bytes >> 30U));
        }
        require(std::fwrite(buffer.data(), 1, count, file_.get()) == count);
    }
    require(std::fflush(file_.get()) == 0);
}

std::filesystem::path UnpackedFile::path() const {
    return fmt::format("/proc/self/fd/{}", fileno(file_.get()));
}

SharedUnpackedFile unpacked_once(const std::string& key,
                                 const std::function<SharedUnpackedFile()>& unpack) {
    constexpr std::size_t most_kept = 6; // the density, the velocity's components and two more
    using Kept = std::pair<std::string, SharedUnpackedFile>;
    thread_local std::vector<Kept> kept;
    if (const auto found = std::ranges::find(kept, key, &Kept::first); found != kept.end()) {
        std::rotate(found, found + 1, kept.end());
    } else {
        if (kept.size() == most_kept) {
            kept.erase(kept.begin());
        }
        kept.emplace_back(key, unpack());
    }
    return kept.back().second;
}

SharedUnpackedFile unpack_gzip(const std::filesystem::path& file) {
    std::string checksum(8, '\0');
    std::ifstream stream(file, std::ios::binary);
    stream.seekg(-8, std::ios::end).read(checksum.data(), 8);
    const std::string key = fmt::format("{} {} {}", file.string(),
                                        static_cast<std::streamoff>(stream.tellg()), checksum);
    return unpacked_once(key, [&] {
        const std::unique_ptr<gzFile_s, int (*)(gzFile)> packed(gzopen(file.c_str(), "rbe"),
                                                                gzclose);
        if (!packed) {
            reject_at(file, "cannot read it: " + std::generic_category().message(errno));
        }
        const auto next = [&](std::span<char> buffer) {
            const int count =
                gzread(packed.get(), buffer.data(), static_cast<unsigned>(buffer.size()));
            int status = Z_OK;
            gzerror(packed.get(), &status);
            if (count < 0 || (count == 0 && status != Z_OK)) {
                reject_at(file, status == Z_BUF_ERROR ? "the gzip file is truncated"
                                                      : "the gzip file is damaged");
            }
            return static_cast<std::size_t>(count);
        };
        return std::make_shared<const UnpackedFile>(next, file);
    });
}

} // namespace phasecheck::readers
