#include "phasecheck/cases/request.hpp"

#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/fluid_catalogue.hpp"
#include "phasecheck/solvers/stored_output.hpp"

namespace phasecheck {
namespace {

template <class T> void lay_over(std::optional<T>& base, const std::optional<T>& top) {
    base = top ? top : base;
}

template <class Map> void lay_over(Map& base, const Map& top) {
    for (const auto& [name, value] : top) {
        base.insert_or_assign(name, value);
    }
}

} // namespace

Settings overlay(Settings base, const Settings& top) {
    // The parts of a fluid make sense only together. Landau by name alone has no parts, so it
    // leaves a Landau fluid as it is, and replaces any other.
    const bool other_family = base.fluid.custom || base.fluid.eos != top.fluid.eos;
    if (!top.fluid.empty() || (top.eos_named && other_family)) {
        base.fluid = top.fluid;
        base.fluid_table = top.fluid_table;
    }
    base.eos_named = base.eos_named || top.eos_named;
    lay_over(base.pressure_fraction, top.pressure_fraction);
    lay_over(base.viscosity, top.viscosity);
    lay_over(base.viscosity_law, top.viscosity_law);
    if (!top.resolutions.empty()) {
        base.resolutions = top.resolutions;
    }
    lay_over(base.options, top.options);
    lay_over(base.model_parameters, top.model_parameters);
    lay_over(base.tolerances.headline, top.tolerances.headline);
    lay_over(base.tolerances.by_check, top.tolerances.by_check);
    return base;
}

EquationOfStatePtr load_fluid_table(const std::string& file) {
    const std::vector<std::vector<double>> columns =
        read_named_columns(file, {{"density", "rho"}, {"pressure", "p"}});
    try {
        return make_tabulated(columns.at(0), columns.at(1));
    } catch (const InputError& error) {
        throw InputError(file + ": " + error.what());
    }
}

} // namespace phasecheck
