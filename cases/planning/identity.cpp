#include "planning/identity.hpp"

#include "catalogue/registry.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

bool within(double a, double b, double fraction) {
    return std::abs(a - b) <= fraction * std::max(std::abs(a), std::abs(b));
}

bool same_number(double a, double b) {
    return within(a, b, 1e-3);
}

bool same_trait(const Trait& a, const Trait& b) {
    const double* x = std::get_if<double>(&a.value);
    const double* y = std::get_if<double>(&b.value);
    return x == nullptr || y == nullptr
               ? a.value == b.value
               : within(*x, *y, a.relative) || std::abs(*x - *y) <= a.absolute;
}

std::map<std::string, double> starred_options(const Situation& situation) {
    std::map<std::string, double> options = situation.options;
    // These say how a run was laid out, started or shown, and leave its answer as it is.
    for (const char* name :
         {"period", "domain_length", "initial_speed", "round_trips", "first_time", "second_time"}) {
        options.erase(name);
    }
    // A layered flow is in proportion to its drive, and an incompressible fluid has no Mach number.
    const double sound_speed = situation.model->phases().sound_speed;
    for (auto& [name, value] : options) {
        if (name.starts_with("velocity")) {
            value /= sound_speed;
        } else if (name == "acceleration" || name == "force_density") {
            value = 1;
        }
    }
    return options;
}

/// A length is a whole number of cells, so it differs a little from grid to grid.
bool same_start(const StartShape& a, const StartShape& b) {
    return within(a.length, b.length, 0.03) && within(a.mean_density, b.mean_density, 0.03) &&
           a.crossings == b.crossings && a.dimensions == b.dimensions &&
           within(a.swing, b.swing, 0.1);
}

} // namespace

ProblemIdentity identity_of(const Description& description, const Survey& survey) {
    const Situation& situation = description.trial.situation;
    const ModelDefinition& model = find_model(situation.model->kind().name);
    ProblemIdentity identity = {description.trial.definition, &model};
    identity.physics = model.identity(situation, *identity.definition);
    identity.options = starred_options(situation);
    if (identity.definition->answer_depends_on_start) {
        StartShape shape = survey.shape;
        if (identity.definition->refinement) {
            shape.crossings = 0; // a stirred flow has no main axis to count them along
        } else {
            shape.swing = 0; // the answer for a small wave or a drop holds at any
        }
        identity.start = shape;
    }
    return identity;
}

bool same_fluid(const ProblemIdentity& a, const ProblemIdentity& b) {
    return a.definition == b.definition && a.model == b.model &&
           std::ranges::equal(a.physics.fluid, b.physics.fluid, same_trait);
}

bool same_problem(const ProblemIdentity& a, const ProblemIdentity& b) {
    const auto same_option = [](const auto& x, const auto& y) {
        return x.first == y.first && same_number(x.second, y.second);
    };
    return same_fluid(a, b) &&
           std::ranges::equal(a.physics.condition, b.physics.condition, same_trait) &&
           std::ranges::equal(a.options, b.options, same_option) &&
           (!a.start || !b.start || same_start(*a.start, *b.start));
}

} // namespace phasecheck
