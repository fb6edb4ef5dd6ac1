// Weighs the causes that the rules find against each other.
//
// Most rules read one case's symptoms, and a fault elsewhere can raise the same ones. The measured
// equations show the fault itself, so where they speak, they decide which other causes may stand.

#include "diagnosis/weighing.hpp"

#include "diagnosis/equations.hpp"
#include "diagnosis/velocity.hpp"

#include <algorithm>

namespace phasecheck {
namespace {

struct Measured {
    const CaseResult* result = nullptr;
    MeasuredEquations equations = {};
};

template <class Item> bool any_wrong(const std::vector<Item>& items) {
    return std::ranges::count(items, Standing::wrong, &Item::standing) > 0;
}

/// The equations of each study, and of each run that is in none; those with most terms first. If a
/// study came to nothing because one grid diverged, the others' remainders can still speak.
std::vector<Measured> measured_equations(const std::vector<CaseResult>& results) {
    std::vector<Measured> found;
    for (const CaseResult& result : results) {
        const auto study = std::ranges::find_if(results, [&](const CaseResult& each) {
            return std::ranges::count(each.members, result.id) > 0;
        });
        std::optional<MeasuredEquations> equations = equations_in(result);
        if (equations && (study == results.end() ||
                          (study->verdict == Verdict::error && !equations->explained()))) {
            found.push_back({&result, std::move(*equations)});
        }
    }
    std::ranges::stable_sort(found, std::greater(),
                             [](const Measured& each) { return each.equations.weights.size(); });
    return found;
}

bool is_among(const Diagnosis& diagnosis, const std::vector<std::string>& causes) {
    return std::ranges::count(causes, diagnosis.cause) > 0;
}

std::vector<Diagnosis> weighed(std::vector<Diagnosis> found, const Measured& measured) {
    const EquationCause cause = measured.equations.explained()
                                    ? cause_from_weights(measured.equations)
                                    : cause_from_remainders(measured.equations);
    const auto sharper = [&](const Diagnosis& each) { return is_among(each, cause.sharper); };
    const bool replaced = std::ranges::any_of(found, sharper);
    // No wrong weight loses mass, so a leak beside one is a fault of its own.
    std::erase_if(found, [&](const Diagnosis& each) {
        return !sharper(each) && !(each.cause == "mass-leak" && measured.equations.explained());
    });
    if (cause.diagnosis && !replaced) {
        found.insert(found.begin(), *cause.diagnosis)->cases = {measured.result->id};
    }
    return found;
}

} // namespace

std::vector<Diagnosis> weigh_causes(const std::vector<CaseResult>& results) {
    std::vector<Diagnosis> found;
    const Evidence evidence(results);
    for (const std::vector<Rule>& rules : {coefficient_rules(), field_rules(), velocity_rules()}) {
        for (const Rule rule : rules) {
            if (std::optional<Diagnosis> diagnosis = rule(evidence)) {
                found.push_back(std::move(*diagnosis));
            }
        }
    }
    const std::vector<Measured> measured = measured_equations(results);
    for (const Measured& each : measured) {
        const MeasuredEquations& equations = each.equations;
        if (each.result->verdict == Verdict::fail &&
            (equations.explained() ? any_wrong(equations.weights)
                                   : any_wrong(equations.remainders))) {
            return weighed(std::move(found), each);
        }
    }
    if (std::ranges::any_of(measured, [](const Measured& each) {
            return each.result->verdict == Verdict::pass && !each.result->members.empty();
        })) {
        // These would have shown as weights.
        std::erase_if(found, [](const Diagnosis& each) {
            return is_among(each,
                            {"viscosity-factor", "stress-factor", "kappa-factor", "force-factor"});
        });
    }
    return found;
}

} // namespace phasecheck
