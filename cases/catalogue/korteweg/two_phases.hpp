#pragma once

#include "judging/line_judge.hpp"
#include "measure/fronts.hpp"

#include <optional>

namespace phasecheck {

/// Two phases in equilibrium, at rest or carried along: what the cases built on them share.
class TwoPhaseJudge : public LineJudge {
public:
    explicit TwoPhaseJudge(const Situation& situation);

    bool settled() const override;
    void conclude(Findings& findings) const override;

protected:
    void observe_line(Line line) override;

    /// Makes the case's checks on the samples from `first` on, all of which hold their fronts.
    virtual void check_window(std::size_t first, Findings& findings) const = 0;

    /// The density of a phase, once it has come to rest.
    Estimate bulk_density(std::size_t first, Bulk FrontSample::*phase) const;

    /// κ∫ρ′² dx for one front.
    Estimate surface_tension(std::size_t first) const;

    /// Checks that the velocity is everywhere that of the frame, if the velocity was written.
    void check_velocity(const Criterion& criterion, std::size_t first, double scale,
                        Findings& findings) const;

    const Situation& situation() const { return situation_; }
    const std::vector<FrontSample>& samples() const { return samples_; }
    const Line& last_line() const { return last_line_; }
    /// Null if κ is unknown.
    const ProfileTable* exact_profile() const { return profile_ ? &*profile_ : nullptr; }

private:
    std::size_t window() const;
    double echo_time() const;
    Estimate at_rest(const std::vector<double>& values, std::size_t first, double rounding) const;

    Situation situation_;
    std::optional<ProfileTable> profile_;
    std::vector<FrontSample> samples_;
    std::vector<double> gradient_integrals_;
    std::vector<double> stray_velocities_;
    Line last_line_;
};

inline const Criterion rest_velocity_criterion = {
    checks::rest_velocity, 1e-3, Role::accuracy,
    "The largest speed, as a fraction of the vapour's speed of sound. A flat interface at rest has "
    "none on any grid; this leaves room for the last of the ringing."};

} // namespace phasecheck
