#include "phasecheck/solvers/problem.hpp"

#include "phasecheck/base/names.hpp"

namespace phasecheck {
namespace {

const std::vector<std::string>& boundary_names() {
    static const std::vector<std::string> names = {"periodic", "wall", "open"};
    return names;
}

const std::vector<std::string>& body_force_names() {
    static const std::vector<std::string> names = {"acceleration", "force_density"};
    return names;
}

} // namespace

std::string to_string(BoundaryKind kind) {
    return boundary_names().at(static_cast<std::size_t>(kind));
}

BoundaryKind parse_boundary_kind(std::string_view text) {
    return static_cast<BoundaryKind>(index_of_name("boundary", text, boundary_names()));
}

std::string to_string(const Boundary& boundary) {
    if (boundary.kind != BoundaryKind::wall || boundary.wall == WallKind::mirror) {
        return to_string(boundary.kind);
    }
    return boundary.wall == WallKind::no_slip ? "no-slip" : "wetting";
}

Boundary parse_boundary(std::string_view text) {
    const std::vector<Boundary> all = {{BoundaryKind::periodic},
                                       {BoundaryKind::wall},
                                       {BoundaryKind::open},
                                       {BoundaryKind::wall, 0, WallKind::no_slip},
                                       {BoundaryKind::wall, 0, WallKind::wetting}};
    std::vector<std::string> names;
    names.reserve(all.size());
    for (const Boundary& each : all) {
        names.push_back(to_string(each));
    }
    return all[index_of_name("boundary", text, names)];
}

std::string to_string(BodyForce kind) {
    return body_force_names().at(static_cast<std::size_t>(kind));
}

BodyForce parse_body_force(std::string_view text) {
    return static_cast<BodyForce>(index_of_name("body force", text, body_force_names()));
}

} // namespace phasecheck
