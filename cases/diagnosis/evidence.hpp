#pragma once

#include "judging/facts.hpp"
#include "phasecheck/cases/result.hpp"

#include <optional>
#include <string>
#include <vector>

namespace phasecheck {

/// What one sound case says of the solver's coefficients: each is measured over declared.
struct SoundEvidence {
    const CaseResult* run = nullptr;
    bool in_liquid = false;
    double density = 0;
    double declared_viscosity = 0;
    double viscosity = 0;
    double sound_speed = 0;
    double kappa = 0; ///< not a number if the run had one wave only
};

/// The results of one report, arranged for the rules of diagnosis.
class Evidence {
public:
    explicit Evidence(const std::vector<CaseResult>& results);

    /// The sound runs whose waves were clean enough to measure.
    const std::vector<SoundEvidence>& sounds() const { return sounds_; }
    std::vector<std::string> sound_ids() const;

    /// Results in which this check failed.
    std::vector<const CaseResult*> failing(CheckName check) const;

    /// Results of this case that ran without an error, studies left out.
    std::vector<const CaseResult*> runs_of(CaseName case_name) const;

    /// True if the check passed in every run of the case, or if there is no such run.
    bool holds(CaseName case_name, CheckName check) const;

private:
    const std::vector<CaseResult>& results_;
    std::vector<SoundEvidence> sounds_;
};

/// Measured over reference; not a number if the check is absent.
double ratio_of(const CaseResult& run, CheckName check);

bool passed(const CaseResult& run, CheckName check);

/// The undersaturation that a front's vapour really has, over the declared one.
double driving_share(const CaseResult& run);

/// True if `value` is within this fraction of `target`; false if either is not a number.
bool near(double value, double target, double fraction);

std::vector<std::string> ids_of(const std::vector<const CaseResult*>& runs);

/// A rule returns a cause only if the evidence has that cause's own signature.
using Rule = std::optional<Diagnosis> (*)(const Evidence&);

/// Rules on the viscosity, the sound speed and κ that the solver really has.
std::vector<Rule> coefficient_rules();

/// Rules on the fields of fronts and phases.
std::vector<Rule> field_rules();

} // namespace phasecheck
