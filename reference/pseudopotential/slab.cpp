// Flat layers at rest on the lattice: the densities ρ_i and the one pressure P for which
//
//     P_i(ρ_{i−1}, ρ_i, ρ_{i+1}) = P,     Σρ_i = M,
//
// with P_i as in lattice.cpp, by Newton's method.
//
// An interface can move at almost no cost, so the Jacobian is nearly singular. One node in each
// interface is therefore taken as a pin. With the pins' densities and P given, the other nodes are
// a well-conditioned tridiagonal problem, and a small dense system is left for the pins and P.
// That is solved in two stages. To "settle", all interfaces advance alike, which finds P and keeps
// the mass. To "slide", they move against each other, and this is done only while the pins' own
// equations are missed by more than rounding.

#include "phasecheck/base/bounds.hpp"
#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/pseudopotential.hpp"
#include "pseudopotential/lattice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace phasecheck {
namespace {

using Column = std::vector<double>;

/// Solves the equations `row[0] + Σ row[1 + j] x_j = 0`, by elimination with partial pivoting.
Column solve_rows(std::vector<Column> rows) {
    const std::size_t count = rows.size();
    for (std::size_t j = 0; j < count; ++j) {
        const auto size = [&](const Column& row) { return std::abs(row[j + 1]); };
        std::swap(rows[j], *std::ranges::max_element(rows.begin() + j, rows.end(), {}, size));
        for (std::size_t i = 0; i < count; ++i) {
            const double factor = i == j ? 0 : rows[i][j + 1] / rows[j][j + 1];
            for (std::size_t k = 0; k <= count; ++k) {
                rows[i][k] -= factor * rows[j][k];
            }
        }
    }
    Column x(count);
    for (std::size_t j = 0; j < count; ++j) {
        x[j] = -rows[j][0] / rows[j][j + 1];
    }
    return x;
}

[[noreturn]] void no_slab(std::string_view reason) {
    throw NoSolution(fmt::format("no slab at rest was found near these densities: {}", reason));
}

/// Keeps Newton's method on course while interfaces slide. Their misfit is a wave with the period
/// of a cell, from the lattice, plus a trend, from the pull of other interfaces and of mirrors.
class SlideCourse {
public:
    /// The step to take in place of Newton's. Its first entry is the change of P, and the others
    /// are advances in cells.
    Column steer(Column step, const Column& misfit) {
        // The places of rest are half a cell apart, so a longer step could miss the nearest.
        constexpr int steps_per_cell = 8;
        constexpr double longest = 1.0 / steps_per_cell;
        double farthest = longest;
        for (std::size_t j = 1; j < step.size(); ++j) {
            farthest = std::max(farthest, std::abs(step[j]));
        }
        const double size = dot(misfit, misfit);
        double direction = 1;
        if (sizes_.empty() || dot(misfit, last_misfit_) <= 0) {
            sizes_.clear(); // a root was passed, or the search begins
        } else {
            // To turn back now would circle a trough of the wave. Only a rising trend is a reason.
            direction = dot(step, last_step_, 1) < 0 ? -1 : 1;
            if (sizes_.size() >= steps_per_cell && size > sizes_[sizes_.size() - steps_per_cell]) {
                direction = -direction;
                sizes_.clear();
            }
        }
        for (double& amount : step) {
            amount *= direction * longest / farthest;
        }
        sizes_.push_back(size);
        last_misfit_ = misfit;
        last_step_ = step;
        return step;
    }

private:
    static double dot(const Column& a, const Column& b, std::size_t from = 0) {
        return std::inner_product(a.begin() + from, a.end(), b.begin() + from, 0.0);
    }

    Column sizes_; ///< of the misfit at each step since the last turn
    Column last_misfit_;
    Column last_step_;
};

class SlabSolver {
public:
    SlabSolver(const PseudopotentialFluid& fluid, std::span<const double> start, bool periodic)
        : fluid_(fluid), line_{start.size(), periodic}, density_(start.begin(), start.end()),
          mass_(std::accumulate(start.begin(), start.end(), 0.0)),
          middle_((fluid.maxwell().vapour_spinodal + fluid.maxwell().liquid_spinodal) / 2),
          node_pressure_(lattice_pressure(fluid, start, periodic)), pins_(crossings()) {
        if (pins_.empty()) {
            no_slab(fmt::format("they hold one phase only, as none is across {:.6g}", middle_));
        }
        if (pins_.size() > most_interfaces) {
            no_slab(fmt::format("they have {} interfaces, and at most {} are solved for",
                                pins_.size(), most_interfaces));
        }
        pressure_ = node_pressure_[std::ranges::min_element(density_) - density_.begin()];
    }

