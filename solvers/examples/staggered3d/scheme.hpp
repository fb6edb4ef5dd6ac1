// A finite-difference Navier–Stokes–Korteweg solver in one, two or three dimensions:
//
//     ∂ρ/∂t = −∇·(ρu),     ∂u/∂t = −u·∇u − ∇(μ(ρ) − κ∇²ρ) + ∇·τ/ρ,
//     τ = ρν(∇u + ∇uᵀ − ⅔ ∇·u I),
//
// with a quartic free energy. The density sits on the nodes, and each component of the velocity on
// the faces across its own axis. A step moves the density, and then the velocity with the new
// density. Steps go as the square of the spacing, so the whole error is of second order.

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

// The loop that follows writes nothing that it reads.
#ifdef __clang__
#define STAGGERED3D_INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#else
#define STAGGERED3D_INDEPENDENT _Pragma("GCC ivdep")
#endif

namespace staggered3d {

using Field = std::vector<double>;
using Index = std::ptrdiff_t;

enum class End { periodic, wall, open };

struct Setup {
    std::array<Index, 3> counts = {1, 1, 1};
    double spacing = 1;
    std::array<End, 2> ends = {}; ///< in x; y and z are periodic
    std::array<double, 2> end_densities = {};
    double vapour = 1; ///< the two densities at saturation
    double liquid = 2;
    double width = 1; ///< of the interface
    double kappa = 1;
    double viscosity = 1;
};

/// The factor on each term. In [a][b], a is the velocity's component and b the other axis.
struct Weights {
    using Row = std::array<double, 3>;
    using Matrix = std::array<Row, 3>;
    static constexpr Row ones = {1, 1, 1};
    static constexpr double along = 4.0 / 3;
    static constexpr double across = -2.0 / 3;

    Row mass_flux = ones;
    Row pressure = ones;
    Matrix advection = {ones, ones, ones};
    Matrix capillarity = {ones, ones, ones};
    /// ∂a(η ∂b u_b)
    Matrix stretching = {
        {{along, across, across}, {across, along, across}, {across, across, along}}};
    Matrix shear = {ones, ones, ones};            ///< ∂b(η ∂b u_a)
    Matrix transposed_shear = {ones, ones, ones}; ///< ∂b(η ∂a u_b)
};

/// Values on the nodes, with x fastest.
struct Fields {
    Field density;
    std::array<Field, 3> velocity;
};

/// The chemical potential of the bulk.
struct Potential {
    explicit Potential(const Setup& setup)
        : vapour(setup.vapour), middle((setup.vapour + setup.liquid) / 2), liquid(setup.liquid),
          factor(setup.kappa / std::pow(setup.width * (liquid - middle), 2)) {}

    double operator()(double rho) const {
        return factor * (rho - vapour) * (rho - middle) * (rho - liquid);
    }

    double vapour;
    double middle;
    double liquid;
    double factor;
};

class Scheme {
public:
    Scheme(const Setup& setup, const Fields& start, const Weights& weights = {})
        : setup_(setup), weights_(weights),
          axes_(setup.counts[2] > 1 ? 3 : (setup.counts[1] > 1 ? 2 : 1)) {
        Index size = 1;
        for (int axis = 0; axis < axes_; ++axis) {
            strides_[axis] = size;
            first_ += ghosts * size;
            size *= setup.counts[axis] + 2 * ghosts;
        }
        strides_[axes_] = size;
        rho_ = next_rho_ = Field(size, setup.vapour);
        for_each_node([&](Index node, Index at) { rho_[at] = start.density[node]; });
        for (int side = 0; side < 2; ++side) {
            if (setup.ends[side] == End::open) {
                for_each_row(
                    [&](Index row) { rho_[row + end_node(side)] = setup.end_densities[side]; });
            }
        }
        fill_density();
        for (int a = 0; a < axes_; ++a) {
            Field on_nodes(size);
            for_each_node([&](Index node, Index at) { on_nodes[at] = start.velocity[a][node]; });
            wrap(on_nodes);
            u_[a] = next_u_[a] = Field(size);
            for_each_node([&](Index, Index at) {
                u_[a][at] = (on_nodes[at] + on_nodes[at + strides_[a]]) / 2;
            });
        }
        fill_velocity();
        for (Stresses& plane : stresses_) {
            plane.pull.fill(Field(strides_[std::min(axes_, 2)]));
            plane.stress.fill(plane.pull);
        }
        step_ = stable_step();
    }

