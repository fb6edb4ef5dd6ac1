"""`check` makes one study of runs only if they are one problem."""

import numpy as np
import pytest
from described import FLUID, KAPPA, P_C, VISCOSITY, WIDTH, store, tanh_profile

TABLE = dict(table="../law.csv", kappa=KAPPA, viscosity=VISCOSITY)


def slab(folder, spacing, fluid, length_unit=1):
    """A slab that relaxes to the tanh profile; what its verdict is does not matter here."""
    x = np.arange(0, 72, spacing)
    density = tanh_profile(18 - np.abs(x - 36), WIDTH * (1 + np.exp(-np.arange(9)[:, None])))
    return store(folder, "flat-interface", density, spacing * length_unit, 100, fluid=fluid)


def studies(phasecheck, coarse, fine, length_unit=1):
    files = [slab(phasecheck.folder / "a", 0.5, coarse),
             slab(phasecheck.folder / "b", 0.25, fine, length_unit)]
    return [case["id"] for case in phasecheck.report("check", *files)[1]["cases"]
            if case["members"]]


def test_one_problem_in_other_units_is_one_study(phasecheck):
    # With lengths twice as large at the same pressure, κ is four times and ν twice as large.
    doubled = dict(FLUID, kappa=4 * KAPPA, viscosity=2 * VISCOSITY, liquid_viscosity=2)
    assert studies(phasecheck, dict(FLUID, liquid_viscosity=1), doubled, length_unit=2) == [
        "flat-interface-r4-nu0.5164-per-phase-refinement"]


@pytest.mark.parametrize("coarse, fine", [
    (dict(liquid_viscosity=0.4), dict(liquid_viscosity=0.42)),
    ({}, dict(stress="4/3nu")),
    (dict(bulk_viscosity=0.1), dict(bulk_viscosity=0.2)),
    ({}, dict(viscosity_law="dynamic")),
    ({}, dict(viscosity=0.41)),
    ({}, dict(tau_w=0.37)),
])
def test_different_problems_are_no_study(phasecheck, coarse, fine):
    assert studies(phasecheck, dict(FLUID, **coarse), dict(FLUID, **fine)) == []


def test_two_tables_with_the_same_phases_are_different_fluids(phasecheck):
    """Both have μ ∝ n(n² − τ)(1 + an²), which is odd in n = ρ/5 − 1: the phases are 2 and 8."""
    rho = np.linspace(0.8, 10, 200)
    n = np.polynomial.Polynomial([-1, 1 / 5])
    for name, a in (("law.csv", 0), ("other.csv", 0.3)):
        mu = 4 * P_C / 5 * n * (n**2 - 0.36) * (1 + a * n**2)
        pressure = (5 * (n + 1) * mu.deriv()).integ()
        np.savetxt(phasecheck.folder / name, np.column_stack([rho, pressure(rho)]))
    assert len(studies(phasecheck, TABLE, TABLE)) == 1
    assert studies(phasecheck, TABLE, dict(TABLE, table="../other.csv")) == []
