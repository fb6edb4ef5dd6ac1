#pragma once

// Slurm's own commands. Nothing here knows what a job runs.

#include "phasecheck/base/input_error.hpp"

#include <cstddef>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace phasecheck {

/// Throws an InputError if Slurm's commands are absent, or an option cannot be passed to sbatch.
void require_slurm(const std::vector<std::string>& options);

class SubmissionRefused : public InputError {
public:
    using InputError::InputError;
};

/// The cluster's MaxArraySize, or a limit like it, allows fewer tasks.
class ArrayTooLarge : public SubmissionRefused {
public:
    using SubmissionRefused::SubmissionRefused;
};

struct ArrayRequest {
    std::vector<std::string> command; ///< run by every task, in the present working folder
    std::size_t tasks = 1;
    std::optional<int> at_once = {};
    std::vector<std::string> options = {}; ///< the user's, for sbatch
    std::filesystem::path folder = {};     ///< for the script and the logs
};

struct TaskState {
    std::string name;   ///< as squeue spells it
    std::string reason; ///< why it is pending

    bool ended() const;

    /// Slurm took it back and will not start it again by itself.
    bool held_after_a_start() const;

    /// It waits for someone to release it.
    bool held() const;
};

/// A submitted job array. Unless it was seen to end, it is cancelled with this object.
class JobArray {
public:
    /// Throws SubmissionRefused, with what sbatch said, if there is no job.
    explicit JobArray(const ArrayRequest& request);
    JobArray(const JobArray&) = delete;
    JobArray& operator=(const JobArray&) = delete;
    ~JobArray();

    const std::string& id() const { return id_; }
    std::filesystem::path log_of(std::size_t task) const;

    /// By task number. A task that Slurm has forgotten is absent. Throws a std::runtime_error if
    /// the controller does not answer.
    std::map<std::size_t, TaskState> states();

    void cancel();

private:
    std::vector<std::string> on_its_cluster(std::vector<std::string> command) const;

    std::filesystem::path folder_;
    std::string id_;
    std::string cluster_;
    bool active_ = true;
};

} // namespace phasecheck
