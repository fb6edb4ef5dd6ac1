#include "command.hpp"
#include "terminal.hpp"

#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reports/files.hpp"

#include <fmt/core.h>

namespace phasecheck {
namespace {

namespace fs = std::filesystem;

/// Pages beside another run's report.json would misrepresent that run.
void require_no_other_report(const fs::path& stored, const Report& report) {
    if (to_json(read_report(stored)) != to_json(report)) {
        throw InputError(fmt::format("{} holds another result; name a different folder with --out",
                                     stored.string()));
    }
}

int render(const Invocation& invocation) {
    const fs::path file = invocation.arguments.operands[0];
    const Report report = read_report(file);
    const std::optional<std::string> out = invocation.arguments.text("--out");
    const fs::path folder = out ? fs::path(*out) : file.parent_path();
    const fs::path stored = folder / "report.json";
    std::error_code absent;
    if (fs::equivalent(file, stored, absent)) {
        render_report(report, folder);
    } else if (out) {
        write_report(report, folder);
    } else {
        if (fs::exists(stored, absent)) {
            require_no_other_report(stored, report);
        }
        render_report(report, folder);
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
            {{"Options", {{"--out", "DIR", "where to write (default: beside REPORT.json)"}}}},
            {"report phasecheck-out/report.json", "report baseline.json --out pages"},
            render};
}

} // namespace phasecheck
