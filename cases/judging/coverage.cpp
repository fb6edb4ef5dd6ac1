#include "phasecheck/cases/coverage.hpp"

#include "catalogue/registry.hpp"
#include "equations/terms.hpp"
#include "judging/feature.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <stdexcept>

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

constexpr NamedFeature two_fluid_features[] = {
    {Feature::interface_thickness, "the thickness"},
    {Feature::mobility, "the mobility"},
    {Feature::capillary_force, "the size of the capillary force"},
    {Feature::first_viscosity, "the first fluid's viscosity"},
    {Feature::second_viscosity, "the second fluid's viscosity"},
    {Feature::momentum_advection, "the advection of momentum"},
    {Feature::body_force, "a body force"},
    {Feature::normal_stress, "the viscous stress normal to an interface"},
    {Feature::no_slip_wall, "a wall without slip"},
    {Feature::wetting_wall, "a wetting wall"},
    {Feature::layered_flow, "layered flow"},
    {Feature::deforming_interface, "an interface that oscillates, breaks or merges"},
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

std::vector<Coverage> one_component_coverage(const Names& covered) {
    const std::vector<std::size_t> axes = tested_axes(covered);
    std::vector<Coverage> topics;
    topics.push_back(term_coverage(covered, axes));
    topics.push_back(axis_coverage(axes));
    topics.push_back(feature_coverage("boundaries", boundary_features, covered));
    // Only `check` has a case for it, so its absence is not worth a mention.
    if (covered.contains(name_of(Feature::wetting_wall))) {
        topics.back().tested.push_back(name_of(Feature::wetting_wall));
    }
    topics.push_back(feature_coverage("flows", flow_features, covered));
    return topics;
}

/// The name of the result's model if that has a list of its own, or else the default one's. A
/// stored report may name a model that this program does not have.
std::string listing_model(const CaseResult& result) {
    for (const auto& model : model_definitions()) {
        if (model->kind().name == model_of(result) && !model->features().empty()) {
            return model->kind().name;
        }
    }
    return default_model;
}

std::vector<Coverage> model_coverage(const std::string& model, const Names& covered) {
    std::vector<Coverage> topics;
    for (const FeatureTopic& topic : find_model(model).features()) {
        Coverage& coverage = topics.emplace_back(Coverage{topic.name});
        for (const Feature feature : topic.features) {
            const std::string name = name_of(feature);
            (covered.contains(name) ? coverage.tested : coverage.not_tested).push_back(name);
        }
    }
    return topics.empty() ? one_component_coverage(covered) : topics;
}

} // namespace

std::string name_of(Feature feature) {
    using List = std::span<const NamedFeature>;
    for (const List list :
         {List(boundary_features), List(flow_features), List(two_fluid_features)}) {
        if (const auto found = std::ranges::find(list, feature, &NamedFeature::feature);
            found != list.end()) {
            return found->name;
        }
    }
    throw std::logic_error("a feature has no name");
}

std::vector<Coverage> coverage_of(const std::vector<CaseResult>& results) {
    if (std::ranges::all_of(results, &std::vector<std::string>::empty, &CaseResult::covers)) {
        return {};
    }
    std::map<std::string, Names> by_model;
    for (const CaseResult& result : results) {
        if (result.verdict != Verdict::skipped) {
            Names& covered = by_model[listing_model(result)];
            if (result.verdict == Verdict::pass) {
                covered.insert(result.covers.begin(), result.covers.end());
            }
        }
    }
    std::vector<Coverage> topics;
    for (const auto& [model, covered] : by_model) {
        for (Coverage& each : model_coverage(model, covered)) {
            if (by_model.size() > 1 && model != default_model) {
                each.topic += " of " + model;
            }
            topics.push_back(std::move(each));
        }
    }
    return topics;
}

} // namespace phasecheck
