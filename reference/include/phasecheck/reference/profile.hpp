#pragma once

#include <functional>
#include <memory>

namespace phasecheck {

/// A density that rises from vapour to liquid and passes their mean at x = 0. Cheap to copy.
class Profile {
public:
    /// `steepness` is g(s) > 0 in ds/dx = s(1 − s) g(s), where s = ln(ρ/ρ_v)/ln(ρ_l/ρ_v).
    Profile(double vapour_density, double liquid_density,
            const std::function<double(double)>& steepness);

    double density(double x) const;

    /// dρ/dx at x.
    double slope(double x) const;

    /// dρ/dx where the density is this; zero outside the two bulk values.
    double slope_at_density(double density) const;

    /// How far from x = 0 the density comes within this fraction of each bulk value.
    double vapour_tail(double fraction) const;
    double liquid_tail(double fraction) const;

private:
    struct Data;
    std::shared_ptr<const Data> data_;
};

} // namespace phasecheck
