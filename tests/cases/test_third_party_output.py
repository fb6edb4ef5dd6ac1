"""`check` on the output of OpenLB and of two Shan–Chen codes.

The expected figures are those published with the data, which were measured apart from this code.
"""

import pytest
from described import checks, write_description

TRACKED = {"as-shipped": 2.18580e-3, "ratio-4": 3.23025e-4, "refine-coarse": 2.15670e-3,
           "refine-medium": 2.18603e-3, "refine-fine": 2.19311e-3}


@pytest.mark.parametrize("name", TRACKED)
def test_openlb_speed(phasecheck, shared_data, name):
    report = phasecheck.report("check", shared_data / "openlb" / name / "run.toml")[1]
    speed = checks(report["cases"][0])["interface_speed"]
    assert speed["measured"] == pytest.approx(TRACKED[name], rel=5e-4)


def test_openlb_verdicts(phasecheck, shared_data, tmp_path):
    shipped = shared_data / "openlb/as-shipped/run.toml"
    assert phasecheck.report("check", shipped, "--tolerance", 0.01)[0] == 0
    assert phasecheck.report("check", shipped, "--tolerance", 0.001)[0] == 1
    assert phasecheck.report("check", shared_data / "openlb/blow-up/run.toml")[0] == 3
    text = shipped.read_text().replace("vtkData", str(shipped.parent.resolve() / "vtkData"))
    (tmp_path / "run.toml").write_text(text.replace("viscosity = 0.1", "viscosity = 0.15"))
    code, report = phasecheck.report("check", "run.toml", "--tolerance", 0.01)
    assert code == 1
    assert [each["cause"] for each in report["diagnoses"]] == ["stress-factor"]


def test_openlb_converges_to_the_exact_speed(phasecheck, shared_data):
    code, report = phasecheck.report("check", *shared_data.glob("openlb/refine-*/run.toml"))
    study = checks(report["cases"][-1])
    assert code == 0
    assert study["observed_order"]["measured"] == pytest.approx(2, abs=0.1)
    assert study["extrapolated_speed"]["measured"] == pytest.approx(2.1952246e-3, rel=3e-4)


def test_the_textbook_slab_is_off_maxwell(phasecheck, shared_data, tmp_path):
    folder = shared_data.resolve() / "other-codes/textbook-slab"
    file = write_description(
        tmp_path / "slab", "coexistence", fluid=dict(eos="shan-chen", G=-4.7),
        output=dict(files=f"{folder}/density_comp0_*.dat", axes="yx", spacing=1))
    code, report = phasecheck.report("check", file)
    found = checks(report["cases"][0])
    assert code == 1
    assert found["vapour_density"]["measured"] == pytest.approx(0.178037, rel=1e-5)
    assert found["liquid_density"]["measured"] == pytest.approx(1.64842, rel=1e-5)


def test_openlbmflow_depends_on_tau_and_lacks_the_half_force(phasecheck, shared_data, tmp_path):
    files = [write_description(
        tmp_path / str(tau), "coexistence",
        fluid=dict(eos="shan-chen", G=-5, viscosity=(tau - 0.5) / 3),
        output=dict(files=f"{shared_data.resolve()}/other-codes/openlbmflow-tau{tau}/*.pvd",
                    density="Density", velocity="Velocity")) for tau in (0.8, 1.5)]
    code, report = phasecheck.report("check", *files)
    assert code == 1
    vapours = [checks(case)["vapour_density"]["measured"] for case in report["cases"][:2]]
    assert vapours == pytest.approx([0.13272, 0.23272], rel=1e-4)
    assert {each["cause"] for each in report["diagnoses"]} == {
        "pseudopotential-model", "half-force", "tau-dependent-coexistence"}
