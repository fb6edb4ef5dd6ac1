// Stockham's transform, for any length. A box has thousands of short lines, so each lane of a
// vector takes two of them, as its real and its imaginary part. Eigen's takes one at a time, in
// five times as long.

#include "measure/fourier.hpp"

#include "phasecheck/base/vector_targets.hpp"

#include <algorithm>
#include <array>
#include <numbers>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "measure/fourier.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace phasecheck::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::ScalableTag<double>;
using Vec = hn::Vec<Tag>;
constexpr std::size_t lanes = hn::MaxLanes(Tag());
constexpr std::size_t width = 2 * lanes; ///< the lines that are transformed at once

/// One place of all those lines.
struct alignas(lanes * sizeof(double)) Place {
    std::array<double, width> line;
};

struct Value {
    Vec re;
    Vec im;
};

HWY_INLINE Value load(const double* from) {
    return {hn::LoadU(Tag(), from), hn::LoadU(Tag(), from + lanes)};
}
HWY_INLINE void store(Value value, double* into) {
    hn::StoreU(value.re, Tag(), into);
    hn::StoreU(value.im, Tag(), into + lanes);
}
HWY_INLINE Value plus(Value a, Value b) {
    return {a.re + b.re, a.im + b.im};
}
HWY_INLINE Value minus(Value a, Value b) {
    return {a.re - b.re, a.im - b.im};
}
HWY_INLINE Value times(Value a, std::complex<double> factor) {
    const Vec re = hn::Set(Tag(), factor.real());
    const Vec im = hn::Set(Tag(), factor.imag());
    return {hn::NegMulAdd(a.im, im, a.re * re), hn::MulAdd(a.re, im, a.im * re)};
}
HWY_INLINE Value plus_multiple(Value a, double factor, Value b) {
    const Vec all = hn::Set(Tag(), factor);
    return {hn::MulAdd(all, b.re, a.re), hn::MulAdd(all, b.im, a.im)};
}
/// a + ib and a − ib.
HWY_INLINE Value plus_turned(Value a, Value b) {
    return {a.re - b.im, a.im + b.re};
}
HWY_INLINE Value minus_turned(Value a, Value b) {
    return {a.re + b.im, a.im - b.re};
}

class Transform {
public:
    explicit Transform(std::size_t count) : count_(count), values_(count), spare_(count) {
        for (std::size_t i = 0; i < count; ++i) {
            const double share = static_cast<double>(i) / static_cast<double>(count);
            roots_.push_back(std::polar(1.0, -2 * std::numbers::pi * share));
        }
        for (std::size_t left = count; left > 1; left /= radices_.back()) {
            std::size_t radix = left % 4 == 0 ? 4 : 2;
            while (left % radix != 0) {
                ++radix;
            }
            radices_.push_back(radix);
        }
    }

    double* operator[](std::size_t place) { return values_[place].line.data(); }

    void run() {
        std::size_t done = 1;
        for (const std::size_t radix : radices_) {
            radix == 4   ? pass<4>(radix, done)
            : radix == 2 ? pass<2>(radix, done)
            : radix == 3 ? pass<3>(radix, done)
            : radix == 5 ? pass<5>(radix, done)
                         : pass<0>(radix, done);
            values_.swap(spare_);
            done *= radix;
        }
    }

private:
    /// `Radix` is 0 for an odd one that is not known here. `done` is the product of those before.
    template <std::size_t Radix> void pass(std::size_t any_radix, std::size_t done) {
        const std::size_t radix = Radix > 0 ? Radix : any_radix;
        const std::size_t apart = count_ / radix;
        const std::complex<double>* const roots = roots_.data();
        const Place* const from = values_.data();
        Place* const into = spare_.data();
        for (std::size_t group = 0; group < apart; group += done) {
            for (std::size_t i = 0; i < done; ++i) {
                const auto in = [&](std::size_t j) HWY_ATTR {
                    return load(from[group + i + j * apart].line.data());
                };
                const auto out = [&](std::size_t k, Value value) HWY_ATTR {
                    store(k == 0 ? value : times(value, roots[group * k]),
                          into[radix * group + k * done + i].line.data());
                };
                if constexpr (Radix == 2) {
                    const Value a = in(0);
                    const Value b = in(1);
                    out(0, plus(a, b));
                    out(1, minus(a, b));
                } else if constexpr (Radix == 4) {
                    const Value even = plus(in(0), in(2));
                    const Value odd = plus(in(1), in(3));
                    const Value cosine = minus(in(0), in(2));
                    const Value sine = minus(in(1), in(3));
                    out(0, plus(even, odd));
                    out(1, minus_turned(cosine, sine));
                    out(2, minus(even, odd));
                    out(3, plus_turned(cosine, sine));
                } else {
                    Value total = in(0);
#pragma GCC unroll 2
                    for (std::size_t k = 1; 2 * k < radix; ++k) {
                        Value cosine = in(0);
                        Value sine = {hn::Zero(Tag()), hn::Zero(Tag())};
                        std::size_t turn = 0;
#pragma GCC unroll 2
                        for (std::size_t j = 1; 2 * j < radix; ++j) {
                            turn = turn + k < radix ? turn + k : turn + k - radix;
                            const std::complex<double> root = roots[turn * apart];
                            cosine = plus_multiple(cosine, root.real(), plus(in(j), in(radix - j)));
                            sine = plus_multiple(sine, root.imag(), minus(in(j), in(radix - j)));
                        }
                        total = plus(total, plus(in(k), in(radix - k)));
                        out(k, plus_turned(cosine, sine));
                        out(radix - k, minus_turned(cosine, sine));
                    }
                    out(0, total);
                }
            }
        }
    }

