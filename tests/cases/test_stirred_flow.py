"""`stirred-flow` on a solver of the tests' own, through an adapter and through `check`.

The declared weights are those of docs/equations.md; the solver is collocated.py.
"""

import functools
import json
import sys
from pathlib import Path

import numpy as np
import pytest
from collocated import Collocated
from described import KAPPA, VAPOUR, VISCOSITY, potential, store

SIDES = (12.0, 9.0)


def weights(case):
    table = next(each for each in case["tables"] if each["name"] == "equations")
    return {(row[0], row[1]): dict(zip(table["columns"], row)) for row in table["rows"]}


def causes(report):
    return [each["cause"] for each in report["diagnoses"]]


def coverage(report):
    return {each["topic"]: each for each in report["coverage"]}


@pytest.fixture
def adapter(tmp_path):
    def write(dimensions, mistake="none"):
        command = [sys.executable, str(Path(__file__).with_name("collocated.py")), mistake]
        (tmp_path / "adapter.toml").write_text(
            f"command = {json.dumps(command)}\ntimeout = 600\n"
            f"[capabilities]\ndimensions = {dimensions}\n")
        return ["--solver", "adapter.toml"]
    return write


def test_three_dimensions_through_the_default_files(phasecheck, adapter):
    code, report = phasecheck.report("run", "stirred-flow", "--resolution=2,3", "--tolerance=0.05",
                                     *adapter(3))
    found = weights(report["cases"][-1])
    assert (code, len(found)) == (0, 45)
    assert found["z-momentum", "∂(η ∂w/∂z)/∂z"]["measured"] == pytest.approx(2, abs=0.02)
    assert found["z-momentum", "∂(η ∂u/∂x)/∂z"]["measured"] == pytest.approx(0, abs=0.01)
    assert coverage(report)["axes"] == dict(topic="axes", tested=["x", "y", "z"], not_tested=[])


@pytest.mark.parametrize("mistake, cause", [
    ("short-period", "periodic-ends"), ("nu-for-eta", "viscosity-law"),
    ("one-sided-flux", "first-order")])
def test_a_fault_that_is_no_weight_names_no_weight(phasecheck, adapter, mistake, cause):
    code, report = phasecheck.report("run", "stirred-flow", "--resolution=4,6",
                                     *adapter(2, mistake))
    assert (code, causes(report)) == (1, [cause])
    assert "wrong" not in {row["finding"] for row in weights(report["cases"][-1]).values()}


def test_one_resolution_is_added_to_the_usual_grids(phasecheck):
    code, report = phasecheck.report("run", "stirred-flow", "--set=dimensions=1", "--resolution=6")
    assert code == 0
    assert [case["parameters"]["resolution"] for case in report["cases"]] == [5, 6, 7, 10, None]


def test_a_dimension_that_the_solver_lacks_is_skipped_unbuilt(phasecheck):
    code, report = phasecheck.report("run", "droplet", "--set=dimensions=3", "--resolution=500")
    assert (code, report["cases"][0]["verdict"]) == (3, "skipped")
    done = phasecheck("run", "stirred-flow", "--set=dimensions=1.5")
    assert done.returncode == 2 and "whole number" in done.stderr


@functools.lru_cache
def flow(count, mistake="", swing=0.2, dtype=float, uneven=False):
    """Times, density and velocity of a flow of our own, on `count` nodes along x."""
    h = SIDES[0] / count
    y, x = np.meshgrid(*(2 * np.pi * np.arange(round(side / h)) * h / side for side in SIDES[::-1]),
                       indexing="ij")

    def waves(phase):
        return sum(np.cos(m * x + n * y + phase * (1 + i * i))
                   for i, (m, n) in enumerate([(1, 0), (0, 1), (1, 1), (1, -1)])) / 2

    times = np.arange(15) * 0.15 + (0.04 * np.sin(np.arange(15) ** 2) if uneven else 0)
    solver = Collocated(h, KAPPA, VISCOSITY, potential, mistake)
    states = list(solver.solve(VAPOUR * np.exp(swing * waves(0.9)),
                               [0.2 * waves(2.3), 0.2 * waves(4.1)], times, dtype))
    return times, np.array([each[0] for each in states]), np.array([each[1] for each in states])


def stored(folder, count, change=lambda field: field, **how):
    _, density, velocity = flow(count, **how)
    return store(folder / f"n{count}", "stirred-flow", change(density), SIDES[0] / count, 0.15,
                 "tyx", change(np.moveaxis(velocity, 1, -1)))


