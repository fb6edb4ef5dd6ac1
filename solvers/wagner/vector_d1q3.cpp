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
    const Pack* rate;
    const Pack* drag;
    PieceCache* pieces;
    const ChemicalPotential& potential;
    std::array<double, 4> half_cubic; ///< of μ/2, with the centre of κ∇²ρ in it
    double half_kappa;
    RelaxationTime tau;
};

/// One step as one pass, in place. With v = j + F/2, the collision of `D1Q3Physics` is
///
///     P += ω(ρ/3 + ∇²ρ/12 − P) + (v/ρ)(ω(v − F) + 2F).
///
/// From ρ to the new state is a chain of some 70 cycles, more than a CPU overlaps by itself. So
/// the work is cut into four stages, and one turn of the loop runs each on a different pack.
template <bool Cubic, bool UniformTau> class Sweep {
public:
    HWY_INLINE explicit Sweep(const Operands& operands) : s_(operands) {}

    /// Collides packs −1 to `length`, and streams into those between.
    HWY_INLINE void run(std::ptrdiff_t length) {
        find_potential(-2);
        find_potential(-1);
        find_potential(0);
        find_force(-1);
        find_potential(1);
        prepare(-1);
        split();
        prepare(0);
        split();
        prepare(1);
        for (std::ptrdiff_t i = 0; i < length - 3; ++i) {
            stream(i);
            prepare(i + 2);
        }
        stream(length - 3);
        collide(length - 1);
        find_force(length);
        stream(length - 2);
        collide(length);
        stream(length - 1);
    }

private:
    HWY_INLINE void prepare(std::ptrdiff_t i) {
        collide(i);
        find_force(i + 1);
        find_potential(i + 3);
    }

    HWY_INLINE void find_potential(std::ptrdiff_t i) {
        const Vec rho = load(s_.density[i]);
        const Vec sides = load(s_.density[i - 1]) + load(s_.density[i + 1]);
        mu_left_ = mu_centre_;
        mu_centre_ = mu_right_;
        if constexpr (Cubic) {
            mu_right_ = hn::NegMulAdd(all(s_.half_kappa), sides, cubic(s_.half_cubic, rho));
        } else {
            mu_right_ = hn::NegMulAdd(all(s_.half_kappa), hn::NegMulAdd(all(2), rho, sides),
                                      all(0.5) * s_.pieces[i].evaluate(rho, s_.potential));
        }
    }

    HWY_INLINE void find_force(std::ptrdiff_t i) {
        const Vec ideal = all(1.0 / 6) * (load(s_.density[i + 1]) - load(s_.density[i - 1]));
        const Vec force = hn::NegMulAdd(load(s_.density[i]), mu_right_ - mu_left_, ideal);
        force_ = hn::NegMulAdd(load(s_.drag[i]), hn::MulAdd(all(0.5), force, load(s_.momentum[i])),
                               force);
    }

    HWY_INLINE void collide(std::ptrdiff_t i) {
        const Vec j = load(s_.momentum[i]);
        const Vec flux = load(s_.flux[i]);
        const Vec sides = load(s_.density[i - 1]) + load(s_.density[i + 1]);
        rho_ = load(s_.density[i]);
        const Vec omega = relaxation_rate<UniformTau>(s_.tau, rho_, load(s_.rate[i]));
        const Vec v = hn::MulAdd(all(0.5), force_, j);
        const Vec lack = hn::MulAdd(all(1.0 / 12), sides, hn::MulSub(all(1.0 / 6), rho_, flux));
        velocity_ = v / rho_;
        carried_ = hn::MulAdd(omega, v - force_, force_ + force_);
        relaxed_ = hn::MulAdd(omega, lack, flux);
        half_momentum_ = all(0.5) * (j + force_);
    }

    /// Finishes the last collision, and returns the population that it sends to the left.
    HWY_INLINE Vec split() {
        const Vec flux = hn::MulAdd(velocity_, carried_, relaxed_);
        resting_ = rho_ - flux;
        arriving_ = rightward_;
        rightward_ = hn::MulAdd(all(0.5), flux, half_momentum_);
        return hn::MulSub(all(0.5), flux, half_momentum_);
    }

    HWY_INLINE void stream(std::ptrdiff_t i) {
        const Vec resting = resting_;
        const Vec from_left = arriving_;
        const Vec from_right = split();
        const Vec moving = from_left + from_right;
        store(s_.density[i], resting + moving);
        store(s_.momentum[i], from_left - from_right);
        store(s_.flux[i], moving);
    }

    const Operands& s_;
    // What each stage leaves for the next. All of it stays in registers.
    Vec mu_left_ = all(0), mu_centre_ = all(0), mu_right_ = all(0); // halved
    Vec force_ = all(0);
    Vec rho_ = all(0), velocity_ = all(0), carried_ = all(0), relaxed_ = all(0),
        half_momentum_ = all(0);
    Vec resting_ = all(0), rightward_ = all(0), arriving_ = all(0);
};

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
    enum Line { density_line, momentum_line, flux_line, rate_line, drag_line, line_count };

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
        const Operands s = {
            lines_[density_line], lines_[momentum_line],
            lines_[flux_line],    lines_[rate_line],
            lines_[drag_line],    Cubic ? nullptr : &pieces_[reach],
            model_.potential,     {c[0] / 2, c[1] / 2 + model_.kappa, c[2] / 2, c[3] / 2},
            model_.kappa / 2,     model_.tau};
        const Segments segments = segments_;
        const Ends ends = model_.ends;
        const std::ptrdiff_t last = segments.length() - 1;
        const Vec low = load(s.density[0]);
        const Vec high = load(s.density[last]);
        for (int step = 0; step < steps; ++step) {
            fill_halos<1>(segments, s.density, s.momentum, s.flux);
            Sweep<Cubic, UniformTau>(s).run(last + 1);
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
