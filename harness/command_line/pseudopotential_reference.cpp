#include "command_line/pseudopotential_reference.hpp"

#include "command_line/condition_options.hpp"
#include "command_line/front_text.hpp"
#include "command_line/model_options.hpp"
#include "command_line/pseudopotential_text.hpp"
#include "command_line/sweep.hpp"
#include "command_line/terminal.hpp"
#include "running/parallel.hpp"

#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reports/files.hpp"

#include <atomic>

namespace phasecheck {
namespace {

struct PseudopotentialQuery {
    FluidChoice fluid;
    ForcingScheme scheme;
    std::optional<double> pressure_fraction;

    PseudopotentialSolutions solve() const {
        return pseudopotential_solutions(fluid, scheme, pressure_fraction);
    }
};

/// Whatever would change the answer must be given; only β has a usual value.
PseudopotentialQuery query_of(const Arguments& arguments) {
    const ModelFlags flags = model_flags(arguments);
    arguments.refuse({"--stress", "--bulk-viscosity-ratio", "--liquid-viscosity-ratio"},
                     "does not apply to --model pseudopotential, whose stress is BGK's");
    const Settings settings = condition_settings(arguments);
    if (!settings.eos_named && !settings.fluid.custom) {
        throw InputError(
            "choose a fluid in lattice units, such as --eos shan-chen --constant G=-5");
    }
    if (!flags.forcing) {
        throw InputError("--model pseudopotential needs --forcing: guo, shift, edm or sigma");
    }
    if (flags.forcing == Forcing::sigma && !flags.sigma) {
        throw InputError("--forcing sigma needs --sigma");
    }
    if (flags.forcing == Forcing::shift && !flags.tau) {
        throw InputError("--forcing shift needs --tau, on which its densities depend");
    }
    if (settings.pressure_fraction && !flags.tau) {
        throw InputError("a front at a --pressure-fraction needs --tau, for its viscosity");
    }
    return {settings.fluid, flags.laid_over({}), settings.pressure_fraction};
}

void print_pseudopotential_sweep(const Arguments& arguments) {
    const SweepTable table(arguments);
    std::vector<PseudopotentialQuery> queries;
    queries.reserve(table.size());
    for (std::size_t i = 0; i < table.size(); ++i) {
        queries.push_back(query_of(table.arguments_at(i)));
    }
    const bool with_front = queries.front().pressure_fraction.has_value();
    std::vector<std::string> rows(queries.size());
    std::atomic<bool> any_complete = false;
    for_each_in_parallel(queries.size(), available_cores(), [&](std::size_t i) {
        const PseudopotentialSolutions solutions = queries[i].solve();
        if (solutions.complete()) {
            any_complete = true;
        }
        rows[i] = pseudopotential_csv_row(solutions, with_front);
    });
    if (!any_complete) {
        throw NoSolution("no point of the sweep has a solution; at the first, " +
                         queries.front().solve().reason());
    }
    print_line(table.csv(pseudopotential_csv_header(with_front), rows));
}

} // namespace

void print_pseudopotential_reference(const Arguments& arguments) {
    if (arguments.has("--sweep")) {
        print_pseudopotential_sweep(arguments);
        return;
    }
    const PseudopotentialQuery query = query_of(arguments);
    const PseudopotentialFluid fluid(make_equation_of_state(query.fluid), query.scheme);
    const PseudopotentialSolutions solutions = query.solve();
    if (!solutions.complete()) {
        throw NoSolution(solutions.reason());
    }
    if (const auto file = arguments.text("--profile")) {
        FrontSolutions fronts;
        fronts.viscous_exact.front =
            solutions.front.front ? *solutions.front.front : exact_viscous_front(fluid, 1);
        write_atomically(*file, profiles_csv(fluid.interface_width(), fronts));
    }
    print_line(arguments.has("--json") ? pseudopotential_json(fluid, solutions)
                                       : pseudopotential_table(fluid, solutions));
}

} // namespace phasecheck
