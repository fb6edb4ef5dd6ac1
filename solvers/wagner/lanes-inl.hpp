// The layout that both fast kernels use along x. Highway includes this once for each target.
#if defined(PHASECHECK_WAGNER_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PHASECHECK_WAGNER_LANES_INL
#undef PHASECHECK_WAGNER_LANES_INL
#else
#define PHASECHECK_WAGNER_LANES_INL
#endif

#include "phasecheck/base/room.hpp"
#include "wagner/kernel.hpp"
#include "wagner/padded.hpp"

#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <vector>

HWY_BEFORE_NAMESPACE();
namespace phasecheck::wagner::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::ScalableTag<double>;
using Vec = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;
constexpr std::ptrdiff_t lanes = hn::MaxLanes(Tag());

/// One vector in memory.
struct alignas(lanes * sizeof(double)) Pack {
    std::array<double, lanes> lane;
};

HWY_INLINE Vec load(const Pack& pack) {
    return hn::Load(Tag(), pack.lane.data());
}
HWY_INLINE void store(Pack& pack, Vec value) {
    hn::Store(value, Tag(), pack.lane.data());
}
HWY_INLINE Vec all(double value) {
    return hn::Set(Tag(), value);
}

/// Calls `body(i)` from `first` up to `end`, with so many calls in one turn of the loop. Values
/// that each call hands to the next can then stay in their registers.
template <int Calls, class Body>
HWY_INLINE void unrolled(std::ptrdiff_t first, std::ptrdiff_t end, const Body& body) {
    for (const std::ptrdiff_t last = end - Calls; first <= last; first += Calls) {
#pragma GCC unroll 8
        for (int call = 0; call < Calls; ++call) {
            body(first + call);
        }
    }
    for (; first < end; ++first) {
        body(first);
    }
}

/// For such a body, which must be inlined however large it is.
#undef PHASECHECK_BODY
#define PHASECHECK_BODY HWY_ATTR __attribute__((always_inline))

/// Adds strength · δ⁶/64 to the packs `at(0)` up to `at(count)`, and reads three more on each side.
/// It returns the last three as they were.
template <class At>
HWY_INLINE std::array<Vec, 3> filter_packs(const At& at, std::ptrdiff_t count, double strength) {
    Vec a = load(at(-3));
    Vec b = load(at(-2));
    Vec c = load(at(-1));
    Vec centre = load(at(0));
    Vec d = load(at(1));
    Vec e = load(at(2));
    unrolled<7>(0, count, [&](std::ptrdiff_t i) PHASECHECK_BODY {
        const Vec f = load(at(i + 3));
        const Vec sum = hn::MulAdd(all(-20), centre,
                                   hn::MulAdd(all(15), c + d, hn::MulAdd(all(-6), b + e, a + f)));
        store(at(i), hn::MulAdd(all(strength / 64), sum, centre));
        a = b;
        b = c;
        c = centre;
        centre = d;
        d = e;
        e = f;
    });
    return {a, b, c};
}

/// Cuts a row of sites into one segment for each lane. Pack i holds site i of every segment, so a
/// site's neighbours are the packs beside it: no load is unaligned, and none needs a shuffle.
///
/// Where the sites do not divide evenly, the first few segments end on the site that the next one
/// starts on. Both copies go through the same operations, so they stay equal to the last bit.
///
/// A *line* is such a row, with `reach` packs of halo at each end. It is passed as a pointer to
/// pack 0.
class Segments {
public:
    explicit Segments(const Model& model)
        : sites_(model.nx), length_((sites_ + lanes - 1) / lanes),
          overlaps_(length_ * lanes - sites_), ends_(model.ends) {
        for (std::ptrdiff_t lane = 0; lane < lanes; ++lane) {
            previous_[lane] = (lane + lanes - 1) % lanes;
            next_[lane] = (lane + 1) % lanes;
        }
    }

    /// A halo must come from the next segment alone.
    static bool fits(const Model& model) { return model.nx > lanes * reach; }

