#include "phasecheck/solvers/solver.hpp"

#include "phasecheck/reference/errors.hpp"

namespace phasecheck {
namespace {

const std::vector<std::string>& precision_names() {
    static const std::vector<std::string> names = {"double", "single"};
    return names;
}

} // namespace

std::string to_string(Precision precision) {
    return precision_names().at(static_cast<std::size_t>(precision));
}

Precision parse_precision(std::string_view text) {
    return static_cast<Precision>(index_of_name("precision", text, precision_names()));
}

} // namespace phasecheck
