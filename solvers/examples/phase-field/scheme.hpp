// Two lattice Boltzmann equations, in lattice units, on D2Q9 or D3Q19.
//
// The flow's populations carry p/(ρc_s²) and the velocity, as in Fakhari, Mitchell, Leonardi and
// Bolster (2017). The density then enters through two forces, for the pressure and for the viscous
// stress. The other populations carry the fraction c, by conservative Allen–Cahn or by
// Cahn–Hilliard.

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <numbers>
#include <vector>

namespace phase_field {

using Field = std::vector<double>;

enum class Equation { allen_cahn, cahn_hilliard };
enum class Force { mu_grad_phi, phi_grad_mu };
enum class Law { kinematic, dynamic, harmonic };

struct Parameters {
    std::array<int, 3> counts = {1, 1, 1};
    Equation equation = Equation::allen_cahn;
    Force force = Force::mu_grad_phi;
    Law law = Law::kinematic;
    std::array<double, 2> phase_values = {0, 1};
    std::array<double, 2> densities = {1, 1};
    std::array<double, 2> viscosities = {0.1, 0.1};
    double surface_tension = 0;
    double thickness = 4;
    double mobility = 0;                             ///< in the equation for φ
    bool walls = false;                              ///< at both ends of x
    std::array<double, 2> contact_angles = {90, 90}; ///< in degrees, through the second fluid
    double acceleration = 0;                         ///< along y
    double force_density = 0;                        ///< along y

