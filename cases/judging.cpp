#include "judging.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

constexpr std::size_t fewest_nodes = 8;

std::string place_of(const Snapshot& snapshot, std::size_t node) {
    const Grid& grid = snapshot.grid;
    std::string place = fmt::format("t = {:.6g}", snapshot.time);
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (grid.count(axis) > 1) {
            place += fmt::format(", {} = {:.6g}", "xyz"[axis],
                                 grid.axes.at(axis)[node % grid.count(axis)]);
        }
        node /= grid.count(axis);
    }
    return place;
}

void screen_grid(const Snapshot& snapshot) {
    const Grid& grid = snapshot.grid;
    for (const std::vector<double>& axis : grid.axes) {
        const auto out_of_order = [](double a, double b) { return !(a < b); };
        if (axis.empty() || !std::isfinite(axis.front() + axis.back()) ||
            std::ranges::adjacent_find(axis, out_of_order) != axis.end()) {
            throw SolverError(
                fmt::format("the coordinates at t = {:.6g} do not ascend", snapshot.time));
        }
    }
    if (std::max({grid.count(0), grid.count(1), grid.count(2)}) < fewest_nodes) {
        throw SolverError(
            fmt::format("the grid at t = {:.6g} has fewer than {} nodes on every axis",
                        snapshot.time, fewest_nodes));
    }
    const auto misfits = [&](const std::vector<double>& component) {
        return !component.empty() && component.size() != grid.size();
    };
    if (snapshot.density.size() != grid.size() || std::ranges::any_of(snapshot.velocity, misfits)) {
        throw SolverError(fmt::format("the fields at t = {:.6g} do not fill their grid of {} nodes",
                                      snapshot.time, grid.size()));
    }
}

void screen_values(const Snapshot& snapshot) {
    for (std::size_t node = 0; node < snapshot.density.size(); ++node) {
        const double density = snapshot.density[node];
        if (!(std::isfinite(density) && density > 0)) {
            throw SolverError(
                fmt::format("the density is {:.6g} at {}: {}", density, place_of(snapshot, node),
                            density == 0 ? "if that is a solid or ghost node, set ghost_layers"
                                         : "the run has blown up"));
        }
        for (const std::vector<double>& component : snapshot.velocity) {
            if (!component.empty() && !std::isfinite(component[node])) {
                throw SolverError(fmt::format("the velocity is {} at {}: the run has blown up",
                                              component[node], place_of(snapshot, node)));
            }
        }
    }
}

/// What holds for every case: sound data, time that advances, and fields that evolve.
class Screen {
public:
    void admit(const Snapshot& snapshot) {
        if (!std::isfinite(snapshot.time) || (count_ > 0 && snapshot.time <= last_time_)) {
            throw SolverError(fmt::format("a snapshot at t = {} follows one at t = {}",
                                          snapshot.time, last_time_));
        }
        screen_grid(snapshot);
        screen_values(snapshot);
        if (count_++ == 0) {
            first_density_ = snapshot.density;
            first_time_ = snapshot.time;
        }
        changed_ = changed_ || snapshot.density != first_density_;
        last_time_ = snapshot.time;
    }

    std::size_t count() const { return count_; }
    double last_time() const { return last_time_; }
    bool never_left_start() const { return !changed_ && first_time_ == 0; }

private:
    std::size_t count_ = 0;
    std::vector<double> first_density_;
    double first_time_ = 0;
    double last_time_ = 0;
    bool changed_ = false;
};

CaseResult as_error(CaseResult result, const std::string& message, const std::string& log = {}) {
    result.verdict = Verdict::error;
    result.message = message;
    result.log_tail = log;
    return result;
}

} // namespace

CaseResult judge_trial(const Trial& trial, const SnapshotProducer& producer) {
    const std::unique_ptr<Judge> judge = trial.definition->judge(trial.situation);
    Findings findings(trial.header, trial.tolerances, trial.definition->criteria.front().tolerance,
                      trial.allowance);
    Screen screen;
    bool released = false;
    try {
        producer([&](const Snapshot& snapshot) {
            screen.admit(snapshot);
            judge->observe(snapshot);
            released = released || (trial.end_time && judge->settled());
            return released ? Next::enough : Next::more;
        });
    } catch (const SolverError& error) {
        CaseResult result = as_error(trial.header, error.what(), error.log_tail());
        // What came before the failure is not judged, but its pictures show how the run went.
        if (screen.count() > 1) {
            judge->conclude(findings);
            result.plots = findings.draft().plots;
        }
        return result;
    }
    if (screen.count() == 0) {
        return as_error(trial.header, "there is no snapshot");
    }

    if (screen.count() == 1) {
        findings.doubt("there is only one snapshot, which cannot show how the fields evolve");
    } else {
        judge->conclude(findings);
        const char* const frozen = "the density never changed from its first snapshot";
        if (screen.never_left_start() && trial.end_time) {
            findings.reject(frozen);
        } else if (screen.never_left_start() && findings.finish().verdict == Verdict::pass) {
            // Stored output may have begun on the answer, which is no fault and no evidence.
            findings.doubt(std::string(frozen) + "; start the run off the answer");
        }
    }
    // A time step need not divide the end time, so the last snapshot may fall a little short.
    if (trial.end_time && !released && screen.last_time() < 0.95 * *trial.end_time) {
        findings.doubt(fmt::format("the output stops at t = {:.6g}, before the run is steady; the "
                                   "problem ends at {:.6g}",
                                   screen.last_time(), *trial.end_time));
    }
    return findings.finish();
}

double coarse_grid_allowance(const CaseDefinition& definition, double resolution, double finest) {
    return std::pow(std::max(std::min(finest, definition.resolution) / resolution, 1.0), 2);
}

} // namespace phasecheck
