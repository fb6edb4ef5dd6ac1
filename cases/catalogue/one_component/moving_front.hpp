#pragma once

#include "catalogue/one_component/run_out.hpp"
#include "judging/line_judge.hpp"
#include "measure/front_flow.hpp"
#include "measure/fronts.hpp"
#include "phasecheck/reference/front.hpp"

namespace phasecheck {

// A flat front that evaporates or condenses: what the cases built on it share.

/// A definition with the criteria and options of the moving front.
CaseDefinition moving_front_case(const std::string& name, const std::string& description);

/// One front between an open end and a wall; or the paper's slab between two open ends, if the
/// option `domain_length` is set or the solver has no walls.
Problem moving_front_problem(const std::string& case_name, const Situation& situation,
                             const Capabilities& capabilities);

/// The e-folding time in which the front's resistance brings this much vapour to its steady speed.
double vapour_relaxation_time(const Fluid& fluid, const Front& exact, double vapour_extent);

class MovingFrontJudge : public LineJudge {
public:
    explicit MovingFrontJudge(const Situation& situation);

    bool settled() const override;
    void conclude(Findings& findings) const override;

protected:
    void observe_line(Line line) override;

    const Situation& situation() const { return situation_; }
    const Front& exact() const { return exact_; }
    double level() const { return (exact_.vapour_density + exact_.liquid_density) / 2; }
    const ProfileTable& exact_profile() const { return profile_; }
    /// The last snapshot that was measured.
    const Line& last_line() const { return last_line_; }

private:
    /// The samples from `first` on, and the speed fitted to them.
    struct Window {
        std::size_t first = 0;
        double round_trips = 0;
        Estimate speed = {};
        double liquid_flow = 0; ///< what has been taken off the speed
        Estimate drift = {};    ///< of the middle of two fronts
    };

    Window window_after(double start) const;
    Window best_window() const;
    Estimate liquid_flow(const Window& window) const;
    void check_speed(const Window& window, Findings& findings) const;
    void check_bulk(const Window& window, Findings& findings) const;
    void check_flow(const Window& window, double liquid_density, Findings& findings) const;
    void add_references(Findings& findings) const;
    void add_motion_plots(const Window& window, Findings& findings) const;

    Situation situation_;
    Front exact_;
    ProfileTable profile_;
    std::vector<FrontSample> samples_;
    FrontFlow flow_;
    Line last_line_;
    RunOut run_out_;
};

} // namespace phasecheck
