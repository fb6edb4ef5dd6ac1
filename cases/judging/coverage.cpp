#include "phasecheck/cases/coverage.hpp"

#include "equations/terms.hpp"
#include "judging/feature.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace phasecheck {
namespace {

using Names = std::set<std::string>;

struct NamedFeature {
    Feature feature;
    const char* name;
};

constexpr NamedFeature boundary_features[] = {
    {Feature::periodic_x, "periodic in x"},
    {Feature::periodic_y, "periodic in y"},
    {Feature::periodic_z, "periodic in z"},
    {Feature::wall_holds_mass, "a closed box keeps its mass"},
    {Feature::wall_position, "the position of walls in x"},
    {Feature::open_end, "an open end"},
    {Feature::flow_along_boundary, "flow along a wall or an open end"},
};

constexpr NamedFeature flow_features[] = {
    {Feature::moving_front, "a front that evaporates or condenses"},
    {Feature::flat_interface, "two phases at rest"},
    {Feature::carried_interface, "a carried slab"},
    {Feature::sound_in_vapour, "sound in the vapour"},
    {Feature::sound_in_liquid, "sound in the liquid"},
    {Feature::spinodal_growth, "spinodal growth"},
    {Feature::shear_in_vapour, "shear in the vapour"},
    {Feature::shear_in_liquid, "shear in the liquid"},
    {Feature::shear_across_interface, "shear across an interface"},
    {Feature::drop, "a drop in 2D"},
    {Feature::sphere, "a drop in 3D"},
    {Feature::bubble, "a bubble"},
    {Feature::moving_drop, "a carried drop"},
};

Coverage feature_coverage(const std::string& topic, std::span<const NamedFeature> features,
                          const Names& covered) {
    Coverage coverage = {topic};
    for (const NamedFeature& each : features) {
        (covered.contains(each.name) ? coverage.tested : coverage.not_tested)
            .emplace_back(each.name);
    }
    return coverage;
}

/// The axes that some tested term differentiates along.
std::vector<std::size_t> tested_axes(const Names& covered) {
    std::set<std::size_t> axes;
    for (const Term& term : terms_along({0, 1, 2})) {
        if (covered.contains(full_name(term))) {
            axes.insert({term.component, term.axis});
        }
    }
    return {axes.begin(), axes.end()};
}

Coverage axis_coverage(const std::vector<std::size_t>& axes) {
    Coverage coverage = {"axes"};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        (std::ranges::count(axes, axis) > 0 ? coverage.tested : coverage.not_tested)
            .push_back(axis_name(axis));
    }
    return coverage;
}

Coverage term_coverage(const Names& covered, const std::vector<std::size_t>& axes) {
    Coverage coverage = {"terms"};
    if (axes.empty()) {
        coverage.not_tested = {"the weight of each term by itself"};
        return coverage;
    }
    for (const Term& term : terms_along(axes)) {
        const std::string name = full_name(term);
        (covered.contains(name) ? coverage.tested : coverage.not_tested).push_back(name);
    }
    const Coverage along = axis_coverage(axes);
    if (coverage.not_tested.empty()) {
        coverage.tested = {fmt::format("all {} terms of the mass and momentum equations along {}",
                                       coverage.tested.size(), fmt::join(along.tested, ", "))};
    }
    if (!along.not_tested.empty()) {
        coverage.not_tested.push_back(
            fmt::format("every term along {}", fmt::join(along.not_tested, " or ")));
    }
    return coverage;
}

} // namespace

std::string name_of(Feature feature) {
    const auto* found = std::ranges::find(boundary_features, feature, &NamedFeature::feature);
    return (found != std::end(boundary_features)
                ? found
                : std::ranges::find(flow_features, feature, &NamedFeature::feature))
        ->name;
}

std::vector<Coverage> coverage_of(const std::vector<CaseResult>& results) {
    if (std::ranges::all_of(results, &std::vector<std::string>::empty, &CaseResult::covers)) {
        return {};
    }
    Names covered;
    for (const CaseResult& result : results) {
        if (result.verdict == Verdict::pass) {
            covered.insert(result.covers.begin(), result.covers.end());
        }
    }
    const std::vector<std::size_t> axes = tested_axes(covered);
    std::vector<Coverage> topics;
    topics.push_back(term_coverage(covered, axes));
    topics.push_back(axis_coverage(axes));
    topics.push_back(feature_coverage("boundaries", boundary_features, covered));
    topics.push_back(feature_coverage("flows", flow_features, covered));
    return topics;
}

} // namespace phasecheck
