#include "plots/pens.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <iterator>
#include <map>

namespace phasecheck::reports {
namespace {

/// Okabe and Ito's colours for colour-blind readers, less the yellow, which is faint on white.
constexpr std::array<std::string_view, 7> colours = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                     "#e69f00", "#56b4e9", "#000000"};

/// Paths from a marker's centre: circle, square, triangle, diamond, cross, and triangle on its tip.
/// Six markers and seven colours repeat together only after 42 series.
constexpr std::array<std::string_view, 6> markers = {"m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
                                                     "m-3.2-3.2h6.4v6.4h-6.4z",
                                                     "m0-4.4l4 7h-8z",
                                                     "m0-4.5l4 4.5l-4 4.5l-4-4.5z",
                                                     "m-3.5-3.5l7 7m0-7l-7 7",
                                                     "m0 4.4l4-7h-8z"};

// Distances in pixels.
/// Points that are closer than this cannot be told apart.
constexpr double resolution = 0.5;
/// In a long series, markers keep this far apart, or they would merge into a band. A point that
/// strays from its neighbours by more is always drawn.
constexpr double marker_spacing = 10;
constexpr std::size_t long_series = 80;

void append(std::string& path, char command, Point point) {
    fmt::format_to(std::back_inserter(path), "{}{:.1f} {:.1f}", command, point.x, point.y);
}

/// `points` without those that are within `spacing` of the one kept before.
std::vector<Point> thinned(const std::vector<Point>& points, double spacing) {
    std::vector<Point> kept;
    for (const Point point : points) {
        if (kept.empty() ||
            std::hypot(point.x - kept.back().x, point.y - kept.back().y) >= spacing) {
            kept.push_back(point);
        }
    }
    return kept;
}

std::string stroke(const std::string& path, const Pen& pen, double width, std::string_view more) {
    return path.empty() ? ""
                        : fmt::format("<path fill=\"none\" stroke=\"{}\" stroke-width=\"{}\" "
                                      "stroke-linejoin=\"round\"{} d=\"{}\"/>\n",
                                      pen.colour, width, more, path);
}

std::string draw_markers(const Pen& pen, const std::vector<Point>& points) {
    std::string path;
    for (const Point point : thinned(points, points.size() > long_series ? marker_spacing : 0)) {
        append(path, 'M', point);
        path += markers.at(pen.marker % markers.size());
    }
    return stroke(path, pen, 1.4, "");
}

} // namespace

std::vector<Pen> choose_pens(const std::vector<Series>& series) {
    std::map<int, std::size_t> shared_slots;
    std::size_t slots = 0;
    std::size_t marked = 0;
    std::vector<Pen> pens;
    pens.reserve(series.size());
    for (const Series& one : series) {
        const std::size_t slot =
            one.colour < 0 ? slots : shared_slots.emplace(one.colour, slots).first->second;
        slots += slot == slots ? 1 : 0;
        const bool dashed = one.style == SeriesStyle::dashed;
        const bool colour_repeats = slot >= colours.size();
        Pen pen = {colours.at(slot % colours.size()),
                   colour_repeats ? (dashed ? "2 3" : "11 3 2 3") : (dashed ? "6 4" : "")};
        pen.draws_line = one.style != SeriesStyle::points;
        pen.draws_markers = one.style != SeriesStyle::line && !dashed;
        pen.marker = pen.draws_markers ? marked++ : 0;
        pens.push_back(pen);
    }
    return pens;
}

std::string draw(const Pen& pen, const std::vector<std::vector<Point>>& stretches) {
    std::string line;
    std::vector<Point> marked;
    for (const std::vector<Point>& stretch : stretches) {
        const std::vector<Point> points = thinned(stretch, resolution);
        // A line of one point would be invisible.
        if (pen.draws_markers || points.size() == 1) {
            marked.insert(marked.end(), points.begin(), points.end());
        }
        for (std::size_t i = 0; pen.draws_line && i < points.size(); ++i) {
            append(line, i == 0 ? 'M' : 'L', points[i]);
        }
    }
    const std::string dashes =
        pen.dashes.empty() ? "" : fmt::format(" stroke-dasharray=\"{}\"", pen.dashes);
    return stroke(line, pen, 1.7, dashes) + draw_markers(pen, marked);
}

std::string draw_sample(Pen pen, Point left, double width) {
    const std::string marker =
        pen.draws_markers ? draw_markers(pen, {{left.x + width / 2, left.y}}) : "";
    pen.draws_markers = false;
    return draw(pen, {{left, {left.x + width, left.y}}}) + marker;
}

} // namespace phasecheck::reports
