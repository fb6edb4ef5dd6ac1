"""OpenLB through its adapter, where PHASECHECK_OPENLB names its isothermalEvaporation2d."""

import os

import pytest


def test_openlb_passes_evaporation(phasecheck, root):
    binary = os.environ.get("PHASECHECK_OPENLB")
    if not binary:
        pytest.skip("PHASECHECK_OPENLB does not name OpenLB's isothermalEvaporation2d")
    code, report = phasecheck.report(
        "run", "evaporation", "--solver", root / "solvers/examples/openlb/adapter.toml",
        "--var", f"binary={binary}", "--resolution", 5)
    assert code == 0, report["cases"][0]
