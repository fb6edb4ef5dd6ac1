#include "wagner/vector_kernels.hpp"

#include "phasecheck/base/vector_targets.hpp"
#include "wagner/bands.hpp"
#include "wagner/padded.hpp"
#include "wagner/plain_d2q9.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "wagner/vector_d2q9.cpp"
#include <hwy/foreach_target.h>

#include "wagner/d2q9_row-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace phasecheck::wagner::HWY_NAMESPACE {
namespace {

using d2q9::direction;
using d2q9::directions;

/// With less work than this, a thread costs more than it gains.
constexpr std::ptrdiff_t sites_per_band = 1 << 15;

constexpr int steps_in_a_pass = 7;

/// A step, or the filter, goes through so many rows before the next takes its turn. Neighbouring
/// rows then meet in the second level of the cache, and all of them in the third.
constexpr std::ptrdiff_t rows_at_once = 14;

/// `make_plain_d2q9` in place, with each row coming from memory once in several steps.
///
/// Nothing moves along y: the lines of a population are renumbered instead. The new ρ of a row
/// follows one row behind the collisions, the new μ two, and the next step three.
class VectorD2Q9 final : public Kernel {
public:
    VectorD2Q9(const Model& model, int threads)
        : model_(model), segments_(model), ny_(model.ny),
          bands_(std::clamp<std::ptrdiff_t>(std::min(model.nx * ny_ / sites_per_band, ny_), 1,
                                            std::max(threads, 1))),
          populations_(segments_, directions * ny_),
          unfiltered_(segments_, 2 * reach * directions * bands_), density_(segments_, ny_),
          potential_(segments_, ny_), damping_lines_(segments_, 2),
          pieces_(model.potential.is_cubic() ? 0 : ny_ * segments_.padded_length()) {
        set_damping(Damping::none(model.nx));
    }

    std::string target() const override { return hwy::TargetName(HWY_TARGET); }

    void start(const Fields& fields) override {
        const std::unique_ptr<Kernel> converter = plain();
        converter->start(fields);
        set_state(converter->state());
    }

    Fields fields() const override {
        const std::unique_ptr<Kernel> converter = plain();
        converter->set_state(state());
        return converter->fields();
    }

    Plane density() const override {
        Plane values(model_.nx * ny_);
        for (std::ptrdiff_t y = 0; y < ny_; ++y) {
            segments_.gather(density_[y], &values[y * model_.nx]);
        }
        return values;
    }

    State state() const override {
        State state(directions, Plane(model_.nx * ny_));
        for (std::ptrdiff_t y = 0; y < ny_; ++y) {
            for (int i = 0; i < directions; ++i) {
                segments_.gather(populations_[line(i, y, turns_)], &state[i][y * model_.nx]);
            }
        }
        return state;
    }

    void set_state(const State& state) override {
        for (std::ptrdiff_t y = 0; y < ny_; ++y) {
            const Row f = row(populations_, y, turns_);
            for (int i = 0; i < directions; ++i) {
                segments_.scatter(&state.at(i)[y * model_.nx], f[i]);
            }
            sum_density(f, y, false);
        }
        for (std::ptrdiff_t y = 0; y < ny_; ++y) {
            update_potential(y);
        }
    }

    void set_damping(const Damping& damping) override {
        damping_ = damping;
        scatter_damping(segments_, model_, damping, damping_lines_[0], damping_lines_[1]);
    }

    void advance(int steps) override {
        for_each_band(ny_, bands_, [&](const Band& band) HWY_ATTR {
            for (int done = 0; done < steps; done += steps_in_a_pass) {
                pass(band, (turns_ + done) % ny_, std::min(steps - done, steps_in_a_pass));
            }
        });
        turns_ = (turns_ + steps) % ny_;
    }

    void filter(double strength) override {
        for_each_band(ny_, bands_, [&](const Band& band) HWY_ATTR {
            filter_band(band, strength);
            band.meet();
            for (std::ptrdiff_t y = band.begin; y < band.end; ++y) {
                update_potential(y);
            }
        });
    }

private:
    std::unique_ptr<Kernel> plain() const {
        std::unique_ptr<Kernel> kernel = make_plain_d2q9(model_);
        kernel->set_damping(damping_);
        return kernel;
    }

    /// Where population i of row y is, after so many steps.
    std::ptrdiff_t line(int i, std::ptrdiff_t y, std::ptrdiff_t turns) const {
        return wrapped(y - d2q9::cy(i) * turns, ny_) * directions + i;
    }

