"""`reference --model pseudopotential`, against tests/data/pseudopotential-reference.csv."""

import csv
import io
import json

import numpy as np
import pytest

MODEL = ["reference", "--model", "pseudopotential"]
FLUID = ["--eos", "shan-chen", "--constant", "G=-5"]
SHIFT = [*MODEL, *FLUID, "--forcing", "shift", "--tau", "0.8"]  # the table's second row


def output(phasecheck, *words):
    done = phasecheck(*words)
    assert done.returncode == 0, done.stderr
    return done.stdout


def sweep(phasecheck, *words):
    return list(csv.DictReader(io.StringIO(output(phasecheck, *words))))


def test_json_gives_every_row_of_the_table(phasecheck, root):
    rows = list(csv.DictReader((root / "tests/data/pseudopotential-reference.csv").open()))
    assert len(rows) == 8
    for row in rows:
        flags = ["eos", "forcing", "tau", "beta", "pressure_fraction"]
        flags += ["sigma"] * (row["forcing"] == "sigma")
        words = [f"--{key.replace('_', '-')}={row[key]}" for key in flags]
        words += [f"--constant={key}={row[key]}" for key in "GabRT" if row[key]]
        found = json.loads(output(phasecheck, *MODEL, *words, "--json"))
        assert [found["viscous_exact"]["u_int"], found["continuum"]["rho_v"]] == pytest.approx(
            [float(row["u_viscous_exact"]), float(row["rho_v_sat"])], rel=1e-7)


def test_the_table_sets_the_lattice_beside_maxwell(phasecheck):
    text = output(phasecheck, *SHIFT, "--pressure-fraction", "0.95")
    rows = {line.split()[0]: line.split()[1:] for line in text.splitlines() if line}
    assert float(rows["continuum"][0]) == pytest.approx(0.1335837287, rel=1e-8)
    assert float(rows["viscous_exact"][0]) == pytest.approx(0.005107907914, rel=1e-7)
    distance = 100 * (float(rows["lattice"][0]) / float(rows["maxwell"][0]) - 1)
    assert f"{distance:+.4g}% from Maxwell's" in text
    imposed = float(rows["On"][-1].rstrip("."))
    assert imposed / 3 - 5 / 6 * np.expm1(-imposed)**2 == pytest.approx(
        0.95 * float(rows["lattice"][2]), rel=1e-8)


@pytest.mark.parametrize("words, speed", [([], 0), (["--pressure-fraction=0.95"], 0.005107907914)])
def test_the_profile_carries_one_mass_flux(phasecheck, tmp_path, words, speed):
    output(phasecheck, *SHIFT, *words, "--profile", "front.csv")
    _, density, velocity = np.loadtxt(tmp_path / "front.csv", delimiter=",", skiprows=1).T
    assert density[-1] > 10 * density[0]
    assert density * (speed - velocity) == pytest.approx(density[-1] * speed, rel=1e-5)


def test_a_sweep_gives_the_coexistence_curve_and_says_where_it_ends(phasecheck):
    words = [*MODEL, *FLUID, "--forcing", "guo"]
    one_phase, warm, cold = sweep(phasecheck, *words, "--sweep", "G=-3,-4.7,-8")
    assert "one phase only" in one_phase["note"] and not one_phase["rho_v_maxwell"]
    assert float(warm["rho_l_continuum"]) == pytest.approx(1.648410264, rel=1e-8)
    assert "too cold" in cold["note"] and cold["rho_v_maxwell"] and not cold["rho_v_lattice"]


def test_the_shift_at_tau_1_is_the_exact_difference_method(phasecheck):
    words = [*MODEL, "--eos", "shan-chen", "--pressure-fraction", "0.97",
             "--sweep", "temperature=0.8,0.9", "--sweep", "tau=1,1.2"]
    shift, edm = (sweep(phasecheck, *words, "--forcing", name) for name in ["shift", "edm"])
    assert [ours == theirs for ours, theirs in zip(shift, edm)] == [True, False, True, False]
    assert float(edm[0]["u_int_viscous_exact"]) > float(edm[1]["u_int_viscous_exact"]) > 0


@pytest.mark.parametrize("words, said", [
    (["reference", *FLUID, "--tau", "1"], "--tau needs --model pseudopotential"),
    (["reference", "--model", "korteweg", "--beta", "1"], "--beta needs --model pseudopotential"),
    (["reference", "--model", "pseudopotentail"], "pseudopotential"),
    ([*MODEL, "--forcing", "guo"], "choose a fluid"),
    ([*MODEL, *FLUID], "needs --forcing"),
    ([*MODEL, *FLUID, "--forcing", "shift"], "needs --tau"),
    ([*MODEL, *FLUID, "--forcing", "sigma"], "needs --sigma"),
    ([*MODEL, *FLUID, "--forcing", "guo", "--tau", "0.5"], "--tau"),
    ([*MODEL, *FLUID, "--forcing", "guo", "--pressure-fraction", "0.9"], "needs --tau"),
    ([*SHIFT, "--sigma", "0.1"], "--sigma needs --forcing sigma"),
    ([*SHIFT, "--sweep", "sigma=0.1,0.2"], "--sigma needs --forcing sigma"),
    ([*SHIFT, "--sweep", "beta=1,99"], "beta"),
    ([*SHIFT, "--viscosity", "1"], "--tau gives"),
    ([*SHIFT, "--stress", "4/3nu"], "--stress does not apply"),
    ([*SHIFT, "--density-ratio", "8"], "--density-ratio does not apply"),
    ([*SHIFT, "--pressure-fraction", "5"], "spinodal"),
    ([*SHIFT, "--sweep", "G=-1,-2"], "no point of the sweep"),
    ([*MODEL, "--forcing", "guo", "--eos", "van-der-waals", "--temperature", "0.9"], "not real")])
def test_contradictions_get_exit_code_2_and_the_reason(phasecheck, words, said):
    done = phasecheck(*words)
    assert done.returncode == 2 and said in done.stderr and not done.stdout
