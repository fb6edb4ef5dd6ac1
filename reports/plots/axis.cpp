#include "plots/axis.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace phasecheck::reports {
namespace {

/// Keeps the arithmetic of ticks clear of overflow and underflow.
constexpr double largest = 1e300;
constexpr double smallest = 1e-300;
/// Room between the data and the frame, as a fraction of the data's range.
constexpr double padding = 0.04;
constexpr int most_intervals = 8;
/// Ticks that need more digits than this are shown from an offset.
constexpr int most_digits = 6;

int decade_of(double value) {
    return static_cast<int>(std::floor(std::log10(value) + 1e-9));
}

std::string power_of_ten(int exponent) {
    static constexpr std::array<std::string_view, 10> raised = {"⁰", "¹", "²", "³", "⁴",
                                                                "⁵", "⁶", "⁷", "⁸", "⁹"};
    std::string text = exponent < 0 ? "10⁻" : "10";
    for (const char digit : std::to_string(std::abs(exponent))) {
        text += raised.at(digit - '0');
    }
    return text;
}

bool reads_well_in_full(int decade) {
    return decade >= -3 && decade <= 4;
}

/// A multiple of `step`, on an axis whose largest label is in this decade.
std::string linear_label(double value, double step, int decade) {
    if (std::abs(value) < step / 2) {
        return "0";
    }
    const int exponent = reads_well_in_full(decade) ? 0 : decade;
    return fmt::format(
        "{}{:.{}f}{}", value < 0 ? "−" : "", std::abs(value) / std::pow(10.0, exponent),
        std::max(0, exponent - decade_of(step)), exponent == 0 ? "" : "×" + power_of_ten(exponent));
}

/// The smallest of 1, 2 and 5 times a power of ten that is at least this.
double round_step(double at_least) {
    const double unit = std::pow(10.0, decade_of(at_least));
    for (const double multiple : {1, 2, 5}) {
        if (multiple * unit >= at_least) {
            return multiple * unit;
        }
    }
    return 10 * unit;
}

void add_linear_ticks(Axis& axis, double finest_step) {
    const double step = std::max(round_step((axis.high - axis.low) / most_intervals), finest_step);
    const int top = decade_of(std::max(std::abs(axis.low), std::abs(axis.high)));
    double offset = 0;
    if (top - decade_of(step) >= most_digits) {
        const int last_place = decade_of(step) + 2;
        const double unit = std::pow(10.0, last_place);
        offset = std::round((axis.low + axis.high) / 2 / unit) * unit;
        axis.offset = fmt::format(" {} {:.{}g}", offset < 0 ? "+" : "−", std::abs(offset),
                                  top - last_place + 1);
    }
    const auto first = static_cast<long>(std::ceil((axis.low - offset) / step));
    const auto last = static_cast<long>(std::floor((axis.high - offset) / step));
    const int decade = decade_of(std::max({std::abs(first), std::abs(last), 1L}) * step);
    for (long i = first; i <= last; ++i) {
        axis.ticks.push_back({offset + i * step, linear_label(i * step, step, decade)});
    }
}

void add_log_ticks(Axis& axis) {
    const int first = decade_of(axis.low);
    const int last = decade_of(axis.high);
    const double decades = std::log10(axis.high) - std::log10(axis.low);
    const int stride = static_cast<int>(std::ceil(decades / most_intervals));
    const bool in_full = reads_well_in_full(first + 1) && reads_well_in_full(last);
    for (int decade = first; decade <= last; ++decade) {
        for (int multiple = 1; multiple <= (stride == 1 ? 9 : 1); ++multiple) {
            const double value = multiple * std::pow(10.0, decade);
            if (value < axis.low || value > axis.high || (stride > 1 && decade % stride != 0)) {
                continue;
            }
            std::string label;
            if (multiple == 1 || (decades < 2.5 && (multiple == 2 || multiple == 5))) {
                label = in_full         ? fmt::format("{:g}", value)
                        : multiple == 1 ? power_of_ten(decade)
                                        : fmt::format("{}×{}", multiple, power_of_ten(decade));
            }
            axis.ticks.push_back({value, label});
        }
    }
    const auto labelled = [](const Tick& tick) { return !tick.label.empty(); };
    if (std::ranges::count_if(axis.ticks, labelled) < 3 && decades < 1.5) {
        axis.ticks.clear();
        add_linear_ticks(axis, 0);
    }
}

} // namespace

bool Axis::shows(double value) const {
    return std::abs(value) <= largest && (!log || value >= smallest);
}

double Axis::fraction(double value) const {
    // Over so short a range the logarithm is straight, and taking it would lose the digits.
    if (log && high - low > 1e-6 * high) {
        return (std::log(value) - std::log(low)) / (std::log(high) - std::log(low));
    }
    return (value - low) / (high - low);
}

Axis make_axis(const std::vector<double>& values, bool log) {
    Axis axis = {.log = log};
    const auto shown = [&](double value) { return axis.shows(value); };
    axis.log = log && std::ranges::any_of(values, shown);
    double low = largest;
    double high = -largest;
    bool whole_numbers = true;
    for (const double value : values) {
        if (axis.shows(value)) {
            low = std::min(low, value);
            high = std::max(high, value);
            whole_numbers = whole_numbers && value == std::trunc(value);
        }
    }
    if (low > high) {
        low = high = 0;
    }
    const double size = std::max(std::abs(low), std::abs(high));
    const bool constant = high - low <= std::max(1e-14 * size, axis.log ? 0 : smallest);
    if (axis.log) {
        const double factor =
            constant ? 3 : std::min(std::exp(padding * (std::log(high) - std::log(low))), 1e6);
        axis.low = low / factor;
        axis.high = high * factor;
        add_log_ticks(axis);
    } else {
        const double room = !constant ? padding * (high - low) : size > smallest ? size / 10 : 1;
        axis.low = low - room;
        axis.high = high + room;
        add_linear_ticks(axis, whole_numbers && high - low >= 2 ? 1 : 0);
    }
    return axis;
}

} // namespace phasecheck::reports
