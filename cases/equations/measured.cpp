#include "equations/measured.hpp"

namespace phasecheck {
namespace {

constexpr const char* weights_name = "equations";
constexpr const char* remainders_name = "remainders";
constexpr const char* standing_names[] = {"holds", "wrong", "undecided", "not tested"};

std::string name_of(Standing standing) {
    return standing_names[static_cast<std::size_t>(standing)];
}

std::string name_of(const std::optional<Suspect>& suspect) {
    constexpr const char* names[] = {"another viscosity law", "η outside the derivative",
                                     "another pressure law",  "another capillary force",
                                     "another advection",     "a body force",
                                     "another mass flux",     "diffusion of mass"};
    return suspect ? names[static_cast<std::size_t>(*suspect)] : "";
}

std::string edge_name(std::size_t axis) {
    return "the ends of " + axis_name(axis);
}

/// A row of a stored table, which may have been edited: a cell that is amiss reads as nothing.
class Row {
public:
    explicit Row(const std::vector<Value>& cells) : cells_(cells) {}

    template <class T> T at(std::size_t column, T otherwise) const {
        const T* held = column < cells_.size() ? std::get_if<T>(&cells_[column]) : nullptr;
        return held == nullptr ? otherwise : *held;
    }
    double number(std::size_t column) const { return at(column, not_measured); }
    std::string text(std::size_t column) const { return at(column, std::string()); }

    Standing standing(std::size_t column) const {
        const auto* found = std::ranges::find(standing_names, text(column));
        return found == std::end(standing_names) ? Standing::undecided
                                                 : static_cast<Standing>(found - standing_names);
    }

private:
    const std::vector<Value>& cells_;
};

void read_weight(const Row& row, MeasuredEquations& equations) {
    for (const Term& term : terms_along({0, 1, 2})) {
        if (name_of(term.equation()) == row.text(0) && name_of(term) == row.text(1)) {
            equations.weights.push_back({term,
                                         row.number(2),
                                         {row.number(3), row.number(4)},
                                         row.number(5),
                                         row.standing(6)});
        }
    }
}

void read_remainder(const Row& row, MeasuredEquations& equations) {
    Remainder remainder = {.share = row.number(1) / 100,
                           .floor = row.number(2) / 100,
                           .coarseness = row.number(3),
                           .order = row.number(4),
                           .standing = row.standing(7)};
    for (std::size_t axis = 0; axis < 3; ++axis) {
        if (const auto momentum = static_cast<Equation>(axis + 1);
            name_of(momentum) == row.text(0)) {
            remainder.equation = momentum;
        }
        if (edge_name(axis) == row.text(5)) {
            remainder.edge = axis;
        }
    }
    for (const SuspectText& each : suspect_texts) {
        if (name_of(each.suspect) == row.text(6)) {
            remainder.suspect = each.suspect;
        }
    }
    equations.remainders.push_back(remainder);
}

} // namespace

std::vector<Table> tables_of(const MeasuredEquations& equations) {
    Table weights = {
        weights_name,
        "The weight of each term",
        {"equation", "term", "declared", "measured", "uncertainty", "sensitivity", "finding"}};
    for (const Weight& each : equations.weights) {
        weights.rows.push_back({name_of(each.term.equation()), name_of(each.term), each.declared,
                                each.measured.value, each.measured.uncertainty, each.sensitivity,
                                name_of(each.standing)});
    }
    Table remainders = {
        remainders_name,
        "What no weights explain",
        {"equation", "share, %", "floor, %", "kΔx", "order", "lies at", "explained by", "finding"}};
    for (const Remainder& each : equations.remainders) {
        remainders.rows.push_back({name_of(each.equation), 100 * each.share, 100 * each.floor,
                                   each.coarseness, each.order,
                                   each.edge ? edge_name(*each.edge) : "", name_of(each.suspect),
                                   name_of(each.standing)});
    }
    return {weights, remainders};
}

std::optional<MeasuredEquations> equations_in(const CaseResult& result) {
    MeasuredEquations equations;
    for (const Table& table : result.tables) {
        for (const std::vector<Value>& cells : table.rows) {
            if (table.name == weights_name) {
                read_weight(Row(cells), equations);
            } else if (table.name == remainders_name) {
                read_remainder(Row(cells), equations);
            }
        }
    }
    return equations.weights.empty() || equations.remainders.empty() ? std::nullopt
                                                                     : std::optional(equations);
}

} // namespace phasecheck
