#pragma once

#include "judging/judging.hpp"
#include "judging/shape.hpp"

#include <memory>

namespace phasecheck {

/// Judges the cruder samples of a mesh beside the finer ones, to learn how much each check owes to
/// the sampling. It refers to the trial, which must outlive it.
class SamplingWatch {
public:
    /// `shape` has seen no snapshot.
    SamplingWatch(const Trial& trial, ShapeWatch shape) : trial_(trial), shape_(std::move(shape)) {}

    void observe(const Snapshot& snapshot);

    /// Adds the difference to the uncertainty of each check. Does nothing if there was no mesh.
    void conclude(Findings& findings) const;

private:
    const Trial& trial_;
    ShapeWatch shape_;
    std::unique_ptr<Judge> judge_;
    std::size_t count_ = 0;
};

} // namespace phasecheck
