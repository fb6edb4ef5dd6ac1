#include "wagner/vector_kernels.hpp"

#include "phasecheck/base/vector_targets.hpp"
#include "wagner/plain_d1q3.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "wagner/vector_d1q3.cpp"
#include <hwy/foreach_target.h>

#include "wagner/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace phasecheck::wagner::HWY_NAMESPACE {
namespace {

/// What a step reads and writes, as local values that no store can be taken to change.
struct Operands {
    Pack* density;
    Pack* momentum;
    Pack* flux;
    Pack* force; ///< between the two passes of a step
    const Pack* rate;
    const Pack* drag;
    PieceCache* pieces;
    const ChemicalPotential& potential;
    std::array<double, 4> half_cubic; ///< of μ/2, with the centre of κ∇²ρ in it
    double half_kappa;
    RelaxationTime tau;
};

// With v = j + F/2, the collision of `D1Q3Physics` is
//
//     P += ω(ρ/3 + ∇²ρ/12 − P) + (v/ρ)(ω(v − F) + 2F).
//
// A step is two passes in place, so that each has registers for all that it needs. From ρ to the
// new state is a chain of some 70 cycles, more than a CPU overlaps by itself, so each pass also
// begins its slowest part a few packs ahead.

/// In packs −1 to `length`.
template <bool Cubic> HWY_INLINE void find_forces(const Operands& s, std::ptrdiff_t length) {
    Vec left = all(0); // the densities around the last pack whose μ was found
    Vec centre = load(s.density[-3]);
    Vec right = load(s.density[-2]);
    const auto next_half_potential = [&](std::ptrdiff_t i) PHASECHECK_BODY {
        left = centre;
        centre = right;
        right = load(s.density[i + 1]);
        if constexpr (Cubic) {
            return hn::NegMulAdd(all(s.half_kappa), left + right, cubic(s.half_cubic, centre));
        } else {
            return hn::NegMulAdd(all(s.half_kappa), hn::NegMulAdd(all(2), centre, left + right),
                                 all(0.5) * s.pieces[i].evaluate(centre, s.potential));
        }
    };
    Vec mu_left = next_half_potential(-2);
    Vec mu_centre = next_half_potential(-1);
    Vec mu_right = next_half_potential(0);
    const auto find_force = [&](std::ptrdiff_t i) PHASECHECK_BODY {
        const Vec ideal = all(1.0 / 6) * (centre - load(s.density[i - 1]));
        const Vec force = hn::NegMulAdd(left, mu_right - mu_left, ideal);
        store(s.force[i], hn::NegMulAdd(load(s.drag[i]),
                                        hn::MulAdd(all(0.5), force, load(s.momentum[i])), force));
    };
    unrolled<6>(-1, length, [&](std::ptrdiff_t i) PHASECHECK_BODY {
        find_force(i);
        mu_left = mu_centre;
        mu_centre = mu_right;
        mu_right = next_half_potential(i + 2);
    });
    find_force(length);
}

/// Collides packs −1 to `length`, and streams into those between.
template <bool UniformTau>
HWY_INLINE void collide_and_stream(const Operands& s, std::ptrdiff_t length) {
    Vec rho = load(s.density[-2]);
    Vec velocity = all(0);
    Vec carried = all(0);
    Vec relaxed = all(0);
    Vec momentum = all(0);
    const auto begin = [&](std::ptrdiff_t i) PHASECHECK_BODY {
        const Vec sides = rho + load(s.density[i + 1]);
        rho = load(s.density[i]);
        const Vec j = load(s.momentum[i]);
        const Vec flux = load(s.flux[i]);
        const Vec force = load(s.force[i]);
        const Vec omega = relaxation_rate<UniformTau>(s.tau, rho, load(s.rate[i]));
        const Vec v = hn::MulAdd(all(0.5), force, j);
        const Vec lack = hn::MulAdd(all(1.0 / 12), sides, hn::MulSub(all(1.0 / 6), rho, flux));
        velocity = v / rho;
        carried = hn::MulAdd(omega, v - force, force + force);
        relaxed = hn::MulAdd(omega, lack, flux);
        momentum = j + force;
    };
    Vec resting = all(0);
    Vec rightward = all(0); // the moving populations are doubled
    // Ends the collision that was begun, and returns the population that it sends to the left.
    const auto split = [&]() PHASECHECK_BODY {
        const Vec flux = hn::MulAdd(velocity, carried, relaxed);
        resting = rho - flux;
        rightward = flux + momentum;
        return flux - momentum;
    };
    begin(-1);
    split();
    Vec arriving = rightward;
    begin(0);
    split();
    begin(1);
    unrolled<6>(0, length, [&](std::ptrdiff_t i) PHASECHECK_BODY {
        const Vec staying = resting;
        const Vec from_left = arriving;
        arriving = rightward;
        const Vec from_right = split();
        begin(i + 2);
        const Vec moving = all(0.5) * (from_left + from_right);
        store(s.density[i], staying + moving);
        store(s.momentum[i], all(0.5) * (from_left - from_right));
        store(s.flux[i], moving);
    });
}

/// `PlainD1Q3` in vectors.
class VectorD1Q3 final : public Kernel {
public:
    explicit VectorD1Q3(const Model& model)
        : model_(model), segments_(model), lines_(segments_, line_count), plain_(model),
          pieces_(model.potential.is_cubic() ? 0 : segments_.padded_length()) {
        set_damping(Damping::none(model.nx));
    }

