// A single-component pseudopotential (Shan–Chen) model on D2Q9 with BGK, in lattice units:
//
//     f_q(x + c_q, t + 1) = f_q + (f_q^eq(ρ, u_eq) − f_q)/τ + S_q,
//     F = −G Σ w_q c_q [βψ(x)ψ(x + c_q) + ½(1 − β)ψ(x + c_q)²],     ψ² = 6(p − ρ/3)/G.
//
// The physical velocity is u = (j + F/2)/ρ, with j = Σ f_q c_q. The forcing sets u_eq and S:
//
//     guo     u_eq = u,             S = (1 − 1/2τ) w [3(c − u) + 9(c·u)c]·F
//     shift   u_eq = (j + τF)/ρ,    S = 0
//     edm     u_eq = j/ρ,           S = f^eq(ρ, u_eq + F/ρ) − f^eq(ρ, u_eq)
//     sigma   as guo, but with u + σF/((τ − ½)ψ²) for u in S

#pragma once

#include <array>
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

// Tells the compiler that the passes of a loop are independent, so that it takes several at once.
#ifdef __clang__
#define SHAN_CHEN_INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#else
#define SHAN_CHEN_INDEPENDENT _Pragma("GCC ivdep")
#endif

namespace shan_chen {

using Field = std::vector<double>;

enum class Forcing { guo, shift, edm, sigma };

/// A wall is a mirror half a cell beyond the end node. An open end holds that node's density.
enum class EndKind { periodic, wall, open };

struct End {
    EndKind kind = EndKind::periodic;
    double density = 0;
};

/// The y direction is periodic.
struct Parameters {
    int nx = 0;
    int ny = 0;
    Forcing forcing = Forcing::guo;
    double tau = 1;
    double sigma = 0;
    double beta = 1;
    double G = -3;
    std::array<End, 2> ends = {}; ///< at low and at high x
};

struct Vector {
    double x = 0;
    double y = 0;
};

struct Node {
    double density = 0;
    Vector velocity = {};
};

struct PressureRow {
    double density = 0;
    double pressure = 0;
    double slope = 0; ///< dp/dρ
};

/// ψ(ρ), from a cubic for ψ² between each two rows of a pressure law.
class Potential {
public:
    Potential(const std::vector<PressureRow>& rows, double G) {
        for (std::size_t i = 0; i + 1 < rows.size(); ++i) {
            const auto square = [&](int k) {
                return (6 * rows[i + k].pressure - 2 * rows[i + k].density) / G;
            };
            const auto slope = [&](int k) { return (6 * rows[i + k].slope - 2) / G; };
            const double h = rows[i + 1].density - rows[i].density;
            const double chord = (square(1) - square(0)) / h;
            pieces_.push_back({rows[i].density,
                               rows[i + 1].density,
                               {square(0), slope(0), (3 * chord - 2 * slope(0) - slope(1)) / h,
                                (slope(0) + slope(1) - 2 * chord) / (h * h)}});
        }
    }

    /// `piece` is where to start looking, and is left at the right one. A node keeps its own, since
    /// its density changes little in a step.
    double operator()(double density, std::size_t& piece) const {
        while (density < pieces_[piece].from && piece > 0) {
            --piece;
        }
        while (density > pieces_[piece].to && piece + 1 < pieces_.size()) {
            ++piece;
        }
        const auto& [from, to, c] = pieces_[piece];
        const double d = density - from;
        const double square = c[0] + d * (c[1] + d * (c[2] + d * c[3]));
        if (!(density >= from && density <= to && square > 0)) {
            throw std::runtime_error("the fluid's table gives no real psi at density " +
                                     std::to_string(density));
        }
        return std::sqrt(square);
    }

private:
    struct Piece {
        double from;
        double to;
        std::array<double, 4> coefficients;
    };

    std::vector<Piece> pieces_;
};

/// The parts of the scheme that a variant of it may replace.
struct Rules {
    /// w_q in the force, along the axes and along the diagonals.
    std::pair<double, double> force_weights() const { return {1.0 / 9, 1.0 / 36}; }

    /// The ψ from which this step's force is made.
    const Field& psi_for_force(const Field& psi) { return psi; }

