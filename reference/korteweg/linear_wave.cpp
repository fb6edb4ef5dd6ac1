#include "phasecheck/reference/linear_wave.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck {

double LinearWave::growth_rate() const {
    return std::sqrt(std::max(damping * damping - stiffness, 0.0)) - damping;
}

std::array<double, 2> LinearWave::responses(double time) const {
    const double discriminant = damping * damping - stiffness;
    const double rate = std::sqrt(std::abs(discriminant));
    const double envelope = std::exp(growth_rate() * time);
    double even = envelope;
    double odd = envelope * time;
    if (discriminant < 0) {
        even = envelope * std::cos(rate * time);
        odd = envelope * std::sin(rate * time) / rate;
    } else if (discriminant > 0) {
        const double fast_part = std::expm1(-2 * rate * time);
        even = envelope * (1 + fast_part / 2);
        odd = -envelope * fast_part / (2 * rate);
    }
    return {even + damping * odd, odd};
}

LinearWave linear_wave(const Fluid& fluid, double density, double wavenumber) {
    const double k2 = wavenumber * wavenumber;
    return {fluid.viscosity().longitudinal(density) * k2 / (2 * density),
            k2 * (fluid.eos().sound_speed_squared(density) + fluid.kappa() * density * k2)};
}

} // namespace phasecheck
