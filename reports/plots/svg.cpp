#include "plots/svg.hpp"

#include "plots/axis.hpp"
#include "plots/pens.hpp"
#include "text.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace phasecheck::reports {
namespace {

// Sizes in pixels. The reader's font is unknown, so text is given the room of a wide one.
constexpr double width = 640;
constexpr double frame_height = 290;
constexpr double margin = 12;
constexpr double line_height = 18;
constexpr double character_width = 7.2;
constexpr double sample_width = 30;

constexpr std::size_t title_characters = 72;
constexpr std::size_t y_label_characters = 42;
constexpr std::size_t legend_characters = 78;
constexpr std::size_t most_legend_entries = 36;

constexpr std::string_view centred = R"( text-anchor="middle")";

double width_of(std::string_view text) {
    return character_width * character_count(text);
}

std::string text_at(Point point, std::string_view text, std::string_view attributes = "") {
    return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\"{}>{}</text>\n", point.x, point.y,
                       attributes, escape_xml(text));
}

/// At most three lines of this many characters, broken at spaces where there are any.
std::vector<std::string> wrapped(std::string_view text, std::size_t characters) {
    std::string rest = one_line(text);
    std::vector<std::string> lines;
    while (lines.size() < 2 && character_count(rest) > characters) {
        const std::size_t space = shortened(rest, characters).rfind(' ');
        if (space == std::string::npos) {
            break;
        }
        lines.push_back(rest.substr(0, space));
        rest.erase(0, space + 1);
    }
    if (!rest.empty()) {
        lines.push_back(shortened(rest, characters));
    }
    return lines;
}

/// The axis for one coordinate of the points whose other coordinate is finite.
Axis axis_for(const Plot& plot, std::vector<double> Series::*along,
              std::vector<double> Series::*across, bool log) {
    const Axis linear;
    std::vector<double> values;
    for (const Series& series : plot.series) {
        for (std::size_t i = 0; i < std::min(series.x.size(), series.y.size()); ++i) {
            if (linear.shows((series.*across)[i])) {
                values.push_back((series.*along)[i]);
            }
        }
    }
    return make_axis(values, log);
}

/// A linear axis of just this length, about the same middle.
Axis widened(const Axis& axis, double length) {
    const double low = (axis.low + axis.high - length) / 2;
    Axis wide = make_axis({low, low + length}, false);
    wide.low = low;
    wide.high = low + length;
    std::erase_if(wide.ticks, [&](const Tick& tick) {
        return tick.value < wide.low || tick.value > wide.high;
    });
    return wide;
}

/// Lays a plot out from the top down. The legend stands below the frame, where it hides nothing.
class Drawing {
public:
    explicit Drawing(const Plot& plot)
        : plot_(plot), x_(axis_for(plot, &Series::x, &Series::y, plot.log_x)),
          y_(axis_for(plot, &Series::y, &Series::x, plot.log_y)), pens_(choose_pens(plot.series)) {}

    std::string svg() && {
        cursor_ = 2;
        add_lines(plot_.title, width / 2, R"( font-size="14" font-weight="600")");
        top_ = cursor_ + margin;
        const bool equal = plot_.equal_scales && !x_.log && !y_.log;
        if (equal) { // the frame is at least this many times as wide as it is high
            y_ = widened(y_, std::max(y_.high - y_.low, (x_.high - x_.low) / 1.7));
        }
        add_y_axis();
        if (equal) {
            x_ = widened(x_, (y_.high - y_.low) * (right_ - left_) / frame_height);
        }
        add_x_axis();
        add_series();
        add_legend();
        add_remarks();
        return fmt::format(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" width=\"{0}\" height=\"{1}\" "
            "viewBox=\"0 0 {0} {1}\" font-family=\"Helvetica, Arial, sans-serif\" "
            "font-size=\"12\" fill=\"#1a1a1a\">\n<title>{2}</title>\n"
            "<rect width=\"{0}\" height=\"{1}\" fill=\"#fff\"/>\n{3}</svg>\n",
            width, cursor_ + margin, escape_xml(plot_.title), body_);
    }

private:
    double bottom() const { return top_ + frame_height; }
    double pixel_x(double x) const { return left_ + x_.fraction(x) * (right_ - left_); }
    double pixel_y(double y) const { return bottom() - y_.fraction(y) * frame_height; }

    void add_lines(std::string_view text, double middle, std::string_view attributes) {
        for (const std::string& line : wrapped(text, title_characters)) {
            cursor_ += line_height;
            body_ += text_at({middle, cursor_}, line, fmt::format("{}{}", centred, attributes));
        }
    }

    void add_rules(const std::string& path, std::string_view colour) {
        body_ += fmt::format("<path fill=\"none\" stroke=\"{}\" d=\"{}\"/>\n", colour, path);
    }

