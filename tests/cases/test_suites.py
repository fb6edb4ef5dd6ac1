"""The built-in solver on the shipped suites, and suites that users write."""

import csv

import pytest
from described import checks


def condition(case):
    keys = ("density_ratio", "pressure_fraction", "viscosity")
    return tuple(case["parameters"][key] for key in keys)


@pytest.fixture
def exact_speeds(root):
    """Source: tests/data/evaporation-reference.csv, computed apart from this code."""
    with open(root / "tests/data/evaporation-reference.csv") as file:
        return {(row["eos"], float(row["density_ratio"] or row["temperature"]),
                 float(row["pressure_fraction"]), float(row["viscosity"])):
                float(row["u_viscous_exact"]) for row in csv.DictReader(file)}


def test_the_table_converges_to_the_exact_speeds(phasecheck, exact_speeds):
    code, report = phasecheck.report("run", "--suite", "table", "--resolution", "5,10,20")
    assert code == 0
    at_ten = [case for case in report["cases"] if case["parameters"]["resolution"] == 10]
    studies = [case for case in report["cases"] if case["members"]]
    assert len(at_ten) == len(studies) == 12
    for run, study in zip(at_ten, studies):
        exact = exact_speeds[("landau", *condition(run))]
        viscous = condition(study)[2] == 6.4
        assert checks(run)["interface_speed"]["measured"] == pytest.approx(exact, rel=5e-3)
        limit = checks(study)["extrapolated_speed"]["measured"]
        assert limit == pytest.approx(exact, rel=2e-4 if viscous else 5e-4)
        if viscous:
            assert checks(study)["observed_order"]["measured"] == pytest.approx(2, abs=0.1)


def test_the_paper_suite(phasecheck):
    code, report = phasecheck.report("run", "--suite", "paper")
    assert code == 0
    assert {case["verdict"] for case in report["cases"]} == {"pass"}
    grids = [checks(case) for case in report["cases"] if "observed_order" in checks(case)]
    assert len(grids) == 2
    for study in grids:
        assert study["observed_order"]["measured"] == pytest.approx(2, abs=0.1)
        assert abs(study["extrapolated_speed"]["relative_error"]) < 2e-4


@pytest.mark.parametrize("suite", ["smoke", "standard"])
def test_no_false_alarm(phasecheck, suite):
    code, report = phasecheck.report("run", "--suite", suite)
    assert (code, report["diagnoses"]) == (0, [])
    for case in report["cases"]:  # the built-in solver has two dimensions
        assert case["verdict"] == ("skipped" if "dimensions=3" in case["id"] else "pass")
    topics = {each["topic"]: each for each in report["coverage"]}
    assert topics["terms"]["not_tested"] == ["every term along z"]
    assert ("the position of walls in x" in topics["boundaries"]["tested"]) == (suite == "standard")
    assert "flow along a wall or an open end" in topics["boundaries"]["not_tested"]


@pytest.mark.parametrize("eos", ["van-der-waals", "carnahan-starling", "peng-robinson"])
def test_real_fluids(phasecheck, exact_speeds, eos):
    code, report = phasecheck.report("run", "evaporation", "--eos", eos, "--temperature", 0.9,
                                     "--pressure-fraction", 0.97, "--viscosity", 1)
    assert code == 0
    speed = checks(report["cases"][0])["interface_speed"]["measured"]
    assert speed == pytest.approx(exact_speeds[eos, 0.9, 0.97, 1], rel=5e-3)


def test_a_suite_sets_tolerances_and_known_failures(phasecheck, tmp_path):
    (tmp_path / "mine.toml").write_text("""
        [defaults]
        resolution = 4
        [[case]]
        name = "evaporation"
        known_failure = "too coarse"
        [[case]]
        name = "evaporation"
        viscosity = 2
        tolerances = { interface_speed = { relative = 1e-4, absolute = 1e-4 } }
    """)
    code, report = phasecheck.report("run", "--suite", "mine.toml")
    known, loosened = report["cases"]
    assert (code, known["verdict"], loosened["verdict"]) == (0, "fail", "pass")
    speed = checks(loosened)["interface_speed"]
    assert speed["tolerance"] * speed["reference"] == pytest.approx(1e-4)


def test_landau_by_name_overrides_another_fluid_and_keeps_its_own(phasecheck, tmp_path):
    (tmp_path / "mine.toml").write_text("""
        defaults = { eos = "van-der-waals", temperature = 0.9 }
        case = [{ name = "spinodal" }, { name = "sound-liquid", eos = "landau" },
                { name = "sound-vapour", density_ratio = 4 }]
    """)

    def ids(*flags):
        report = phasecheck.report("run", "--suite", "mine.toml", *flags)[1]
        return [case["id"].removesuffix("-nu1-n10") for case in report["cases"]]

    assert ids() == ["spinodal-van-der-waals-T0.9", "sound-liquid-r8", "sound-vapour-r4"]
    assert ids("--eos", "landau") == ["spinodal-r8", "sound-liquid-r8", "sound-vapour-r4"]


def test_landau_by_name_is_not_swapped_for_a_fluid_that_the_solver_has(phasecheck, tmp_path):
    (tmp_path / "a.toml").write_text(
        'command = ["true"]\ntimeout = 1\ncapabilities = { fluids = ["van-der-waals"] }\n')
    (case,) = phasecheck.report("run", "--eos", "landau", "--solver", "a.toml")[1]["cases"]
    assert (case["verdict"], case["parameters"]["eos"]) == ("skipped", "landau")


@pytest.mark.parametrize("entry, complaint", [
    ('name = "evaporaton"', "did you mean 'evaporation'"),
    ('name = "evaporation"\nviscosty = 1', "did you mean 'viscosity'"),
    ('name = "evaporation"\ndensity_ratio = 1', "greater than 1"),
    ('name = "evaporation"\ntolerances = { speed = 0.1 }', "interface_speed"),
    ('name = "evaporation"\noptions = { initial_sped = 0 }', "initial_speed"),
    ('name = "evaporation"\nknown_failure = ""', "must give the reason"),
    ('name = "coexistence"\npressure_fraction = 0.9', "takes no pressure fraction"),
])
def test_a_bad_suite_is_refused_with_its_line(phasecheck, tmp_path, entry, complaint):
    (tmp_path / "bad.toml").write_text(f"[[case]]\n{entry}\n")
    done = phasecheck("run", "--suite", "bad.toml")
    assert done.returncode == 2
    assert complaint in done.stderr and "bad.toml:" in done.stderr
