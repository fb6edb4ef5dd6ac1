// The arithmetic of the fast D2Q9 kernel on one row. Highway includes this once for each target.
#if defined(PHASECHECK_WAGNER_D2Q9_ROW_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PHASECHECK_WAGNER_D2Q9_ROW_INL
#undef PHASECHECK_WAGNER_D2Q9_ROW_INL
#else
#define PHASECHECK_WAGNER_D2Q9_ROW_INL
#endif

#include "wagner/lanes-inl.hpp"
#include "wagner/plain_d2q9.hpp"

HWY_BEFORE_NAMESPACE();
namespace phasecheck::wagner::HWY_NAMESPACE {

/// The lines of one row's populations, by `d2q9::direction`.
using Row = std::array<Pack*, d2q9::directions>;

/// The lines of a quantity in one row and in those beside it.
struct Strip {
    const Pack* below;
    const Pack* centre;
    const Pack* above;
};

/// A quantity, or a difference of it, along the links (1, 0), (0, 1), (1, 1) and (1, −1).
struct Links {
    Vec east;
    Vec north;
    Vec north_east;
    Vec south_east;

    /// Σ 9wᵢcᵢ times these.
    HWY_INLINE Vec x() const { return hn::MulAdd(all(0.25), north_east + south_east, east); }
    HWY_INLINE Vec y() const { return hn::MulAdd(all(0.25), north_east - south_east, north); }
};

HWY_INLINE Links forward(const Strip& s, std::ptrdiff_t i) {
    return {load(s.centre[i + 1]), load(s.above[i]), load(s.above[i + 1]), load(s.below[i + 1])};
}

HWY_INLINE Links backward(const Strip& s, std::ptrdiff_t i) {
    return {load(s.centre[i - 1]), load(s.below[i]), load(s.below[i - 1]), load(s.above[i - 1])};
}

HWY_INLINE Links difference(const Links& a, const Links& b) {
    return {a.east - b.east, a.north - b.north, a.north_east - b.north_east,
            a.south_east - b.south_east};
}

HWY_INLINE Vec laplacian(const Strip& s, std::ptrdiff_t i) {
    const Links a = forward(s, i);
    const Links b = backward(s, i);
    const Vec sides = (a.east + b.east) + (a.north + b.north);
    const Vec corners = (a.north_east + b.north_east) + (a.south_east + b.south_east);
    return all(1.0 / 6) *
           hn::MulAdd(all(-20), load(s.centre[i]), hn::MulAdd(all(4), sides, corners));
}

/// What the collisions along all links of a site share. With the momentum v = ρu, the whole force
/// F, and G = F − c_s²∇ρ, the collision of `make_plain_d2q9` along ±c is
///
///     f± = (1 − ω)f± + w(ω(2ρ + ρ₊ + ρ₋)/4 + 4.5(c·u)(c·a) − 1.5u·a)
///          ± w(c·b + (2 − ω)(ρ₊ − ρ₋)/4),    a = ωv + (2 − ω)F,    b = 3ωv + 1.5(2 − ω)G.
struct Collision {
    Vec keep;       ///< 1 − ω
    Vec even_share; ///< ω/4
    Vec odd_share;  ///< (2 − ω)/4
    Vec isotropic;  ///< ωρ/2 − 1.5u·a

