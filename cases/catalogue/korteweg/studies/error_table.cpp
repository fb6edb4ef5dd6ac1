#include "catalogue/korteweg/studies/members.hpp"

#include <algorithm>
#include <cmath>

namespace phasecheck {
namespace {

struct Row {
    LandauCondition condition;
    double paper_percent; ///< the approximation against the authors' own simulation
};

constexpr std::array<Row, 12> paper_table = {{
    {{32, 0.99, 0.025}, 0.02},
    {{32, 0.99, 6.4}, 0.28},
    {{32, 0.9, 0.025}, 0.35},
    {{32, 0.9, 6.4}, 2.91},
    {{8, 0.99, 0.025}, 0.024},
    {{8, 0.99, 6.4}, 0.26},
    {{8, 0.9, 0.025}, 0.10},
    {{8, 0.9, 6.4}, 3.10},
    {{2, 0.99, 0.025}, 0.20},
    {{2, 0.99, 6.4}, 10.02},
    {{2, 0.97, 0.2}, 3.10},
    {{2, 0.97, 6.4}, 24.81},
}};

const Criterion agreement_criterion = {
    "gap_from_true_error", 0.005, Role::headline,
    "The approximation's error as the simulation shows it, less its true error, in the row where "
    "they differ most. That is the simulation's own error, so the tolerance is the speed's."};

const Criterion trend_criterion = {
    "broken_trends", 0, Role::property,
    "The paper finds that the error grows with the viscosity, with the undersaturation, and "
    "towards the critical point. This counts the pairs of rows where the true error does not."};

std::vector<Request> members(const Settings& settings) {
    std::vector<Request> requests;
    requests.reserve(paper_table.size());
    for (const Row& row : paper_table) {
        requests.push_back(evaporation_at(settings, row.condition));
    }
    return requests;
}

double count_broken_trends(const std::vector<double>& errors) {
    double broken = 0;
    for (std::size_t i = 0; i < errors.size(); ++i) {
        for (std::size_t j = 0; j < errors.size(); ++j) {
            const LandauCondition& mild = paper_table.at(i).condition;
            const LandauCondition& harsh = paper_table.at(j).condition;
            const bool harsher = harsh.ratio <= mild.ratio && harsh.fraction <= mild.fraction &&
                                 harsh.viscosity >= mild.viscosity;
            // At the lowest viscosity the pressure fraction moves the error by a few percent either
            // way.
            broken += harsher && errors[j] < 0.9 * errors[i] ? 1 : 0;
        }
    }
    return broken;
}

void conclude(const NamedValues& /*parameters*/, const std::vector<const CaseResult*>& runs,
              Findings& findings) {
    Table table = {"errors",
                   "Error of the paper's approximation",
                   {"ratio", "p_v/p_sat", "ν*", "the paper's figure, %", "against exact, %",
                    "against this simulation, %", "simulation against exact, %"}};
    std::vector<double> true_errors;
    std::vector<Estimate> shown_errors;
    std::size_t worst = 0;
    const auto gap = [&](std::size_t i) {
        return std::abs(shown_errors[i].value - true_errors[i]);
    };
    for (std::size_t i = 0; i < runs.size(); ++i) {
        const Check& speed = check_of(*runs[i], checks::interface_speed);
        const double approximate = figures::speed_viscous_approx.of(*runs[i]);
        true_errors.push_back(1 - approximate / speed.reference);
        shown_errors.push_back({1 - approximate / speed.measured, speed.uncertainty});
        worst = gap(i) > gap(worst) ? i : worst;
        const Row& row = paper_table.at(i);
        table.rows.push_back({row.condition.ratio, row.condition.fraction, row.condition.viscosity,
                              row.paper_percent, 100 * true_errors[i], 100 * shown_errors[i].value,
                              100 * speed.relative_error});
    }
    findings
        .check(agreement_criterion,
               {shown_errors[worst].value - true_errors[worst], shown_errors[worst].uncertainty}, 0,
               1)
        .note = runs[worst]->id;
    findings.check(trend_criterion, {count_broken_trends(true_errors), 0}, 0, 1);
    findings.add(table);

    Series rows = {"the twelve rows",
                   column(true_errors, 0, [](double error) { return 100 * error; }),
                   {},
                   SeriesStyle::points};
    for (const Row& row : paper_table) {
        rows.y.push_back(row.paper_percent);
    }
    const auto range = std::ranges::minmax(rows.x);
    findings.add(
        Plot{"errors",
             "Error of the approximation: the paper's figure and the true one",
             "against the exact solution, %",
             "the paper's figure, %",
             {rows, {"equal", {range.min, range.max}, {range.min, range.max}, SeriesStyle::dashed}},
             true,
             true,
             true});
}

} // namespace

StudyDefinition error_table_study() {
    return {"error-table",
            "the paper's table of errors, with its figures beside ours.",
            {agreement_criterion, trend_criterion},
            members,
            conclude};
}

} // namespace phasecheck