def with_repeated_edges(field):
    return np.pad(field, [(0, 0), (0, 1), (0, 1), (0, 0)][:field.ndim], mode="wrap")


@pytest.mark.parametrize("how", [{}, dict(change=with_repeated_edges), dict(dtype=np.float32)])
def test_two_stored_grids_pass(phasecheck, tmp_path, how):
    code, report = phasecheck.report("check", *(stored(tmp_path, n, **how) for n in (32, 64)))
    assert code == 0, [case["message"] for case in report["cases"]]
    for row in weights(report["cases"][-1]).values():
        assert row["finding"] == "holds"
        assert row["measured"] == pytest.approx(row["declared"], abs=0.005)


def test_text_with_six_digits_at_uneven_times_passes(phasecheck, tmp_path):
    files = []
    for count in (32, 64):
        times, density, velocity = flow(count, uneven=True)
        y, x = np.indices(density.shape[1:]) * SIDES[0] / count
        rows = [np.column_stack([each.ravel() for each in (t + 0 * x, x, y, rho, *u)])
                for t, rho, u in zip(times, density, velocity)]
        files.append(stored(tmp_path, count))
        np.savetxt(files[-1].with_name("f.csv"), np.vstack(rows), "%g", ",", header="t,x,y,rho,u,v",
                   comments="")
        files[-1].write_text(files[-1].read_text().split("[output]")[0]
                             + '[output]\nfiles = "f.csv"\ndensity = "rho"\n'
                             + 'velocity = ["u", "v"]\n')
    code, report = phasecheck.report("check", *files)
    assert code == 0, [case["message"] for case in report["cases"]]


def test_one_coarse_grid_is_neither_passed_nor_blamed(phasecheck, tmp_path):
    code, report = phasecheck.report("check", stored(tmp_path, 32))
    assert (code, report["verdict"]) == (3, "inconclusive")
    assert "second grid" in report["cases"][0]["message"]


def test_one_grid_shows_a_missing_stress(phasecheck, tmp_path):
    code, report = phasecheck.report("check", stored(tmp_path, 64, mistake="no-shear"))
    assert (code, causes(report)) == (1, ["shear-stress"])


def test_terms_that_a_flow_does_not_excite_are_not_passed(phasecheck, tmp_path):
    # A flow along x alone, on a grid that is two-dimensional.
    files = []
    for count in (32, 64):
        x = 2 * np.pi * np.arange(count) / count + np.zeros((count // 4, 1))
        solver = Collocated(SIDES[0] / count, KAPPA, VISCOSITY, potential, "no-shear")
        states = list(solver.solve(VAPOUR + 0.4 * np.cos(x) + 0.1 * np.sin(2 * x),
                                   [0.3 * np.sin(x + 1), 0 * x], np.arange(15) * 0.15))
        files.append(store(tmp_path / f"n{count}", "stirred-flow", np.array([s[0] for s in states]),
                           SIDES[0] / count, 0.15, "tyx",
                           np.moveaxis([s[1] for s in states], 1, -1)))
    code, report = phasecheck.report("check", *files)
    tested = [key for key, row in weights(report["cases"][-1]).items()
              if row["finding"] != "not tested"]
    assert code == 0 and len(tested) == 5
    assert not any("y" in term or equation == "y-momentum" for equation, term in tested)
    assert coverage(report)["axes"]["not_tested"] == ["y", "z"]
    assert "every term along y or z" in (tmp_path / "out/summary.md").read_text()


@pytest.mark.parametrize("change, advice", [
    (lambda field: field[:, :-7], "periodic"),
    (lambda field: field[:4], "snapshots"),
    (lambda field: field[:1].repeat(15, axis=0), "")])
def test_unsuitable_output_gets_no_pass_and_no_cause(phasecheck, tmp_path, change, advice):
    code, report = phasecheck.report("check", stored(tmp_path, 64, change=change))
    assert code != 0 and causes(report) == []
    assert not advice or (code == 3 and advice in report["cases"][0]["message"])


def test_output_without_a_velocity_is_no_evidence(phasecheck, tmp_path):
    code, report = phasecheck.report(
        "check", store(tmp_path / "a", "stirred-flow", flow(32)[1], SIDES[0] / 32, 0.15, "tyx"))
    assert code == 3 and "needs the velocity" in report["cases"][0]["message"]
