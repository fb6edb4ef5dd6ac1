#pragma once

#include <array>
#include <cstddef>
#include <vector>

/// D1Q3 as one would write it for a compiler to vectorise: a loop for μ, one for the collision and
/// one for streaming. It is periodic, with one τ, and has no drag and no filter.
struct PlainLoops {
    static constexpr std::size_t ghosts = 2;

    std::array<double, 4> cubic;
    double kappa;
    double omega;
    // Each with `ghosts` values before and after the sites.
    std::vector<double> density;
    std::vector<double> momentum;
    std::vector<double> flux;
    std::vector<double> potential = density;
    std::vector<double> rightward = density;
    std::vector<double> leftward = density;

    void advance(int steps);
};
