#include "running/saved_results.hpp"

#include "running/digest.hpp"

#include "phasecheck/base/input_error.hpp"
#include "phasecheck/reports/files.hpp"

#include <fmt/core.h>

#include <fstream>
#include <sstream>

namespace phasecheck {
namespace {

/// Takes the place of the report's opening brace.
std::string seal(const Task& task, std::string_view rest) {
    return fmt::format(R"({{"seal": "{}",)", digest({task.key, rest}));
}

void require_success(const std::error_code& error, const std::filesystem::path& path) {
    if (error) {
        throw InputError(fmt::format("cannot write {}: {}", path.string(), error.message()));
    }
}

} // namespace

SavedResults::SavedResults(const std::filesystem::path& out, Provenance provenance)
    : folder_(out / "saved"), provenance_(std::move(provenance)) {
    std::error_code error;
    std::filesystem::create_directory(folder_, error);
    require_success(error, folder_);
}

std::filesystem::path SavedResults::file_of(const Task& task) const {
    return folder_ / (file_name_of(task.id()) + ".json");
}

void SavedResults::save(const Task& task, const CaseResult& result) const {
    const std::string rest = to_json({.provenance = provenance_, .cases = {result}}).substr(1);
    write_atomically(file_of(task), seal(task, rest) + rest);
}

std::optional<SavedResult> SavedResults::load(const Task& task) const {
    std::ostringstream content;
    content << std::ifstream(file_of(task), std::ios::binary).rdbuf();
    const std::string text = content.str();
    const std::size_t end = text.find('\n');
    if (end == std::string::npos ||
        text.substr(0, end) != seal(task, std::string_view(text).substr(end))) {
        return std::nullopt;
    }
    try {
        Report report = read_report(file_of(task));
        return SavedResult{std::move(report.cases.at(0)), std::move(report.provenance.cpu)};
    } catch (const InputError&) {
        return std::nullopt;
    }
}

void SavedResults::forget(const Task& task) const {
    std::error_code error;
    std::filesystem::remove(file_of(task), error);
    require_success(error, file_of(task));
}

} // namespace phasecheck
