"""No term of the 3D equations can be dropped, flipped or scaled unseen, and each is named."""

import pytest
from wrong_weights import FACTORS, assert_named_alone, run_weighted, terms


@pytest.mark.parametrize("factor", FACTORS)
@pytest.mark.parametrize("weight, equation, term", list(terms(3)))
def test_a_changed_term_is_named(build, tmp_path, weight, equation, term, factor):
    # These grids cost a third of the usual ones, and make the task harder.
    report = run_weighted(build, tmp_path, f"{weight} {factor}", "stirred-flow",
                          "--resolution=2,3,4", "--jobs=1")
    assert_named_alone(report, equation, term, factor)
