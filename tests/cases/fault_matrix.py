"""Prints the table of seeded faults against the cases of the `standard` suite, as Markdown.

Usage: python3 tests/cases/fault_matrix.py build/bin/faulty_solver
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

# Each seeded fault, and the cause that the report should name for it.
FAULTS = {
    "stress-four-thirds": "stress-factor",
    "tau-for-nu": "tau-for-nu",
    "constant-mu": "viscosity-law",
    "viscosity-ignored": "viscosity-ignored",
    "no-half-force": "half-force",
    "force-times-three": "force-factor",
    "kappa-doubled": "kappa-factor",
    "no-ideal-gradient": "ideal-pressure",
    "no-psi": "psi-correction",
    "first-order-gradient": "one-sided-gradient",
    "wrong-temperature": "wrong-temperature",
    "mass-leak": "mass-leak",
    "wrong-time-unit": "time-unit",
    "checkerboard": "checkerboard",
}
MARKS = {"fail": "F", "error": "E", "inconclusive": "?", "pass": "·"}


def run_with_fault(program, fault, *arguments):
    """The exit code and the report."""
    with tempfile.TemporaryDirectory() as out:
        done = subprocess.run([program, "run", *arguments, "--out", out], capture_output=True,
                              env=dict(os.environ, PHASECHECK_FAULT=fault))
        return done.returncode, json.loads(Path(out, "report.json").read_text())


def main(program):
    for row, fault in enumerate(["none", *FAULTS]):
        report = run_with_fault(program, fault, "--suite", "standard")[1]
        verdicts = {}
        for case in report["cases"]:
            if case["verdict"] != "skipped":
                verdicts.setdefault(case["case"], []).append(case["verdict"])
        if row == 0:
            print("| Fault |", " | ".join(verdicts), "| Cause named |")
            print("|---" + "|:-:" * len(verdicts) + "|---|")
        marks = [MARKS[min(each, key=list(MARKS).index)] for each in verdicts.values()]
        causes = ", ".join(f"`{each['cause']}`" for each in report["diagnoses"])
        print(f"| {fault} |", " | ".join(marks), f"| {causes} |")


if __name__ == "__main__":
    main(sys.argv[1])
