"""Every term of the equations, and runs of weighted_solver.cpp with one of them changed.

The names are written out here from docs/equations.md, apart from the program's own list.
"""

import json
import os
import subprocess

X, U = "xyz", "uvw"
FACTORS = [0, -1, 1.05]


def terms(dimensions):
    """For each term: its member of staggered3d::Weights with two indices, equation and name."""
    axes = range(dimensions)
    for b in axes:
        yield f"mass_flux 0 {b}", "mass equation", f"∂(ρ{U[b]})/∂{X[b]}"
    for a in axes:
        equation = f"{X[a]}-momentum"
        yield f"pressure 0 {a}", equation, f"∂p/∂{X[a]}"
        for b in axes:
            third = f"∂{X[a]}³" if a == b else f"∂{X[a]}∂{X[b]}²"
            yield f"advection {a} {b}", equation, f"{U[b]} ∂{U[a]}/∂{X[b]}"
            yield f"capillarity {a} {b}", equation, f"κ ∂³ρ/{third}"
            yield f"stretching {a} {b}", equation, f"∂(η ∂{U[b]}/∂{X[b]})/∂{X[a]}"
            if a != b:
                yield f"shear {a} {b}", equation, f"∂(η ∂{U[a]}/∂{X[b]})/∂{X[b]}"
                yield f"transposed_shear {a} {b}", equation, f"∂(η ∂{U[b]}/∂{X[a]})/∂{X[b]}"


def run_weighted(build, folder, changes, *arguments):
    subprocess.run([build / "bin/weighted_solver", "run", *arguments, "--out", folder],
                   capture_output=True, env=dict(os.environ, PHASECHECK_WEIGHTS=changes))
    return json.loads((folder / "report.json").read_text())


def diverged(report):
    """A run ended in an error, or its fields left the range that the fluid can reach."""
    return any(case["verdict"] == "error" or "blown up" in case["message"]
               for case in report["cases"])


def assert_named_alone(report, equation, term, factor):
    assert report["verdict"] != "pass"
    if not diverged(report):
        words = {0: f"lacks {term}", -1: f"has {term} with the wrong sign",
                 1.05: f"has {term} at 1.05 times its declared weight"}[factor]
        assert [each["summary"] for each in report["diagnoses"]] == [f"the {equation} {words}"]
