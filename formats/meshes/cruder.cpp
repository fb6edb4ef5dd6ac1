#include "meshes/cruder.hpp"

#include <algorithm>

namespace phasecheck::readers {
namespace {

/// The median, since an interface's far larger error says nothing of the bulk phases.
double typical_difference(const std::vector<double>& fine, const std::vector<double>& crude) {
    std::vector<double> differences(fine.size());
    std::ranges::transform(fine, crude, differences.begin(), [](double a, double b) {
        return std::isfinite(a - b) ? std::abs(a - b) : 0;
    });
    const auto median = differences.begin() + std::ssize(differences) / 2;
    std::ranges::nth_element(differences, median);
    return differences.empty() ? 0 : *median;
}

} // namespace

void pair_with_cruder(Snapshot& snapshot) {
    Snapshot& cruder = *snapshot.cruder;
    cruder.time = snapshot.time;
    cruder.time_rounding = snapshot.time_rounding;
    snapshot.density_rounding.sampled = typical_difference(snapshot.density, cruder.density);
    cruder.density_rounding = snapshot.density_rounding;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        snapshot.velocity_rounding.sampled =
            std::max(snapshot.velocity_rounding.sampled,
                     typical_difference(snapshot.velocity.at(axis), cruder.velocity.at(axis)));
    }
    cruder.velocity_rounding = snapshot.velocity_rounding;
    for (std::size_t i = 0; i < snapshot.fields.size(); ++i) {
        snapshot.fields[i].rounding.sampled =
            typical_difference(snapshot.fields[i].values, cruder.fields[i].values);
        cruder.fields[i].rounding = snapshot.fields[i].rounding;
    }
}

} // namespace phasecheck::readers
