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

    /// Σcᵢ times these, with this weight on the diagonals.
    HWY_INLINE Vec x(double diagonal) const {
        return hn::MulAdd(all(diagonal), north_east + south_east, east);
    }
    HWY_INLINE Vec y(double diagonal) const {
        return hn::MulAdd(all(diagonal), north_east - south_east, north);
    }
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

HWY_INLINE Links sum(const Links& a, const Links& b) {
    return {a.east + b.east, a.north + b.north, a.north_east + b.north_east,
            a.south_east + b.south_east};
}

HWY_INLINE Vec laplacian(const Strip& s, std::ptrdiff_t i) {
    const Links a = sum(forward(s, i), backward(s, i));
    const Vec around = hn::MulAdd(all(4), a.east + a.north, a.north_east + a.south_east);
    return all(1.0 / 6) * hn::MulAdd(all(-20), load(s.centre[i]), around);
}

// With the momentum v = ρu and the whole force F, the collision of `make_plain_d2q9` is
//
//     fᵢ = wᵢ((ρ + ρ(x + cᵢ))/2 + cᵢ·b + 4.5(cᵢcᵢ − I/3):T),     b = 3v + 1.5(F − c_s²∇ρ),
//     T = ua + (1 − ω)(Σf cc − Σw cc(ρ + ρ(x + c))/2),           a = ωv + (2 − ω)F.

/// u, a and b along one axis.
struct Component {
    Vec u;
    Vec a;
    Vec b;
};

/// `mu_slope` is 4∇μ, and `rho_slope` is 3∇ρ.
HWY_INLINE Component component(Vec j, Vec mu_slope, Vec rho_slope, Vec rho, Vec volume, Vec omega,
                               Vec drag) {
    const Vec half = all(0.5);
    const Vec ideal = all(1.0 / 9) * rho_slope;
    const Vec undamped = hn::MulAdd(all(-0.25) * rho, mu_slope, ideal);
    const Vec force = hn::NegMulAdd(drag, hn::MulAdd(half, undamped, j), undamped);
    const Vec v = hn::MulAdd(half, force, j);
    return {v * volume, hn::MulAdd(omega, v - force, force + force),
            hn::MulAdd(all(1.5), force - ideal, all(3) * v)};
}

/// The two populations along ±c, from their shared even and odd parts.
HWY_INLINE void rebuild(double weight, Vec even, Vec odd, Vec ahead, Vec behind, Vec& plus,
                        Vec& minus) {
    plus = all(weight) * hn::MulAdd(all(0.5), ahead, even + odd);
    minus = all(weight) * hn::MulAdd(all(0.5), behind, even - odd);
}

/// Collides the moving populations of one pack.
HWY_INLINE void collide(Links& plus, Links& minus, const Strip& density, const Strip& potential,
                        std::ptrdiff_t i, Vec omega, Vec drag) {
    const Vec rho = load(density.centre[i]);
    const Vec volume = all(1) / rho;
    const Links ahead = forward(density, i);
    const Links behind = backward(density, i);
    const Links rho_step = difference(ahead, behind);
    const Links mu_step = difference(forward(potential, i), backward(potential, i));
    const Links j = difference(plus, minus);
    const Component x =
        component(j.x(1), mu_step.x(0.5), rho_step.x(0.25), rho, volume, omega, drag);
    const Component y =
        component(j.y(1), mu_step.y(0.5), rho_step.y(0.25), rho, volume, omega, drag);

    const Links f = sum(plus, minus);
    const Links r = sum(ahead, behind);
    const Vec rising = hn::MulAdd(all(-1.0 / 72), r.north_east, f.north_east);
    const Vec falling = hn::MulAdd(all(-1.0 / 72), r.south_east, f.south_east);
    const Vec both = hn::MulAdd(all(-1.0 / 6), rho, rising + falling);
    const Vec keep = all(1) - omega;
    const Vec xx = hn::MulAdd(x.u, x.a, keep * (hn::MulAdd(all(-1.0 / 18), r.east, f.east) + both));
    const Vec yy =
        hn::MulAdd(y.u, y.a, keep * (hn::MulAdd(all(-1.0 / 18), r.north, f.north) + both));
    const Vec twice_xy =
        hn::MulAdd(x.u, y.a, hn::MulAdd(y.u, x.a, (keep + keep) * (rising - falling)));

    const Vec base = hn::MulAdd(all(-1.5), xx + yy, all(0.5) * rho);
    const Vec diagonal = hn::MulAdd(all(4.5), xx + yy, base);
    rebuild(1.0 / 9, hn::MulAdd(all(4.5), xx, base), x.b, ahead.east, behind.east, plus.east,
            minus.east);
    rebuild(1.0 / 9, hn::MulAdd(all(4.5), yy, base), y.b, ahead.north, behind.north, plus.north,
            minus.north);
    rebuild(1.0 / 36, hn::MulAdd(all(4.5), twice_xy, diagonal), x.b + y.b, ahead.north_east,
            behind.north_east, plus.north_east, minus.north_east);
    rebuild(1.0 / 36, hn::NegMulAdd(all(4.5), twice_xy, diagonal), x.b - y.b, ahead.south_east,
            behind.south_east, plus.south_east, minus.south_east);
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
        collide(plus, minus, density, potential, i,
                relaxation_rate<UniformTau>(tau, rho, load(rate[i])), load(drag[i]));
        const Links moving = sum(plus, minus);
        store(f[d2q9::rest][i],
              rho - ((moving.east + moving.north) + (moving.north_east + moving.south_east)));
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
