#include "command_line/pseudopotential_text.hpp"

#include "command_line/front_text.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <vector>

namespace phasecheck {
namespace {

/// A number under the name that every form of output gives it.
struct NamedFigure {
    const char* name;
    std::optional<double> value;
};

/// One solution: its figures, which are empty if it has a reason.
struct FigureRow {
    const char* name;
    std::vector<NamedFigure> figures;
    std::string reason;
};

FigureRow resting_row(const char* name, const MaybePhases& found, std::size_t count) {
    const auto figure = [&](auto member) -> std::optional<double> {
        return found.phases ? std::optional<double>(*found.phases.*member) : std::nullopt;
    };
    std::vector<NamedFigure> figures = {
        {"rho_v", figure(&RestingPhases::vapour_density)},
        {"rho_l", figure(&RestingPhases::liquid_density)},
        {"p_sat", figure(&RestingPhases::pressure)},
        {"surface_tension", figure(&RestingPhases::surface_tension)},
        {"interface_width", figure(&RestingPhases::interface_width)}};
    figures.resize(count);
    return {name, std::move(figures), found.reason};
}

/// The lattice has no width, and Maxwell's construction no interface.
std::vector<FigureRow> resting_rows(const PseudopotentialSolutions& solutions) {
    return {resting_row("lattice", solutions.lattice, 4),
            resting_row("continuum", solutions.continuum, 5),
            resting_row("maxwell", solutions.maxwell, 3)};
}

FigureRow front_row(const PseudopotentialSolutions& solutions) {
    const std::optional<Front>& front = solutions.front.front;
    const auto figure = [&](double Front::*member) {
        return front ? std::optional(*front.*member) : std::nullopt;
    };
    std::vector<NamedFigure> figures = {{"u_int", figure(&Front::speed)},
                                        {"rho_l", figure(&Front::liquid_density)},
                                        {"mass_flux", figure(&Front::mass_flux)},
                                        {"p_l", figure(&Front::liquid_pressure)},
                                        {"rho_v", figure(&Front::vapour_density)},
                                        {"p_v", figure(&Front::vapour_pressure)},
                                        {"rho_v_imposed", solutions.imposed_density}};
    return {"viscous_exact", std::move(figures), solutions.front.reason};
}

std::vector<FigureRow> all_rows(const PseudopotentialSolutions& solutions, bool with_front) {
    std::vector<FigureRow> rows = resting_rows(solutions);
    if (with_front) {
        rows.push_back(front_row(solutions));
    }
    return rows;
}

std::string heading_line(const char* title, const FigureRow& row) {
    std::string line = fmt::format("\n\n{:<13}", title);
    for (const NamedFigure& figure : row.figures) {
        line += fmt::format(" {:>16}", figure.name);
    }
    return line;
}

std::string figures_line(const FigureRow& row) {
    std::string line = fmt::format("\n{:<13}", row.name);
    for (const NamedFigure& figure : row.figures) {
        line += figure.value ? fmt::format(" {:>16.10g}", *figure.value) : "";
    }
    return row.reason.empty() ? line : line + " none: " + row.reason;
}

} // namespace

std::string pseudopotential_table(const PseudopotentialFluid& fluid,
                                  const PseudopotentialSolutions& solutions) {
    const ForcingScheme& scheme = fluid.scheme();
    std::string text = fmt::format("Lattice units. Fluid {}, G {}; forcing {}", fluid.eos().name(),
                                   fluid.G(), to_string(scheme.forcing));
    if (scheme.forcing == Forcing::sigma) {
        text += fmt::format(" {}", scheme.sigma);
    }
    if (scheme.forcing == Forcing::shift || solutions.front.front) {
        text += fmt::format(", tau {}", scheme.tau);
    }
    text += fmt::format(", beta {}.", scheme.beta);
    const std::vector<FigureRow> rows = resting_rows(solutions);
    text += heading_line("at rest", rows[1]);
    for (const FigureRow& row : rows) {
        text += figures_line(row);
    }
    if (const auto distance = vapour_against_maxwell(solutions.lattice, solutions)) {
        text +=
            fmt::format("\nThe lattice's vapour density is {:+.4g}% from Maxwell's. That is the "
                        "model's, and no error of a code.",
                        100 * *distance);
    }
    if (solutions.front.front) {
        FigureRow front = front_row(solutions);
        front.figures.resize(5);
        text += heading_line("front", front) + figures_line(front);
    }
    if (solutions.imposed_density) {
        text += fmt::format("\nOn the lattice, impose the vapour density {:.10g}.",
                            *solutions.imposed_density);
    }
    return text;
}

std::string pseudopotential_json(const PseudopotentialFluid& fluid,
                                 const PseudopotentialSolutions& solutions) {
    using Json = nlohmann::ordered_json;
    Json document;
    Json reasons = Json::object();
    for (const FigureRow& row : all_rows(solutions, solutions.front.front.has_value())) {
        Json& entry = document[row.name];
        for (const NamedFigure& figure : row.figures) {
            if (figure.value) {
                entry[figure.name] = *figure.value;
            }
        }
        if (!row.reason.empty()) {
            reasons[row.name] = row.reason;
        }
    }
    document["reasons"] = reasons;
    Json& constants = document["fluid"];
    constants["eos"] = fluid.eos().name();
    for (const auto& [name, value] : fluid.eos().constants()) {
        constants[name] = value;
    }
    const ForcingScheme& scheme = fluid.scheme();
    document["model"] = {{"name", "pseudopotential"}, {"forcing", to_string(scheme.forcing)},
                         {"tau", scheme.tau},         {"sigma", scheme.sigma},
                         {"beta", scheme.beta},       {"G", fluid.G()}};
    return document.dump(2, ' ', true, Json::error_handler_t::replace);
}

std::string pseudopotential_csv_header(bool with_front) {
    std::string header;
    for (const FigureRow& row : all_rows({}, with_front)) {
        for (const NamedFigure& figure : row.figures) {
            header += fmt::format("{}_{},", figure.name, row.name);
        }
    }
    return header + "note";
}

std::string pseudopotential_csv_row(const PseudopotentialSolutions& solutions, bool with_front) {
    std::string line;
    std::string note;
    for (const FigureRow& row : all_rows(solutions, with_front)) {
        for (const NamedFigure& figure : row.figures) {
            line += figure.value ? fmt::format("{},", *figure.value) : ",";
        }
        if (!row.reason.empty() && note.find(row.reason) == std::string::npos) {
            note += fmt::format("{}{}: {}", note.empty() ? "" : "; ", row.name, row.reason);
        }
    }
    return line + csv_quoted(note);
}

} // namespace phasecheck