    LatticeSlab solve(double imbalance) {
        // P is a sum of terms as large as ρ/3, and an interface gathers the rounding of its nodes.
        const double rounding = 3e-14 * std::ranges::max(density_) / 3;
        constexpr int most_slides = 100;
        for (int slides = 0; slides < most_slides; ++slides) {
            settle();
            const auto balanced = [&](std::size_t pin) {
                return std::abs(node_pressure_[pin] - pressure_) <= std::max(rounding, imbalance);
            };
            if (std::ranges::all_of(pins_, balanced)) {
                return slab();
            }
            slide(rounding);
        }
        no_slab("the interfaces do not come to rest");
    }

private:
    static constexpr std::size_t most_interfaces = 64;

    /// How the densities answer, to first order, and what is then left of each equation.
    struct Linearised {
        /// The change that removes the misfit of all nodes but the pins; then the change per unit
        /// of P; then that for each interface's advance by about one cell into the vapour.
        std::vector<Column> changes;
        /// For each pin, and last for the mass: its misfit after the first change, and the effect
        /// of each of the others.
        std::vector<Column> rows;
    };

    double off_middle(std::size_t i) const { return std::abs(density_[i] - middle_); }

    /// The node that is nearest to each crossing of the middle density.
    std::vector<std::size_t> crossings() const {
        std::vector<std::size_t> nodes;
        for (std::size_t i = 0; i < line_.size; ++i) {
            const std::size_t next = line_.after(i);
            if ((density_[i] < middle_) != (density_[next] < middle_)) {
                nodes.push_back(off_middle(i) < off_middle(next) ? i : next);
            }
        }
        return nodes;
    }

    /// A pin follows its interface, but not between two nodes that serve equally well.
    void move_pins() {
        for (std::size_t& pin : pins_) {
            for (const std::size_t other : {line_.before(pin), line_.after(pin)}) {
                if (off_middle(other) < 0.7 * off_middle(pin)) {
                    pin = other;
                }
            }
        }
        std::vector<std::size_t> sorted = pins_;
        std::ranges::sort(sorted);
        if (crossings().size() != pins_.size() ||
            std::ranges::adjacent_find(sorted) != sorted.end()) {
            no_slab("a layer is too thin to last");
        }
    }

    /// The Thomas algorithm. A pin's change is its entry of `side`. A periodic line is cut at a
    /// pin.
    Column solve_between_pins(const std::vector<PressureSlopes>& slopes, Column side) const {
        const std::size_t first = line_.periodic ? pins_.front() : 0;
        const auto node = [&](std::size_t k) { return (first + k) % line_.size; };
        Column ahead(line_.size);
        for (std::size_t k = 0; k < line_.size; ++k) {
            const std::size_t i = node(k);
            if (std::ranges::find(pins_, i) != pins_.end()) {
                continue;
            }
            double pivot = slopes[i].here;
            if (k == 0) {
                pivot += slopes[i].before;
            } else {
                pivot -= slopes[i].before * ahead[k - 1];
                side[i] -= slopes[i].before * side[node(k - 1)];
            }
            if (k + 1 == line_.size && line_.periodic) {
                side[i] -= slopes[i].after * side[first];
            } else if (k + 1 == line_.size) {
                pivot += slopes[i].after;
            }
            ahead[k] = slopes[i].after / pivot;
            side[i] /= pivot;
        }
        for (std::size_t k = line_.size - 1; k-- > 0;) {
            side[node(k)] -= ahead[k] * side[node(k + 1)];
        }
        return side;
    }

    Linearised linearise() const {
        const std::vector<PressureSlopes> slopes =
            lattice_pressure_slopes(fluid_, density_, line_.periodic);
        std::vector<Column> changes(pins_.size() + 2, Column(line_.size));
        for (std::size_t i = 0; i < line_.size; ++i) {
            changes[0][i] = pressure_ - node_pressure_[i];
            changes[1][i] = 1;
        }
        for (std::size_t j = 0; j < pins_.size(); ++j) {
            const std::size_t pin = pins_[j];
            changes[0][pin] = changes[1][pin] = 0;
            changes[j + 2][pin] =
                std::abs(density_[line_.after(pin)] - density_[line_.before(pin)]) / 2;
        }
        std::vector<Column> rows(pins_.size() + 1);
        for (Column& change : changes) {
            change = solve_between_pins(slopes, std::move(change));
            for (std::size_t j = 0; j < pins_.size(); ++j) {
                const std::size_t pin = pins_[j];
                rows[j].push_back(slopes[pin].before * change[line_.before(pin)] +
                                  slopes[pin].here * change[pin] +
                                  slopes[pin].after * change[line_.after(pin)]);
            }
            rows.back().push_back(std::accumulate(change.begin(), change.end(), 0.0));
        }
        for (std::size_t j = 0; j < pins_.size(); ++j) {
            rows[j][0] += node_pressure_[pins_[j]] - pressure_;
            rows[j][1] -= 1;
        }
        rows.back()[0] += std::accumulate(density_.begin(), density_.end(), 0.0) - mass_;
        return {std::move(changes), std::move(rows)};
    }