    Row row(Lines& lines, std::ptrdiff_t y, std::ptrdiff_t turns) const {
        Row f = {};
        for (int i = 0; i < directions; ++i) {
            f[i] = lines[line(i, y, turns)];
        }
        return f;
    }

    Strip strip(const Lines& lines, std::ptrdiff_t y) const {
        return {lines[wrapped(y - 1, ny_)], lines[y], lines[wrapped(y + 1, ny_)]};
    }

    /// The rows at the edges of a band depend on the next band, so they wait for it. Each step
    /// leaves three more of them than the last.
    void pass(const Band& band, std::ptrdiff_t turns, int steps) {
        constexpr std::ptrdiff_t stages = 3;
        const auto is_inside = [&](std::ptrdiff_t y, std::ptrdiff_t margin) HWY_ATTR {
            return y >= band.begin + margin && y < band.end - margin;
        };
        const auto run_stage = [&](std::ptrdiff_t stage, std::ptrdiff_t y) HWY_ATTR {
            const std::ptrdiff_t turn = turns + stage / stages;
            if (stage % stages == 0) {
                collide(y, turn);
            } else if (stage % stages == 1) {
                sum_density(row(populations_, y, turn + 1), y, true);
            } else {
                update_potential(y);
            }
        };
        for (std::ptrdiff_t first = band.begin; first < band.end; first += rows_at_once) {
            for (std::ptrdiff_t step = 0; step < steps; ++step) {
                for (std::ptrdiff_t y = first; y < std::min(first + rows_at_once, band.end); ++y) {
                    for (std::ptrdiff_t stage = stages * step;
                         stage < stages * (step + 1) && is_inside(y - stage, stage); ++stage) {
                        run_stage(stage, y - stage);
                    }
                }
            }
        }
        for (std::ptrdiff_t stage = 1; stage < stages * steps; ++stage) {
            band.meet();
            for (std::ptrdiff_t y = band.begin; y < band.end; ++y) {
                if (!is_inside(y, stage)) {
                    run_stage(stage, y);
                }
            }
        }
        band.meet();
    }

    void collide(std::ptrdiff_t y, std::ptrdiff_t turns) {
        const Row f = row(populations_, y, turns);
        (model_.tau.is_uniform() ? collide_row<true>
                                 : collide_row<false>)(f, strip(density_, y), strip(potential_, y),
                                                       damping_lines_[0], damping_lines_[1],
                                                       model_.tau, segments_.length());
        // The packs that streaming left empty are the halos of the lines as they were before it.
        for (const int cy : {-1, 0, 1}) {
            Pack* eastward = f[direction(1, cy)] + 1;
            Pack* westward = f[direction(-1, cy)] - 1;
            segments_.fill_mirrored(eastward, westward, 0);
            segments_.fill_mirrored(westward, eastward, 1);
        }
    }

    /// Changes what entered through an open end, so that the density there stays as it was.
    void hold_open_end(const Row& f, const Pack* density, int side) const {
        const std::ptrdiff_t i = side * (segments_.length() - 1);
        const Vec lack =
            hn::IfThenElseZero(segments_.open_end(side), load(density[i]) - total(f, i));
        for (const int cy : {-1, 0, 1}) {
            Pack& entering = f[direction(1 - 2 * side, cy)][i];
            store(entering, hn::MulAdd(all(d2q9::axis_weight(cy)), lack, load(entering)));
        }
    }

    void sum_density(const Row f, std::ptrdiff_t y, bool streamed) {
        Pack* density = density_[y];
        for (const int side : {0, 1}) {
            if (streamed && model_.ends[side] == BoundaryKind::open) {
                hold_open_end(f, density, side);
            }
        }
        const std::ptrdiff_t length = segments_.length();
        for (std::ptrdiff_t i = 0; i < length; ++i) {
            store(density[i], total(f, i));
        }
        segments_.fill_halo<2>(density, density);
    }

    void update_potential(std::ptrdiff_t y) {
        const Strip density = strip(density_, y);
        const std::array<double, 4> coefficients = model_.potential.cubic();
        if (pieces_.empty()) {
            const auto bulk = [=](std::ptrdiff_t, Vec rho)
                                  HWY_ATTR { return cubic(coefficients, rho); };
            potential_row(density, model_.kappa, bulk, segments_.length(), potential_[y]);
        } else {
            PieceCache* const pieces = &pieces_[y * segments_.padded_length() + reach];
            const auto bulk = [&](std::ptrdiff_t i, Vec rho)
                                  HWY_ATTR { return pieces[i].evaluate(rho, model_.potential); };
            potential_row(density, model_.kappa, bulk, segments_.length(), potential_[y]);
        }
    }