    std::ptrdiff_t length() const { return length_; }
    std::ptrdiff_t padded_length() const { return length_ + 2 * reach; }

    void scatter(const double* row, Pack* line) const {
        for (std::ptrdiff_t lane = 0; lane < lanes; ++lane) {
            const double* segment = row + first_site(lane);
            for (std::ptrdiff_t i = 0; i < length_; ++i) {
                line[i].lane[lane] = segment[i];
            }
        }
    }

    void gather(const Pack* line, double* row) const {
        for (std::ptrdiff_t lane = 0; lane < lanes; ++lane) {
            double* segment = row + first_site(lane);
            for (std::ptrdiff_t i = 0; i < length_; ++i) {
                segment[i] = line[i].lane[lane];
            }
        }
    }

    /// The lane that holds the end node on this side, if that end is open; otherwise none.
    HWY_INLINE Mask open_end(int side) const {
        return ends_[side] == BoundaryKind::open ? end_lane(side) : hn::FirstN(Tag(), 0);
    }

    /// Fills `Depth` packs of halo at each end, by the rules of `Padded`.
    template <int Depth, Parity Sign = Parity::even>
    HWY_INLINE void fill_halo(Pack* line, const Pack* image) const {
        fill_side<Depth, Sign, 0>(line, image, ends_[0]);
        fill_side<Depth, Sign, 1>(line, image, ends_[1]);
    }

    /// One pack of halo, with a mirror at an open end too.
    HWY_INLINE void fill_mirrored(Pack* line, const Pack* image, int side) const {
        const BoundaryKind kind =
            ends_[side] == BoundaryKind::open ? BoundaryKind::wall : ends_[side];
        if (side == 0) {
            fill_side<1, Parity::even, 0>(line, image, kind);
        } else {
            fill_side<1, Parity::even, 1>(line, image, kind);
        }
    }

    /// Adds strength · δ⁶/64 to a line whose halo is filled.
    HWY_INLINE void filter(Pack* line, double strength) const {
        filter_packs([line](std::ptrdiff_t i) PHASECHECK_BODY -> Pack& { return line[i]; }, length_,
                     strength);
    }

private:
    std::ptrdiff_t first_site(std::ptrdiff_t lane) const {
        return lane * length_ - std::min(lane, overlaps_);
    }

    static HWY_INLINE Mask end_lane(int side) {
        return side == 0 ? hn::FirstN(Tag(), 1) : hn::Not(hn::FirstN(Tag(), lanes - 1));
    }

    template <int Depth, Parity Sign, int Side>
    HWY_INLINE void fill_side(Pack* line, const Pack* image, BoundaryKind kind) const {
        constexpr std::ptrdiff_t inward = Side == 0 ? 1 : -1;
        const std::ptrdiff_t end = Side == 0 ? 0 : length_ - 1;
        const Pack* other_end = line + (length_ - 1 - end);
        // The lanes that give their neighbour a site that it does not already hold as its own.
        const Mask overlapping = Side == 0
                                     ? hn::FirstN(Tag(), overlaps_)
                                     : hn::AndNot(end_lane(0), hn::FirstN(Tag(), overlaps_ + 1));
        const auto neighbour = hn::SetTableIndices(Tag(), (Side == 0 ? previous_ : next_).data());
#pragma GCC unroll 3
        for (std::ptrdiff_t depth = 1; depth <= Depth; ++depth) {
            const Vec given = hn::IfThenElse(overlapping, load(other_end[-inward * depth]),
                                             load(other_end[-inward * (depth - 1)]));
            Vec halo = hn::TableLookupLanes(given, neighbour);
            if (kind != BoundaryKind::periodic) {
                const bool wall = kind == BoundaryKind::wall;
                Vec ghost = wall ? load(image[end + inward * (depth - 1)])
                                 : load(image[end]) - load(image[end + inward * depth]);
                ghost = Sign == Parity::even ? ghost : hn::Neg(ghost);
                halo = hn::IfThenElse(end_lane(Side), wall ? ghost : load(line[end]) + ghost, halo);
            }
            store(line[end - inward * depth], halo);
        }
    }

