"""No term of the 2D equations can be dropped, flipped or scaled unseen, and each is named."""

import pytest
from wrong_weights import FACTORS, assert_named_alone, run_weighted, terms


@pytest.mark.parametrize("factor", FACTORS)
@pytest.mark.parametrize("weight, equation, term", list(terms(2)))
def test_a_changed_term_is_named(build, tmp_path, weight, equation, term, factor):
    report = run_weighted(build, tmp_path, f"{weight} {factor}", "stirred-flow",
                          "--set=dimensions=2", "--jobs=1")
    assert_named_alone(report, equation, term, factor)


def scaled(kinds, factor):
    return " ".join(f"{weight} {factor}" for weight, _, _ in terms(2) if weight.split()[0] in kinds)


@pytest.mark.parametrize("changes, cause, words", [
    (scaled(["shear", "transposed_shear"], 0), "shear-stress", "the shear stress is missing"),
    (scaled(["shear", "transposed_shear"], 0.5), "shear-stress",
     "the shear stress is half the declared one"),
    (scaled(["shear", "transposed_shear", "stretching"], 1.03), "viscosity-factor",
     "the viscosity is 1.03 times the declared one"),
    (scaled(["capillarity"], 0.97), "kappa-factor", "κ is 0.97 times the declared one"),
    (scaled(["capillarity", "pressure"], 1 / 3), "force-factor",
     "the thermodynamic force is 0.333 times the declared one"),
    ("stretching 0 0 1.5 stretching 1 1 1.5 stretching 0 1 0 stretching 1 0 0", "stress-factor",
     'declare stress = "2nu"'),
    ("advection 1 0 0 shear 0 1 2", "term-weight",
     "the x-momentum has ∂(η ∂u/∂y)/∂y at twice its declared weight; "
     "the y-momentum lacks u ∂v/∂x")])
def test_terms_that_change_together_are_one_cause(build, tmp_path, changes, cause, words):
    report = run_weighted(build, tmp_path, changes, "stirred-flow", "--set=dimensions=2")
    (diagnosis,) = report["diagnoses"]
    assert (report["verdict"], diagnosis["cause"]) == ("fail", cause)
    assert words in diagnosis["summary"]


def test_the_symptoms_in_other_cases_add_no_cause(build, tmp_path):
    # Sound along x sees this as a wrong viscosity.
    report = run_weighted(build, tmp_path, "stretching 0 0 1.05", "sound-vapour", "sound-liquid",
                          "stirred-flow", "--set=dimensions=2")
    assert report["cases"][0]["verdict"] == "fail"
    assert_named_alone(report, "x-momentum", "∂(η ∂u/∂x)/∂x", 1.05)
