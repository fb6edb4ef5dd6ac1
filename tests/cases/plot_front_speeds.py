"""Draws docs/pseudopotential-front-speeds.svg, from runs of the example solver.

Usage: python3 tests/cases/plot_front_speeds.py build/bin
"""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SCHEMES = {"Guo, τ = 1": "--forcing=guo", "shift, τ = 1.2": "--forcing=shift --tau=1.2",
           "exact difference, τ = 0.8": "--forcing=edm --tau=0.8",
           "σ = 0.11, τ = 0.9": "--forcing=sigma --sigma=0.11 --tau=0.9"}
FRACTIONS = [0.94, 0.955, 0.97, 0.985, 1.005, 1.01]


def main(programs, out):
    series = []
    for colour, (label, flags) in enumerate(SCHEMES.items()):
        speeds = []
        for fraction in FRACTIONS:
            subprocess.run([programs / "phasecheck", "run", "evaporation", *flags.split(),
                            f"--pressure-fraction={fraction}", "--out", out, "--solver",
                            ROOT / "solvers/examples/shan-chen/adapter.toml",
                            f"--var=binary={programs / 'shan-chen'}"], check=True)
            report = json.loads((out / "report.json").read_text())
            speeds.append(report["cases"][0]["checks"][0])
        # At saturation the exact front rests.
        exact = sorted([(1, 0), *zip(FRACTIONS, [each["reference"] for each in speeds])])
        series += [dict(label=label, x=FRACTIONS, y=[each["measured"] for each in speeds],
                        style="points", colour=colour),
                   dict(x=[x for x, _ in exact], y=[y for _, y in exact], colour=colour)]
    report["cases"][0]["plots"] = [dict(
        name="speeds", title="Front speeds: simulated (points) and exact (lines)", featured=True,
        x_label="vapour over saturation pressure", y_label="speed, in cells a step", series=series)]
    (out / "plot.json").write_text(json.dumps(report))
    subprocess.run([programs / "phasecheck", "report", out / "plot.json", "--out", out / "plot"],
                   check=True)
    (plot,) = out.glob("plot/plots/*.svg")
    shutil.copy(plot, ROOT / "docs/pseudopotential-front-speeds.svg")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(sys.argv[1]).resolve(), Path(folder))
