#pragma once

#include "series/first_field.hpp"

namespace phasecheck::readers {

/// Loads a run's snapshots without the solid layers at the edges of its grid. It refers to the run
/// and the spec, which must outlive it.
class FluidPart {
public:
    FluidPart(const RunFiles& run, const OutputSpec& spec) : run_(run), spec_(spec) {}

    /// The first call finds the layers. Throws an InputError if one turns out to hold fluid.
    /// The fields are not filled in.
    RawSnapshot load(std::size_t index);

    /// What was left out. They are complete after the first `load`.
    const std::vector<std::string>& notes() const { return notes_; }

    using Window = PointRange;

private:
    void keep_fluid_layers();
    void find_constant_layers(const FirstField& first);
    void find_window(const RawSnapshot& first);
    void require_still_solid(const RawSnapshot& raw, std::size_t index) const;

    const RunFiles& run_;
    const OutputSpec& spec_;
    Counts ghosts_ = {};
    bool is_settled_ = false;
    Window whole_;
    Window masked_; ///< what the mask leaves
    Window fluid_;
    std::vector<double> solid_values_; ///< of the nodes in `masked_` but not in `fluid_`
    std::vector<std::string> notes_;
};

} // namespace phasecheck::readers