    void add_y_axis() {
        left_ = 2;
        for (const std::string& line : wrapped(plot_.y_label + y_.offset, y_label_characters)) {
            left_ += line_height;
            body_ +=
                text_at({-(top_ + frame_height / 2), left_}, line,
                        fmt::format(R"x({} font-size="13" transform="rotate(-90)")x", centred));
        }
        double widest = 0;
        for (const Tick& tick : y_.ticks) {
            widest = std::max(widest, width_of(tick.label));
        }
        left_ = std::max(left_ + widest + 20, 64.0);
        std::string grid;
        for (const Tick& tick : y_.ticks) {
            const double y = pixel_y(tick.value);
            frame_ += fmt::format("M{:.1f} {:.1f}h{}", left_, y, tick.label.empty() ? -3 : -5);
            if (!tick.label.empty()) {
                grid += fmt::format("M{:.1f} {:.1f}H{}", left_, y, right_);
                body_ += text_at({left_ - 8, y + 4}, tick.label, R"( text-anchor="end")");
            }
        }
        add_rules(grid, "#e6e6e6");
    }

    void add_x_axis() {
        cursor_ = bottom() + 20;
        std::string grid;
        double taken_until = 0;
        for (const Tick& tick : x_.ticks) {
            const double x = pixel_x(tick.value);
            frame_ += fmt::format("M{:.1f} {:.1f}v{}", x, bottom(), tick.label.empty() ? 3 : 5);
            if (tick.label.empty()) {
                continue;
            }
            grid += fmt::format("M{:.1f} {:.1f}V{}", x, bottom(), top_);
            const double half = width_of(tick.label) / 2;
            if (x - half > taken_until && x + half < width) {
                body_ += text_at({x, cursor_}, tick.label, centred);
                taken_until = x + half + 2;
            }
        }
        add_rules(grid, "#e6e6e6");
        add_rules(
            fmt::format("{}M{:.1f} {}H{}V{}H{:.1f}z", frame_, left_, top_, right_, bottom(), left_),
            "#555");
        cursor_ += 2;
        add_lines(plot_.x_label + x_.offset, (left_ + right_) / 2, R"( font-size="13")");
    }

    void add_series() {
        const Axis linear;
        for (std::size_t s = 0; s < plot_.series.size(); ++s) {
            const Series& series = plot_.series[s];
            std::vector<std::vector<Point>> stretches(1);
            for (std::size_t i = 0; i < std::min(series.x.size(), series.y.size()); ++i) {
                if (x_.shows(series.x[i]) && y_.shows(series.y[i])) {
                    stretches.back().push_back({pixel_x(series.x[i]), pixel_y(series.y[i])});
                    ++drawn_;
                } else {
                    stretches.emplace_back();
                    not_positive_ += linear.shows(series.x[i]) && linear.shows(series.y[i]) ? 1 : 0;
                }
            }
            body_ += draw(pens_[s], stretches);
        }
    }

    void add_legend() {
        std::vector<std::pair<std::string, Pen>> entries;
        double column_width = 0;
        for (std::size_t s = 0; s < plot_.series.size(); ++s) {
            const std::string label = shortened(plot_.series[s].label, legend_characters);
            if (!label.empty() && entries.size() == most_legend_entries) {
                ++unlisted_;
            } else if (!label.empty()) {
                column_width = std::max(column_width, sample_width + 6 + width_of(label) + 18);
                entries.emplace_back(label, pens_[s]);
            }
        }
        if (entries.empty()) {
            return;
        }
        const auto fitting =
            static_cast<std::size_t>(std::max(1.0, (width - margin) / column_width));
        const std::size_t rows = (entries.size() + fitting - 1) / fitting;
        const std::size_t columns = (entries.size() + rows - 1) / rows;
        const double spare = width - columns * column_width;
        const double start = margin + std::max(0.0, std::min((spare + left_) / 2 - margin, spare));
        for (std::size_t i = 0; i < entries.size(); ++i) {
            const std::size_t column = i / rows;
            const Point at = {start + column * column_width,
                              cursor_ + 4 + line_height * (i % rows + 1)};
            body_ += draw_sample(entries[i].second, {at.x, at.y - 4}, sample_width);
            body_ += text_at({at.x + sample_width + 6, at.y}, entries[i].first);
        }
        cursor_ += 4 + line_height * rows;
    }

    void add_remarks() {
        constexpr std::string_view style = R"( font-style="italic" fill="#555")";
        if (drawn_ == 0) {
            add_lines("There are no finite points to draw.", width / 2, style);
        }
        if (not_positive_ > 0) {
            add_lines(fmt::format("Not drawn: {} at or below zero on a log scale.",
                                  counted(not_positive_, "point")),
                      width / 2, style);
        }
        if (unlisted_ > 0) {
            add_lines(fmt::format("The legend leaves out {} series.", unlisted_), width / 2, style);
        }
    }

    const Plot& plot_;
    Axis x_;
    Axis y_;
    std::vector<Pen> pens_;
    std::string body_;
    std::string frame_;
    double cursor_ = 0; ///< the baseline of the last line of text
    double top_ = 0;
    double left_ = 0;
    double right_ = width - 24;
    std::size_t drawn_ = 0;
    std::size_t not_positive_ = 0;
    std::size_t unlisted_ = 0;
};

} // namespace

std::string to_svg(const Plot& plot) {
    return Drawing(plot).svg();
}

} // namespace phasecheck::reports