    /// `u` comes times 4.5.
    HWY_INLINE void apply(double weight, Vec& plus, Vec& minus, Vec ahead, Vec behind, Vec u, Vec a,
                          Vec b) const {
        const Vec even = hn::MulAdd(u, a, hn::MulAdd(even_share, ahead + behind, isotropic));
        const Vec odd = hn::MulAdd(odd_share, ahead - behind, b);
        plus = hn::MulAdd(all(weight), even + odd, keep * plus);
        minus = hn::MulAdd(all(weight), even - odd, keep * minus);
    }
};

/// The vectors of `Collision` along one axis.
struct Component {
    Vec u;
    Vec a;
    Vec b;
};

/// The arguments are sums over links: j, 3∇μ and 3∇ρ.
HWY_INLINE Component component(Vec j, Vec mu_slope, Vec rho_slope, Vec rho, Vec volume, Vec omega,
                               Vec drag) {
    const Vec half = all(0.5);
    const Vec ideal = all(1.0 / 9) * rho_slope;
    const Vec undamped = hn::MulAdd(all(-1.0 / 3) * rho, mu_slope, ideal);
    const Vec force = hn::NegMulAdd(drag, hn::MulAdd(half, undamped, j), undamped);
    const Vec v = hn::MulAdd(half, force, j);
    const Vec relaxed = omega * v;
    const Vec gain = all(2) - omega;
    return {v * volume, hn::MulAdd(gain, force, relaxed),
            hn::MulAdd(all(1.5) * gain, force - ideal, all(3) * relaxed)};
}

/// Collides one row, and moves its populations along x. What leaves a segment goes into the halo.
template <bool UniformTau>
HWY_NOINLINE void collide_row(const Row f, const Strip density, const Strip potential,
                              const Pack* rate, const Pack* drag, const RelaxationTime tau,
                              std::ptrdiff_t length) {
    using d2q9::direction;
    Pack* const e = f[direction(1, 0)];
    Pack* const w = f[direction(-1, 0)];
    Pack* const n = f[direction(0, 1)];
    Pack* const s = f[direction(0, -1)];
    Pack* const ne = f[direction(1, 1)];
    Pack* const sw = f[direction(-1, -1)];
    Pack* const se = f[direction(1, -1)];
    Pack* const nw = f[direction(-1, 1)];
    // Eastward populations overwrite those of the next site, which are therefore read early.
    Vec next_e = load(e[0]);
    Vec next_ne = load(ne[0]);
    Vec next_se = load(se[0]);
    for (std::ptrdiff_t i = 0; i < length; ++i) {
        Links plus = {next_e, load(n[i]), next_ne, next_se};
        Links minus = {load(w[i]), load(s[i]), load(sw[i]), load(nw[i])};
        next_e = load(e[i + 1]);
        next_ne = load(ne[i + 1]);
        next_se = load(se[i + 1]);

        const Vec rho = load(density.centre[i]);
        const Vec volume = all(4.5) / rho;
        const Vec omega = relaxation_rate<UniformTau>(tau, rho, load(rate[i]));
        const Links ahead = forward(density, i);
        const Links behind = backward(density, i);
        const Links rho_step = difference(ahead, behind);
        const Links mu_step = difference(forward(potential, i), backward(potential, i));
        const Links j = difference(plus, minus);
        const Component x = component(j.east + (j.north_east + j.south_east), mu_step.x(),
                                      rho_step.x(), rho, volume, omega, load(drag[i]));
        const Component y = component(j.north + (j.north_east - j.south_east), mu_step.y(),
                                      rho_step.y(), rho, volume, omega, load(drag[i]));

        const Vec quarter = all(0.25) * omega;
        const Collision collision = {
            all(1) - omega, quarter, all(0.5) - quarter,
            hn::MulAdd(all(-1.0 / 3), hn::MulAdd(x.u, x.a, y.u * y.a), (quarter + quarter) * rho)};
        collision.apply(1.0 / 9, plus.east, minus.east, ahead.east, behind.east, x.u, x.a, x.b);
        collision.apply(1.0 / 9, plus.north, minus.north, ahead.north, behind.north, y.u, y.a, y.b);
        collision.apply(1.0 / 36, plus.north_east, minus.north_east, ahead.north_east,
                        behind.north_east, x.u + y.u, x.a + y.a, x.b + y.b);
        collision.apply(1.0 / 36, plus.south_east, minus.south_east, ahead.south_east,
                        behind.south_east, x.u - y.u, x.a - y.a, x.b - y.b);

        store(f[d2q9::rest][i], rho - (((plus.east + minus.east) + (plus.north + minus.north)) +
                                       ((plus.north_east + minus.north_east) +
                                        (plus.south_east + minus.south_east))));
        store(e[i + 1], plus.east);
        store(ne[i + 1], plus.north_east);
        store(se[i + 1], plus.south_east);
        store(n[i], plus.north);
        store(s[i], minus.north);
        store(w[i - 1], minus.east);
        store(sw[i - 1], minus.north_east);
        store(nw[i - 1], minus.south_east);
    }
}

/// Σf, in an order that a reflection in y leaves unchanged.
HWY_INLINE Vec total(const Row& f, std::ptrdiff_t i) {
    return (((load(f[0][i]) + load(f[6][i])) + (load(f[2][i]) + load(f[8][i]))) +
            ((load(f[1][i]) + load(f[7][i])) + (load(f[3][i]) + load(f[5][i])))) +
           load(f[d2q9::rest][i]);
}

} // namespace phasecheck::wagner::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
