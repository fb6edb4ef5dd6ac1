#include "json_fields.hpp"
#include "phasecheck/formats/text_file.hpp"
#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reports/files.hpp"
#include "text.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <cmath>
#include <limits>
#include <set>

namespace phasecheck {
namespace reports {
namespace {

using nlohmann::json;

/// One node of the file, which knows its place there, such as `cases[2].checks[0].measured`.
class JsonReader {
public:
    explicit JsonReader(const json& node) : node_(node) {}

    template <class T> void required(std::string_view key, T& value) const {
        if (!node_.contains(key)) {
            refuse(fmt::format("has no \"{}\"", key));
        }
        optional(key, value);
    }

    template <class T> void optional(std::string_view key, T& value) const {
        if (const auto found = node_.find(key); found != node_.end()) {
            JsonReader(*found, this, key, 0).read(value);
        }
    }

    /// What follows from the rest is worked out again, never believed.
    template <class T> void derived(std::string_view /*key*/, const T& /*value*/) const {}

    void parameters(std::string_view key, NamedValues& values) const {
        optional(key, values);
        for (const std::string_view name : fixed_parameters) {
            if (values.contains(std::string(name)) && node_.at(key).at(name).is_null()) {
                values.erase(std::string(name));
            }
        }
    }

    void read(double& number) const {
        expect(node_.is_number() || node_.is_null(), "a number or null");
        number = node_.is_null() ? not_measured : node_.get<double>();
    }

    void read(int& whole) const {
        const double number = node_.is_number() ? node_.get<double>() : not_measured;
        expect(number == std::trunc(number) && std::abs(number) <= std::numeric_limits<int>::max(),
               "a whole number");
        whole = static_cast<int>(number);
    }

    void read(bool& flag) const {
        expect(node_.is_boolean(), "true or false");
        flag = node_.get<bool>();
    }

    void read(std::string& text) const {
        expect(node_.is_string(), "text");
        text = node_.get<std::string>();
    }

    void read(Value& value) const {
        expect(node_.is_primitive(), "a number, text, true, false or null");
        if (node_.is_string()) {
            read(value.emplace<std::string>());
        } else if (node_.is_boolean()) {
            read(value.emplace<bool>());
        } else {
            read(value.emplace<double>());
        }
    }

    void read(Verdict& verdict) const { verdict = parse_name(parse_verdict); }
    void read(SeriesStyle& style) const { read_listed(style, "style", series_style_names); }
    void read(ChangeKind& kind) const { read_listed(kind, "kind", change_kind_names); }

    template <class T> void read(std::optional<T>& value) const {
        if (!node_.is_null()) {
            value = T{};
            read(*value);
        }
    }

    template <class T> void read(std::vector<T>& items) const {
        expect(node_.is_array(), "a list");
        for (const json& item : node_) {
            const JsonReader reader(item, this, {}, items.size());
            reader.read(items.emplace_back());
        }
    }

    template <class T> void read(std::map<std::string, T>& entries) const {
        expect(node_.is_object(), "an object");
        for (const auto& entry : node_.items()) {
            optional(entry.key(), entries[entry.key()]);
        }
    }

    template <class Record> void read(Record& record) const {
        expect(node_.is_object(), "an object");
        fields(*this, record);
    }

private:
    JsonReader(const json& node, const JsonReader* parent, std::string_view key, std::size_t index)
        : node_(node), parent_(parent), key_(key), index_(index) {}

    template <class Parse>
    std::invoke_result_t<Parse, std::string> parse_name(const Parse& parse) const {
        std::string name;
        read(name);
        try {
            return parse(name);
        } catch (const InputError& error) {
            refuse(fmt::format("has an {}", one_line(error.what())));
        }
    }

    template <class Enum, class Names>
    void read_listed(Enum& value, std::string_view kind, const Names& names) const {
        const std::vector<std::string> known(names.begin(), names.end());
        value = static_cast<Enum>(
            parse_name([&](const std::string& name) { return index_of_name(kind, name, known); }));
    }

    std::string place() const {
        if (parent_ == nullptr) {
            return "";
        }
        if (parent_->node_.is_array()) {
            return fmt::format("{}[{}]", parent_->place(), index_);
        }
        return (parent_->parent_ == nullptr ? "" : parent_->place() + ".") + shortened(key_, 80);
    }

    void expect(bool holds, std::string_view wanted) const {
        if (!holds) {
            refuse(fmt::format("must be {}", wanted));
        }
    }

    [[noreturn]] void refuse(std::string_view problem) const {
        throw InputError(fmt::format("{} {}", parent_ == nullptr ? "it" : place(), problem));
    }

    const json& node_;
    const JsonReader* parent_ = nullptr;
    std::string_view key_;
    std::size_t index_ = 0;
};

json parse_json(const std::string& text) {
    try {
        return json::parse(text);
    } catch (const json::exception& error) {
        const std::string_view message = error.what(); // "[json.exception.NAME] what and where"
        throw InputError("not valid JSON: " +
                         shortened(message.substr(message.find(' ') + 1), 240));
    }
}

void require_known_version(const json& document) {
    if (!document.is_object() || !document.contains("schema_version")) {
        throw InputError("not a phasecheck report: it has no \"schema_version\"");
    }
    int version = 0;
    JsonReader(document).required("schema_version", version);
    if (version > report_schema_version) {
        throw InputError(fmt::format("the report has schema version {}, which is newer than this "
                                     "phasecheck can read (version {}); upgrade phasecheck",
                                     version, report_schema_version));
    }
    if (version < 1) {
        throw InputError(fmt::format("schema_version must be 1 or more, not {}", version));
    }
}

Report parse_report(const std::string& text) {
    const json document = parse_json(text);
    require_known_version(document);
    Report report;
    JsonReader(document).read(report);
    std::set<std::string_view> ids;
    for (const CaseResult& result : report.cases) {
        if (!ids.insert(result.id).second) {
            throw InputError(fmt::format("two cases have the id '{}'", shortened(result.id, 200)));
        }
    }
    return report;
}

} // namespace
} // namespace reports

Report read_report(const std::filesystem::path& file) {
    constexpr std::size_t most_bytes = std::size_t{512} << 20U;
    std::error_code unknown;
    if (std::filesystem::is_directory(file, unknown)) {
        throw InputError(fmt::format("{} is a folder; name its report, {}", file.string(),
                                     (file / "report.json").string()));
    }
    const std::string text = read_text_file(file, most_bytes);
    try {
        return reports::parse_report(text);
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", file.string(), error.what()));
    }
}

} // namespace phasecheck
