#include "command_line/front_text.hpp"

#include "phasecheck/reference/errors.hpp"
#include "phasecheck/reference/front_comparison.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <array>

namespace phasecheck {
namespace {

struct Solution {
    const char* name;
    MaybeFront FrontSolutions::*member;
};

constexpr std::array<Solution, 4> solutions = {{{"inviscid", &FrontSolutions::inviscid},
                                                {"viscous_approx", &FrontSolutions::viscous_approx},
                                                {"viscous_exact", &FrontSolutions::viscous_exact},
                                                {"jamet", &FrontSolutions::jamet}}};

struct Figure {
    const char* name;
    double Front::*member;
};

/// The vapour's state is left out, since it is 1 in starred units.
constexpr std::array<Figure, 4> figures = {{{"u_int", &Front::speed},
                                            {"rho_l", &Front::liquid_density},
                                            {"mass_flux", &Front::mass_flux},
                                            {"p_l", &Front::liquid_pressure}}};

std::string table_row(const Solution& solution, const FrontSolutions& fronts) {
    const MaybeFront& found = fronts.*solution.member;
    std::string row = fmt::format("{:<15}", solution.name);
    if (!found.front) {
        return row + " none: " + found.reason;
    }
    for (const Figure& figure : figures) {
        row += fmt::format(" {:>16.10g}", *found.front.*figure.member);
    }
    const std::optional<double> error = relative_speed_error(*found.front, fronts);
    if (error && &found != &fronts.viscous_exact) {
        row += fmt::format(" {:>+13.4g}%", 100 * *error);
    }
    return row;
}

} // namespace

std::string csv_quoted(const std::string& text) {
    std::string quoted;
    for (const char letter : text) {
        quoted.append(letter == '"' ? 2 : 1, letter);
    }
    return text.empty() ? text : '"' + quoted + '"';
}

std::string fronts_table(const Fluid& fluid, const FrontSolutions& fronts) {
    const Saturation& saturation = fluid.saturation();
    std::string text = fmt::format(
        "Starred units: the vapour has density 1 and pressure 1, and kappa is 1.\n"
        "Saturation ({}): densities {:.8g} and {:.8g}, pressure {:.8g}\n"
        "Interface at rest: width {:.8g}, surface tension {:.8g}\n\n{:<15}",
        fluid.eos().name(), saturation.vapour_density, saturation.liquid_density,
        saturation.pressure, fluid.interface_width(), fluid.surface_tension(), "solution");
    for (const Figure& figure : figures) {
        text += fmt::format(" {:>16}", figure.name);
    }
    text += " u_int vs exact";
    for (const Solution& solution : solutions) {
        text += '\n' + table_row(solution, fronts);
    }
    return text;
}

std::string fronts_json(const Fluid& fluid, const FrontSolutions& fronts) {
    using Json = nlohmann::ordered_json;
    Json document;
    Json reasons = Json::object();
    for (const Solution& solution : solutions) {
        const MaybeFront& found = fronts.*solution.member;
        Json& entry = document[solution.name];
        if (!found.front) {
            reasons[solution.name] = found.reason;
            continue;
        }
        for (const Figure& figure : figures) {
            entry[figure.name] = *found.front.*figure.member;
        }
        entry["rho_v"] = found.front->vapour_density;
        entry["p_v"] = found.front->vapour_pressure;
    }
    document["reasons"] = reasons;
    document["fluid"] = {{"eos", fluid.eos().name()},
                         {"rho_v_sat", fluid.saturation().vapour_density},
                         {"rho_l_sat", fluid.saturation().liquid_density},
                         {"p_sat", fluid.saturation().pressure},
                         {"interface_width", fluid.interface_width()},
                         {"surface_tension", fluid.surface_tension()}};
    return document.dump(2, ' ', true, Json::error_handler_t::replace);
}

std::string profiles_csv(double interface_width, const FrontSolutions& fronts) {
    std::string text = "x";
    std::vector<const Front*> diffuse;
    for (const Solution& solution : solutions) {
        const auto& front = (fronts.*solution.member).front;
        if (front && front->profile) {
            text += fmt::format(",rho_{0},u_{0}", solution.name);
            diffuse.push_back(&*front);
        }
    }
    if (diffuse.empty()) {
        throw NoSolution("--profile: only Jamet's sharp interface exists for this condition: " +
                         fronts.viscous_exact.reason);
    }
    for (const double x : positions_across(interface_width, fronts)) {
        text += fmt::format("\n{}", x);
        for (const Front* front : diffuse) {
            const double density = front->profile->density(x);
            text += fmt::format(",{},{}", density, front->velocity_at_density(density));
        }
    }
    return text + '\n';
}

std::string fronts_csv_header() {
    std::string header;
    for (const Figure& figure : figures) {
        for (const Solution& solution : solutions) {
            header += fmt::format("{}_{},", figure.name, solution.name);
        }
    }
    return header + "note";
}

std::string fronts_csv_row(const FrontSolutions& fronts) {
    std::string row;
    for (const Figure& figure : figures) {
        for (const Solution& solution : solutions) {
            const auto& front = (fronts.*solution.member).front;
            row += front ? fmt::format("{},", *front.*figure.member) : ",";
        }
    }
    std::string note;
    for (const Solution& solution : solutions) {
        const std::string& reason = (fronts.*solution.member).reason;
        if (!reason.empty()) {
            note += fmt::format("{}{}: {}", note.empty() ? "" : "; ", solution.name, reason);
        }
    }
    return row + csv_quoted(note);
}

} // namespace phasecheck
