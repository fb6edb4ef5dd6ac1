// Expected values are derivatives and integrals in closed form.

#include "measure/least_squares.hpp"
#include "measure/quadrature.hpp"
#include "measure/spectrum.hpp"
#include "support/catch.hpp"

#include <cmath>
#include <numbers>
#include <numeric>
#include <random>

using namespace phasecheck;

namespace {

/// A wave that fits once along x, twice along y and once along z, with its phase moved on.
std::vector<double> wave_in(const PeriodicBox& box, double phase) {
    std::vector<double> field(box.size());
    for (std::size_t node = 0; node < field.size(); ++node) {
        double turns = 0;
        for (std::size_t axis = 0; axis < 3; ++axis) {
            turns += (axis == 1 ? 2.0 : 1.0) * static_cast<double>(box.place(node, axis)) /
                     static_cast<double>(box.counts.at(axis));
        }
        field[node] = std::sin(2 * std::numbers::pi * turns + phase);
    }
    return field;
}

double largest_gap(const std::vector<double>& found, const std::vector<double>& shape,
                   double size) {
    double gap = 0;
    for (std::size_t i = 0; i < found.size(); ++i) {
        gap = std::max(gap, std::abs(found[i] / size - shape[i]));
    }
    return gap;
}

} // namespace

TEST_CASE("spectral derivatives are exact along each axis, for odd and even counts") {
    const PeriodicBox box = {{9, 14, 11}, {0.5, 0.25, 2}};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        const AxisSpectrum spectrum(box, wave_in(box, 0), axis);
        const double k = (axis == 1 ? 4 : 2) * std::numbers::pi / box.length(axis);
        for (const int order : {-1, 1, 2, 3}) {
            CHECK(largest_gap(spectrum.derivative(order, spectrum.band(0)),
                              wave_in(box, order * std::numbers::pi / 2),
                              std::pow(k, order)) < 1e-11);
        }
        CHECK(std::abs(spectrum.mean_square(1, spectrum.band(0)) / (k * k) - 0.5) < 1e-12);
    }
}

TEST_CASE("the modes of lines of any length are the sums that define the Fourier transform") {
    std::mt19937 random(3);
    for (const std::size_t count : {1, 2, 8, 12, 30, 49, 53, 96}) {
        for (const std::size_t stride : {1, 3, 20}) {
            std::vector<double> field(count * stride * 3);
            std::ranges::generate(field, [&] { return static_cast<double>(random() % 1000); });
            const LineModes modes(field, count, stride);
            const auto square = [&](std::size_t mode) {
                double sum = 0;
                for (std::size_t line = 0; line < 3 * stride; ++line) {
                    std::complex<double> amplitude = 0;
                    for (std::size_t i = 0; i < count; ++i) {
                        amplitude +=
                            std::polar(field[line % stride + (line / stride * count + i) * stride],
                                       -2 * std::numbers::pi * static_cast<double>(i * mode) /
                                           static_cast<double>(count));
                    }
                    sum += std::norm(amplitude);
                }
                return sum;
            };
            for (const std::size_t mode : {std::size_t{0}, count / 3, count / 2}) {
                const double both = modes.squares()[mode] + modes.squares()[(count - mode) % count];
                CHECK(std::abs(both - 2 * square(mode)) < 1e-12 * square(0));
            }
            const std::vector<std::complex<double>> ones(count, 1.0);
            CHECK(largest_gap(modes.transformed_back(ones), field, 1) < 1e-10);
        }
    }
}

TEST_CASE("a floor of noise is measured and left out, but a loud one is kept") {
    const PeriodicBox box = {{256, 8, 1}};
    std::vector<double> field = wave_in(box, 0);
    std::mt19937 random(7);
    std::normal_distribution<double> noise(0, 1e-6);
    std::ranges::for_each(field, [&](double& value) { value += noise(random); });
    const AxisSpectrum spectrum(box, field, 0);
    const Band band = spectrum.band(1e-5);
    CHECK(std::abs(band.noise / 1e-6 - 1) < 0.2);
    const double k = 2 * std::numbers::pi / 256;
    CHECK(largest_gap(spectrum.derivative(3, band), wave_in(box, 1.5 * std::numbers::pi),
                      k * k * k) < 1e-4);
    CHECK(spectrum.band(1e-7).modes == 128);
}

TEST_CASE("quadrature weights are Simpson's, and are exact for a quartic on five uneven times") {
    const std::vector<double> simpson = quadrature_weights(std::vector{0.0, 3.0, 6.0}, 0, 6);
    CHECK(largest_gap(simpson, {1, 4, 1}, 1) < 1e-13);
    const std::vector<double> times = {0, 0.7, 1.1, 2, 2.4};
    const std::vector<double> weights = quadrature_weights(times, 0.7, 2);
    const double sum =
        std::inner_product(weights.begin(), weights.end(), times.begin(), 0.0, std::plus<>(),
                           [](double w, double t) { return w * std::pow(t, 4); });
    CHECK(std::abs(sum - (32 - std::pow(0.7, 5)) / 5) < 1e-12);
}

TEST_CASE("a fit finds its weights, and says when a column is another's double") {
    // The columns are a, b, 2a and a target of 3a - b plus a part of norm 2 outside them.
    NormalEquations normal(4);
    normal.add_rows(std::vector<double>{1, 0, 0, 2, 2, 0, 3, -2});
    normal.add_rows(std::vector<double>{0, 0, 0, 2});
    const LinearFit fit = normal.fit(3, {0, 1});
    CHECK(largest_gap(fit.weights, {3, -1}, 1) < 1e-9);
    CHECK(largest_gap(fit.leverages, {1, 0.5}, 1) < 1e-9);
    CHECK(std::abs(fit.residual - 2) < 1e-9);
    CHECK(normal.fit(3, {0, 1, 2}).leverages[0] > 1e5);
}