    std::string target() const override { return hwy::TargetName(HWY_TARGET); }

    void start(const Fields& fields) override {
        plain_.start(fields);
        set_state(plain_.state());
    }

    Fields fields() const override {
        plain_.set_state(state());
        return plain_.fields();
    }

    Plane density() const override { return gathered(density_line); }

    State state() const override {
        return {gathered(density_line), gathered(momentum_line), gathered(flux_line)};
    }

    void set_state(const State& state) override {
        for (const Line line : {density_line, momentum_line, flux_line}) {
            segments_.scatter(state.at(line).data(), lines_[line]);
        }
    }

    void set_damping(const Damping& damping) override {
        plain_.set_damping(damping);
        scatter_damping(segments_, model_, damping, lines_[rate_line], lines_[drag_line]);
    }

    void advance(int steps) override {
        const bool uniform = model_.tau.is_uniform();
        if (model_.potential.is_cubic()) {
            uniform ? run<true, true>(steps) : run<true, false>(steps);
        } else {
            uniform ? run<false, true>(steps) : run<false, false>(steps);
        }
    }

    void filter(double strength) override {
        fill_halos<reach>(segments_, lines_[density_line], lines_[momentum_line],
                          lines_[flux_line]);
        for (const Line line : {density_line, momentum_line, flux_line}) {
            segments_.filter(lines_[line], strength);
        }
    }

private:
    enum Line {
        density_line,
        momentum_line,
        flux_line,
        force_line,
        rate_line,
        drag_line,
        line_count
    };

    /// Changes what entered through an open end, so that the density there is `held`.
    static HWY_INLINE void hold(const Operands& s, std::ptrdiff_t i, Mask open, Vec held,
                                double inward) {
        const Vec density = load(s.density[i]);
        const Vec lack = hn::IfThenElseZero(open, held - density);
        store(s.density[i], hn::IfThenElse(open, held, density));
        store(s.momentum[i], hn::MulAdd(all(inward), lack, load(s.momentum[i])));
        store(s.flux[i], load(s.flux[i]) + lack);
    }

    template <bool Cubic, bool UniformTau> HWY_NOINLINE void run(int steps) {
        const std::array<double, 4>& c = model_.potential.cubic();
        const Operands s = {lines_[density_line],
                            lines_[momentum_line],
                            lines_[flux_line],
                            lines_[force_line],
                            lines_[rate_line],
                            lines_[drag_line],
                            Cubic ? nullptr : &pieces_[reach],
                            model_.potential,
                            {c[0] / 2, c[1] / 2 + model_.kappa, c[2] / 2, c[3] / 2},
                            model_.kappa / 2,
                            model_.tau};
        const Segments segments = segments_;
        const Ends ends = model_.ends;
        const std::ptrdiff_t last = segments.length() - 1;
        const Vec low = load(s.density[0]);
        const Vec high = load(s.density[last]);
        for (int step = 0; step < steps; ++step) {
            fill_halos<1>(segments, s.density, s.momentum, s.flux);
            find_forces<Cubic>(s, last + 1);
            collide_and_stream<UniformTau>(s, last + 1);
            if (ends[0] == BoundaryKind::open) {
                hold(s, 0, segments.open_end(0), low, 1);
            }
            if (ends[1] == BoundaryKind::open) {
                hold(s, last, segments.open_end(1), high, -1);
            }
        }
    }

    template <int Depth>
    static HWY_INLINE void fill_halos(const Segments& segments, Pack* density, Pack* momentum,
                                      Pack* flux) {
        segments.fill_halo<reach>(density, density);
        segments.fill_halo<Depth, Parity::odd>(momentum, momentum);
        segments.fill_halo<Depth>(flux, flux);
    }

    Plane gathered(Line line) const {
        Plane values(model_.nx);
        segments_.gather(lines_[line], values.data());
        return values;
    }

    Model model_;
    Segments segments_;
    Lines lines_;
    mutable PlainD1Q3<> plain_; ///< turns fields into a state, and back
    std::vector<PieceCache> pieces_;
};

} // namespace

std::unique_ptr<Kernel> make_d1q3(const Model& model) {
    if (!Segments::fits(model)) {
        return std::make_unique<PlainD1Q3<>>(model);
    }
    return std::make_unique<VectorD1Q3>(model);
}

} // namespace phasecheck::wagner::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace phasecheck::wagner {

std::vector<std::int64_t> vector_targets() {
    std::int64_t usable = PHASECHECK_USABLE_TARGETS;
    // Highway gives the wider target the lower bit.
    std::vector<std::int64_t> targets;
    for (; usable != 0; usable &= usable - 1) {
        targets.push_back(usable & -usable);
    }
    return targets;
}

std::unique_ptr<Kernel> make_d1q3_for(std::int64_t target, const Model& model) {
    return PHASECHECK_FOR_TARGET(target, make_d1q3)(model);
}

std::unique_ptr<Kernel> make_vector_d1q3(const Model& model) {
    return make_d1q3_for(vector_targets().front(), model);
}

} // namespace phasecheck::wagner
#endif