    std::size_t count_;
    std::vector<std::complex<double>> roots_;
    std::vector<std::size_t> radices_;
    std::vector<Place> values_;
    std::vector<Place> spare_;
};

/// Where the lines from `first` on begin. Past the last line, that one is repeated.
struct Starts {
    Starts(const LineModes::Layout& layout, std::size_t first)
        : used(std::min(width, layout.lines - first)),
          adjacent(first % layout.stride + width <= layout.stride) {
        std::size_t inner = first % layout.stride;
        std::size_t outer = (first - inner) * layout.count;
        for (std::size_t line = 0; line < used; ++line) {
            node[line] = outer + inner;
            if (++inner == layout.stride) {
                inner = 0;
                outer += layout.stride * layout.count;
            }
        }
        std::fill(node.begin() + used, node.end(), node[used - 1]);
    }

    std::size_t used;
    bool adjacent;
    std::array<std::size_t, width> node = {};
};

} // namespace

void transform_lines(const LineModes::Layout& layout, const double* field,
                     std::unique_ptr<double[]>& modes, std::vector<double>& squares) {
    const std::size_t count = layout.count;
    modes = std::make_unique_for_overwrite<double[]>((layout.lines + width - 1) / width * width *
                                                     count);
    Transform transform(count);
    std::vector<Place> sums(count);
    for (std::size_t first = 0; first < layout.lines; first += width) {
        const Starts starts(layout, first);
        for (std::size_t i = 0; i < count; ++i) {
            const double* const from = field + i * layout.stride;
            double* const into = transform[i];
            if (starts.adjacent) {
                store(load(from + starts.node[0]), into);
                continue;
            }
#pragma GCC unroll 16
            for (std::size_t line = 0; line < width; ++line) {
                into[line] = from[starts.node[line]];
            }
            std::fill(into + starts.used, into + width, 0.0);
        }
        transform.run();
        for (std::size_t i = 0; i < count; ++i) {
            const Value mode = load(transform[i]);
            double* const sum = sums[i].line.data();
            store(mode, &modes[first * count + i * width]);
            hn::Store(
                hn::MulAdd(mode.re, mode.re, hn::MulAdd(mode.im, mode.im, hn::Load(Tag(), sum))),
                Tag(), sum);
        }
    }
    for (const Place& sum : sums) {
        squares.push_back(hn::GetLane(hn::SumOfLanes(Tag(), hn::Load(Tag(), sum.line.data()))));
    }
}

/// The inverse is the same transform of the modes in reverse.
void transform_lines_back(const LineModes::Layout& layout, const double* modes,
                          const std::complex<double>* factors, double* field) {
    const std::size_t count = layout.count;
    const double scale = 1 / static_cast<double>(count);
    Transform transform(count);
    for (std::size_t first = 0; first < layout.lines; first += width) {
        for (std::size_t i = 0; i < count; ++i) {
            store(times(load(modes + first * count + i * width), scale * factors[i]),
                  transform[i == 0 ? 0 : count - i]);
        }
        transform.run();
        const Starts starts(layout, first);
        for (std::size_t i = 0; i < count; ++i) {
            const double* const from = transform[i];
            double* const into = field + i * layout.stride;
            if (starts.adjacent) {
                store(load(from), into + starts.node[0]);
                continue;
            }
            // Backwards, so that the last line's own value is the one that stays.
#pragma GCC unroll 16
            for (std::size_t line = width; line > 0; --line) {
                into[starts.node[line - 1]] = from[line - 1];
            }
        }
    }
}

} // namespace phasecheck::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace phasecheck {

LineModes::LineModes(std::span<const double> field, std::size_t count, std::size_t stride)
    : layout_{count, stride, field.size() / count} {
    PHASECHECK_WIDEST(transform_lines)(layout_, field.data(), modes_, squares_);
}

std::vector<double>
LineModes::transformed_back(std::span<const std::complex<double>> factors) const {
    std::vector<double> field(layout_.count * layout_.lines);
    PHASECHECK_WIDEST(transform_lines_back)(layout_, modes_.get(), factors.data(), field.data());
    return field;
}

} // namespace phasecheck
#endif
