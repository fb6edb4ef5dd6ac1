"""`check` on the output of public phase-field codes. The figures are those of the data's README."""

import re

import numpy as np
import pytest
from described import checks


@pytest.fixture
def judged(phasecheck, shared_data, tmp_path):
    """The result of a run whose description has these values replaced, and the causes named."""
    def judge(run, **changes):
        folder = shared_data / "two-fluid" / run
        text = (folder / "run.toml").read_text().replace('files = "', f'files = "{folder}/')
        for key, value in changes.items():
            text, count = re.subn(rf"(?m)^{key} = .*$", f"{key} = {value}", text)
            assert count == 1
        (tmp_path / "run.toml").write_text(text)
        report = phasecheck.report("check", "run.toml")[1]
        return report["cases"][0], [each["cause"] for each in report["diagnoses"]]
    return judge


@pytest.mark.parametrize("run, check, figure, digits", [
    ("fakhari-drop", "laplace_law", 0.975, 5e-4),
    # The README's 0.982 averages f' into the interface's tail. The centre and a corner give this.
    ("openlb-drop", "laplace_law", 0.992, 5e-4),
    ("openlb-angle", "contact_angle", 60.6, 0.05),
    ("ludwig-flat", "phase_profile", 0.0034, 5e-5),
    ("ludwig-spinodal", "growth_rate", 3.5277e-4, 5e-9)])
def test_a_correct_run_passes_with_its_known_figure(judged, run, check, figure, digits):
    case, _ = judged(run)
    assert case["verdict"] == "pass"
    assert checks(case)[check]["measured"] == pytest.approx(figure, abs=digits)


@pytest.mark.parametrize("run, radius", [("fakhari-drop", 11.996), ("openlb-drop", 17.777)])
def test_the_radius_is_that_of_the_mid_contour(judged, run, radius):
    assert judged(run)[0]["values"]["radius"] == pytest.approx(radius, abs=0.002)


@pytest.mark.parametrize("run, error, verdict", [
    ("openlb-layers", 0.0018, "pass"), ("openlb-layers-dense-4", 0.064, "fail"),
    ("openlb-layers-dense-8", 0.016, "fail")])
def test_layers_are_judged_against_the_diffuse_profile(judged, shared_data, run, error, verdict):
    case, causes = judged(run)
    assert (case["verdict"], causes) == (verdict, [])
    assert checks(case)["velocity_profile"]["relative_error"] == pytest.approx(error, rel=0.03)
    (plot,) = [each for each in case["plots"] if each["name"] == "velocity"]
    exact = np.loadtxt(shared_data / "two-fluid" / run / "exact.csv", delimiter=",", skiprows=1)
    assert plot["series"][1]["y"] == pytest.approx(exact[:, 2], abs=2e-4 * exact[:, 2].max())


RUNS = {"fakhari-drop": 4, "openlb-drop": 4, "openlb-angle": 4, "openlb-layers": 4,
        "openlb-layers-dense-4": 4, "openlb-layers-dense-8": 8}
WRONG = [
    *((run, dict(thickness=factor * width), "thickness-factor")
      for run, width in RUNS.items() for factor in (0.85, 1.15)),
    *(("ludwig-flat", dict(interface_width=width), "thickness-factor") for width in (1.7, 2.3)),
    *(("ludwig-spinodal", dict(interface_width=width), "mobility-factor") for width in (1.7, 2.3)),
    *(("fakhari-drop", dict(surface_tension=0.01 * factor), "surface-tension-factor")
      for factor in (0.9, 1.1)),
    *(("ludwig-spinodal", dict(surface_tension=0.0117851 * factor), "mobility-factor")
      for factor in (0.9, 1.1)),
    *(("openlb-angle", dict(contact_angle=angle), None) for angle in (53, 67)),
    *(("openlb-layers", dict(viscosities=[first / 60, second / 6]), cause) for first, second, cause
      in [(1.1, 1, None), (0.9, 1, None), (1, 1.1, None), (1, 0.9, None),
          (1.1, 1.1, "viscosity-factor")]),
    ("openlb-drop", dict(capillary_force='"mu-grad-phi"'), "capillary-form"),
    ("openlb-angle", dict(contact_angle=120), "angle-through-other-fluid"),
    ("openlb-layers", dict(viscosity_law='"per-phase-harmonic"'), "viscosity-law"),
    ("ludwig-flat", dict(interface_width=2 / 8**0.5), "thickness-convention"),
    ("fakhari-drop", dict(thickness=2), "thickness-convention")]


@pytest.mark.parametrize("run, changes, cause", WRONG)
def test_a_wrong_declaration_fails(judged, run, changes, cause):
    case, causes = judged(run, **changes)
    assert (case["verdict"], causes) == ("fail", [cause] if cause else [])


def test_a_drop_that_cannot_show_the_tension_says_so(judged):
    case, _ = judged("openlb-drop", surface_tension=0.02)
    assert case["values"]["surface_tension"].startswith("not checked")
    assert "the size of the capillary force" not in case["covers"]
