#include "atomic_write.hpp"
#include "attachments.hpp"
#include "junit.hpp"
#include "pages/parts.hpp"
#include "phasecheck/reports/files.hpp"

#include <fmt/format.h>

#include <fstream>
#include <set>

namespace phasecheck {
namespace reports {
namespace {

namespace fs = std::filesystem;

/// Lists the plots and tables that we wrote, which alone we may remove later.
constexpr const char* manifest_name = ".phasecheck-files";

std::set<std::string> read_manifest(const fs::path& folder) {
    std::set<std::string> paths;
    std::ifstream stream(folder / manifest_name);
    for (std::string line; std::getline(stream, line);) {
        if (is_attachment_path(line)) {
            paths.insert(line);
        }
    }
    return paths;
}

void write_manifest(const fs::path& folder, const std::set<std::string>& paths) {
    if (paths.empty()) {
        std::error_code ignored;
        fs::remove(folder / manifest_name, ignored);
    } else {
        replace_file(folder / manifest_name, fmt::format("{}\n", fmt::join(paths, "\n")));
    }
}

std::vector<const Attachment*> files_of(const std::vector<CaseAttachments>& all) {
    std::vector<const Attachment*> files;
    for (const CaseAttachments& attachments : all) {
        for (const Figure& figure : attachments.figures) {
            files.insert(files.end(), {&figure.svg, &figure.csv});
        }
        for (const Attachment& table : attachments.tables) {
            files.push_back(&table);
        }
    }
    return files;
}

void write_attachments(const std::vector<const Attachment*>& files, const fs::path& folder) {
    std::set<std::string> current;
    for (const Attachment* file : files) {
        current.insert(file->path);
    }
    for (const std::string& path : read_manifest(folder)) {
        if (!current.contains(path)) {
            std::error_code ignored;
            fs::remove(folder / path, ignored);
        }
    }
    // Before the files, so that none is forgotten if we are stopped.
    write_manifest(folder, current);
    for (const Attachment* file : files) {
        const fs::path path = folder / file->path;
        make_folder(path.parent_path());
        replace_file(path, file->content);
    }
}

} // namespace
} // namespace reports

void render_report(const Report& report, const std::filesystem::path& folder) {
    using namespace reports;
    make_folder(folder);
    // What CI reads comes first, so that a disk that fills cannot leave an old verdict there.
    replace_file(folder / "junit.xml", to_junit(report));
    replace_file(folder / "summary.md", to_markdown(summary(report)));
    const std::vector<CaseAttachments> attachments = make_attachments(report);
    const Document document = full_report(report, attachments);
    replace_file(folder / "report.md", to_markdown(document));
    replace_file(folder / "report.html",
                 to_html(document, "phasecheck: " + to_string(verdict_of(report))));
    write_attachments(files_of(attachments), folder);
}

void write_report(const Report& report, const std::filesystem::path& folder) {
    reports::make_folder(folder);
    write_atomically(folder / "report.json", to_json(report));
    render_report(report, folder);
}

} // namespace phasecheck
