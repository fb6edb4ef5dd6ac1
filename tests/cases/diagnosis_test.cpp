// The results are made by hand, with the signatures that docs/diagnosis.md gives.

#include "equations/measured.hpp"
#include "judging/facts.hpp"
#include "phasecheck/cases/plan.hpp"
#include "support/catch.hpp"

using namespace phasecheck;
using Texts = std::vector<std::string>;

namespace {

Check check_with(CheckName name, double ratio, double tolerance) {
    const Verdict verdict = std::abs(ratio - 1) > tolerance ? Verdict::fail : Verdict::pass;
    return {name, ratio, 1, 1, ratio - 1, 0, tolerance, verdict};
}

CaseResult run_with(const std::string& case_name, std::vector<Check> made) {
    const bool failed = std::ranges::count(made, Verdict::fail, &Check::verdict) > 0;
    CaseResult run = {case_name, case_name, failed ? Verdict::fail : Verdict::pass};
    run.checks = std::move(made);
    given::resolution.set(run, 10);
    return run;
}

CaseResult sound(double speed, double viscosity, double kappa) {
    CaseResult run =
        run_with(case_names::sound_vapour, {check_with(checks::sound_speed, speed, 0.005),
                                            check_with(checks::viscosity, viscosity, 0.02),
                                            check_with(checks::kappa, kappa, 0.05)});
    figures::misfit.set(run, 0);
    return run;
}

/// A study of the 2D equations, in which this term has this weight.
CaseResult stirred(const Term& changed, double weight, Standing remainder = Standing::holds) {
    MeasuredEquations equations;
    for (const Term& term : terms_along({0, 1})) {
        const double declared = declared_weight(term, {});
        const double measured = term == changed ? weight : declared;
        equations.weights.push_back({term,
                                     declared,
                                     {measured, 1e-3},
                                     10,
                                     measured == declared ? Standing::holds : Standing::wrong});
    }
    equations.remainders = {{.share = 0.1, .order = 0, .standing = remainder}};
    const bool right = weight == declared_weight(changed, {}) && remainder == Standing::holds;
    CaseResult study = {"study", "stirred-flow", right ? Verdict::pass : Verdict::fail};
    study.members = {"coarse", "fine"};
    study.tables = tables_of(equations);
    return study;
}

Texts causes_of(const std::vector<CaseResult>& results) {
    return [found = diagnose(results)] {
        Texts causes(found.size());
        std::ranges::transform(found, causes.begin(), &Diagnosis::cause);
        return causes;
    }();
}

const Term normal_stress = {TermKind::normal_stress, 0, 0};

} // namespace

TEST_CASE("a coefficient that is 3% off is named, unless the grid is too coarse to say") {
    CaseResult run = sound(1, 1.03, 1);
    CHECK(causes_of({run}) == Texts{"viscosity-factor"});
    given::resolution.set(run, 3);
    run.checks[1] = check_with(checks::viscosity, 1.025, 0.02);
    CHECK(causes_of({run}).empty());

    CaseResult flat = run_with("flat-interface",
                               {check_with(checks::surface_tension, 1 / std::sqrt(1.03), 0.005)});
    figures::density_jump_ratio.set(flat, 1);
    CHECK(causes_of({flat}) == Texts{"kappa-factor"});
    CHECK(causes_of({flat, sound(1, 1, 1.03)}) == Texts{"kappa-factor"});
}

TEST_CASE("a weak force is not called too large") {
    const std::vector<Diagnosis> found = diagnose({sound(std::sqrt(1.0 / 3), 1, 1.0 / 3)});
    REQUIRE(found.size() == 1);
    CHECK(found[0].summary.find("0.333 times the right one") != std::string::npos);
}

TEST_CASE("a front is said to have the right profile only if that check passed") {
    for (const double profile : {1.0, 1.1}) {
        CaseResult run =
            run_with("condensation", {check_with(checks::interface_speed, 1.3, 0.005),
                                      check_with(checks::density_profile, profile, 0.005)});
        figures::equivalent_viscosity_ratio.set(run, 2.0 / 3);
        figures::measured_pressure_fraction.set(run, 1.02);
        given::pressure_fraction.set(run, 1.02);
        CHECK(causes_of({run}) == (profile == 1 ? Texts{"stress-factor"} : Texts{}));
    }
}

TEST_CASE("the measured equations decide which other causes stand") {
    const CaseResult symptom = sound(1, 1.05, 1);
    CHECK(causes_of({symptom, stirred(normal_stress, 2.1)}) == Texts{"term-weight"});
    CHECK(causes_of({symptom, stirred(normal_stress, 2)}).empty());
    CHECK(causes_of({symptom, stirred(normal_stress, 2.1, Standing::wrong)}).empty());
}

TEST_CASE("a run that is not steady gives no cause") {
    CaseResult run = sound(1, 1.5, 1);
    figures::steady.set(run, true);
    CHECK(causes_of({run}) == Texts{"stress-factor"});
    figures::steady.set(run, false);
    CHECK(causes_of({run}).empty());
}

TEST_CASE("the rules of one model do not read another's results") {
    CaseResult run = sound(1, 1.5, 1);
    given::model.set(run, "pseudopotential");
    CHECK(causes_of({run}) == Texts{"relaxation-time"});
}
