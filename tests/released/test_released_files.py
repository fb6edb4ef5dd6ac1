"""What users stored with release 0750eca still opens, and gives the same results.

Source of every expected value: that release, through record.py. Later versions may add cases,
checks and tables, so each is found by its name.
"""

import json
import shutil
from pathlib import Path

import pytest

from record import RUNS, numbers_of

RELEASE = Path(__file__).parent / "0750eca"

# Exact values are computed to 1e-10, and stored with twelve digits.
EXACT = dict(rel=1e-9, abs=1e-12)
# A fraction of a check's scale. The kernels of two CPUs round differently in each of up to
# millions of steps, and a fit finds its minimum to the square root of the rounding.
MEASURED = dict(rel=1e-7, abs=1e-8)


@pytest.fixture
def phasecheck(phasecheck):
    shutil.copytree(RELEASE, phasecheck.folder, dirs_exist_ok=True)
    return phasecheck


def assert_same_numbers(report, expected):
    cases = {case["id"]: numbers_of(case) for case in report["cases"]}
    assert expected and expected.keys() <= cases.keys()
    for case_id, then in expected.items():
        now = cases[case_id]
        assert now["verdict"] == then["verdict"], case_id
        for name, (exact, error) in then["checks"].items():
            assert now["checks"][name][0] == pytest.approx(exact, **EXACT), (case_id, name)
            assert now["checks"][name][1] == pytest.approx(error, **MEASURED), (case_id, name)
        for name, speed in then["speeds"].items():
            assert now["speeds"][name] == pytest.approx(speed, **EXACT), (case_id, name)
        for name, rows in then["tables"].items():
            assert now["tables"][name] == [pytest.approx(row, **MEASURED) for row in rows], case_id


@pytest.mark.parametrize("name", RUNS)
def test_the_numbers_are_those_of_the_release(phasecheck, name):
    code, report = phasecheck.report(*RUNS[name])
    assert code == 0
    assert_same_numbers(report, json.loads((RELEASE / f"numbers/{name}.json").read_text()))


def test_a_stored_baseline_finds_no_regression(phasecheck):
    code, report = phasecheck.report("run", "--suite", "standard", "--baseline", "baseline.json")
    assert [each for each in report["comparison"]["changes"] if each["kind"] == "regression"] == []
    assert code == 0
    stored = json.loads((RELEASE / "baseline.json").read_text())["cases"]
    assert {case["id"] for case in stored} <= {case["id"] for case in report["cases"]}


def test_a_stored_report_is_rendered_and_gates_a_run(phasecheck):
    case, = json.loads((RELEASE / "report.json").read_text())["cases"]
    assert phasecheck("report", "report.json", "--out", "again").returncode == 0
    for name in ["report.md", "report.html", "junit.xml"]:
        assert case["id"] in (phasecheck.folder / "again" / name).read_text()

    arguments = [*RUNS["description"], "--baseline", "report.json"]
    assert phasecheck.report(*arguments)[0] == 0
    # 0.3% is within the speed's tolerance, so only the baseline can object.
    description = phasecheck.folder / "run/run.toml"
    description.write_text(description.read_text().replace("scale = 0.25", "scale = 0.25075"))
    code, report = phasecheck.report(*arguments)
    assert (code, report["cases"][0]["verdict"]) == (1, "pass")
