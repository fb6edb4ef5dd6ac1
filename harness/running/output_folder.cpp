#include "running/output_folder.hpp"

#include "baselines/baseline_options.hpp"
#include "command_line/terminal.hpp"
#include "running/summary.hpp"

#include "phasecheck/reports/files.hpp"

#include <fmt/core.h>

namespace phasecheck {
namespace {

namespace fs = std::filesystem;

constexpr const char* report_name = "report.json";
constexpr const char* previous_name = "previous-report.json";
constexpr const char* kept_name = "kept-baseline.json";

bool same_place(const fs::path& a, const fs::path& b) {
    std::error_code error;
    const fs::path resolved = fs::weakly_canonical(fs::absolute(a), error);
    return !error && resolved == fs::weakly_canonical(fs::absolute(b), error);
}

void add_diagnoses(Report& report) {
    try {
        report.diagnoses = diagnose(report.cases);
    } catch (const std::exception& error) {
        print_notice(fmt::format("phasecheck: no diagnosis: {}", error.what()));
    }
}

} // namespace

OptionGroup output_options() {
    OptionGroup group = {
        "Report",
        {{"--out", "DIR", "The folder for the report (default: phasecheck-out)"},
         {"--baseline", "REPORT.json", "Also fail if accuracy is worse than in this report"}}};
    for (const Option& option : baseline_rule_options()) {
        group.options.push_back(option);
    }
    return group;
}

fs::path output_path(const Arguments& arguments) {
    return arguments.text("--out").value_or("phasecheck-out");
}

std::optional<OutputFolder::Baseline> OutputFolder::read_baseline(const Arguments& arguments) {
    if (!arguments.has("--baseline")) {
        for (const Option& option : baseline_rule_options()) {
            arguments.refuse({option.name}, "needs --baseline");
        }
        return std::nullopt;
    }
    const BaselineRule rule = baseline_rule(arguments);
    return arguments.parsed("--baseline", [&](const fs::path& given) {
        const fs::path out = output_path(arguments);
        const fs::path kept = out / kept_name;
        const bool rolling = same_place(given, out / report_name);
        if (rolling && fs::exists(kept)) {
            // Otherwise a regression would pass at the second try, against its own report.
            print_line(fmt::format("The baseline is {}, since no run has passed against it yet.",
                                   kept.string()));
            return Baseline{read_report(kept), rule, kept, rolling};
        }
        if (same_place(given, out / previous_name)) {
            throw InputError(fmt::format("this run replaces {}; copy it first", given.string()));
        }
        return Baseline{read_report(given), rule, rolling ? kept : given, rolling};
    });
}

OutputFolder::OutputFolder(const Arguments& arguments)
    : path_(output_path(arguments)), baseline_(read_baseline(arguments)), lock_(path_) {}

void OutputFolder::begin(const Report& empty) {
    if (baseline_ && baseline_->rolling && !fs::exists(baseline_->file)) {
        write_atomically(baseline_->file, to_json(baseline_->report));
    }
    std::error_code absent;
    if (lock_.last_run_finished() && fs::is_regular_file(path_ / report_name, absent)) {
        fs::rename(path_ / report_name, path_ / previous_name, absent);
    }
    write_report(empty, path_);
}

Verdict OutputFolder::finish(Report report) {
    if (!report.shard) { // a part of the evidence could point the wrong way
        add_diagnoses(report);
    }
    if (baseline_) {
        report.comparison = compare_reports(baseline_->report, report, baseline_->rule,
                                            baseline_->file, path_ / report_name);
    }
    print_line(findings_text(report));
    if (report.comparison) {
        print_comparison(*report.comparison);
        print_line();
    }
    write_report(report, path_);
    if (!stop()) {
        lock_.mark_finished();
    }
    const Verdict verdict = verdict_of(report);
    if (baseline_ && baseline_->rolling && verdict == Verdict::pass) {
        fs::remove(baseline_->file);
    }
    print_line(verdict_line(report));
    print_line(fmt::format("Report: {}", (path_ / "report.md").string()));
    return verdict;
}

} // namespace phasecheck
