#include "phasecheck/solvers/problem.hpp"

#include "phasecheck/base/names.hpp"

namespace phasecheck {
namespace {

const std::vector<std::string>& boundary_names() {
    static const std::vector<std::string> names = {"periodic", "wall", "open"};
    return names;
}

} // namespace

std::string to_string(BoundaryKind kind) {
    return boundary_names().at(static_cast<std::size_t>(kind));
}

BoundaryKind parse_boundary_kind(std::string_view text) {
    return static_cast<BoundaryKind>(index_of_name("boundary", text, boundary_names()));
}

} // namespace phasecheck
