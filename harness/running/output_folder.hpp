#pragma once

#include "command_line/arguments.hpp"
#include "running/folder_lock.hpp"
#include "running/signals.hpp"

#include "phasecheck/harness/baseline.hpp"
#include "phasecheck/reports/report.hpp"

#include <filesystem>
#include <optional>
#include <string>

namespace phasecheck {

/// `--out`, `--baseline` and the rule of the comparison.
OptionGroup output_options();

std::filesystem::path output_path(const Arguments& arguments);

/// The folder of one `run`, `check` or `merge`, from the claim on it to the closing lines.
class OutputFolder {
public:
    /// Reads the baseline and claims the folder, leaving its reports as they are. Throws an
    /// InputError if either fails.
    explicit OutputFolder(const Arguments& arguments);

    const std::filesystem::path& path() const { return path_; }
    const std::string& token() const { return lock_.token(); }

    /// Turns true on Ctrl-C.
    const std::atomic<bool>& stop() const { return signals_.flag(); }

    /// Puts a report that has no results yet in the place of the last one, so that an old pass
    /// cannot be taken for the result of a run that gets killed.
    void begin(const Report& empty);

    /// Adds the diagnoses and the comparison, writes the report and prints the closing lines.
    Verdict finish(Report report);

private:
    struct Baseline {
        Report report;
        BaselineRule rule;
        std::filesystem::path file;
        bool rolling = false; ///< the user named the report that this run replaces
    };

    static std::optional<Baseline> read_baseline(const Arguments& arguments);

    std::filesystem::path path_;
    std::optional<Baseline> baseline_;
    StopSignals signals_;
    FolderLock lock_;
};

} // namespace phasecheck