    /// A component of ρu as it is written.
    double momentum(double bare, double force) const { return bare + force / 2; }
};

template <class SchemeRules = Rules> class Lattice {
public:
    /// `start` has x varying fastest, and physical velocities.
    Lattice(const Parameters& parameters, Potential potential, const std::vector<Node>& start,
            SchemeRules rules = {})
        : p_(parameters), potential_(std::move(potential)), rules_(std::move(rules)),
          size_(static_cast<std::size_t>(p_.nx + 2) * p_.ny), f_(9 * size_), next_(9 * size_),
          density_(size_), psi_(size_), force_x_(size_), force_y_(size_), piece_(size_) {
        for_each_node([&](int x, int y) { density_[at(x, y)] = start[y * p_.nx + x].density; });
        update_force();
        for_each_node([&](int x, int y) {
            const auto [rho, u] = start[y * p_.nx + x];
            const std::size_t i = at(x, y);
            const Vector bare = {u.x - force_x_[i] / (2 * rho), u.y - force_y_[i] / (2 * rho)};
            for (int q = 0; q < 9; ++q) {
                f_[q * size_ + i] = equilibrium(q, rho, bare);
            }
        });
    }

    void step() {
        switch (p_.forcing) {
        case Forcing::guo:
            collide_and_stream<Forcing::guo>();
            break;
        case Forcing::shift:
            collide_and_stream<Forcing::shift>();
            break;
        case Forcing::edm:
            collide_and_stream<Forcing::edm>();
            break;
        case Forcing::sigma:
            collide_and_stream<Forcing::sigma>();
            break;
        }
        f_.swap(next_);
        close_end(0);
        close_end(1);
        for (std::size_t i = 0; i < size_; ++i) {
            double sum = 0;
            for (int q = 0; q < 9; ++q) {
                sum += f_[q * size_ + i];
            }
            density_[i] = sum;
        }
        update_force();
    }

    Node node(int x, int y) const {
        const std::size_t i = at(x, y);
        const Vector j = bare_momentum(&f_[i], size_);
        return {density_[i],
                {rules_.momentum(j.x, force_x_[i]) / density_[i],
                 rules_.momentum(j.y, force_y_[i]) / density_[i]}};
    }

private:
    // Direction q = 3(c_x + 1) + (c_y + 1).
    static constexpr int cx(int q) { return q / 3 - 1; }
    static constexpr int cy(int q) { return q % 3 - 1; }
    static constexpr int direction(int x, int y) { return 3 * (x + 1) + y + 1; }
    static constexpr double weight(int q) {
        return (cx(q) == 0 ? 4 : 1) * (cy(q) == 0 ? 4 : 1) / 36.0;
    }

    static double dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y; }

    /// c_q·v. A compiler may not drop a product with zero, so this leaves those out.
    static double along(int q, Vector v) {
        return cx(q) == 0 ? cy(q) * v.y : cy(q) == 0 ? cx(q) * v.x : cx(q) * v.x + cy(q) * v.y;
    }

    static double equilibrium(int q, double rho, Vector u) {
        const double cu = along(q, u);
        return weight(q) * rho * (1 - 1.5 * dot(u, u) + cu * (3 + 4.5 * cu));
    }

    static Vector bare_momentum(const double* f, std::size_t stride) {
        const auto net = [&](int x, int y) {
            return f[direction(x, y) * stride] - f[direction(-x, -y) * stride];
        };
        return {net(1, 0) + (net(1, 1) + net(1, -1)), net(0, 1) + (net(1, 1) - net(1, -1))};
    }

    /// Each row has a ghost node at x = −1 and at x = nx.
    std::size_t at(int x, int y) const {
        const int row = y < 0 ? p_.ny - 1 : y == p_.ny ? 0 : y;
        return static_cast<std::size_t>(row) * (p_.nx + 2) + (x + 1);
    }

    template <class Work> void for_each_node(const Work& work) {
        for (int y = 0; y < p_.ny; ++y) {
            for (int x = 0; x < p_.nx; ++x) {
                work(x, y);
            }
        }
    }

