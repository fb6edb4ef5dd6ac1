// Meshes that are no lattices. The expected values are those of the formula that filled the mesh.

#include "meshes/cell_shapes.hpp"
#include "meshes/sample_points.hpp"
#include "support/catch.hpp"

#include <cmath>
#include <numeric>
#include <random>

using namespace phasecheck;
using namespace phasecheck::readers;

namespace {

using Formula = std::function<double(const Point&)>;

/// A unit square or cube, cut into cells. Each corner is three bits, for x, y and z.
struct Cut {
    int type = 0;
    std::size_t dimensions = 0;
    std::vector<std::vector<std::size_t>> cells;
};

const Cut triangles = {5, 2, {{0, 1, 3}, {0, 3, 2}}};
const std::vector<Cut> cuts = {
    triangles,
    {9, 2, {{0, 1, 3, 2}}},
    {7, 2, {{0, 1, 3, 2}}},
    {8, 2, {{0, 1, 2, 3}}},
    {10, 3, {{0, 1, 3, 7}, {0, 1, 5, 7}, {0, 2, 3, 7}, {0, 2, 6, 7}, {0, 4, 5, 7}, {0, 4, 6, 7}}},
    {12, 3, {{0, 1, 3, 2, 4, 5, 7, 6}}},
    {11, 3, {{0, 1, 2, 3, 4, 5, 6, 7}}},
    {13, 3, {{0, 1, 3, 4, 5, 7}, {0, 3, 2, 4, 7, 6}}}};

/// The unit box with `count` cells a side, whose inner points are moved at random.
Mesh jittered(const Cut& cut, std::size_t count, unsigned seed = 1) {
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> jitter(-0.15, 0.15);
    Mesh mesh = {"mesh"};
    const std::size_t side = count + 1;
    for (std::size_t node = 0; node < side * side * (cut.dimensions == 3 ? side : 1); ++node) {
        const Counts at = {node % side, node / side % side, node / side / side};
        for (const std::size_t index : at) {
            mesh.points.push_back(
                (static_cast<double>(index) + (index % count == 0 ? 0 : jitter(random))) /
                static_cast<double>(count));
        }
        for (const auto& cell : std::ranges::max(at) < count ? cut.cells : Cut().cells) {
            for (const std::size_t corner : cell) {
                const std::size_t row = corner / 2 % 2 + side * (corner / 4);
                mesh.connectivity.push_back(static_cast<double>(node + corner % 2 + side * row));
            }
            mesh.cell_ends.push_back(static_cast<double>(mesh.connectivity.size()));
            mesh.cell_types.push_back(cut.type);
        }
    }
    return mesh;
}

Mesh filled(Mesh mesh, const Formula& formula, bool on_cells = false) {
    std::vector<double> values;
    const Cells cells(mesh);
    for (std::size_t i = 0; i < (on_cells ? cells.all().size() : mesh.points.size() / 3); ++i) {
        values.push_back(formula(on_cells ? cells.all()[i].centroid : cells.point(i)));
    }
    (on_cells ? mesh.arrays.on_cells : mesh.arrays.on_points).push_back({"f", 0, 1, values});
    return mesh;
}

Piece sampled(const Mesh& mesh, const Request& request = {{}, Selection::everything()}) {
    return mesh_pieces(mesh, request).at(0);
}

double largest_error(const Piece& piece, const Array& array, const Formula& formula) {
    double largest = 0;
    for (std::size_t node = 0; node < piece.grid.size(); ++node) {
        largest = std::max(largest,
                           std::abs(array.values[node] - formula(position_in(piece.grid, node))));
    }
    return largest;
}

double mean_of(const Piece& piece) {
    const std::vector<double>& values = piece.arrays.at(0).values;
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double plane(const Point& at) {
    return 1 + at[0] + 2 * at[1] + 4 * at[2];
}

double wave(const Point& at) {
    return 2 + std::sin(6.283185307179586 * at[0] + 1) * std::cos(2 * at[1] + at[2]);
}

} // namespace

TEST_CASE("Every kind of cell gives a plane back, at about its own spacing") {
    for (const Cut& cut : cuts) {
        for (const bool on_cells : {false, true}) {
            CAPTURE(cut.type, on_cells);
            const Piece piece = sampled(filled(jittered(cut, 5), plane, on_cells));
            CHECK(piece.grid.count(0) == 5);
            CHECK(largest_error(piece, piece.arrays.at(0), plane) < 1e-6);
        }
    }
}

TEST_CASE("The cruder samples bound the error of the finer") {
    for (const Cut& cut : cuts) {
        for (const bool on_cells : {false, true}) {
            CAPTURE(cut.type, on_cells);
            const Piece piece = sampled(filled(jittered(cut, 14), wave, on_cells));
            const auto& fine = piece.arrays.at(0).values;
            const double bound = std::transform_reduce(
                fine.begin(), fine.end(), piece.cruder.at(0).values.begin(), 0.0,
                [](double a, double b) { return std::max(a, b); },
                [](double a, double b) { return std::abs(a - b); });
            CHECK(largest_error(piece, piece.arrays.at(0), wave) < bound);
        }
    }
}

TEST_CASE("Samples keep the integral over the true cells") {
    // Areas by the shoelace formula. A triangle's linear interpolant has the mean of its corners.
    const auto rough = [](const Point& at) { return std::exp(3 * std::sin(50 * at[0] * at[1])); };
    for (const bool on_cells : {false, true}) {
        const Mesh mesh = filled(jittered(triangles, 9), rough, on_cells);
        double total = 0;
        for (std::size_t cell = 0; cell < mesh.cell_ends.size(); ++cell) {
            double area = 0;
            double mean = 0;
            for (std::size_t i = 0; i < 3; ++i) {
                const auto a = static_cast<std::size_t>(mesh.connectivity[3 * cell + i]);
                const auto b = static_cast<std::size_t>(mesh.connectivity[3 * cell + (i + 1) % 3]);
                area += mesh.points[3 * a] * mesh.points[3 * b + 1] -
                        mesh.points[3 * b] * mesh.points[3 * a + 1];
                mean += on_cells ? mesh.arrays.on_cells[0].values[cell]
                                 : mesh.arrays.on_points[0].values[a];
            }
            total += area / 2 * mean / 3;
        }
        CHECK(std::abs(mean_of(sampled(mesh)) / total - 1) < 1e-13);
    }
}

TEST_CASE("The shares of a quadratic cell's nodes add up") {
    for (const auto& [type, nodes] : std::map<int, std::size_t>{
             {21, 3}, {22, 6}, {23, 8}, {28, 9}, {24, 10}, {25, 20}, {29, 27}}) {
        const std::vector<double> shares = cell_shape(type, nodes).value().shares;
        CHECK(shares.size() == nodes);
        CHECK(std::abs(std::accumulate(shares.begin(), shares.end(), 0.0) - 1) < 1e-14);
    }
}

TEST_CASE("A blow-up in one small cell is not lost") {
    Request request = {{}, Selection::everything()};
    request.spec.sample_spacing = 0.5;
    for (const double wild : {std::nan(""), -0.1, 1e6}) {
        Mesh mesh = filled(jittered(triangles, 20), plane, true);
        mesh.arrays.on_cells[0].values[0] = wild;
        const double value = sampled(mesh, request).arrays.at(0).values.at(0);
        CHECK((value == wild || (std::isnan(value) && std::isnan(wild))));
    }
}

TEST_CASE("The meshes of one run share a grid") {
    const Request request = {{}, Selection::everything()};
    const Piece first = sampled(filled(jittered(triangles, 6), plane), request);
    const Piece later = sampled(filled(jittered(cuts[1], 9, 2), plane, true), request);
    CHECK(later.grid.axes == first.grid.axes);
    CHECK(largest_error(later, later.arrays.at(0), plane) < 1e-6);
}

TEST_CASE("Pieces of a mesh join, and a missing one is named") {
    const Mesh left = filled(jittered(triangles, 6), plane);
    const auto beside = [&](double shift, double rise) {
        Mesh right = jittered(triangles, 6, 2);
        for (std::size_t i = 0; i < right.points.size(); i += 3) {
            right.points[i] += shift;
        }
        Mesh both = left;
        both.append(filled(right, [&](const Point& at) { return plane(at) + rise; }));
        return both;
    };
    const Piece piece = sampled(beside(1, 0));
    CHECK(piece.grid.count(0) == 12);
    CHECK(largest_error(piece, piece.arrays.at(0), plane) < 1e-6);
    CHECK_THROWS_WITH(sampled(beside(2, 0)), mentions("a piece is missing"));
    CHECK_THROWS_WITH(sampled(beside(1, 1)), mentions("of one time"));
}