    /// The unfiltered copy of one of the rows around a band. The first `reach` are the rows behind
    /// the filter, and the others those beyond the band's end.
    Pack* unfiltered(const Band& band, int i, std::ptrdiff_t row) {
        return unfiltered_[(band.index * directions + i) * 2 * reach + row];
    }

    /// In place. Along y and then along x.
    void filter_band(const Band& band, double strength) {
        for (int i = 0; i < directions; ++i) {
            for (std::ptrdiff_t d = 0; d < 2 * reach; ++d) {
                const std::ptrdiff_t y = (d < reach ? band.begin : band.end) + d - reach;
                std::copy_n(populations_[line(i, y, turns_)], segments_.length(),
                            unfiltered(band, i, d));
            }
        }
        band.meet();
        for (std::ptrdiff_t first = band.begin; first < band.end; first += rows_at_once) {
            const std::ptrdiff_t end = std::min(first + rows_at_once, band.end);
            for (const int cy : {-1, 0, 1}) {
                for (const int cx : {-1, 0, 1}) {
                    filter_columns(band, direction(cx, cy), first, end, strength);
                }
                for (std::ptrdiff_t y = first; y < end; ++y) {
                    filter_row(cy, y, strength);
                }
            }
            for (std::ptrdiff_t y = first; y < end; ++y) {
                sum_density(row(populations_, y, turns_), y, false);
            }
        }
    }

    HWY_NOINLINE void filter_columns(const Band& band, int i, std::ptrdiff_t first,
                                     std::ptrdiff_t end, double strength) {
        std::array<Pack*, rows_at_once + 2 * reach> rows = {};
        for (std::ptrdiff_t y = first - reach; y < end + reach; ++y) {
            rows[y - first + reach] = y < first      ? unfiltered(band, i, y - first + reach)
                                      : y < band.end ? populations_[line(i, y, turns_)]
                                                     : unfiltered(band, i, y - band.end + reach);
        }
        const std::ptrdiff_t length = segments_.length();
        for (std::ptrdiff_t x = 0; x < length; ++x) {
            const auto at = [&](std::ptrdiff_t y)
                                PHASECHECK_BODY -> Pack& { return rows[y + reach][x]; };
            const std::array<Vec, reach> last = filter_packs(at, end - first, strength);
#pragma GCC unroll 3
            for (std::ptrdiff_t d = 0; d < reach; ++d) {
                store(rows[d][x], last[d]);
            }
        }
    }

    /// For the three populations that mirror each other.
    void filter_row(int cy, std::ptrdiff_t y, double strength) {
        const auto along = [&](int cx) { return populations_[line(direction(cx, cy), y, turns_)]; };
        for (const int cx : {-1, 0, 1}) {
            segments_.fill_halo<reach>(along(cx), along(-cx));
        }
        for (const int cx : {-1, 0, 1}) {
            segments_.filter(along(cx), strength);
        }
    }

    Model model_;
    Segments segments_;
    std::ptrdiff_t ny_;
    int bands_;
    std::ptrdiff_t turns_ = 0; ///< the steps taken, modulo the number of rows
    Lines populations_;
    Lines unfiltered_;
    Lines density_;
    Lines potential_;
    Damping damping_;
    Lines damping_lines_;
    std::vector<PieceCache> pieces_;
};

} // namespace

std::unique_ptr<Kernel> make_d2q9(const Model& model, int threads) {
    if (!Segments::fits(model)) {
        return make_plain_d2q9(model);
    }
    return std::make_unique<VectorD2Q9>(model, threads);
}

} // namespace phasecheck::wagner::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace phasecheck::wagner {

std::unique_ptr<Kernel> make_d2q9_for(std::int64_t target, const Model& model, int threads) {
    return PHASECHECK_FOR_TARGET(target, make_d2q9)(model, threads);
}

std::unique_ptr<Kernel> make_vector_d2q9(const Model& model, int threads) {
    return make_d2q9_for(vector_targets().front(), model, threads);
}

} // namespace phasecheck::wagner
#endif
