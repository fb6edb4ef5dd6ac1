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

/// Differences of a quantity, as a loop goes along its row. `Diagonal` is the weight of the
/// diagonal links, in quarters.
template <int Diagonal> class Slopes {
public:
    /// Ready for `advance(first)`.
    HWY_INLINE Slopes(const Strip& strip, std::ptrdiff_t first) : strip_(strip) {
        advance(first - 2);
        advance(first - 1);
    }

    /// Σcᵢ times the quantity at x + cᵢ, along x and y.
    HWY_INLINE std::array<Vec, 2> advance(std::ptrdiff_t i) {
        const Vec weight = all(Diagonal / 4.0);
        const Vec above = load(strip_.above[i + 1]);
        const Vec below = load(strip_.below[i + 1]);
        const Vec column = hn::MulAdd(weight, above + below, load(strip_.centre[i + 1]));
        const Vec rise = above - below;
        const std::array slopes = {column - columns_[0],
                                   hn::MulAdd(weight, rise + rises_[0], rises_[1])};
        columns_ = {columns_[1], column};
        rises_ = {rises_[1], rise};
        return slopes;
    }

private:
    Strip strip_;
    std::array<Vec, 2> columns_ = {all(0), all(0)}; ///< at the last two places
    std::array<Vec, 2> rises_ = {all(0), all(0)};
};

// With the momentum v = ρu and the whole force F, the collision of `make_plain_d2q9` is
//
//     fᵢ = wᵢ((ρ + ρ(x + cᵢ))/2 + 3cᵢ·b + 4.5(cᵢcᵢ − I/3):T),    b = v + (F − c_s²∇ρ)/2,
//     T = ua + (1 − ω)(Σf cc − Σw cc(ρ + ρ(x + c))/2),           a = ωv + (2 − ω)F.
//
// As one loop, that is a chain of 100 cycles which needs more registers than there are. So three
// short loops take turns on a block of packs, and hand their results on in the cache.

constexpr std::ptrdiff_t block_packs = 32;

struct Handover {
    std::array<Pack, 2> push;  ///< F/2 without the drag
    std::array<Pack, 2> ideal; ///< c_s²∇ρ/2, and then b
    Pack xx, yy, twice_xy;     ///< of T
};

HWY_INLINE void find_forces(const Strip density, const Strip potential, std::ptrdiff_t first,
                            std::ptrdiff_t end, Handover* block) {
    Slopes<1> of_density(density, first);     // 3∇ρ
    Slopes<2> of_potential(potential, first); // 4∇μ
    unrolled<4>(first, end, [&](std::ptrdiff_t i) PHASECHECK_BODY {
        const std::array<Vec, 2> rho_slope = of_density.advance(i);
        const std::array<Vec, 2> mu_slope = of_potential.advance(i);
        const Vec weight = all(0.125) * load(density.centre[i]);
#pragma GCC unroll 2
        for (int axis = 0; axis < 2; ++axis) {
            const Vec ideal = all(1.0 / 18) * rho_slope[axis];
            store(block[i - first].ideal[axis], ideal);
            store(block[i - first].push[axis], hn::NegMulAdd(weight, mu_slope[axis], ideal));
        }
    });
}

template <bool UniformTau>
HWY_INLINE void find_moments(const Row& f, const Strip density, const Pack* rate, const Pack* drag,
                             const RelaxationTime& tau, std::ptrdiff_t first, std::ptrdiff_t end,
                             Handover* block) {
    for (std::ptrdiff_t i = first; i < end; ++i) {
        Handover& own = block[i - first];
        const auto along = [&](int cx, int cy)
                               HWY_ATTR { return load(f[d2q9::direction(cx, cy)][i]); };
        const Vec rho = load(density.centre[i]);
        const Vec volume = all(1) / rho;
        const Vec omega = relaxation_rate<UniformTau>(tau, rho, load(rate[i]));
        const Links plus = {along(1, 0), along(0, 1), along(1, 1), along(1, -1)};
        const Links minus = {along(-1, 0), along(0, -1), along(-1, -1), along(-1, 1)};
        const Links j = difference(plus, minus);
        const Links pairs = sum(plus, minus);
        const Links r = sum(forward(density, i), backward(density, i));
        const Vec rising = hn::MulAdd(all(-1.0 / 72), r.north_east, pairs.north_east);
        const Vec falling = hn::MulAdd(all(-1.0 / 72), r.south_east, pairs.south_east);
        const Vec both = hn::MulAdd(all(-1.0 / 6), rho, rising + falling);
        const Vec keep = all(1) - omega;
        const Vec xx = keep * (hn::MulAdd(all(-1.0 / 18), r.east, pairs.east) + both);
        const Vec yy = keep * (hn::MulAdd(all(-1.0 / 18), r.north, pairs.north) + both);
        const Vec twice_xy = (keep + keep) * (rising - falling);

        const Vec left = hn::NegMulAdd(all(0.5), load(drag[i]), all(1)); // of v, by the drag
        // u and a along one axis.
        const auto component = [&](int axis, Vec momentum) HWY_ATTR {
            const Vec v = left * (momentum + load(own.push[axis]));
            const Vec half_force = v - momentum;
            store(own.ideal[axis], (v + half_force) - load(own.ideal[axis]));
            return std::array{v * volume,
                              hn::MulAdd(all(4), half_force, omega * (momentum - half_force))};
        };
        const std::array<Vec, 2> x = component(0, j.east + (j.north_east + j.south_east));
        const std::array<Vec, 2> y = component(1, j.north + (j.north_east - j.south_east));
        store(own.xx, hn::MulAdd(x[0], x[1], xx));
        store(own.yy, hn::MulAdd(y[0], y[1], yy));
        store(own.twice_xy, hn::MulAdd(x[0], y[1], hn::MulAdd(y[0], x[1], twice_xy)));
    }
}