    /// Takes the step with this change of P and these advances, or as much of it as is safe.
    /// Returns the whole step's largest relative change of a density.
    double step(const Linearised& linear, const Column& amounts) {
        Column change = linear.changes[0];
        for (std::size_t j = 0; j < amounts.size(); ++j) {
            for (std::size_t i = 0; i < line_.size; ++i) {
                change[i] += amounts[j] * linear.changes[j + 1][i];
            }
        }
        double size = 0;
        double share = 1;
        for (std::size_t i = 0; i < line_.size; ++i) {
            if (!std::isfinite(change[i])) {
                no_slab("the equations are singular there");
            }
            const double safe = std::min(density_[i] / 2, fluid_.maxwell().density_jump() / 16);
            share = std::min(share, safe / std::max(std::abs(change[i]), safe));
            size = std::max(size, std::abs(change[i]) / density_[i]);
        }
        for (std::size_t i = 0; i < line_.size; ++i) {
            density_[i] += share * change[i];
            if (!fluid_.has_psi(density_[i])) {
                no_slab("the search left the densities at which psi is real");
            }
        }
        pressure_ += share * amounts[0];
        node_pressure_ = lattice_pressure(fluid_, density_, line_.periodic);
        move_pins();
        return size;
    }

    void settle() {
        constexpr int most_steps = 400;
        double last_size = 1;
        for (int steps = 0; steps < most_steps; ++steps) {
            const Linearised linear = linearise();
            // The sum of the pins' equations, and the mass, for P and one advance.
            std::vector<Column> rows(2, Column(3));
            for (std::size_t j = 0; j <= pins_.size(); ++j) {
                for (std::size_t k = 0; k < linear.changes.size(); ++k) {
                    rows[j == pins_.size() ? 1 : 0][std::min<std::size_t>(k, 2)] +=
                        linear.rows[j][k];
                }
            }
            // A strongly pinned interface has places where advancing it loses mass, by thinning the
            // vapour. They are unstable, and Newton's method would circle there, so it is led on.
            const double gain = rows[1][2] - rows[1][1] * rows[0][2] / rows[0][1];
            rows[1][2] -= 2 * std::min(gain, 0.0);
            Column amounts = solve_rows(std::move(rows));
            amounts.resize(pins_.size() + 1, double{amounts[1]});
            const double size = step(linear, amounts);
            // Convergence is quadratic, until rounding takes over in a thin vapour.
            if (size < 1e-10 || (size < 1e-6 && size > last_size / 2)) {
                return;
            }
            last_size = size;
        }
        no_slab("Newton's method does not converge");
    }

    void slide(double rounding) {
        Linearised linear = linearise();
        // This drag keeps rounding from moving an interface that nothing pins.
        for (std::size_t j = 0; j < pins_.size(); ++j) {
            linear.rows[j][j + 2] += rounding / 32;
        }
        Column amounts = solve_rows(linear.rows);
        Column misfit;
        for (const std::size_t pin : pins_) {
            misfit.push_back(node_pressure_[pin] - pressure_);
        }
        amounts = course_.steer(std::move(amounts), misfit);
        step(linear, amounts);
    }

    LatticeSlab slab() const {
        const double vapour = vapour_density_at(fluid_.eos(), fluid_.maxwell(), pressure_);
        const double liquid = liquid_density_at(fluid_.eos(), fluid_.maxwell(), pressure_);
        const double tension = lattice_tension(fluid_, density_, line_.periodic);
        return {density_, pressure_, vapour, liquid, tension / static_cast<double>(pins_.size())};
    }

    const PseudopotentialFluid& fluid_;
    NodeLine line_;
    Column density_;
    double mass_;
    double middle_; ///< halfway between the spinodals, where neither phase can be
    Column node_pressure_;
    std::vector<std::size_t> pins_;
    double pressure_ = 0;
    SlideCourse course_;
};

} // namespace

LatticeSlab lattice_slab(const PseudopotentialFluid& fluid, std::span<const double> start,
                         bool periodic, double imbalance) {
    require_at_least("the imbalance of pressure", imbalance, 0);
    return SlabSolver(fluid, start, periodic).solve(imbalance);
}

} // namespace phasecheck