    int dimensions() const { return axes_; }
    double time() const { return static_cast<double>(steps_) * step_; }

    /// Goes on to the step nearest this time. False if the density is no longer positive.
    bool advance_to(double goal) {
        for (; time() < goal - step_ / 2; ++steps_) {
            axes_ == 3 ? step<3>() : (axes_ == 2 ? step<2>() : step<1>());
        }
        bool sound = true;
        for_each_node([&](Index, Index at) { sound = sound && rho_[at] > 0; });
        return sound;
    }

    Fields fields() const {
        Fields fields;
        for_each_node([&](Index, Index at) {
            fields.density.push_back(rho_[at]);
            for (int a = 0; a < axes_; ++a) {
                fields.velocity[a].push_back((u_[a][at] + u_[a][at - strides_[a]]) / 2);
            }
        });
        return fields;
    }

private:
    static constexpr Index ghosts = 2;

    /// What accelerates the fluid in one plane, with the factors that make it a step's change.
    struct Stresses {
        std::array<Field, 3> pull; ///< κ∇²ρ − μ, as each component weighs it
        /// τ: on the nodes if its two indices are equal, and else on the edges above them
        std::array<std::array<Field, 3>, 3> stress;
    };

    Index size() const { return strides_[axes_]; }
    Index end_node(int side) const { return side * (setup_.counts[0] - 1); }

    /// Calls `visit` with the place of the first node of each row along x.
    template <class Visit> void for_each_row(Visit visit) const {
        for (Index k = 0; k < setup_.counts[2]; ++k) {
            for (Index j = 0; j < setup_.counts[1]; ++j) {
                visit(first_ + j * strides_[1] + k * strides_[2]);
            }
        }
    }

    /// Calls `visit` with each node's number, and with its place among the ghosts.
    template <class Visit> void for_each_node(Visit visit) const {
        Index node = 0;
        for_each_row([&](Index row) {
            for (Index i = 0; i < setup_.counts[0]; ++i) {
                visit(node++, row + i);
            }
        });
    }

    /// Fills the ghosts of the axes from `from` on, as periodic ones.
    void wrap(Field& field, int from = 0) const {
        for (int axis = from; axis < axes_; ++axis) {
            const Index depth = ghosts * strides_[axis];
            const Index period = setup_.counts[axis] * strides_[axis];
            for (Index start = 0; start < size(); start += strides_[axis + 1]) {
                double* slab = &field[start];
                for (Index i = 0; i < depth; ++i) {
                    slab[i] = slab[i + period];
                    slab[i + depth + period] = slab[i + depth];
                }
            }
        }
    }

    /// Calls `fill(end, outward, kind)` at the ends in x, unless they are periodic; then wraps.
    template <class Fill> void fill_ghosts(Field& field, Fill fill) const {
        const bool periodic = setup_.ends[0] == End::periodic;
        for (int side = 0; side < 2 && !periodic; ++side) {
            for_each_row([&](Index row) {
                fill(row + end_node(side), Index{2 * side - 1}, setup_.ends[side]);
            });
        }
        wrap(field, periodic ? 0 : 1);
    }

    /// A wall is a mirror. An open end has no curvature, which gives it the bulk μ.
    void fill_density() {
        fill_ghosts(rho_, [&](Index end, Index out, End kind) {
            for (Index k = 1; k <= ghosts; ++k) {
                rho_[end + k * out] = kind == End::wall ? rho_[end - (k - 1) * out]
                                                        : 2 * rho_[end] - rho_[end - k * out];
            }
        });
    }

    /// Nothing crosses a wall. An open end has one mass flux on both its sides, so ρ stays there.
    void fill_velocity() {
        fill_ghosts(u_[0], [&](Index end, Index out, End kind) {
            const Index outer = out > 0 ? end : end - 1;
            u_[0][outer] = kind == End::wall ? 0
                                             : u_[0][outer - out] * (rho_[end] + rho_[end - out]) /
                                                   (rho_[end] + rho_[end + out]);
        });
        for (int a = 1; a < axes_; ++a) {
            fill_ghosts(u_[a], [&](Index end, Index out, End) { u_[a][end + out] = u_[a][end]; });
        }
    }

