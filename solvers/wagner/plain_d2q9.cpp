#include "wagner/plain_d2q9.hpp"

#include "wagner/padded.hpp"

#include <algorithm>
#include <utility>

namespace phasecheck::wagner {
namespace {

using namespace d2q9;

struct Vector {
    double x = 0;
    double y = 0;
};

Vector operator+(Vector a, Vector b) {
    return {a.x + b.x, a.y + b.y};
}
Vector operator-(Vector a, Vector b) {
    return {a.x - b.x, a.y - b.y};
}
Vector operator*(double factor, Vector a) {
    return {factor * a.x, factor * a.y};
}
double dot(Vector a, Vector b) {
    return a.x * b.x + a.y * b.y;
}
Vector link(int i) {
    return {static_cast<double>(cx(i)), static_cast<double>(cy(i))};
}

/// A quantity at a site and at the end of each of its links.
using Stencil = std::array<double, directions>;

template <class Field> Stencil around(const Field& field, std::ptrdiff_t x, std::ptrdiff_t y) {
    Stencil values = {};
    for (int i = 0; i < directions; ++i) {
        values[i] = field(x + cx(i), y + cy(i));
    }
    return values;
}

double first_difference(const Stencil& values, int i) {
    return (values[i] - values[directions - 1 - i]) / 2;
}

double second_difference(const Stencil& values, int i) {
    return (values[i] + values[directions - 1 - i]) - 2 * values[rest];
}

Vector gradient(const Stencil& values) {
    Vector sum;
    for (int i = 0; i < directions; ++i) {
        sum = sum + 3 * weight(i) * first_difference(values, i) * link(i);
    }
    return sum;
}

/// A gradient that is blind to a checkerboard along the other axis. Taken as above, ∇μ would feed
/// such a pattern wherever τ is below 1.
Vector smooth_gradient(const Stencil& values) {
    Vector sum;
    for (int i = 0; i < directions; ++i) {
        sum = sum + (2 - cx(i) * cx(i)) * (2 - cy(i) * cy(i)) / 8.0 * first_difference(values, i) *
                        link(i);
    }
    return sum;
}

double laplacian(const Stencil& values) {
    double sum = 0;
    for (int i = 0; i < directions; ++i) {
        sum += 3 * weight(i) * second_difference(values, i);
    }
    return sum;
}

/// A symmetric tensor.
struct Tensor {
    double xx = 0;
    double yy = 0;
    double xy = 0;
};

Tensor operator+(const Tensor& a, const Tensor& b) {
    return {a.xx + b.xx, a.yy + b.yy, a.xy + b.xy};
}

/// (ab + ba)/2.
Tensor product(Vector a, Vector b) {
    return {a.x * b.x, a.y * b.y, (a.x * b.y + a.y * b.x) / 2};
}

/// Population i of the set whose only moment is this second one.
double share(int i, const Tensor& t) {
    return 4.5 * weight(i) *
           (t.xx * (cx(i) * cx(i) - 1.0 / 3) + t.yy * (cy(i) * cy(i) - 1.0 / 3) +
            2 * t.xy * cx(i) * cy(i));
}

/// One site before collision.
struct Site {
    Stencil density;
    Vector velocity; ///< of the fluid, with the half force
    Vector force;    ///< without c_s²∇ρ
    Vector whole_force;

    double equilibrium(int i) const {
        const Vector momentum = density[rest] * velocity;
        return weight(i) * (density[rest] + 3 * dot(link(i), momentum) +
                            second_difference(density, i) / 4) +
               share(i, product(velocity, momentum));
    }

    double source(int i) const {
        return weight(i) * (3 * dot(link(i), force) + first_difference(density, i)) +
               2 * share(i, product(velocity, whole_force));
    }
};

Site make_site(const Stencil& density, Vector velocity, Vector force) {
    return {density, velocity, force, force + 1.0 / 3 * gradient(density)};
}

class PlainD2Q9 final : public Kernel {
public:
    explicit PlainD2Q9(Model model)
        : model_(std::move(model)), size_(model_.nx * model_.ny),
          damping_(Damping::none(model_.nx)) {}

    std::string target() const override { return "plain"; }
    State state() const override { return f_; }
    void set_state(const State& state) override { f_ = state; }
    void set_damping(const Damping& damping) override { damping_ = damping; }

    void start(const Fields& fields) override {
        f_.assign(directions, Plane(size_));
        const Padded density(fields.density, model_);
        const Padded ux(fields.velocity[0], model_, Parity::odd);
        const Padded uy(fields.velocity[1], model_);
        const std::vector<Vector> forces = thermodynamic_force(density);
        for_each_site([&](std::ptrdiff_t x, std::ptrdiff_t y, std::ptrdiff_t at) {
            const double rho = density(x, y);
            const Vector u = {ux(x, y), uy(x, y)};
            const double drag = damping_.drag[x] / (1 - damping_.drag[x] / 2);
            const Site site = make_site(around(density, x, y), u, forces[at] - drag * rho * u);
            // The first-order term of the Chapman–Enskog expansion.
            const double viscous = -2 * tau(rho, x) * rho / 3;
            const Tensor stress = product({viscous, 0}, gradient(around(ux, x, y))) +
                                  product({0, viscous}, gradient(around(uy, x, y)));
            f_[rest][at] = rho;
            for (int i = 0; i < directions; ++i) {
                move_from_rest(i, at, site.equilibrium(i) - site.source(i) / 2 + share(i, stress));
            }
        });
    }

    Plane density() const override {
        Plane sum(size_);
        for (const Plane& population : f_) {
            std::transform(sum.begin(), sum.end(), population.begin(), sum.begin(), std::plus<>());
        }
        return sum;
    }

