#pragma once

#include "phasecheck/formats/snapshot.hpp"
#include "phasecheck/reference/viscosity.hpp"
#include "phasecheck/solvers/problem.hpp"

#include <atomic>
#include <filesystem>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace phasecheck {

using Value = std::variant<double, bool, std::string>;
using NamedValues = std::map<std::string, Value>;

/// The floating-point type in which a solver computes, whatever it writes.
enum class Precision { double_precision, single_precision };

/// "double" or "single".
std::string to_string(Precision precision);
Precision parse_precision(std::string_view text);

/// What a solver declares that it can do. A case that needs more is skipped.
struct Capabilities {
    int dimensions = 1;
    std::vector<BoundaryKind> boundaries = {BoundaryKind::periodic, BoundaryKind::wall,
                                            BoundaryKind::open};
    std::vector<std::string> fluids = {};      ///< names of equations of state; empty for any
    std::vector<std::string> cases = {};       ///< empty for any
    Stress stress = {};                        ///< the references follow this
    std::vector<ViscosityLaw> other_laws = {}; ///< offered on request, besides `stress.law`
    bool follows_front = false;                ///< honours `SteadyFrontAids::follow`
    double order = 2;                          ///< its formal order of accuracy
    Precision precision = Precision::double_precision;
    ModelChoice model = {}; ///< the equations that it solves
    /// For a phase-field model: its conventions, and the fluids that it is run with, in lattice
    /// units.
    FluidPair fluid_pair = {};
    std::optional<BodyForce> body_force = {}; ///< the kind that it takes, if any
    std::vector<WallKind> solid_walls = {};   ///< those that it has besides `boundaries`
};

/// A crash, a time-out, a divergence, or missing output: the case's verdict is `error`.
class SolverError : public std::runtime_error {
public:
    explicit SolverError(const std::string& message, std::string log_tail = {})
        : std::runtime_error(message), log_tail_(std::move(log_tail)) {}

    const std::string& log_tail() const { return log_tail_; }

private:
    std::string log_tail_;
};

/// The user asked to stop. The case has no result.
class Interrupted : public std::runtime_error {
public:
    Interrupted() : std::runtime_error("interrupted") {}
};

struct SolveContext {
    /// A folder for this case alone. It may not exist yet, or may hold an earlier run's files.
    std::filesystem::path folder = {};
    /// When this turns true, a solver should throw Interrupted soon.
    const std::atomic<bool>* stop = nullptr;
    /// Threads that this one case may use.
    int threads = 1;

    bool stop_requested() const { return stop != nullptr && stop->load(); }
};

/// What a solver says of its own run, for the report. None of it is judged.
struct SolveRecord {
    std::optional<double> site_updates = {};
    NamedValues settings = {};
};

/// A problem goes in; snapshots come out. `solve` is called from several threads at once.
class Solver {
public:
    virtual ~Solver() = default;

    virtual std::string name() const = 0;
    virtual Capabilities capabilities() const { return {}; }

    /// Throws SolverError if it cannot finish.
    virtual SolveRecord solve(const Problem& problem, const SnapshotSink& sink,
                              const SolveContext& context) const = 0;

    /// Text that changes whenever results might, beyond a change of the running program itself.
    /// `--resume` reuses no result that was stored under another fingerprint.
    virtual std::string fingerprint() const { return name(); }

    /// The most site updates that the problem can take, if the solver knows.
    virtual std::optional<double> estimate_site_updates(const Problem& /*problem*/) const {
        return std::nullopt;
    }
};

} // namespace phasecheck
