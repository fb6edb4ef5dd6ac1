#include "command_line/command.hpp"
#include "command_line/terminal.hpp"
#include "running/folder_lock.hpp"

#include "phasecheck/base/input_error.hpp"
#include "phasecheck/reports/files.hpp"

#include <fmt/core.h>

namespace phasecheck {
namespace {

namespace fs = std::filesystem;

/// Throws an InputError if a run is at work in the folder, and keeps runs out meanwhile.
void write_under_lock(void (*write)(const Report&, const fs::path&), const Report& report,
                      const fs::path& folder) {
    FolderLock lock(folder);
    if (lock.last_run_finished()) {
        lock.mark_finished();
    }
    write(report, folder);
}

int render(const Invocation& invocation) {
    const fs::path file = invocation.arguments.operands[0];
    const Report report = read_report(file);
    const std::optional<std::string> out = invocation.arguments.text("--out");
    const fs::path beside = file.has_parent_path() ? file.parent_path() : ".";
    const fs::path folder = out ? fs::path(*out) : beside;
    const fs::path stored = folder / "report.json";
    std::error_code absent;
    if (fs::equivalent(file, stored, absent)) {
        write_under_lock(render_report, report, folder);
    } else if (out) {
        write_under_lock(write_report, report, folder);
    } else if (!fs::exists(stored, absent)) {
        render_report(report, folder);
    } else {
        // Pages beside another run's report.json would misrepresent that run.
        throw InputError(fmt::format("{} is another report; name a folder for this one with --out",
                                     stored.string()));
    }
    print_line(fmt::format("Verdict: {}. Wrote {} and {}", to_string(verdict_of(report)),
                           (folder / "report.md").string(), (folder / "report.html").string()));
    return 0;
}

} // namespace

Command report_command() {
    return {"report",
            "Render a stored report again, without running anything",
            {"REPORT.json", 1, 1},
            {{"Options", {{"--out", "DIR", "Where to write (default: beside REPORT.json)"}}}},
            {"report phasecheck-out/report.json", "report baseline.json --out pages"},
            render};
}

} // namespace phasecheck