    /// The shortest wave, of frequency ω and viscous rate λ, needs (ωΔt)² + 2λΔt < 4.
    double stable_step() const {
        const double densest = *std::max_element(rho_.begin(), rho_.end());
        const double k2 = 4 * axes_ / (setup_.spacing * setup_.spacing);
        const Potential potential(setup_);
        const double slope = (potential(1.01 * densest) - potential(densest)) / (0.01 * densest);
        const double omega2 = k2 * densest * (std::abs(slope) + setup_.kappa * k2);
        const double lambda =
            std::max(weights_.stretching[0][0], Weights::along) * setup_.viscosity * k2;
        return (std::sqrt(lambda * lambda + 3.2 * omega2) - lambda) / omega2;
    }

    /// The number of axes is a constant here, so that every loop runs on whole vectors.
    template <int Axes> void step() {
        const Index planes = setup_.counts[2];
        const Index plane = (setup_.counts[1] - 1) * strides_[1] + setup_.counts[0];
        for (Index k = 0; k < planes; ++k) {
            move_density<Axes>(first_ + k * strides_[2], plane);
        }
        rho_.swap(next_rho_);
        fill_density();
        // The stresses run one plane ahead of the velocity, and one row beyond it on each side.
        const Index margin = Axes > 1 ? strides_[1] : 1;
        for (Index k = Axes > 2 ? -1 : 0; k < planes + (Axes > 2 ? 1 : 0); ++k) {
            const Index start = first_ + k * strides_[2];
            find_stresses<Axes>(stresses_[(k + 3) % 3], start - margin, plane + 2 * margin);
            if (const Index ready = Axes > 2 ? k - 1 : k; ready >= 0) {
                [&]<int... a>(std::integer_sequence<int, a...>) {
                    (move_component<Axes, a>(ready, margin, plane), ...);
                }
                (std::make_integer_sequence<int, Axes>());
            }
        }
        u_.swap(next_u_);
        fill_velocity();
    }

    template <int Axes> void move_density(Index start, Index count) {
        const std::array<Index, 3> s = {1, strides_[1], strides_[2]};
        const std::array<const double*, 3> u = velocity_from<Axes>(start);
        const Weights::Row flux = scaled(weights_.mass_flux, step_ / (2 * setup_.spacing));
        const double* rho = &rho_[start];
        double* next = &next_rho_[start];
        STAGGERED3D_INDEPENDENT
        for (Index i = 0; i < count; ++i) {
            double change = 0;
            for (int b = 0; b < Axes; ++b) {
                change += flux[b] * ((rho[i - s[b]] + rho[i]) * u[b][i - s[b]] -
                                     (rho[i] + rho[i + s[b]]) * u[b][i]);
            }
            next[i] = rho[i] + change;
        }
    }

    template <int Axes> void find_stresses(Stresses& into, Index start, Index count) const {
        const std::array<Index, 3> s = {1, strides_[1], strides_[2]};
        const std::array<const double*, 3> u = velocity_from<Axes>(start);
        const double* rho = &rho_[start];
        const double h = setup_.spacing;
        const double viscous = 2 * setup_.viscosity * step_ / (h * h);
        const Potential potential(setup_);
        const Weights::Row pressure = scaled(weights_.pressure, step_ / h);
        Weights::Matrix capillarity = {};
        Weights::Matrix stretching = {};
        std::array<double*, 3> pull = {};
        std::array<double*, 3> normal = {};
        for (int a = 0; a < Axes; ++a) {
            capillarity[a] = scaled(weights_.capillarity[a], setup_.kappa * step_ / (h * h * h));
            stretching[a] = scaled(weights_.stretching[a], viscous);
            pull[a] = into.pull[a].data();
            normal[a] = into.stress[a][a].data();
        }
        STAGGERED3D_INDEPENDENT
        for (Index i = 0; i < count; ++i) {
            const double mu = potential(rho[i]);
            Weights::Row bend;
            for (int b = 0; b < Axes; ++b) {
                bend[b] = rho[i + s[b]] - 2 * rho[i] + rho[i - s[b]];
            }
            for (int a = 0; a < Axes; ++a) {
                pull[a][i] = dot<Axes>(capillarity[a], bend) - pressure[a] * mu;
            }
        }
        STAGGERED3D_INDEPENDENT
        for (Index i = 0; i < count; ++i) {
            Weights::Row stretch;
            for (int b = 0; b < Axes; ++b) {
                stretch[b] = rho[i] * (u[b][i] - u[b][i - s[b]]);
            }
            for (int a = 0; a < Axes; ++a) {
                normal[a][i] = dot<Axes>(stretching[a], stretch);
            }
        }
        for (int a = 0; a < Axes; ++a) {
            for (int b = a + 1; b < Axes; ++b) {
                const Weights::Row ab =
                    scaled({weights_.shear[a][b], weights_.transposed_shear[a][b]}, viscous / 4);
                const Weights::Row ba =
                    scaled({weights_.transposed_shear[b][a], weights_.shear[b][a]}, viscous / 4);
                double* of_a = into.stress[a][b].data();
                double* of_b = into.stress[b][a].data();
                STAGGERED3D_INDEPENDENT
                for (Index i = 0; i < count; ++i) {
                    const double mass =
                        rho[i] + rho[i + s[a]] + rho[i + s[b]] + rho[i + s[a] + s[b]];
                    const double a_along_b = mass * (u[a][i + s[b]] - u[a][i]);
                    const double b_along_a = mass * (u[b][i + s[a]] - u[b][i]);
                    of_a[i] = ab[0] * a_along_b + ab[1] * b_along_a;
                    of_b[i] = ba[0] * a_along_b + ba[1] * b_along_a;
                }
            }
        }
    }