    Fields fields() const override {
        Fields fields = {density(), {Plane(size_), Plane(size_)}};
        const Padded density(fields.density, model_);
        const std::vector<Vector> forces = thermodynamic_force(density);
        for_each_site([&](std::ptrdiff_t x, std::ptrdiff_t y, std::ptrdiff_t at) {
            const Vector velocity = site_at(density, forces[at], x, y).velocity;
            fields.velocity[0][at] = velocity.x;
            fields.velocity[1][at] = velocity.y;
        });
        return fields;
    }

    void advance(int steps) override {
        for (int step = 0; step < steps; ++step) {
            const Plane before = density();
            collide(before);
            stream();
            hold_open_ends(before);
        }
    }

    void filter(double strength) override {
        for (const int along_x : {0, 1}) {
            const State before = f_;
            for (int i = 0; i < directions; ++i) {
                const Padded f(before[i], before[mirrored(i)], model_);
                for_each_site([&](std::ptrdiff_t x, std::ptrdiff_t y, std::ptrdiff_t at) {
                    f_[i][at] += strength * sixth_difference([&](int d) {
                                     return along_x == 1 ? f(x + d, y) : f(x, y + d);
                                 });
                });
            }
        }
    }

private:
    template <class Visit> void for_each_site(const Visit& visit) const {
        for (std::ptrdiff_t y = 0; y < model_.ny; ++y) {
            for (std::ptrdiff_t x = 0; x < model_.nx; ++x) {
                visit(x, y, x + y * model_.nx);
            }
        }
    }

    double tau(double density, std::ptrdiff_t x) const {
        return std::max(model_.tau(density), damping_.least_tau[x]);
    }

    /// The resting population takes up what the others gain, which conserves mass.
    void move_from_rest(int i, std::ptrdiff_t at, double amount) {
        if (i != rest) {
            f_[i][at] += amount;
            f_[rest][at] -= amount;
        }
    }

    /// −ρ∇μ.
    std::vector<Vector> thermodynamic_force(const Padded& density) const {
        const std::ptrdiff_t width = model_.nx + 2;
        Plane values(width * model_.ny);
        const auto potential = [&](std::ptrdiff_t x, std::ptrdiff_t y) -> double& {
            return values[x + 1 + wrapped(y, model_.ny) * width];
        };
        for (std::ptrdiff_t y = 0; y < model_.ny; ++y) {
            for (std::ptrdiff_t x = -1; x <= model_.nx; ++x) {
                potential(x, y) = model_.potential(density(x, y)) -
                                  model_.kappa * laplacian(around(density, x, y));
            }
        }
        std::vector<Vector> forces(size_);
        for_each_site([&](std::ptrdiff_t x, std::ptrdiff_t y, std::ptrdiff_t at) {
            forces[at] = -density(x, y) * smooth_gradient(around(potential, x, y));
        });
        return forces;
    }

    Site site_at(const Padded& density, Vector force, std::ptrdiff_t x, std::ptrdiff_t y) const {
        const Stencil rho = around(density, x, y);
        Vector momentum = 0.5 * (force + 1.0 / 3 * gradient(rho));
        for (int i = 0; i < directions; ++i) {
            momentum = momentum + f_[i][x + y * model_.nx] * link(i);
        }
        const Vector drag = damping_.drag[x] * momentum;
        return make_site(rho, 1 / rho[rest] * (momentum - 0.5 * drag), force - drag);
    }

    void collide(const Plane& densities) {
        const Padded density(densities, model_);
        const std::vector<Vector> forces = thermodynamic_force(density);
        for_each_site([&](std::ptrdiff_t x, std::ptrdiff_t y, std::ptrdiff_t at) {
            const Site site = site_at(density, forces[at], x, y);
            const double omega = 1 / tau(densities[at], x);
            Tensor stress;
            for (int i = 0; i < directions; ++i) {
                const double excess = f_[i][at] - site.equilibrium(i) + site.source(i) / 2;
                stress = stress + product(excess * link(i), link(i));
            }
            for (int i = 0; i < directions; ++i) {
                const double after =
                    site.equilibrium(i) + site.source(i) / 2 + (1 - omega) * share(i, stress);
                move_from_rest(i, at, after - f_[i][at]);
            }
        });
    }

    /// An open end first acts as a wall.
    void stream() {
        const State before = f_;
        const bool periodic = model_.ends[0] == BoundaryKind::periodic;
        for_each_site([&](std::ptrdiff_t x, std::ptrdiff_t y, std::ptrdiff_t at) {
            for (int i = 0; i < directions; ++i) {
                const std::ptrdiff_t row = wrapped(y - cy(i), model_.ny) * model_.nx;
                const std::ptrdiff_t from = x - cx(i);
                f_[i][at] = periodic || (from >= 0 && from < model_.nx)
                                ? before[i][row + wrapped(from, model_.nx)]
                                : before[mirrored(i)][row + x];
            }
        });
    }

    /// What enters through an open end is whatever keeps the density there.
    void hold_open_ends(const Plane& held) {
        const Plane streamed = density();
        for (const int side : {0, 1}) {
            if (model_.ends[side] != BoundaryKind::open) {
                continue;
            }
            for (std::ptrdiff_t at = side * (model_.nx - 1); at < size_; at += model_.nx) {
                for (const int c : {-1, 0, 1}) {
                    f_[direction(1 - 2 * side, c)][at] +=
                        axis_weight(c) * (held[at] - streamed[at]);
                }
            }
        }
    }

    Model model_;
    std::ptrdiff_t size_;
    Damping damping_;
    State f_;
};

} // namespace

std::unique_ptr<Kernel> make_plain_d2q9(const Model& model) {
    return std::make_unique<PlainD2Q9>(model);
}

} // namespace phasecheck::wagner
