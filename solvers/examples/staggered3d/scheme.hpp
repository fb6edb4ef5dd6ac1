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
#include <vector>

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
        step_ = stable_step();
    }

    int dimensions() const { return axes_; }
    double time() const { return static_cast<double>(steps_) * step_; }

    /// Goes on to the step nearest this time. False if the density is no longer positive.
    bool advance_to(double goal) {
        for (; time() < goal - step_ / 2; ++steps_) {
            move_density();
            move_velocity();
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
    /// Terms are summed over so many values at a time, which stay in the cache.
    static constexpr Index block = 256;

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
                std::copy_n(slab + period, depth, slab);
                std::copy_n(slab + depth, depth, slab + depth + period);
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
        const double slope = (potential(1.01 * densest) - potential(densest)) / (0.01 * densest);
        const double omega2 = k2 * densest * (std::abs(slope) + setup_.kappa * k2);
        const double lambda =
            std::max(weights_.stretching[0][0], Weights::along) * setup_.viscosity * k2;
        return (std::sqrt(lambda * lambda + 3.2 * omega2) - lambda) / omega2;
    }

    double potential(double rho) const {
        const double middle = (setup_.vapour + setup_.liquid) / 2;
        const double reach = setup_.width * (setup_.liquid - middle);
        return setup_.kappa / (reach * reach) * (rho - setup_.vapour) * (rho - middle) *
               (rho - setup_.liquid);
    }

    void move_density() {
        for (Index start = first_; start < size() - first_; start += block) {
            const Index count = std::min(block, size() - first_ - start);
            const double* rho = &rho_[start];
            std::array<double, block> change = {};
            for (int b = 0; b < axes_; ++b) {
                const double* u = &u_[b][start];
                const Index s = strides_[b];
                const double factor = weights_.mass_flux[b] * step_ / (2 * setup_.spacing);
                for (Index i = 0; i < count; ++i) {
                    change[i] +=
                        factor * ((rho[i - s] + rho[i]) * u[i - s] - (rho[i] + rho[i + s]) * u[i]);
                }
            }
            std::transform(rho, rho + count, change.begin(), &next_rho_[start], std::plus<>());
        }
        rho_.swap(next_rho_);
        fill_density();
    }

    void move_velocity() {
        for (Index start = first_; start < size() - first_; start += block) {
            for (int a = 0; a < axes_; ++a) {
                move_component(a, start, std::min(block, size() - first_ - start));
            }
        }
        u_.swap(next_u_);
        fill_velocity();
    }

    /// The face i lies between the nodes i and i + t.
    void move_component(int a, Index start, Index count) {
        const double h = setup_.spacing;
        const double* rho = &rho_[start];
        const double* u = &u_[a][start];
        const Index t = strides_[a];
        std::array<double, block> pull = {};  // the acceleration, times h
        std::array<double, block> force = {}; // ∇·τ, times h²/ν
        for (int b = 0; b < axes_; ++b) {
            const double* v = &u_[b][start];
            const Index s = strides_[b];
            const double capillarity = weights_.capillarity[a][b] * setup_.kappa / (h * h);
            const double stretching = weights_.stretching[a][b];
            const double advection = weights_.advection[a][b] / 2;
            const double shear = weights_.shear[a][b] / 4;
            const double transposed = weights_.transposed_shear[a][b] / 4;
            const auto bend = [&](Index i) { return rho[i + s] - 2 * rho[i] + rho[i - s]; };
            const auto stretch = [&](Index i) { return rho[i] * (v[i] - v[i - s]); };
            const auto on_edge = [&](Index i) {
                return (rho[i] + rho[i + t] + rho[i + s] + rho[i + s + t]) *
                       (shear * (u[i + s] - u[i]) + transposed * (v[i + t] - v[i]));
            };
            for (Index i = 0; i < count; ++i) {
                pull[i] += capillarity * (bend(i + t) - bend(i));
                force[i] += stretching * (stretch(i + t) - stretch(i));
            }
            if (b == a) {
                for (Index i = 0; i < count; ++i) {
                    pull[i] -= advection * u[i] * (u[i + s] - u[i - s]);
                }
            } else {
                for (Index i = 0; i < count; ++i) {
                    const double carrier = (v[i] + v[i + t] + v[i - s] + v[i + t - s]) / 4;
                    pull[i] -= advection * carrier * (u[i + s] - u[i - s]);
                    force[i] += on_edge(i) - on_edge(i - s);
                }
            }
        }
        const double pressure = weights_.pressure[a];
        const double viscous = 2 * setup_.viscosity / h;
        const double pace = step_ / h;
        for (Index i = 0; i < count; ++i) {
            pull[i] = u[i] + pace * (pull[i] + viscous * force[i] / (rho[i] + rho[i + t]) -
                                     pressure * (potential(rho[i + t]) - potential(rho[i])));
        }
        std::copy_n(pull.begin(), count, &next_u_[a][start]);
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
    double step_ = 0;
    long steps_ = 0;
};

} // namespace staggered3d
