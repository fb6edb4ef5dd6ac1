"""The examples of docs/extending.md, which CMakeLists.txt here builds into bin/extended."""

import numpy as np
import pytest


@pytest.fixture
def extended(phasecheck, build):
    phasecheck.path = build / "bin/extended"
    return phasecheck


def test_the_new_fluid_and_the_new_case_run(extended):
    code, report = extended.report("run", "bulk-pressure", "--eos=berthelot", "--temperature=0.95")
    assert (code, report["cases"][0]["parameters"]["eos"]) == (0, "berthelot")


def relaxed(tmp_path, root, width, spoil=lambda phase: phase):
    """Source: the profile tanh(2x/W), from too wide a start; the description is the page's."""
    x = np.arange(64) - 30.3
    np.save(tmp_path / "phase.npy",
            spoil(np.array([np.tanh(2 * x / each) for each in (9, width, width)])))
    page = (root / "docs/extending.md").read_text()
    (tmp_path / "run.toml").write_text(page.split("```toml\n")[1].split("```")[0])
    return "run.toml"


@pytest.mark.parametrize("width, verdict", [(6, "pass"), (6.5, "fail")])
def test_the_new_model_is_judged_by_its_own_field(extended, tmp_path, root, width, verdict):
    report = extended.report("check", relaxed(tmp_path, root, width))[1]
    (case,) = report["cases"]
    assert (case["verdict"], case["parameters"]["model"]) == (verdict, "relaxation")


@pytest.mark.parametrize("spoil, verdict, words", [
    (lambda phase: phase * [[1], [np.nan], [1]], "error", "the phase is nan"),
    (lambda phase: phase * [[1], [3], [1]], "inconclusive", "outside -2 to 2"),
    (lambda phase: phase[[1, 1, 1]], "inconclusive", "the phase never changed")])
def test_the_new_model_says_what_is_sound(extended, tmp_path, root, spoil, verdict, words):
    (case,) = extended.report("check", relaxed(tmp_path, root, 6, spoil))[1]["cases"]
    assert case["verdict"] == verdict and words in case["message"]


@pytest.mark.parametrize("old, new, complaint", [
    ("thickness = 6", "thickness = -1", "greater than 0"),
    ("thickness = 6", "thicknes = 6", "did you mean 'thickness'"),
    ('"flat-interface"', '"evaporation"', "does not apply to the model relaxation")])
def test_the_new_model_refuses_bad_input(extended, tmp_path, root, old, new, complaint):
    file = tmp_path / relaxed(tmp_path, root, 6)
    file.write_text(file.read_text().replace(old, new))
    done = extended("check", file)
    assert done.returncode == 2 and complaint in done.stderr and "run.toml:" in done.stderr
