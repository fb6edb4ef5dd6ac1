#include "running/folder_lock.hpp"

#include "command_line/terminal.hpp"

#include "phasecheck/base/input_error.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <chrono>

namespace phasecheck {
namespace {

// POSIX record locks work over NFS, and a solver's process does not inherit them.
constexpr off_t run_byte = 0;
constexpr off_t tasks_byte = 1;

[[noreturn]] void refuse_folder(const std::filesystem::path& folder, int error) {
    throw InputError(fmt::format("--out: cannot write to the folder {}: {}", folder.string(),
                                 std::generic_category().message(error)));
}

/// 0, or the cause of failure.
int set_lock(int descriptor, off_t byte, short type, int command = F_SETLK) {
    struct flock range = {};
    range.l_type = type;
    range.l_whence = SEEK_SET;
    range.l_start = byte;
    range.l_len = 1;
    return fcntl(descriptor, command, &range) == 0 ? 0 : errno;
}

bool held_by_another(int error) {
    return error == EACCES || error == EAGAIN;
}

} // namespace

FolderLock::File::File(const std::filesystem::path& folder) {
    std::error_code error;
    std::filesystem::create_directories(folder, error);
    if (error) {
        refuse_folder(folder, error.value());
    }
    if (access(folder.c_str(), W_OK | X_OK) == 0) {
        descriptor = open((folder / ".lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    }
    if (descriptor < 0) {
        refuse_folder(folder, errno);
    }
}

FolderLock::File::~File() {
    close(descriptor);
}

std::string FolderLock::File::content() const {
    std::array<char, 64> text = {};
    const ssize_t length = pread(descriptor, text.data(), text.size(), 0);
    return {text.data(), length > 0 ? static_cast<std::size_t>(length) : 0};
}

FolderLock::FolderLock(const std::filesystem::path& folder)
    : file_(folder),
      token_(fmt::format("{:016x}{:08x}",
                         std::chrono::system_clock::now().time_since_epoch().count(), getpid())) {
    const int error = set_lock(file_.descriptor, run_byte, F_WRLCK);
    if (held_by_another(error)) {
        throw InputError(fmt::format("--out: the folder {} is in use by another run; wait for it, "
                                     "or choose another folder",
                                     folder.string()));
    }
    if (error != 0) {
        print_notice(fmt::format("phasecheck: cannot lock {} ({}); aim no other run at it",
                                 folder.string(), std::generic_category().message(error)));
    }
    if (held_by_another(set_lock(file_.descriptor, tasks_byte, F_WRLCK))) {
        throw InputError(fmt::format("--out: the folder {} is in use by Slurm tasks of an earlier "
                                     "run; wait for them or cancel them, then add --resume",
                                     folder.string()));
    }
    last_run_finished_ = file_.content().empty();
    if (pwrite(file_.descriptor, token_.data(), token_.size(), 0) < 0 ||
        ftruncate(file_.descriptor, static_cast<off_t>(token_.size())) != 0) {
        refuse_folder(folder, errno);
    }
    set_lock(file_.descriptor, tasks_byte, F_UNLCK);
}

FolderLock::FolderLock(const std::filesystem::path& folder, const std::string& token)
    : file_(folder), token_(token) {
    set_lock(file_.descriptor, tasks_byte, F_RDLCK, F_SETLKW);
    if (file_.content() != token) {
        throw InputError(fmt::format("the run that submitted this task no longer holds {}, or "
                                     "this node does not share that folder",
                                     folder.string()));
    }
}

void FolderLock::mark_finished() {
    // If this fails, the next run only takes this one to have been killed.
    [[maybe_unused]] const int status = ftruncate(file_.descriptor, 0);
}

} // namespace phasecheck
