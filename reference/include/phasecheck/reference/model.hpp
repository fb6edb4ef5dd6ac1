#pragma once

#include "phasecheck/reference/model_choice.hpp"

#include <limits>
#include <string>
#include <vector>

namespace phasecheck {

inline constexpr double unbounded = std::numeric_limits<double>::infinity();

/// A scalar field of a model. The velocity is common to all models, and always optional.
struct FieldSpec {
    std::string name;
    bool positive = false; ///< a value at or below zero is a blow-up
};

/// A key of `[model]`: one of `choices` if there are any, or else a number between the bounds.
struct ParameterSpec {
    std::string name;
    std::string help;
    double above = -unbounded;
    double below = unbounded;
    std::vector<std::string> choices = {};
    bool required = false;
};

/// What a model declares before any value is given to it.
struct ModelKind {
    std::string name;
    std::string description;
    /// The first tells the phases apart, and every snapshot must hold it.
    std::vector<FieldSpec> fields;
    std::vector<ParameterSpec> parameters = {};

    /// The value, with a choice in its own spelling. Throws an InputError for an unknown name, a
    /// wrong type, or a value out of bounds.
    ModelValue checked(const std::string& parameter, const ModelValue& value) const;
    ModelParameters checked(const ModelParameters& given) const;
};

struct FieldRange {
    double lowest = 0;
    double highest = 0;
};

/// The two phases of a model, in values of its first field.
struct Phases {
    FieldRange bulk;
    double interface_width = 0;
    /// Between these, a uniform state separates by itself.
    FieldRange unstable = {};
    /// The faster of the two phases'; unbounded if they are incompressible.
    double sound_speed = unbounded;

    double gap() const { return bulk.highest - bulk.lowest; }
    double middle() const { return (bulk.highest + bulk.lowest) / 2; }
};

/// A set of equations with the values of its parameters. Each model adds its exact answers to this,
/// as members. Objects are immutable, and shared between threads.
class Model {
public:
    virtual ~Model() = default;

    virtual const ModelKind& kind() const = 0;
    virtual Phases phases() const = 0;

    /// As a report shows them.
    virtual ModelParameters parameters() const { return {}; }

    /// What the first field can reach in a sound run that starts within `start`. By default, it may
    /// overshoot that or either phase by half the gap between them.
    virtual FieldRange plausible(FieldRange start) const;
};

} // namespace phasecheck
