#include "csv.hpp"

#include "text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace phasecheck::reports {
namespace {

std::string field(double number) {
    return std::isfinite(number) ? fmt::format("{}", number) : "";
}

std::string field(bool flag) {
    return flag ? "true" : "false";
}

std::string field(const std::string& text) {
    return csv_field(text);
}

std::string row(const std::vector<Value>& values) {
    std::string line;
    for (const Value& value : values) {
        line += &value == values.data() ? "" : ",";
        line += std::visit([](const auto& held) { return field(held); }, value);
    }
    return line + '\n';
}

std::string or_else(const std::string& label, const std::string& fallback) {
    return label.empty() ? fallback : label;
}

} // namespace

std::string to_csv(const Plot& plot) {
    std::string text =
        row({std::string("series"), or_else(plot.x_label, "x"), or_else(plot.y_label, "y")});
    for (std::size_t s = 0; s < plot.series.size(); ++s) {
        const Series& series = plot.series[s];
        const std::string label = field(or_else(series.label, fmt::format("series {}", s + 1)));
        for (std::size_t i = 0; i < std::min(series.x.size(), series.y.size()); ++i) {
            text += fmt::format("{},{},{}\n", label, field(series.x[i]), field(series.y[i]));
        }
    }
    return text;
}

std::string to_csv(const Table& table) {
    std::string text = row({table.columns.begin(), table.columns.end()});
    for (const std::vector<Value>& values : table.rows) {
        text += row(values);
    }
    return text;
}

} // namespace phasecheck::reports
