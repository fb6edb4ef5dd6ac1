#include "wagner/vector_kernels.hpp"

#include "wagner/plain_d1q3.hpp"
#include "wagner/vector_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "wagner/vector_d1q3.cpp"
#include <hwy/foreach_target.h>

#include "wagner/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace phasecheck::wagner::HWY_NAMESPACE {
namespace {

/// `PlainD1Q3` with the whole step in one pass, in place.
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
        fill_halos<reach>();
        for (const Line line : {density_line, momentum_line, flux_line}) {
            segments_.filter(lines_[line], strength);
        }
    }

private:
    enum Line { density_line, momentum_line, flux_line, rate_line, drag_line, line_count };

    /// What a site sends to itself and to its neighbours.
    struct Populations {
        Vec leftward;
        Vec resting;
        Vec rightward;
    };

    /// The values that slide along with the sweep, and so stay in registers.
    struct Window {
        Vec left;      ///< ρ(i − 1)
        Vec centre;    ///< ρ(i)
        Vec right;     ///< ρ(i + 1)
        Vec mu_left;   ///< μ(i − 1)
        Vec mu_centre; ///< μ(i)
    };

    /// All that a sweep reads, as local values that no store can be taken to change.
    struct Sweep {
        Pack* density;
        Pack* momentum;
        Pack* flux;
        const Pack* rate;
        const Pack* drag;
        PieceCache* pieces;
        const ChemicalPotential& potential;
        std::array<double, 4> cubic; ///< with the centre of κ∇²ρ in it
        double kappa;
        RelaxationTime tau;
    };

    template <bool Cubic>
    static HWY_INLINE Vec potential(const Sweep& s, std::ptrdiff_t i, Vec left, Vec centre,
                                    Vec right) {
        if constexpr (Cubic) {
            return hn::NegMulAdd(all(s.kappa), left + right, cubic(s.cubic, centre));
        } else {
            return hn::NegMulAdd(all(s.kappa), hn::NegMulAdd(all(2), centre, left + right),
                                 s.pieces[i + reach].evaluate(centre, s.potential));
        }
    }

    /// With v = j + F/2, the collision of `D1Q3Physics` is
    /// P += ω(ρ/3 + ∇²ρ/12 − P) + (v/ρ)(ω(v − F) + 2F).
    template <bool Cubic, bool UniformTau>
    static HWY_INLINE Populations collide(const Sweep& s, std::ptrdiff_t i, Window& w) {
        const Vec half = all(0.5);
        const Vec rho = w.centre;
        const Vec beyond = load(s.density[i + 2]);
        const Vec mu_right = potential<Cubic>(s, i + 1, rho, w.right, beyond);
        const Vec j = load(s.momentum[i]);
        const Vec flux = load(s.flux[i]);
        const Vec omega = relaxation_rate<UniformTau>(s.tau, rho, load(s.rate[i]));

        const Vec twice_force =
            hn::NegMulAdd(rho, mu_right - w.mu_left, (w.right - w.left) * all(1.0 / 3));
        const Vec undamped = hn::MulAdd(all(0.25), twice_force, j);
        const Vec force = hn::NegMulAdd(load(s.drag[i]), undamped, half * twice_force);
        const Vec v = hn::MulAdd(half, force, j);
        const Vec excess =
            hn::MulAdd(all(1.0 / 12), w.left + w.right, hn::MulSub(all(1.0 / 6), rho, flux));
        const Vec flux_after = hn::MulAdd(v / rho, hn::MulAdd(omega, v - force, force + force),
                                          hn::MulAdd(omega, excess, flux));
        const Vec half_j_after = half * (j + force);

        w = {rho, w.right, beyond, w.mu_centre, mu_right};
        return {hn::MulSub(half, flux_after, half_j_after), rho - flux_after,
                hn::MulAdd(half, flux_after, half_j_after)};
    }

    template <bool Cubic, bool UniformTau>
    static HWY_INLINE void sweep(const Sweep& s, std::ptrdiff_t length) {
        const Pack* rho = s.density;
        Window window = {load(rho[-2]), load(rho[-1]), load(rho[0]),
                         potential<Cubic>(s, -2, load(rho[-3]), load(rho[-2]), load(rho[-1])),
                         potential<Cubic>(s, -1, load(rho[-2]), load(rho[-1]), load(rho[0]))};
        Vec from_left = collide<Cubic, UniformTau>(s, -1, window).rightward;
        Populations here = collide<Cubic, UniformTau>(s, 0, window);
        for (std::ptrdiff_t i = 0; i < length; ++i) {
            const Populations next = collide<Cubic, UniformTau>(s, i + 1, window);
            const Vec moving = from_left + next.leftward;
            store(s.density[i], here.resting + moving);
            store(s.momentum[i], from_left - next.leftward);
            store(s.flux[i], moving);
            from_left = here.rightward;
            here = next;
        }
    }

    /// Changes what entered through an open end, so that the density there is `held`.
    static HWY_INLINE void hold(const Sweep& s, std::ptrdiff_t i, Mask open, Vec held,
                                double inward) {
        const Vec density = load(s.density[i]);
        const Vec lack = hn::IfThenElseZero(open, held - density);
        store(s.density[i], hn::IfThenElse(open, held, density));
        store(s.momentum[i], hn::MulAdd(all(inward), lack, load(s.momentum[i])));
        store(s.flux[i], load(s.flux[i]) + lack);
    }

    template <bool Cubic, bool UniformTau> void run(int steps) {
        std::array<double, 4> coefficients = model_.potential.cubic();
        coefficients[1] += 2 * model_.kappa;
        const Sweep s = {lines_[density_line], lines_[momentum_line],
                         lines_[flux_line],    lines_[rate_line],
                         lines_[drag_line],    pieces_.data(),
                         model_.potential,     coefficients,
                         model_.kappa,         model_.tau};
        const std::ptrdiff_t last = segments_.length() - 1;
        const Vec low = load(s.density[0]);
        const Vec high = load(s.density[last]);
        for (int step = 0; step < steps; ++step) {
            fill_halos<1>();
            sweep<Cubic, UniformTau>(s, last + 1);
            if (model_.ends[0] == BoundaryKind::open) {
                hold(s, 0, segments_.open_end(0), low, 1);
            }
            if (model_.ends[1] == BoundaryKind::open) {
                hold(s, last, segments_.open_end(1), high, -1);
            }
        }
    }

    template <int Depth> HWY_INLINE void fill_halos() {
        segments_.fill_halo<reach>(lines_[density_line], lines_[density_line]);
        segments_.fill_halo<Depth, Parity::odd>(lines_[momentum_line], lines_[momentum_line]);
        segments_.fill_halo<Depth>(lines_[flux_line], lines_[flux_line]);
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

HWY_EXPORT(make_d1q3);

std::unique_ptr<Kernel> make_vector_d1q3(const Model& model) {
    return HWY_DYNAMIC_DISPATCH(make_d1q3)(model);
}

std::vector<std::int64_t> vector_targets() {
    return hwy::SupportedAndGeneratedTargets();
}

} // namespace phasecheck::wagner
#endif