    /// In plane k. The face i lies between the nodes i and i + t.
    template <int Axes, int a> void move_component(Index k, Index margin, Index count) {
        const Index start = first_ + k * strides_[2];
        const std::array<Index, 3> s = {1, strides_[1], strides_[2]};
        const Index t = s[a];
        const std::array<const double*, 3> v = velocity_from<Axes>(start);
        const double* u = v[a];
        const double* rho = &rho_[start];
        double* next = &next_u_[a][start];
        const auto plane = [&](int axis, Index side) -> const Stresses& {
            return stresses_[(k + 3 + (axis == 2 ? side : 0)) % 3];
        };
        const auto place = [&](int axis, Index side) {
            return margin + (axis == 2 ? 0 : side * s[axis]);
        };
        const double* pull_behind = &plane(a, 0).pull[a][margin];
        const double* pull_ahead = &plane(a, 1).pull[a][place(a, 1)];
        std::array<const double*, 3> behind = {};
        std::array<const double*, 3> ahead = {};
        for (int b = 0; b < Axes; ++b) {
            const Index side = b == a ? 1 : 0;
            behind[b] = &plane(b, side - 1).stress[a][b][place(b, side - 1)];
            ahead[b] = &plane(b, side).stress[a][b][place(b, side)];
        }
        STAGGERED3D_INDEPENDENT
        for (Index i = 0; i < count; ++i) {
            double force = ahead[0][i] - behind[0][i];
            for (int b = 1; b < Axes; ++b) {
                force += ahead[b][i] - behind[b][i];
            }
            next[i] = pull_ahead[i] - pull_behind[i] + force / (rho[i] + rho[i + t]);
        }
        const Weights::Row advection = scaled(weights_.advection[a], step_ / (8 * setup_.spacing));
        STAGGERED3D_INDEPENDENT
        for (Index i = 0; i < count; ++i) {
            double change = next[i];
#pragma GCC unroll 3
            for (int b = 0; b < Axes; ++b) {
                const double carrier =
                    b == a ? 4 * u[i] : v[b][i] + v[b][i + t] + v[b][i - s[b]] + v[b][i + t - s[b]];
                change -= advection[b] * carrier * (u[i + s[b]] - u[i - s[b]]);
            }
            next[i] = u[i] + change;
        }
    }

    template <int Axes> std::array<const double*, 3> velocity_from(Index start) const {
        std::array<const double*, 3> components = {};
        for (int a = 0; a < Axes; ++a) {
            components[a] = &u_[a][start];
        }
        return components;
    }

    template <int Axes> static double dot(const Weights::Row& x, const Weights::Row& y) {
        double sum = x[0] * y[0];
        for (int b = 1; b < Axes; ++b) {
            sum += x[b] * y[b];
        }
        return sum;
    }

    static Weights::Row scaled(const Weights::Row& row, double factor) {
        return {row[0] * factor, row[1] * factor, row[2] * factor};
    }

    Setup setup_;
    Weights weights_;
    int axes_;
    std::array<Index, 4> strides_ = {};
    Index first_ = 0; ///< the place of the first node
    Field rho_;
    Field next_rho_;
    std::array<Field, 3> u_; ///< on the face above each node
    std::array<Field, 3> next_u_;
    std::array<Stresses, 3> stresses_; ///< of three planes in turn
    double step_ = 0;
    long steps_ = 0;
};

} // namespace staggered3d
