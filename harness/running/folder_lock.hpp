#pragma once

#include <filesystem>
#include <string>

namespace phasecheck {

/// A claim on an output folder. The kernel drops it when the process ends, however it ends.
class FolderLock {
public:
    /// Creates the folder and claims it for one run. Throws an InputError if it cannot be written
    /// or is in use.
    explicit FolderLock(const std::filesystem::path& folder);

    /// Joins the run with this token, as a task on a cluster. Throws an InputError if that run has
    /// ended or another has taken the folder since. No run can claim it while a task is inside.
    FolderLock(const std::filesystem::path& folder, const std::string& token);

    /// Different for every run.
    const std::string& token() const { return token_; }

    /// False if the folder's last run ended without calling `mark_finished`.
    bool last_run_finished() const { return last_run_finished_; }

    void mark_finished();

private:
    /// The lock file, which holds the token of an unfinished run.
    struct File {
        explicit File(const std::filesystem::path& folder);
        File(const File&) = delete;
        File& operator=(const File&) = delete;
        ~File();

        std::string content() const;

        int descriptor = -1;
    };

    File file_;
    std::string token_;
    bool last_run_finished_ = true;
};

} // namespace phasecheck
