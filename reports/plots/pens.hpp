#pragma once

// How each series is drawn, in the plot and in its legend.

#include "phasecheck/cases/result.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace phasecheck::reports {

/// In pixels, from the top left.
struct Point {
    double x = 0;
    double y = 0;
};

struct Pen {
    std::string_view colour;
    std::string_view dashes; ///< empty for a solid line
    bool draws_line = false;
    bool draws_markers = false;
    std::size_t marker = 0;
};

/// One for each series. No two of the first dozen labelled series look alike, unless asked to.
std::vector<Pen> choose_pens(const std::vector<Series>& series);

/// SVG for stretches of points. A line is broken between one stretch and the next.
std::string draw(const Pen& pen, const std::vector<std::vector<Point>>& stretches);

/// SVG for a legend's sample of this width.
std::string draw_sample(Pen pen, Point left, double width);

} // namespace phasecheck::reports
