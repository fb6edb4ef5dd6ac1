"""Small adapters for tests, and a look at the processes that they start."""

import json
import os
import shlex
import subprocess
import sys
import time
from pathlib import Path

EXAMPLE = Path(__file__).resolve().parents[3] / "solvers/examples/python/korteweg.py"
SOLVE = shlex.join(
    ["env", "OMP_NUM_THREADS=1", "MALLOC_TOP_PAD_=67108864", sys.executable, "-B", str(EXAMPLE)])
RUN = ["run", "evaporation", "--solver", "adapter.toml"]


def write_adapter(folder, script, **keys):
    (folder / "solver.sh").write_text(script)
    keys = {"command": ["sh", "solver.sh"], "timeout": 600, **keys}
    (folder / "adapter.toml").write_text(
        "".join(f"{key} = {json.dumps(value)}\n" for key, value in keys.items()))


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)


def recorded_processes(folder):
    """The ids that programs wrote to files named pid* in their cases' folders."""
    return [int(word) for file in folder.glob("out/cases/*/pid*")
            for word in file.read_text().split()]


def is_alive(process):
    return os.path.exists(f"/proc/{process}")


def signal_once_started(phasecheck, signal, processes):
    """Signals phasecheck alone once so many processes are recorded. Returns its code and them."""
    run = subprocess.Popen([phasecheck.path, *RUN, "--out", "out"], cwd=phasecheck.folder)
    try:
        wait_for(lambda: len(recorded_processes(phasecheck.folder)) == processes)
        started = recorded_processes(phasecheck.folder)
        assert all(map(is_alive, started))
        run.send_signal(signal)
        return run.wait(timeout=120), started
    finally:
        run.kill()
