#pragma once

#include "wagner/kernel.hpp"

namespace phasecheck::wagner {

namespace d2q9 {

constexpr int directions = 9;

/// The plane of the state that holds the population with this velocity.
constexpr int direction(int cx, int cy) {
    return (cx + 1) + 3 * (cy + 1);
}
constexpr int cx(int i) {
    return i % 3 - 1;
}
constexpr int cy(int i) {
    return i / 3 - 1;
}
constexpr int rest = direction(0, 0);

/// The direction that a mirror across x makes of this one.
constexpr int mirrored(int i) {
    return direction(-cx(i), cy(i));
}

/// D2Q9's weights are products of D1Q3's.
constexpr double axis_weight(int c) {
    return c == 0 ? 2.0 / 3 : 1.0 / 6;
}
constexpr double weight(int i) {
    return axis_weight(cx(i)) * axis_weight(cy(i));
}

} // namespace d2q9

/// The readable D2Q9 kernel, against which the fast one is tested.
///
/// Wagner's correction ∇²ρ/12 and the force c_s²∇ρ are taken along each link, as the second and
/// first differences of ρ. Summed over c_y that is exactly D1Q3. In any geometry it makes
/// fᵢ(x) = wᵢ(ρ(x) + ρ(x − cᵢ))/2 an exact steady state wherever μ is uniform, so a drop at rest
/// has no spurious currents of its own.
///
/// The stress relaxes with τ, as in BGK. The three higher moments, which a flat flow does not feel,
/// relax at once: with τ they are unstable at either end of its range.
std::unique_ptr<Kernel> make_plain_d2q9(const Model& model);

} // namespace phasecheck::wagner
