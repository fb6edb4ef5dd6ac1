"""Wrong solvers do not pass, and the report says why. The faults are in faulty_solver.cpp."""

import pytest
from fault_matrix import FAULTS, run_with_fault


@pytest.fixture
def run(build):
    return lambda *arguments: run_with_fault(build / "bin/faulty_solver", *arguments)


@pytest.mark.parametrize("fault", FAULTS)
def test_standard_catches_the_fault_and_names_its_cause_alone(run, fault):
    code, report = run(fault, "--suite", "standard")
    assert code == 1
    assert [each["cause"] for each in report["diagnoses"]] == [FAULTS[fault]]


def test_a_correct_solver_without_devices_against_ringing_passes(run):
    assert run("no-aids", "--suite", "standard")[0] == 0


@pytest.mark.parametrize("fault, verdict", [
    ("returns-input", "fail"), ("carries-input", "fail"), ("not-a-number", "error"),
    ("viscosity-high", "fail"), ("viscosity-low", "fail"), ("stops-early", "inconclusive")])
def test_evaporation_needs_evidence(run, fault, verdict):
    code, report = run(fault, "evaporation")
    assert (code, report["verdict"]) == (1 if verdict == "fail" else 3, verdict)
    assert report["diagnoses"] == []


@pytest.mark.parametrize("fault", ["returns-input", "carries-input", "not-a-number", "stops-early"])
def test_no_case_passes_without_evidence(run, fault):
    report = run(fault, "--suite", "standard", "--resolution", "5")[1]
    assert [case["id"] for case in report["cases"] if case["verdict"] == "pass"] == []


def test_a_tolerance_too_tight_for_a_correct_solver_names_no_cause(run):
    code, report = run("none", "--suite", "standard", "--tolerance", "1e-7")
    assert (code, report["diagnoses"]) == (1, [])
