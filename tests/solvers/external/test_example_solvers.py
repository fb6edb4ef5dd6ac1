"""The example solvers, through `run --solver`."""

import csv
import shutil

import numpy as np
import pytest


@pytest.fixture
def python_example(root):
    return ["--solver", root / "solvers/examples/python/adapter.toml"]


@pytest.fixture
def fortran_example(root, build):
    binary = build / "bin" / "korteweg-fortran"
    if not binary.exists():
        pytest.skip("the Fortran example was not built, as there is no gfortran")
    return ["--solver", root / "solvers/examples/fortran/adapter.toml", "--var", f"binary={binary}"]


def tabulated_speed(root, **condition):
    with open(root / "tests/data/evaporation-reference.csv") as table:
        (row,) = [row for row in csv.DictReader(table) if condition.items() <= row.items()]
    return float(row["u_viscous_exact"])


def flags(condition):
    return [f"--{name.replace('_', '-')}={value}" for name, value in condition.items()]


def speed(case):
    return next(check for check in case["checks"] if check["name"] == "interface_speed")["measured"]


def not_passed(report):
    return {case["id"]: case["verdict"] for case in report["cases"] if case["verdict"] != "pass"}


@pytest.mark.parametrize("condition", [
    dict(density_ratio="8", pressure_fraction="0.9", viscosity="1"),
    dict(density_ratio="8", pressure_fraction="0.95", viscosity="1", viscosity_law="dynamic"),
    dict(eos="carnahan-starling", temperature="0.9", pressure_fraction="0.97", viscosity="1")])
def test_python_example_has_the_tabulated_speed(phasecheck, root, python_example, condition):
    code, report = phasecheck.report("run", "evaporation", *flags(condition), *python_example)
    assert code == 0, not_passed(report)
    assert speed(report["cases"][0]) == pytest.approx(tabulated_speed(root, **condition), rel=2e-3)


def test_python_example_raises_no_false_alarm(phasecheck, python_example):
    code, report = phasecheck.report("run", "--suite", "standard", *python_example)
    assert code == 0, not_passed(report)
    assert {case["message"] for case in report["cases"]} == {"", "the solver is one-dimensional"}
    assert report["diagnoses"] == []


def test_python_example_solves_the_slab_between_open_ends(phasecheck, python_example):
    code, report = phasecheck.report(
        "run", "evaporation", "--set", "domain_length=90", "--resolution", 7, *python_example)
    assert code == 0, not_passed(report)


@pytest.mark.parametrize("law", ["per-phase", "per-phase-dynamic"])
def test_python_example_follows_a_declared_stress(phasecheck, python_example, tmp_path, law):
    shutil.copytree(python_example[1].parent, tmp_path / "copy")
    adapter = tmp_path / "copy/adapter.toml"
    adapter.write_text(adapter.read_text().split("[capabilities]")[0] + f"""[capabilities]
        stress = "4/3nu"
        bulk_viscosity_ratio = 1.5
        viscosity_law = "{law}"
        liquid_viscosity_ratio = 0.5""")
    code, report = phasecheck.report("run", "evaporation", "--solver", adapter)
    assert code == 0, not_passed(report)


def test_python_example_conserves_mass_to_rounding(phasecheck, python_example, tmp_path):
    phasecheck.report("run", "closed-box", *python_example)
    (output,) = tmp_path.glob("out/cases/*/output.csv")
    time, _, density, _ = np.loadtxt(output, delimiter=",", skiprows=1, unpack=True)
    mass = density.reshape(np.unique(time).size, -1).sum(axis=1)
    assert mass.size > 10 and np.ptp(mass) < 1e-12 * mass[0]


def test_the_guide_describes_the_output_of_the_python_example(
        phasecheck, root, python_example, tmp_path):
    phasecheck.report("run", "evaporation", *python_example, out="demo")
    guide = (root / "docs/validate-your-code.md").read_text()
    (tmp_path / "run.toml").write_text(guide.split("```toml\n")[1].split("```")[0])
    code, report = phasecheck.report("check", "run.toml")
    assert code == 0, not_passed(report)


def test_fortran_example_has_the_tabulated_speed(phasecheck, root, fortran_example):
    # Its stress is 4/3 nu, so its nu = 1.5 is the table's nu = 1 with the stress 2 nu.
    condition = dict(density_ratio="8", pressure_fraction="0.9")
    code, report = phasecheck.report(
        "run", "evaporation", *flags(condition), "--viscosity=1.5", *fortran_example)
    assert code == 0, not_passed(report)
    expected = tabulated_speed(root, **condition, viscosity="1")
    assert speed(report["cases"][0]) == pytest.approx(expected, rel=2e-3)


def test_fortran_example_passes_the_smoke_suite(phasecheck, fortran_example):
    code, report = phasecheck.report("run", "--suite=smoke", "--resolution=6", *fortran_example)
    assert (code, not_passed(report)) == (0, {})


def test_fortran_example_has_its_walls_in_place(phasecheck, fortran_example):
    code, report = phasecheck.report("run", "standing-wave", *fortran_example)
    assert (code, not_passed(report)) == (0, {})


def test_a_wrongly_declared_stress_fails(phasecheck, root, tmp_path, fortran_example):
    for name in ("adapter.toml", "input.nml.in"):
        text = (root / "solvers/examples/fortran" / name).read_text()
        (tmp_path / name).write_text(text.replace('stress = "4/3nu"', 'stress = "2nu"'))
    code, report = phasecheck.report(
        "run", "evaporation", "--resolution", 6, "--solver", "adapter.toml", *fortran_example[2:])
    assert (code, report["verdict"]) == (1, "fail")
