#include "atomic_write.hpp"

#include "phasecheck/base/input_error.hpp"
#include "phasecheck/reports/files.hpp"

#include <fmt/format.h>

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <random>
#include <system_error>
#include <utility>

namespace phasecheck {
namespace {

namespace fs = std::filesystem;

enum class Flush { later, now };

void require(bool succeeded) {
    if (!succeeded) {
        throw std::system_error(errno, std::generic_category());
    }
}

class OutputFile {
public:
    OutputFile(const fs::path& file, int flags)
        : descriptor_(::open(file.c_str(), O_WRONLY | O_CLOEXEC | flags, 0666)) {
        require(descriptor_ >= 0);
    }
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile() {
        if (descriptor_ >= 0) {
            ::close(descriptor_);
        }
    }

    void write_and_close(std::string_view content, Flush flush) {
        while (!content.empty()) {
            const ssize_t written = ::write(descriptor_, content.data(), content.size());
            require(written >= 0 || errno == EINTR);
            content.remove_prefix(written > 0 ? written : 0);
        }
        // EINVAL: this file system has nothing to flush.
        require(flush == Flush::later || ::fsync(descriptor_) == 0 || errno == EINVAL);
        // A network file system may report a full disk only now.
        require(::close(std::exchange(descriptor_, -1)) == 0 || errno == EINTR);
    }

private:
    int descriptor_;
};

/// Makes a rename survive a power cut, where the file system allows it.
void flush_folder(const fs::path& folder) {
    const int descriptor = ::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor >= 0) {
        ::fsync(descriptor);
        ::close(descriptor);
    }
}

/// Random, because process ids repeat among the machines that share a cluster's folder.
std::string temporary_name() {
    thread_local std::random_device random;
    return fmt::format(".phasecheck-{:08x}{:08x}.tmp", random(), random());
}

void write_and_rename(const fs::path& file, std::string_view content, Flush flush) {
    const fs::path temporary = file.parent_path() / temporary_name();
    OutputFile output(temporary, O_CREAT | O_EXCL);
    try {
        output.write_and_close(content, flush);
        fs::rename(temporary, file);
    } catch (const std::system_error&) {
        ::unlink(temporary.c_str());
        throw;
    }
    if (flush == Flush::now) {
        flush_folder(file.parent_path());
    }
}

void write_file(const fs::path& file, std::string_view content, Flush flush) {
    try {
        const fs::file_status status = fs::status(file);
        if (!fs::exists(status)) {
            write_and_rename(fs::absolute(file), content, flush);
        } else if (fs::is_regular_file(status)) {
            write_and_rename(fs::canonical(file), content, flush); // a link stays a link
        } else {
            // A rename would replace the device or the pipe itself.
            OutputFile(file, 0).write_and_close(content, Flush::later);
        }
    } catch (const std::system_error& error) {
        throw InputError(fmt::format("cannot write {}: {}", file.string(), error.code().message()));
    }
}

} // namespace

void write_atomically(const fs::path& file, std::string_view content) {
    write_file(file, content, Flush::now);
}

void reports::replace_file(const fs::path& file, std::string_view content) {
    write_file(file, content, Flush::later);
}

void reports::make_folder(const fs::path& folder) {
    std::error_code error;
    if (!folder.empty() && !fs::create_directories(folder, error) && error) {
        throw InputError(
            fmt::format("cannot create the folder {}: {}", folder.string(), error.message()));
    }
}

} // namespace phasecheck
