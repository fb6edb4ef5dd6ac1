#include "command_line/sweep.hpp"

#include "phasecheck/base/bounds.hpp"
#include "phasecheck/base/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

constexpr int most_points = 100'000;

std::vector<double> listed_values(const std::string& text) {
    std::vector<double> values;
    for (const std::string& piece : split_at(text, ',')) {
        values.push_back(parse_number("each value of --sweep", piece));
    }
    return values;
}

std::vector<double> spaced_values(const std::string& text) {
    const std::vector<std::string> parts = split_at(text, ':');
    const bool logarithmic = parts.size() == 4 && parts[3] == "log";
    if (parts.size() != 3 && !logarithmic) {
        throw InputError(fmt::format("--sweep takes NAME=FROM:TO:COUNT, NAME=FROM:TO:COUNT:log or "
                                     "NAME=A,B,..., not the range '{}'",
                                     text));
    }
    const double from = parse_number("FROM of --sweep", parts[0]);
    const double to = parse_number("TO of --sweep", parts[1]);
    const int count = parse_integer("COUNT of --sweep", parts[2], 2, most_points);
    if (logarithmic) {
        require_above("each end of a logarithmic --sweep", std::min(from, to), 0);
    }
    std::vector<double> values = {from};
    for (int i = 1; i + 1 < count; ++i) {
        const double share = static_cast<double>(i) / (count - 1);
        const double value =
            logarithmic ? from * std::pow(to / from, share) : std::lerp(from, to, share);
        // Rounded, so that a row says 0.3 and not 0.30000000000000004.
        values.push_back(parse_number("each value of --sweep", fmt::format("{:.14g}", value)));
    }
    values.push_back(to);
    return values;
}

SweptOption parse_sweep(const std::string& text) {
    static const std::vector<std::string> names = {"density-ratio",
                                                   "temperature",
                                                   "pressure-fraction",
                                                   "viscosity",
                                                   "tau",
                                                   "sigma",
                                                   "beta",
                                                   "G"};
    const std::size_t equals = text.find('=');
    std::string name = text.substr(0, equals);
    std::ranges::replace(name, '_', '-');
    const std::string range = text.substr(equals + 1);
    return {names[index_of_name("--sweep parameter", name, names)],
            range.find(':') == std::string::npos ? listed_values(range) : spaced_values(range)};
}

std::vector<SweptOption> parse_sweeps(const Arguments& arguments) {
    arguments.named_texts("--sweep"); // checks the form NAME=VALUE
    std::vector<SweptOption> sweeps;
    std::size_t points = 1;
    for (const std::string& text : arguments.texts("--sweep")) {
        SweptOption sweep = parse_sweep(text);
        if (std::ranges::find(sweeps, sweep.name, &SweptOption::name) != sweeps.end()) {
            throw InputError(fmt::format("--sweep varies {} twice", sweep.name));
        }
        points *= sweep.values.size();
        if (points > most_points) {
            throw InputError(fmt::format("--sweep can have at most {} points in all", most_points));
        }
        sweeps.push_back(std::move(sweep));
    }
    return sweeps;
}

std::vector<std::vector<double>> sweep_points(const std::vector<SweptOption>& sweeps) {
    std::vector<std::vector<double>> points(1);
    for (const SweptOption& sweep : sweeps) {
        std::vector<std::vector<double>> longer;
        for (const std::vector<double>& point : points) {
            for (const double value : sweep.values) {
                longer.emplace_back(point).push_back(value);
            }
        }
        points = std::move(longer);
    }
    return points;
}

} // namespace

SweepTable::SweepTable(const Arguments& arguments) : arguments_(arguments) {
    arguments.refuse_together("--sweep", {"--json", "--profile"});
    sweeps_ = parse_sweeps(arguments);
    points_ = sweep_points(sweeps_);
}

Arguments SweepTable::arguments_at(std::size_t point) const {
    Arguments arguments = arguments_;
    for (std::size_t i = 0; i < sweeps_.size(); ++i) {
        const std::string value = fmt::format("{}", points_[point][i]);
        if (sweeps_[i].name == "G") {
            std::vector<std::string>& constants = arguments.options["--constant"];
            std::erase_if(constants, [](const std::string& given) {
                return given.starts_with("G=") || given.starts_with("g=");
            });
            constants.push_back("G=" + value);
        } else {
            arguments.options["--" + sweeps_[i].name] = {value};
        }
    }
    return arguments;
}

std::string SweepTable::csv(const std::string& header, const std::vector<std::string>& rows) const {
    std::string text;
    for (const SweptOption& sweep : sweeps_) {
        text += sweep.name + ',';
    }
    std::ranges::replace(text, '-', '_');
    text += header;
    for (std::size_t i = 0; i < points_.size(); ++i) {
        text += fmt::format("\n{},{}", fmt::join(points_[i], ","), rows[i]);
    }
    return text;
}

} // namespace phasecheck
