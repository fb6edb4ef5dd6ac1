#pragma once

#include "judging/case.hpp"
#include "phasecheck/formats/toml_table.hpp"

#include <filesystem>

namespace phasecheck {

/// A number or a name that is free of units. Two numbers are the same within either tolerance.
struct Trait {
    Value value;
    double relative = 1e-3; ///< room for numbers that were copied with four digits
    double absolute = 0;
};

/// What makes two stored runs of one case the same problem, as far as their model knows.
struct ModelIdentity {
    std::string fluid_name = {};     ///< follows the case's name in an id
    std::string condition_name = {}; ///< follows that
    std::vector<Trait> fluid = {};
    std::vector<Trait> condition = {};
    double viscosity = 0; ///< what a study of viscosities orders runs by; 0 for none
};

/// How planning and diagnosis treat one model. Only `kind` and `make` are needed for `check`.
class ModelDefinition {
public:
    virtual ~ModelDefinition() = default;

    virtual const ModelKind& kind() const = 0;

    /// Why a case that does not serve this model has no answer for it.
    virtual std::string why_not(const CaseDefinition& definition) const;

    /// The situation of a run description, whose `[model]` held these checked parameters. By
    /// default that is `make`, with the case's options from `[conditions]`.
    virtual Situation described(const TomlTable& description, const ModelParameters& parameters,
                                const CaseDefinition& definition,
                                const std::filesystem::path& folder) const;

    /// What a report records of a run's condition. By default, the model's parameters.
    virtual NamedValues recorded(const Situation& situation) const;

    virtual ModelIdentity identity(const Situation& situation,
                                   const CaseDefinition& definition) const;

    /// The factor on the tolerances of accuracy that this run's grid earns it.
    virtual double allowance(const Situation& /*situation*/,
                             const CaseDefinition& /*definition*/) const {
        return 1;
    }

    /// A sound snapshot as its cases must see it, if the user declared that it is written
    /// otherwise. It may be unread. Throws an InputError if it cannot be of this model.
    virtual std::optional<Snapshot> as_meant(const Snapshot& /*snapshot*/,
                                             const Situation& /*situation*/) const {
        return std::nullopt;
    }

    /// Likely causes, from results of this model of which at least one failed.
    virtual std::vector<Diagnosis> diagnose(const std::vector<CaseResult>& /*results*/) const {
        return {};
    }

    /// What a report lists as tested or not, if that is not the list of one-component models.
    virtual std::vector<FeatureTopic> features() const { return {}; }

    /// The symbol of the length that its resolution counts in cells.
    virtual std::string width_symbol() const { return "ξ"; }

    // For `run`. By default the model is refused there.

    /// Fills in the fluid, the condition and the resolution where the user gave none.
    virtual void complete(Settings& settings, const CaseDefinition& definition,
                          const Capabilities& capabilities) const;

    /// What follows the case's name in the id of completed settings.
    virtual std::string condition_id(const Settings& settings,
                                     const Capabilities& capabilities) const;

    /// The situation of completed settings with one resolution.
    virtual Situation requested(const Settings& settings, const CaseDefinition& definition,
                                const Capabilities& capabilities) const;

protected:
    /// The model with these parameters, for the default `described`.
    virtual std::shared_ptr<const Model> make(const ModelParameters& parameters) const;
};

/// Reads the case's options from `[conditions]`, where `other_keys` may stand too.
void read_options(const TomlTable& description, const CaseDefinition& definition,
                  std::vector<std::string> other_keys, Situation& situation);

} // namespace phasecheck