/// Each population is stored where it streams to along x.
HWY_INLINE void rebuild(const Row& f, const Strip density, std::ptrdiff_t first, std::ptrdiff_t end,
                        const Handover* block) {
    for (std::ptrdiff_t i = first; i < end; ++i) {
        const Handover& own = block[i - first];
        // Stores the two populations along ±c, and returns their sum.
        const auto pair = [&](int cx, int cy, Vec even, Vec odd, Vec ahead, Vec behind) HWY_ATTR {
            const double weight = cx != 0 && cy != 0 ? 1.0 / 36 : 1.0 / 9;
            const Vec plus =
                hn::MulAdd(all(weight / 2), ahead, hn::MulAdd(all(3 * weight), odd, even));
            const Vec minus =
                hn::MulAdd(all(weight / 2), behind, hn::NegMulAdd(all(3 * weight), odd, even));
            store(f[d2q9::direction(cx, cy)][i + cx], plus);
            store(f[d2q9::direction(-cx, -cy)][i - cx], minus);
            return plus + minus;
        };
        const Vec rho = load(density.centre[i]);
        const Vec bx = load(own.ideal[0]);
        const Vec by = load(own.ideal[1]);
        const Vec trace = load(own.xx) + load(own.yy);
        const Vec base = hn::MulAdd(all(-1.0 / 6), trace, all(1.0 / 18) * rho);
        const Vec on_axes = pair(1, 0, hn::MulAdd(all(0.5), load(own.xx), base), bx,
                                 load(density.centre[i + 1]), load(density.centre[i - 1])) +
                            pair(0, 1, hn::MulAdd(all(0.5), load(own.yy), base), by,
                                 load(density.above[i]), load(density.below[i]));
        const Vec diagonal = hn::MulAdd(all(1.0 / 12), trace, all(1.0 / 72) * rho);
        const Vec shear = all(0.125) * load(own.twice_xy);
        const Vec on_diagonals = pair(1, 1, diagonal + shear, bx + by, load(density.above[i + 1]),
                                      load(density.below[i - 1])) +
                                 pair(1, -1, diagonal - shear, bx - by, load(density.below[i + 1]),
                                      load(density.above[i - 1]));
        store(f[d2q9::rest][i], rho - (on_axes + on_diagonals));
    }
}

/// Collides one row, and moves its populations along x. What leaves a segment goes into the halo.
template <bool UniformTau>
HWY_NOINLINE HWY_FLATTEN void collide_row(const Row f, const Strip density, const Strip potential,
                                          const Pack* rate, const Pack* drag,
                                          const RelaxationTime tau, std::ptrdiff_t length) {
    std::array<Handover, block_packs> block; // NOLINT(cppcoreguidelines-pro-type-member-init)
    // A block's eastward populations reach the first pack of the next, which must be read first.
    const std::array eastward = {f[d2q9::direction(1, -1)], f[d2q9::direction(1, 0)],
                                 f[d2q9::direction(1, 1)]};
    std::array<Pack, 3> waiting = {};
    for (std::ptrdiff_t first = 0; first < length; first += block_packs) {
        const std::ptrdiff_t end = std::min(first + block_packs, length);
        find_forces(density, potential, first, end, block.data());
        find_moments<UniformTau>(f, density, rate, drag, tau, first, end, block.data());
        for (std::size_t n = 0; n < 3; ++n) {
            store(eastward[n][first], load(waiting[n]));
            store(waiting[n], load(eastward[n][end]));
        }
        rebuild(f, density, first, end, block.data());
        for (std::size_t n = 0; n < 3 && end < length; ++n) {
            const Vec streamed = load(eastward[n][end]);
            store(eastward[n][end], load(waiting[n]));
            store(waiting[n], streamed);
        }
    }
}

/// μ = μ_bulk − κ∇²ρ, from pack −1 to `length`. `bulk(i, ρ)` is the first term.
template <class Bulk>
HWY_INLINE void potential_row(const Strip density, double kappa, const Bulk& bulk,
                              std::ptrdiff_t length, Pack* potential) {
    // With q = 4ρ + ρ above + ρ below, 6∇²ρ is q₋ + 4q + q₊ − 36ρ.
    const auto column = [&](std::ptrdiff_t i) HWY_ATTR {
        return hn::MulAdd(all(4), load(density.centre[i]),
                          load(density.above[i]) + load(density.below[i]));
    };
    Vec west = column(-2);
    Vec own = column(-1);
    unrolled<3>(-1, length + 1, [&](std::ptrdiff_t i) PHASECHECK_BODY {
        const Vec east = column(i + 1);
        const Vec rho = load(density.centre[i]);
        const Vec around = hn::MulAdd(all(-36), rho, hn::MulAdd(all(4), own, west + east));
        store(potential[i], hn::NegMulAdd(all(kappa / 6), around, bulk(i, rho)));
        west = own;
        own = east;
    });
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
