#pragma once

#include <array>

namespace phasecheck {

/// Richardson extrapolation from three grids, finest first, for any two ratios of refinement.
/// It follows Celik, Ghia, Roache, Freitas, Coleman and Raad (2008).
struct Richardson {
    bool monotone = false;
    double order = 0;        ///< zero or less if the values do not converge
    double extrapolated = 0; ///< not a number if they do not converge
    double fine_index = 0;   ///< the grid convergence index of the finest grid
    double coarse_index = 0; ///< that of the middle one
};

Richardson richardson(const std::array<double, 3>& spacings, const std::array<double, 3>& values);

} // namespace phasecheck
