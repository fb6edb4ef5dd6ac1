// ParaView's .series: JSON that lists a file of any format for each time.

#include "format.hpp"
#include "phasecheck/formats/limits.hpp"
#include "phasecheck/formats/text.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace phasecheck::readers {
namespace {

Pieces load_only_snapshot(const std::filesystem::path& file, const Request& request) {
    InputFile input = request.open(file);
    const Format format = format_of(input, request.spec);
    if (format.name == file_series_format().name) {
        reject_at(file, "a .series file cannot list another");
    }
    const std::vector<Frame> frames = format.open(input, request);
    if (frames.size() != 1) {
        reject_at(file, fmt::format("a .series file gives this one time, but it holds {} snapshots",
                                    frames.size()));
    }
    return frames[0].load();
}

std::vector<Frame> open_file_series(InputFile& input, const Request& request) {
    nlohmann::json list;
    try {
        list = nlohmann::json::parse(input.rest(64 * limits::mebibyte));
    } catch (const nlohmann::json::exception& error) {
        const std::string_view what = error.what();
        reject_at(input.path(),
                  "the JSON is truncated or damaged: " + excerpt(what.substr(what.find(' ') + 1)));
    }
    if (!list["files"].is_array()) {
        reject_at(input.path(), "it has no list named \"files\"");
    }
    require_snapshot_limit(list["files"].size(), input.path());
    std::vector<Frame> frames;
    for (nlohmann::json& entry : list["files"]) {
        if (!entry.is_object() || !entry["name"].is_string() || !entry["time"].is_number()) {
            reject_at(input.path(),
                      fmt::format("entry {} needs a \"name\", and a number as its \"time\"",
                                  frames.size() + 1));
        }
        const double time = entry["time"];
        frames.push_back({Time{parse_number(fmt::to_string(time)).value_or(Number{time})},
                          [file = path_from(input.path(), entry["name"].get<std::string>()),
                           &request] { return load_only_snapshot(file, request); }});
    }
    return frames;
}

bool is_file_series(std::string_view start) {
    return trim(start).starts_with('{') && (start.find("\"file-series-version\"") != start.npos ||
                                            start.find("\"files\"") != start.npos);
}

} // namespace

Format file_series_format() {
    return {"ParaView series", is_file_series, open_file_series};
}

} // namespace phasecheck::readers
