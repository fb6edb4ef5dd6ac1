// Writes the text directly, so that a plot's thousands of numbers stand on one line and a report
// stays fit to keep under version control.

#include "json_fields.hpp"
#include "phasecheck/reports/files.hpp"
#include "text.hpp"

#include <fmt/format.h>

#include <cmath>
#include <iterator>
#include <utility>

namespace phasecheck {
namespace reports {
namespace {

class JsonWriter {
public:
    template <class T> void required(std::string_view key, const T& value) {
        next_line();
        text_ += json_string(key) + ": ";
        write(value);
    }
    template <class T> void optional(std::string_view key, const T& value) { required(key, value); }
    template <class T> void derived(std::string_view key, const T& value) { required(key, value); }

    void parameters(std::string_view key, NamedValues values) {
        for (const std::string_view name : fixed_parameters) {
            values.emplace(name, not_measured);
        }
        required(key, values);
    }

    std::string document(const Report& report) && {
        write(report);
        return std::move(text_) + '\n';
    }

private:
    void write(double number) {
        if (!std::isfinite(number)) {
            text_ += "null";
        } else if (number == 0 && std::signbit(number)) {
            text_ += "-0.0"; // "-0" would read back as the integer 0
        } else {
            fmt::format_to(std::back_inserter(text_), "{}", number);
        }
    }
    void write(int number) { text_ += std::to_string(number); }
    void write(bool flag) { text_ += flag ? "true" : "false"; }
    void write(const std::string& text) { text_ += json_string(text); }
    void write(Verdict verdict) { write(to_string(verdict)); }
    void write(SeriesStyle style) {
        text_ += json_string(series_style_names.at(static_cast<std::size_t>(style)));
    }
    void write(ChangeKind kind) {
        text_ += json_string(change_kind_names.at(static_cast<std::size_t>(kind)));
    }
    void write(const Value& value) {
        std::visit([this](const auto& held) { this->write(held); }, value);
    }

    template <class T> void write(const std::optional<T>& value) {
        if (value) {
            write(*value);
        } else {
            text_ += "null";
        }
    }

    template <class T> void write(const std::vector<T>& items) {
        open('[');
        for (const T& item : items) {
            if constexpr (std::is_same_v<T, double> || std::is_same_v<T, Value>) {
                text_ += &item == items.data() ? "" : ", ";
            } else {
                next_line();
            }
            write(item);
        }
        close(']');
    }

    template <class T> void write(const std::map<std::string, T>& entries) {
        open('{');
        for (const auto& [key, value] : entries) {
            required(key, value);
        }
        close('}');
    }

    template <class Record> void write(const Record& record) {
        open('{');
        fields(*this, record);
        close('}');
    }

    void open(char bracket) {
        text_ += bracket;
        ++depth_;
        has_lines_ = false;
    }

    void next_line() {
        text_ += has_lines_ ? ",\n" : "\n";
        text_.append(2 * depth_, ' ');
        has_lines_ = true;
    }

    void close(char bracket) {
        --depth_;
        if (has_lines_) {
            text_ += '\n';
            text_.append(2 * depth_, ' ');
        }
        text_ += bracket;
        has_lines_ = true;
    }

    std::string text_;
    std::size_t depth_ = 0;
    bool has_lines_ = false; ///< of the innermost open bracket
};

} // namespace
} // namespace reports

std::string to_json(const Report& report) {
    return reports::JsonWriter().document(report);
}

std::string as_stored(std::string_view text) {
    return reports::valid_utf8(text);
}

std::string_view report_schema() {
    static constexpr std::pair<std::string_view, std::string_view> files[] = {
#include "schema.inc"
    };
    return files[0].second;
}

} // namespace phasecheck
