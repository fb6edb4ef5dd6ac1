#include "measure/spectrum.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace phasecheck {
namespace {

using Complex = std::complex<double>;

} // namespace

AxisSpectrum::AxisSpectrum(const PeriodicBox& box, std::span<const double> field, std::size_t axis)
    : box_(box), axis_(axis), count_(box.counts.at(axis)), modes_(field, count_, box.stride(axis)),
      power_(count_ / 2 + 1) {
    const double share = 1.0 / static_cast<double>(count_ * box.size());
    for (std::size_t i = 0; i < count_; ++i) {
        power_[std::min(i, count_ - i)] += share * modes_.squares()[i];
    }
}

double AxisSpectrum::wavenumber(std::size_t index) const {
    const double waves =
        static_cast<double>(index) - (2 * index > count_ ? static_cast<double>(count_) : 0);
    return 2 * std::numbers::pi * waves / box_.length(axis_);
}

Band AxisSpectrum::band(double loudest_noise) const {
    const std::size_t highest = count_ / 2;
    const std::size_t quarter = std::max<std::size_t>(highest / 4, 1);
    const auto mean_power_below = [&](std::size_t top) {
        const auto part = std::span(power_).subspan(top + 1 - quarter, quarter);
        return std::accumulate(part.begin(), part.end(), 0.0) / static_cast<double>(quarter);
    };
    const double floor = mean_power_below(highest);
    const double noise = std::sqrt(floor * static_cast<double>(highest));
    // A smooth field loses far more than a factor of ten over a quarter of its spectrum.
    if (noise > loudest_noise || mean_power_below(highest - quarter) > 10 * floor) {
        return {highest, wavenumber(highest)};
    }
    std::size_t modes = highest - quarter;
    double dropped = floor * static_cast<double>(quarter);
    while (modes > 1 &&
           dropped + power_[modes] <= 3 * floor * static_cast<double>(highest + 1 - modes)) {
        dropped += power_[modes--];
    }
    return {modes, wavenumber(modes), noise};
}

std::vector<double> AxisSpectrum::derivative(int order, const Band& band) const {
    constexpr std::array<Complex, 4> powers_of_i = {{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
    std::vector<Complex> factors(count_);
    for (std::size_t i = 1; i < count_; ++i) {
        // The shortest wave of an even grid has no direction, and so no odd derivative.
        if (std::min(i, count_ - i) <= band.modes && (2 * i != count_ || order % 2 == 0)) {
            factors[i] = powers_of_i.at((order % 4 + 4) % 4) * std::pow(wavenumber(i), order);
        }
    }
    return modes_.transformed_back(factors);
}

double AxisSpectrum::mean_square(int order, const Band& band) const {
    double sum = 0;
    for (std::size_t i = 1; i <= band.modes; ++i) {
        sum += std::pow(wavenumber(i), 2 * order) * power_[i];
    }
    return sum;
}

} // namespace phasecheck
