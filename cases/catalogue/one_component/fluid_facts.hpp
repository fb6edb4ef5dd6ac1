#pragma once

#include "judging/model_definition.hpp"

namespace phasecheck {

// How the fluid of a one-component model is named and recorded.

/// The law, the density ratio, the pressure fraction, the viscosity and the stress.
NamedValues recorded_fluid(const Situation& situation);

/// The stress that `recorded_fluid` recorded.
Stress stress_of(const CaseResult& run);

/// The identity of a fluid with this coexistence, whose viscosity is so many of its units.
ModelIdentity fluid_identity(const Situation& situation, const CaseDefinition& definition,
                             const Saturation& phases, double viscosity);

/// "-r8" or "-van-der-waals-T0.9", and the pressure fraction if there is one.
std::string fluid_id(const Settings& settings);

/// "-dynamic", for any but the usual law.
std::string law_id(const Stress& stress);

/// Spells the fluid's name as the catalogue does, and fills in the pressure fraction.
void complete_fluid(Settings& settings, const CaseDefinition& definition);

} // namespace phasecheck
