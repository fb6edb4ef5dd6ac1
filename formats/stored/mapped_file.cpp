#include "stored/mapped_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <limits>
#include <mutex>
#include <system_error>

namespace phasecheck::readers {

/// An entry in a list that a signal handler may walk at any time, so none is ever freed.
struct MappedFile::Mapping {
    std::atomic<char*> start = nullptr;
    std::atomic<std::size_t> size = 0;
    std::atomic<bool> lost = false;
    Mapping* next = nullptr;
    Mapping* next_unused = nullptr;
};

namespace {

std::atomic<MappedFile::Mapping*> all_mappings = nullptr;
MappedFile::Mapping* unused_mappings = nullptr;
std::mutex mappings_mutex;
struct sigaction earlier_bus_action = {};

/// Touching a page that a file no longer has raises SIGBUS. Zeros then take the file's place.
void on_bus_error(int signal, siginfo_t* info, void* context) {
    const auto address = reinterpret_cast<std::uintptr_t>(info->si_addr);
    for (MappedFile::Mapping* each = all_mappings; each != nullptr && info->si_code > 0;
         each = each->next) {
        char* const start = each->start;
        if (start != nullptr && address - reinterpret_cast<std::uintptr_t>(start) < each->size) {
            each->lost = true;
            if (mmap(start, each->size, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1,
                     0) != MAP_FAILED) {
                return;
            }
        }
    }
    if ((earlier_bus_action.sa_flags & SA_SIGINFO) != 0) {
        earlier_bus_action.sa_sigaction(signal, info, context);
    } else {
        sigaction(SIGBUS, &earlier_bus_action, nullptr);
        raise(SIGBUS);
    }
}

MappedFile::Mapping* watch_mapping(char* start, std::size_t size) {
    const std::scoped_lock lock(mappings_mutex);
    struct sigaction action = {};
    sigaction(SIGBUS, nullptr, &action);
    if (action.sa_sigaction != on_bus_error) {
        action = {};
        action.sa_sigaction = on_bus_error;
        action.sa_flags = SA_SIGINFO;
        sigaction(SIGBUS, &action, &earlier_bus_action);
    }
    MappedFile::Mapping* mapping = unused_mappings;
    if (mapping == nullptr) {
        all_mappings = mapping = new MappedFile::Mapping{.next = all_mappings};
    }
    unused_mappings = mapping->next_unused;
    mapping->lost = false;
    mapping->size = size;
    mapping->start = start;
    return mapping;
}

class MappedCursor final : public ByteCursor {
public:
    /// It keeps so many bytes behind it.
    MappedCursor(const MappedFile& file, std::uint64_t kept) : file_(file), kept_(kept) {}
    MappedCursor(const MappedCursor&) = delete;
    MappedCursor& operator=(const MappedCursor&) = delete;
    ~MappedCursor() override { file_.release(lowest_, highest_); }

    const char* at(std::uint64_t offset, std::size_t count) override {
        constexpr std::uint64_t step = std::uint64_t{1} << 21U;
        lowest_ = std::min(lowest_, offset);
        highest_ = std::max(highest_, offset + count);
        if (const std::uint64_t passed = (offset - std::min(offset, kept_)) / step * step;
            passed > lowest_ && count < step) {
            file_.release(lowest_, passed);
            lowest_ = passed;
        }
        return file_.bytes().data() + offset;
    }

private:
    const MappedFile& file_;
    std::uint64_t kept_;
    std::uint64_t lowest_ = std::numeric_limits<std::uint64_t>::max();
    std::uint64_t highest_ = 0;
};

[[noreturn]] void reject_shrunk(const std::string& name) {
    reject_at(name, "the file became shorter while it was read; is it being rewritten?");
}

std::uintptr_t page_bytes() {
    static const auto size = static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
    return size;
}

} // namespace

MappedFile::MappedFile(const InputFile& input) : name_(input.path()), path_(input.content_path()) {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path_.c_str(), "rbe"),
                                                               std::fclose);
    struct stat status = {};
    if (!file || fstat(fileno(file.get()), &status) != 0) {
        reject_at(name_, "cannot read it: " + std::generic_category().message(errno));
    }
    identity_ = {status.st_dev, status.st_ino};
    const std::size_t size = input.size();
    void* const start = size < least_bytes
                            ? MAP_FAILED
                            : mmap(nullptr, size, PROT_READ, MAP_PRIVATE, fileno(file.get()), 0);
    if (start != MAP_FAILED) {
        madvise(start, size, MADV_SEQUENTIAL);
        mapping_ = watch_mapping(static_cast<char*>(start), size);
        bytes_ = {static_cast<char*>(start), size};
        return;
    }
    copy_.resize(size);
    if (std::fread(copy_.data(), 1, size, file.get()) != size) {
        reject_shrunk(name_);
    }
    bytes_ = copy_;
}

MappedFile::MappedFile(std::string name, std::string content)
    : name_(std::move(name)), copy_(std::move(content)), bytes_(copy_) {}

MappedFile::~MappedFile() {
    if (mapping_ != nullptr) {
        munmap(mapping_->start.exchange(nullptr), bytes_.size());
        const std::scoped_lock lock(mappings_mutex);
        mapping_->next_unused = unused_mappings;
        unused_mappings = mapping_;
    }
}

void MappedFile::release(std::uint64_t begin, std::uint64_t end) const {
    if (mapping_ != nullptr && begin < end) {
        begin -= begin % page_bytes();
        madvise(mapping_->start + begin, end - begin, MADV_DONTNEED);
    }
}

std::unique_ptr<ByteCursor> MappedFile::cursor() const {
    return std::make_unique<MappedCursor>(*this, 0);
}

std::unique_ptr<ByteCursor> MappedFile::patient_cursor() const {
    return std::make_unique<MappedCursor>(*this, std::uint64_t{1} << 26U);
}

/// A file that loses only a part of its last page raises no signal.
void MappedFile::require_intact() const {
    if (mapping_ == nullptr) {
        return;
    }
    struct stat status = {};
    const bool is_there = stat(path_.c_str(), &status) == 0 && identity_.first == status.st_dev &&
                          identity_.second == status.st_ino;
    if (is_there && static_cast<std::uint64_t>(status.st_size) < bytes_.size()) {
        reject_shrunk(name_);
    }
    if (mapping_->lost) {
        reject_at(name_, "a part of the file was lost while it was read: it became shorter, or its "
                         "disk failed; is it being rewritten?");
    }
}

} // namespace phasecheck::readers