    template <Forcing forcing> void collide_and_stream() {
        const double tau = p_.tau;
        const double omega = 1 / tau;
        const double lead = p_.sigma / (tau - 0.5);
        const double share = forcing == Forcing::shift ? tau : forcing == Forcing::edm ? 0 : 0.5;
        const std::size_t stride = size_;
        const int nx = p_.nx;
        for (int y = 0; y < p_.ny; ++y) {
            const std::size_t row = at(0, y);
            const double* f = &f_[row];
            const double* density = &density_[row];
            const double* psi = &psi_[row];
            const double* force_x = &force_x_[row];
            const double* force_y = &force_y_[row];
            double* to[9];
            for (int q = 0; q < 9; ++q) {
                to[q] = &next_[q * stride + at(cx(q), y + cy(q))];
            }
            SHAN_CHEN_INDEPENDENT
            for (int x = 0; x < nx; ++x) {
                const double rho = density[x];
                const double volume = 1 / rho;
                const Vector F = {force_x[x], force_y[x]};
                const Vector j = bare_momentum(f + x, stride);
                const Vector u = {(j.x + share * F.x) * volume, (j.y + share * F.y) * volume};
                const double push = forcing == Forcing::edm     ? volume
                                    : forcing == Forcing::sigma ? lead / (psi[x] * psi[x])
                                                                : 0;
                const Vector v = {u.x + push * F.x, u.y + push * F.y};
#pragma GCC unroll 9
                for (int q = 0; q < 9; ++q) {
                    const double settled = equilibrium(q, rho, u);
                    double value = f[q * stride + x] + omega * (settled - f[q * stride + x]);
                    if constexpr (forcing == Forcing::edm) {
                        value += equilibrium(q, rho, v) - settled;
                    } else if constexpr (forcing != Forcing::shift) {
                        value += (1 - omega / 2) * weight(q) *
                                 (along(q, F) * (3 + 9 * along(q, v)) - 3 * dot(v, F));
                    }
                    to[q][x] = value;
                }
            }
        }
    }

    /// Supplies the three populations that enter each row at one end.
    void close_end(int side) {
        const End& end = p_.ends[side];
        const int in = side == 0 ? 1 : -1;
        const int last = side == 0 ? 0 : p_.nx - 1;
        for (int y = 0; y < p_.ny; ++y) {
            const auto f = [&](int c_x, int c_y, int x) -> double& {
                return f_[direction(c_x, c_y) * size_ + at(x, y)];
            };
            double inflow = end.density;
            for (int c = -1; c <= 1; ++c) {
                inflow -= f(0, c, last) + 2 * f(-in, c, last);
            }
            for (int c = -1; c <= 1; ++c) {
                if (end.kind == EndKind::periodic) {
                    f(in, c, last) = f(in, c, last + in * p_.nx);
                } else if (end.kind == EndKind::wall) {
                    f(in, c, last) = f(-in, c, last - in);
                } else {
                    // Zou and He's rule: bounce back all but the flux that makes up the density.
                    f(in, c, last) = f(-in, -c, last) + 6 * weight(direction(in, c)) * inflow;
                }
            }
        }
    }

    void update_psi() {
        for_each_node([&](int x, int y) {
            const std::size_t i = at(x, y);
            psi_[i] = potential_(density_[i], piece_[i]);
        });
        for (int y = 0; y < p_.ny; ++y) {
            for (const int side : {0, 1}) {
                const int in = side == 0 ? 1 : -1;
                const int last = side == 0 ? 0 : p_.nx - 1;
                const auto psi = [&](int depth) { return psi_[at(last + in * depth, y)]; };
                const EndKind kind = p_.ends[side].kind;
                psi_[at(last - in, y)] = kind == EndKind::periodic ? psi(p_.nx - 1)
                                         : kind == EndKind::wall   ? psi(0)
                                                                   : 2 * psi(0) - psi(1);
            }
        }
    }

    void update_force() {
        update_psi();
        const Field& psi = rules_.psi_for_force(psi_);
        const std::pair<double, double> weights = rules_.force_weights();
        const double axis = -p_.G * weights.first;
        const double diagonal = -p_.G * weights.second;
        const double beta = p_.beta;
        const int nx = p_.nx;
        for (int y = 0; y < p_.ny; ++y) {
            const double* below = &psi[at(0, y - 1)];
            const double* here = &psi[at(0, y)];
            const double* above = &psi[at(0, y + 1)];
            double* force_x = &force_x_[at(0, y)];
            double* force_y = &force_y_[at(0, y)];
            SHAN_CHEN_INDEPENDENT
            for (int x = 0; x < nx; ++x) {
                // The pull of one neighbour, less that of the opposite one.
                const auto pull = [&](double ahead, double behind) {
                    return (ahead - behind) * (beta * here[x] + (1 - beta) / 2 * (ahead + behind));
                };
                const double rising = pull(above[x + 1], below[x - 1]);
                const double falling = pull(below[x + 1], above[x - 1]);
                force_x[x] = axis * pull(here[x + 1], here[x - 1]) + diagonal * (rising + falling);
                force_y[x] = axis * pull(above[x], below[x]) + diagonal * (rising - falling);
            }
        }
    }

    Parameters p_;
    Potential potential_;
    SchemeRules rules_;
    std::size_t size_; ///< of one field, with its ghost nodes
    Field f_;          ///< nine fields, one after the other
    Field next_;
    Field density_;
    Field psi_;
    Field force_x_;
    Field force_y_;
    std::vector<std::size_t> piece_;
};

} // namespace shan_chen
