"""A solver that computes in 32-bit floats is not told that it leaks, unless it does."""

import shutil
import subprocess

import numpy as np
import pytest
from described import WIDTH, checks, store, tanh_profile

X = np.arange(0, 72, 0.25)
STEPS = np.arange(41)[:, None]


def judge(phasecheck, loss, precision=None, digits=None, kind=np.float32):
    """A front that relaxes between walls, and loses this share of its mass."""
    box = tanh_profile(X - X.mean(), WIDTH * (1 + 0.5 * np.exp(-STEPS / 3)))
    density = (box * (1 - loss * STEPS / 40)).astype(kind)
    file = store(phasecheck.folder / "run", "closed-box", density, 0.25, 20)
    text = file.read_text()
    if digits:
        np.savetxt(file.parent / "rho.txt", density, fmt=digits)
        text = text.replace("rho.npy", "rho.txt")
    file.write_text(f'precision = "{precision}"\n' + text if precision else text)
    code, report = phasecheck.report("check", file)
    return code, report["cases"][0].get("message", ""), [
        each["cause"] for each in report["diagnoses"]]


@pytest.mark.parametrize("digits", [None, "%.17g", "%.8e", "%s"])
def test_floats_suggest_the_declaration_and_name_no_leak(phasecheck, digits):
    code, message, causes = judge(phasecheck, 2e-5, digits=digits)
    assert (code, causes) == (3, []) and 'precision = "single"' in message
    assert judge(phasecheck, 2e-5, "single", digits)[0] == 0


@pytest.mark.parametrize("loss, options", [
    (2e-5, dict(kind=np.float64)), (2e-5, dict(kind=np.float64, digits="%.10e")),
    (3e-4, {}), (3e-4, dict(precision="single"))])
def test_a_real_leak_fails(phasecheck, loss, options):
    code, message, causes = judge(phasecheck, loss, **options)
    assert (code, causes) == (1, ["mass-leak"]) and "precision" not in message


def test_an_unknown_precision_is_refused(phasecheck, tmp_path):
    (tmp_path / "a.toml").write_text(
        'command = ["true"]\ntimeout = 1\n[capabilities]\nprecision = "singel"\n')
    done = phasecheck("run", "--solver", "a.toml")
    assert done.returncode == 2 and "a.toml:4" in done.stderr and "'single'" in done.stderr


def test_the_fortran_example_in_single_precision(phasecheck, root, tmp_path):
    if not shutil.which("gfortran"):
        pytest.skip("there is no gfortran")
    for file in (root / "solvers/examples/fortran").iterdir():
        (tmp_path / file.name).write_text(file.read_text().replace("kind(1.0d0)", "kind(1.0)"))
    subprocess.run(["gfortran", "-O3", "-o", "korteweg", "korteweg.f90"], cwd=tmp_path, check=True)
    with open(tmp_path / "adapter.toml", "a") as adapter:
        adapter.write('precision = "single"\n')
    code, report = phasecheck.report("run", "closed-box", "sound-vapour", "--resolution", 7,
                                     "--solver", "adapter.toml")
    assert code == 0
    assert checks(report["cases"][0])["mass_conservation"]["measured"] != 0
