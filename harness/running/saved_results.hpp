#pragma once

#include "running/task.hpp"

#include <filesystem>
#include <optional>

namespace phasecheck {

struct SavedResult {
    CaseResult result;
    std::string cpu; ///< of the machine that ran it
};

/// Finished cases, each as a one-case report in `saved/` of the output folder. The first line of a
/// file seals the rest together with the task's key. Threads may save different tasks at once.
class SavedResults {
public:
    SavedResults(const std::filesystem::path& out, Provenance provenance);

    /// Throws an InputError with the cause, such as a full disk.
    void save(const Task& task, const CaseResult& result) const;

    /// Empty if the file is absent or damaged, or was saved under another key.
    std::optional<SavedResult> load(const Task& task) const;

    void forget(const Task& task) const;

private:
    std::filesystem::path file_of(const Task& task) const;

    std::filesystem::path folder_;
    Provenance provenance_;
};

} // namespace phasecheck
