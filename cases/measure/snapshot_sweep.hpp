// One pass over a snapshot for what the screen and most judges ask of its nodes. It reads
// the files themselves where that is quicker than memory, and so a snapshot need never be filled.

#pragma once

#include "measure/change.hpp"
#include "measure/checkerboard.hpp"
#include "measure/planes.hpp"

#include <optional>

namespace phasecheck {

struct SweepQuestions {
    DensityField density = {};
    EarlierSnapshot comparison = {}; ///< none unless it has a snapshot
    /// The nodes above each of these values of the density's field are counted.
    std::optional<std::array<double, 3>> levels = {};
    bool wants_planes = false;
    std::array<bool, 3> checkerboards = {}; ///< along each axis
    /// The products of two differences of the fields lie well within the range of floats.
    bool floats_suffice = false;
    std::optional<std::array<double, 3>> frame = {}; ///< the motion in it is measured
};

struct SweepAnswers {
    std::vector<std::shared_ptr<const Planes>> planes = {}; ///< null for a field that is not full
    std::array<std::optional<Checkerboard>, 3> checkerboards = {};
    std::optional<FieldChange> change = {};
    std::array<std::size_t, 3> above = {};
    std::optional<Motion> motion = {};
};

/// Throws an InputError if a file has shrunk.
SweepAnswers sweep_snapshot(const Snapshot& snapshot, const SweepQuestions& questions);

} // namespace phasecheck
