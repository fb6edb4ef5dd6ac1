"""Expected speeds come from tests/data/evaporation-reference.csv, or from exact equivalences."""

import csv
import io
import json

import numpy as np
import pytest
from harness_support import CONDITION

SOLUTIONS = ["inviscid", "viscous_approx", "viscous_exact", "jamet"]


def solutions(phasecheck, *words):
    done = phasecheck("reference", *words, "--json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def speed(phasecheck, *words):
    return solutions(phasecheck, *words)["viscous_exact"]["u_int"]


def sweep(phasecheck, *words):
    done = phasecheck("reference", *words)
    assert done.returncode == 0, done.stderr
    return list(csv.DictReader(io.StringIO(done.stdout)))


@pytest.fixture
def published(root):
    with open(root / "tests/data/evaporation-reference.csv") as file:
        return list(csv.DictReader(file))


def test_json_gives_every_row_of_the_reference_table(phasecheck, published):
    inputs = ["eos", "density_ratio", "temperature", "pressure_fraction", "viscosity",
              "viscosity_law"]
    assert len(published) >= 25
    for row in published:
        words = [f"--{key.replace('_', '-')}={row[key]}" for key in inputs if row[key]]
        found = solutions(phasecheck, *words)
        for name in SOLUTIONS:
            if row[f"u_{name}"]:
                assert found[name]["u_int"] == pytest.approx(float(row[f"u_{name}"]), rel=1e-8)
        exact = found["viscous_exact"]
        assert exact["rho_l"] == pytest.approx(float(row["rho_l_viscous_exact"]), rel=1e-8)
        assert exact["mass_flux"] == pytest.approx(exact["rho_l"] * exact["u_int"], rel=1e-12)


def test_a_solution_that_does_not_exist_is_null_with_its_reason(phasecheck):
    condensation = ["--density-ratio", 8, "--pressure-fraction", 1.02, "--viscosity", 1]
    found = solutions(phasecheck, *condensation)
    assert found["viscous_exact"]["u_int"] < 0
    table = phasecheck("reference", *condensation).stdout
    for name in ("inviscid", "viscous_approx", "jamet"):
        assert found[name] is None
        assert found["reasons"][name] and found["reasons"][name] in table


def test_the_stress_options_give_the_equivalent_viscosity(phasecheck):
    plain = speed(phasecheck, *CONDITION)
    for words in (
        [*CONDITION[:-1], 1.5, "--stress", "4/3nu"],
        [*CONDITION, "--stress", "4/3nu", "--bulk-viscosity-ratio", 2 / 3],
        [*CONDITION, "--viscosity-law", "per-phase", "--liquid-viscosity-ratio", 1],
    ):
        assert speed(phasecheck, *words) == pytest.approx(plain, rel=1e-9)


def test_constants_and_a_table_give_the_reduced_fluid(phasecheck, tmp_path):
    state = ["--pressure-fraction", 0.97, "--viscosity", 1]
    reduced = speed(phasecheck, "--eos", "van-der-waals", "--temperature", 0.9, *state)
    a, b, gas = 2.0, 0.25, 3.0
    constants = {"a": a, "b": b, "R": gas, "T": 0.9 * 8 * a / (27 * b * gas)}
    words = [f"--constant={name}={value!r}" for name, value in constants.items()]
    assert speed(phasecheck, "--eos", "van-der-waals", *words, *state) == pytest.approx(reduced)

    density = np.linspace(0.1, 2.2, 400)
    pressure = 8 * 0.9 * density / (3 - density) - 3 * density**2
    np.savetxt(tmp_path / "law.csv", np.c_[density, pressure], delimiter=",", header="rho,p",
               comments="")
    assert speed(phasecheck, "--eos-table", "law.csv", *state) == pytest.approx(reduced, rel=1e-5)


def test_omega_reaches_the_fluid(phasecheck):
    words = ["--eos", "peng-robinson", "--temperature", 0.9, *CONDITION[2:]]
    assert speed(phasecheck, *words, "--omega", 0.344) == speed(phasecheck, *words)
    assert speed(phasecheck, *words, "--omega", 0.1) != speed(phasecheck, *words)


def test_the_profile_joins_the_bulk_states_at_one_mass_flux(phasecheck, tmp_path):
    exact = solutions(phasecheck, *CONDITION, "--profile", "p.csv")["viscous_exact"]
    table = np.genfromtxt(tmp_path / "p.csv", delimiter=",", names=True)
    density, velocity = table["rho_viscous_exact"], table["u_viscous_exact"]
    assert np.all(np.diff(table["x"]) > 0) and np.all(np.diff(density) >= 0)
    assert density[[0, -1]] == pytest.approx([1, exact["rho_l"]], rel=2e-6)
    assert np.interp(0, table["x"], density) == pytest.approx((1 + exact["rho_l"]) / 2)
    assert density * (exact["u_int"] - velocity) == pytest.approx(exact["mass_flux"])


def test_a_sweep_over_two_parameters(phasecheck, published):
    rows = sweep(phasecheck, "--pressure-fraction", 0.99, "--sweep", "density-ratio=32,8",
                 "--sweep", "viscosity=0.025:6.4:9:log")
    assert [float(row["viscosity"]) for row in rows] == [0.025 * 2**i for i in range(9)] * 2
    expected = {(row["density_ratio"], row["viscosity"]): float(row["u_viscous_exact"])
                for row in published if row["pressure_fraction"] == "0.99"}
    for row in (rows[0], rows[8], rows[9], rows[17]):
        assert float(row["u_int_viscous_exact"]) == pytest.approx(
            expected[row["density_ratio"], row["viscosity"]], rel=1e-8)


def test_a_sweep_goes_on_past_a_point_without_a_front(phasecheck):
    none, some = sweep(phasecheck, "--density-ratio", 2, "--viscosity", 0.001,
                       "--sweep", "pressure_fraction=0.01:0.99:2")
    assert none["u_int_viscous_exact"] == "" and none["note"] and None not in none
    assert float(some["u_int_viscous_exact"]) > 0 and some["note"] == ""