    double phase_jump() const { return phase_values[1] - phase_values[0]; }
    double density(double c) const { return densities[0] + c * (densities[1] - densities[0]); }
};

struct Node {
    double phase = 0;
    double pressure = 0;
    std::array<double, 3> velocity = {};
};

template <int D> struct Lattice {
    static constexpr int size = D == 2 ? 9 : 19;

    /// The one at rest, and then opposite pairs.
    static constexpr std::array<std::array<int, 3>, 19> links = {{{0, 0, 0},
                                                                  {1, 0, 0},
                                                                  {-1, 0, 0},
                                                                  {0, 1, 0},
                                                                  {0, -1, 0},
                                                                  {1, 1, 0},
                                                                  {-1, -1, 0},
                                                                  {1, -1, 0},
                                                                  {-1, 1, 0},
                                                                  {0, 0, 1},
                                                                  {0, 0, -1},
                                                                  {1, 0, 1},
                                                                  {-1, 0, -1},
                                                                  {1, 0, -1},
                                                                  {-1, 0, 1},
                                                                  {0, 1, 1},
                                                                  {0, -1, -1},
                                                                  {0, 1, -1},
                                                                  {0, -1, 1}}};

    static constexpr int opposite(int q) { return q % 2 == 1 ? q + 1 : q - 1; }

    static constexpr double weight(int q) {
        const int square =
            links[q][0] * links[q][0] + links[q][1] * links[q][1] + links[q][2] * links[q][2];
        if (square == 2) {
            return 1.0 / 36;
        }
        return D == 2 ? (square == 0 ? 4.0 / 9 : 1.0 / 9) : (square == 0 ? 1.0 / 3 : 1.0 / 18);
    }

    /// The link's product with a vector.
    static double along(int q, const std::array<double, D>& vector) {
        double sum = 0;
#pragma GCC unroll 3
        for (int a = 0; a < D; ++a) {
            if (links[q][a] != 0) {
                sum += links[q][a] * vector[a];
            }
        }
        return sum;
    }
};

/// Every field has a layer of ghost nodes all round. The loops run from the first real node to the
/// last, through the ghosts between them, whose values are set afresh before they are read.
template <int D> class Scheme {
public:
    using L = Lattice<D>;
    using Vector = std::array<double, D>;

    Scheme(const Parameters& parameters, const std::vector<Node>& start) : p_(parameters) {
        lay_out();
        for (std::size_t i = 0; i < nodes.size(); ++i) {
            const double share = (start[i].phase - p_.phase_values[0]) / p_.phase_jump();
            Vector u = {};
            for (int a = 0; a < D; ++a) {
                u[a] = velocity[a][nodes[i]] = start[i].velocity[a];
            }
            for (int q = 0; q < L::size; ++q) {
                flow_[q][nodes[i]] =
                    L::weight(q) * 3 * start[i].pressure / p_.density(share) + carried(q, u);
                phase_[q][nodes[i]] = share * (L::weight(q) + carried(q, u));
            }
        }
    }

    // A step is these stages, in this order. After `find_velocity` the fields are whole.

    void find_fraction() {
        std::copy(&phase_[0][first_], &phase_[0][end_], &c[first_]);
        for (int q = 1; q < L::size; ++q) {
            sweep([&](long n) { c[n] += phase_[q][n]; });
        }
        for (const Ghost& ghost : ghosts_) {
            c[ghost.node] = ghost.wall < 0 ? c[ghost.source] : in_wall(c[ghost.source], ghost.wall);
        }
    }

    void find_potential() {
        const double height = 24 * p_.surface_tension / p_.thickness;
        const double kappa = 1.5 * p_.surface_tension * p_.thickness;
        differentiate(c, slope);
        sweep([&, links = offsets_](long n) {
            double laplacian = 0;
#pragma GCC unroll 19
            for (int q = 1; q < L::size; ++q) {
                laplacian += 6 * L::weight(q) * (c[n + links[q]] - c[n]);
            }
            potential[n] = height * c[n] * (1 - c[n]) * (1 - 2 * c[n]) - kappa * laplacian;
        });
        for (const Ghost& ghost : ghosts_) {
            potential[ghost.node] = potential[ghost.source];
        }
    }

    /// The capillary and the body force.
    void find_force() {
        const bool gradient_of_potential = p_.force == Force::phi_grad_mu;
        if (gradient_of_potential) {
            differentiate(potential, force);
        }
        const double offset = p_.phase_values[0] / p_.phase_jump();
        for (int a = 0; a < D; ++a) {
            if (gradient_of_potential) {
                sweep([&](long n) { force[a][n] *= -(c[n] + offset); });
            } else {
                sweep([&](long n) { force[a][n] = potential[n] * slope[a][n]; });
            }
        }
        sweep([&, p = p_](long n) {
            force[1][n] += p.density(c[n]) * p.acceleration + p.force_density;
        });
        find_rates();
    }

    /// Adds the forces of the density's gradient, which is `density_jump` times that of c.
    void find_velocity(double density_jump) {
        sweep([&, p = p_](long n) {
            double level = 0;
            Vector momentum = {};
            Vector gradient = {};
            Vector before = {};
            Vector stress = {}; // the populations' second moment, times the gradient
            double overlap = 0;
#pragma GCC unroll 3
            for (int a = 0; a < D; ++a) {
                gradient[a] = density_jump * slope[a][n];
                before[a] = velocity[a][n];
                overlap += before[a] * gradient[a];
            }
#pragma GCC unroll 19
            for (int q = 0; q < L::size; ++q) {
                level += flow_[q][n];
#pragma GCC unroll 3
                for (int a = 0; a < D; ++a) {
                    if (L::links[q][a] != 0) {
                        momentum[a] += L::links[q][a] * flow_[q][n];
                        stress[a] += L::links[q][a] * flow_[q][n] * L::along(q, gradient);
                    }
                }
            }
            normalised_pressure[n] = level;
#pragma GCC unroll 3
            for (int a = 0; a < D; ++a) {
                const double pressure = level / 3 * gradient[a];
                const double viscous =
                    (1 - rate[n] / 2) * (stress[a] - pressure - before[a] * overlap);
                force[a][n] = (force[a][n] - pressure - viscous) / p.density(c[n]);
                velocity[a][n] = momentum[a] + force[a][n] / 2;
                carrier[a][n] = (velocity[a][n] + before[a]) / 2;
            }
        });
    }

    void collide_flow() {
        sweep([&](long n) {
            const Vector u = at(velocity, n);
            const Vector push = at(force, n);
            const double level = normalised_pressure[n];
            const double omega = rate[n];
#pragma GCC unroll 19
            for (int q = 0; q < L::size; ++q) {
                const double source = 3 * L::weight(q) * L::along(q, push);
                flow_[q][n] += omega * (L::weight(q) * level + carried(q, u) - flow_[q][n]) +
                               (1 - omega / 2) * source;
            }
        });
    }

    /// Allen–Cahn's sharpening flux enters the first moment of the equilibrium, and Cahn–Hilliard's
    /// potential the second.
    void collide_phase() {
        const bool sharpens = p_.equation == Equation::allen_cahn;
        // For Cahn–Hilliard, this time cancels the leading error of the diffusion.
        const double tau = sharpens ? 0.5 + 3 * p_.mobility : 0.5 + std::numbers::sqrt3 / 6;
        const double sharpening = sharpens ? 12 * p_.mobility / p_.thickness : 0;
        const double own = sharpens ? 1 : 0;
        const double potential_weight =
            sharpens ? 0 : 3 * p_.mobility / std::pow(p_.phase_jump(), 2) / (tau - 0.5);
        sweep([&, omega = 1 / tau](long n) {
            const Vector u = at(carrier, n);
            const Vector gradient = at(slope, n);
            const double share = c[n];
            const double flux =
                sharpening * share * (1 - share) / std::sqrt(square_of(gradient) + 1e-30);
            const double spread = own * share + potential_weight * potential[n];
            double rest = share;
#pragma GCC unroll 19
            for (int q = 1; q < L::size; ++q) {
                const double balance =
                    L::weight(q) * (spread + flux * L::along(q, gradient)) + share * carried(q, u);
                phase_[q][n] += omega * (balance - phase_[q][n]);
                rest -= phase_[q][n];
            }
            phase_[0][n] = rest;
        });
    }

    void stream() {
        for (auto* populations : {&flow_, &phase_}) {
            for (const Inflow& each : inflows_) {
                (*populations)[each.link][each.ghost] =
                    (*populations)[each.source_link][each.source];
            }
            for (int q = 1; q < L::size; ++q) {
                double* const values = (*populations)[q].data() + first_;
                std::memmove(values, values - offsets_[q], sizeof(double) * (end_ - first_));
            }
        }
    }

    void update_fields() {
        find_fraction();
        find_potential();
        find_force();
        find_velocity(p_.densities[1] - p_.densities[0]);
    }

    void advance() {
        collide_flow();
        collide_phase();
        stream();
    }

    std::vector<Node> fields() const {
        std::vector<Node> all;
        all.reserve(nodes.size());
        for (const long n : nodes) {
            Node& node = all.emplace_back(Node{p_.phase_values[0] + c[n] * p_.phase_jump(),
                                               normalised_pressure[n] * p_.density(c[n]) / 3});
            for (int a = 0; a < D; ++a) {
                node.velocity[a] = velocity[a][n];
            }
        }
        return all;
    }

    std::vector<long> nodes; ///< the real ones, with x fastest
    std::array<long, 3> strides = {};
    Field c;
    Field potential;
    Field normalised_pressure;
    Field rate; ///< 1/τ of the flow
    std::array<Field, D> slope;
    std::array<Field, D> force; ///< per volume, until `find_velocity` makes it an acceleration
    std::array<Field, D> velocity;
    /// What carries c: the mean velocity of two steps. The lattice keeps a zigzag of the velocity
    /// that changes sign at each step, and an interface that followed it would feed it.
    std::array<Field, D> carrier;

private:
    struct Ghost {
        long node;
        long source;
        int wall; ///< 0 or 1 for the wall that it lies in; −1 across a periodic edge
    };

    /// A population that a real node is about to take from a ghost.
    struct Inflow {
        int link;
        long ghost;
        int source_link;
        long source;
    };

    /// No node's work reads what another's writes.
    template <class Work> void sweep(Work work) const {
#if defined(__clang__)
#pragma clang loop vectorize(assume_safety)
#else
#pragma GCC ivdep
#endif
        for (long n = first_; n < end_; ++n) {
            work(n);
        }
    }

    static Vector at(const std::array<Field, D>& field, long n) {
        Vector vector = {};
#pragma GCC unroll 3
        for (int a = 0; a < D; ++a) {
            vector[a] = field[a][n];
        }
        return vector;
    }

    static double square_of(const Vector& v) {
        return v[0] * v[0] + v[1] * v[1] + (D == 3 ? v[D - 1] * v[D - 1] : 0);
    }

    /// The part of an equilibrium that the velocity makes.
    static double carried(int q, const Vector& u) {
        const double speed = L::along(q, u);
        return L::weight(q) * (3 * speed + 4.5 * speed * speed - 1.5 * square_of(u));
    }

    void differentiate(const Field& field, std::array<Field, D>& gradient) const {
        sweep([&, links = offsets_](long n) {
#pragma GCC unroll 3
            for (int a = 0; a < D; ++a) {
                double sum = 0;
#pragma GCC unroll 19
                for (int q = 1; q < L::size; ++q) {
                    if (L::links[q][a] != 0) {
                        sum += 3 * L::weight(q) * L::links[q][a] * field[n + links[q]];
                    }
                }
                gradient[a][n] = sum;
            }
        });
    }

    void find_rates() {
        const auto use = [&](auto viscosity) {
            sweep([&](long n) {
                rate[n] = 1 / (0.5 + 3 * viscosity(std::min(std::max(c[n], 0.0), 1.0)));
            });
        };
        const Parameters p = p_;
        const double first = p.densities[0] * p.viscosities[0];
        const double second = p.densities[1] * p.viscosities[1];
        if (p.law == Law::kinematic) {
            use([=](double x) {
                return p.viscosities[0] + x * (p.viscosities[1] - p.viscosities[0]);
            });
        } else if (p.law == Law::dynamic) {
            use([=](double x) { return (first + x * (second - first)) / p.density(x); });
        } else {
            use([=](double x) {
                return first * second / (second + x * (first - second)) / p.density(x);
            });
        }
    }

    /// The ghost value that gives c the slope (4/W) cos θ c(1 − c) into the wall, half-way to it.
    double in_wall(double inside, int wall) const {
        const double a =
            2 / p_.thickness * std::cos(p_.contact_angles[wall] * std::numbers::pi / 180);
        // The value on the wall solves a c² + (1 − a)c = inside.
        const double root = std::sqrt(std::max((1 - a) * (1 - a) + 4 * a * inside, 0.0));
        return 4 * inside / (1 - a + root) - inside;
    }

    void lay_out() {
        const std::array<int, 3>& counts = p_.counts;
        strides = {1, counts[0] + 2L, D == 3 ? (counts[0] + 2L) * (counts[1] + 2) : 0};
        const auto index = [&](const std::array<int, 3>& place) {
            return (place[0] + 1) + (place[1] + 1) * strides[1] + (place[2] + 1) * strides[2];
        };
        for (int q = 0; q < L::size; ++q) {
            offsets_[q] = index(L::links[q]) - index({0, 0, 0});
        }
        for (int i = 0; i < counts[0] * counts[1] * counts[2]; ++i) {
            const std::array place = {i % counts[0], i / counts[0] % counts[1],
                                      i / counts[0] / counts[1]};
            nodes.push_back(index(place));
            for (int q = 1; q < L::size; ++q) {
                std::array<int, 3> from = {};
                std::array<int, 3> wrapped = {};
                for (int a = 0; a < 3; ++a) {
                    from[a] = place[a] - L::links[q][a];
                    wrapped[a] = (from[a] + counts[a]) % counts[a];
                }
                if (p_.walls && from[0] != wrapped[0]) {
                    wrapped[0] = place[0];
                    ghosts_.push_back({index(from), index(wrapped), from[0] < 0 ? 0 : 1});
                    inflows_.push_back({q, index(from), L::opposite(q), index(place)});
                } else if (from != wrapped) {
                    ghosts_.push_back({index(from), index(wrapped), -1});
                    inflows_.push_back({q, index(from), q, index(wrapped)});
                }
            }
        }
        const auto earlier = [](const Ghost& a, const Ghost& b) { return a.node < b.node; };
        const auto same = [](const Ghost& a, const Ghost& b) { return a.node == b.node; };
        std::sort(ghosts_.begin(), ghosts_.end(), earlier);
        ghosts_.erase(std::unique(ghosts_.begin(), ghosts_.end(), same), ghosts_.end());
        first_ = nodes.front();
        end_ = nodes.back() + 1;
        const Field zeros(end_ + first_ + 1);
        c = potential = normalised_pressure = rate = zeros;
        slope.fill(zeros);
        force = velocity = carrier = slope;
        flow_.fill(zeros);
        phase_ = flow_;
    }

    Parameters p_;
    long first_ = 0;
    long end_ = 0;
    std::array<long, L::size> offsets_ = {};
    std::vector<Ghost> ghosts_;
    std::vector<Inflow> inflows_;
    std::array<Field, L::size> flow_;
    std::array<Field, L::size> phase_;
};

} // namespace phase_field