    std::ptrdiff_t sites_;
    std::ptrdiff_t length_;
    std::ptrdiff_t overlaps_;
    Ends ends_;
    std::array<std::int64_t, lanes> previous_ = {};
    std::array<std::int64_t, lanes> next_ = {};
};

/// Some lines in one block of memory.
class Lines {
public:
    Lines(const Segments& segments, std::ptrdiff_t count)
        // An odd stride keeps lines from competing for the same sets of the cache.
        : stride_(segments.padded_length() | 1) {
        make_room(packs_, stride_ * count);
    }

    Pack* operator[](std::ptrdiff_t line) { return &packs_[line * stride_ + reach]; }
    const Pack* operator[](std::ptrdiff_t line) const { return &packs_[line * stride_ + reach]; }

private:
    std::ptrdiff_t stride_;
    std::vector<Pack> packs_;
};

/// The pieces of a table of μ that one pack of sites used last. A density seldom leaves its piece
/// in one step, so keeping them saves gathering six coefficients for each lane.
class PieceCache {
public:
    HWY_INLINE Vec evaluate(Vec density, const ChemicalPotential& potential) {
        const hn::RebindToSigned<Tag> bits;
        const Vec leading =
            hn::BitCast(Tag(), hn::Set(bits, -(1LL << ChemicalPotential::dropped_bits)));
        if (HWY_UNLIKELY(!hn::AllTrue(Tag(), hn::And(density, leading) == load(start_)))) {
            store(start_, density);
            look_up(potential);
        }
        const Vec offset = density - load(start_);
        const auto& c = coefficients_;
        const Vec high = hn::MulAdd(hn::MulAdd(load(c[5]), offset, load(c[4])), offset, load(c[3]));
        return hn::MulAdd(hn::MulAdd(hn::MulAdd(high, offset, load(c[2])), offset, load(c[1])),
                          offset, load(c[0]));
    }

private:
    /// Replaces the densities in `start_` by their pieces.
    HWY_INLINE void look_up(const ChemicalPotential& potential) {
        for (std::ptrdiff_t lane = 0; lane < lanes; ++lane) {
            const ChemicalPotential::Piece piece = potential.piece_at(start_.lane[lane]);
            start_.lane[lane] = piece.start;
            for (int power = 0; power < ChemicalPotential::terms; ++power) {
                coefficients_[power].lane[lane] = piece.coefficients[power];
            }
        }
    }

    Pack start_ = {};
    std::array<Pack, ChemicalPotential::terms> coefficients_ = {};
};

HWY_INLINE Vec cubic(const std::array<double, 4>& c, Vec x) {
    return hn::MulAdd(hn::MulAdd(hn::MulAdd(all(c[3]), x, all(c[2])), x, all(c[1])), x, all(c[0]));
}

/// ω from what `scatter_damping` stored for these sites.
template <bool UniformTau>
HWY_INLINE Vec relaxation_rate(const RelaxationTime& tau, Vec density, Vec stored) {
    if constexpr (UniformTau) {
        return stored;
    } else {
        const Vec slope = hn::MulAdd(all(tau.linear), density, all(tau.constant));
        return density / hn::Max(hn::MulAdd(slope, density, all(tau.inverse)), density * stored);
    }
}

/// Fills one line with the drag, and one with ω if τ is uniform or else with the least τ.
inline void scatter_damping(const Segments& segments, const Model& model, const Damping& damping,
                            Pack* rate, Pack* drag) {
    Plane rates = damping.least_tau;
    if (model.tau.is_uniform()) {
        for (double& value : rates) {
            value = 1 / std::max(value, model.tau.constant);
        }
    }
    segments.scatter(rates.data(), rate);
    segments.scatter(damping.drag.data(), drag);
    for (const int side : {0, 1}) {
        segments.fill_mirrored(rate, rate, side);
        segments.fill_mirrored(drag, drag, side);
    }
}

} // namespace phasecheck::wagner::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
