"""Times `check` and `inspect` on large output, beside the peers that read the same files."""

import math
import os
import re
import resource
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import Callable, NamedTuple

import numpy as np
from large_output import Writer, by_vtk, csv, hdf5, npy, raw_vti, write_run

# A shared core changes its speed from second to second, so quick trials get more rounds.
FEWEST_ROUNDS, MOST_ROUNDS, SECONDS_FOR_ROUNDS = 2, 9, 15
INCONCLUSIVE = 3  # the exit code


class Kind(NamedTuple):
    name: str
    what: str
    writer: Writer
    peer: str = ""
    shape: tuple[int, int, int] = (192, 192, 192)
    snapshots: int = 8
    dtype: str = "f4"
    case: str = "flat-interface"
    two_fluids: bool = False

    def field_bytes(self) -> int:
        """The fields of one snapshot, as doubles."""
        return (5 if self.two_fluids else 4) * 8 * math.prod(self.shape)


def mesh(on_cells: bool) -> Writer:
    return partial(by_vtk, suffix="vtu", on_cells=on_cells)


KINDS = [
    Kind("vti", "Raw `.vti`", raw_vti, "NumPy"),
    Kind("vti_double", "Raw `.vti`, Float64", raw_vti, "NumPy", dtype="f8"),
    Kind("vti_box", "Raw `.vti`, `closed-box`", raw_vti, "NumPy", case="closed-box"),
    Kind("vti_drop", "Raw `.vti`, `droplet`", raw_vti, "NumPy", case="droplet"),
    Kind("vti_layers", "Raw `.vti`, two fluids", raw_vti, "NumPy", two_fluids=True),
    Kind("vti_two_drop", "Raw `.vti`, two fluids, `droplet`", raw_vti, "NumPy", case="droplet",
         two_fluids=True),
    Kind("npy", "`.npy`", npy, "NumPy"),
    Kind("npy_turned", "`.npy`, z fastest", partial(npy, axes="xyzc"), "NumPy"),
    Kind("hdf5", "HDF5", hdf5, "h5py"),
    Kind("hdf5_gzip", "HDF5, gzip", partial(hdf5, compression="gzip", compression_opts=1,
                                            shuffle=True), "h5py", (128, 128, 128), 6),
    Kind("csv", "CSV", csv, "pandas", (96, 64, 64)),
    Kind("vti_zlib", "Compressed `.vti`", partial(by_vtk, suffix="vti"), "VTK", (128, 128, 128), 6),
    Kind("vtu", "Compressed `.vtu`", mesh(False), "VTK", (96, 64, 64), 6),
    Kind("vtu_cells", "Compressed `.vtu`, cell data", mesh(True), "VTK", (96, 64, 64), 6),
    Kind("vtu_cells_tenth", "", mesh(True), shape=(96, 20, 20), snapshots=6),
    Kind("vti_tenth", "", raw_vti, shape=(192, 61, 60)),
    Kind("vti_512", "", raw_vti, shape=(512, 512, 512), snapshots=4),
]


def children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(command: list, folder: Path, cores: int, code: int = 0) -> tuple[float, str]:
    """The seconds from start to exit, and what was printed. The command must exit with `code`.

    On one core they are CPU time, which other programs disturb less.
    """
    clock = children_cpu_seconds if cores == 1 else time.perf_counter
    chosen = sorted(os.sched_getaffinity(0))[:cores]
    command = ["taskset", "--cpu-list", ",".join(map(str, chosen)), *command]
    start = clock()
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    seconds = clock() - start
    if done.returncode != code:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{(done.stdout + done.stderr)[-1000:]}")
    return seconds, done.stdout


def best_of(trials: dict[str, Callable[[], float]]) -> dict[str, float]:
    """The trials take turns, so that a disturbance meets them all."""
    found: list[dict[str, float]] = []
    end = time.monotonic() + SECONDS_FOR_ROUNDS
    while len(found) < (MOST_ROUNDS if time.monotonic() < end else FEWEST_ROUNDS):
        found.append({name: trial() for name, trial in trials.items()})
    return {name: min(each[name] for each in found) for name in trials}


def peak_private_bytes(command: list, folder: Path) -> float:
    """The kernel keeps no peak of this, so it is read every millisecond."""
    peak = 0
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            found = re.search(r"RssAnon:\s*(\d+)", Path(f"/proc/{process.pid}/status").read_text())
            peak = max(peak, int(found[1]) if found else 0)
            time.sleep(0.001)
    return 1024.0 * peak


def measure(kind: Kind, program: Path, folder: Path) -> dict[str, float]:
    write_run(folder, kind.writer, kind.shape, kind.snapshots, kind.dtype, kind.case,
              kind.two_fluids)
    files = sorted(folder.glob("*f_*"))
    check = [program, "check", "run.toml", "--out", "out"]
    globs = {re.sub(r"_\d+", "_*", file.name) for file in files}
    script = [sys.executable, "-B", Path(__file__).with_name("read_as_peer.py"), kind.peer, *files]
    starts = []

    def peer() -> float:
        whole, printed = timed(script, folder, 1)
        starts.append(whole - float(printed))
        return float(printed)

    code = INCONCLUSIVE if kind.case == "closed-box" else 0  # the slab's free energy hardly falls
    trials = {"one": lambda: timed(check, folder, 1, code)[0],
              "two": lambda: timed(check, folder, 2, code)[0]}
    if kind.peer:
        trials["peer"] = peer
        trials["inspect"] = lambda: sum(timed([program, "inspect", glob], folder, 1)[0]
                                        for glob in globs)
    found = best_of(trials)
    return {**found, "peer_start": min(starts, default=math.nan),
            "memory": peak_private_bytes(check, folder) / kind.field_bytes(),
            "bytes": sum(file.stat().st_size for file in files)}


def stirred_flow(programs: Path, folder: Path) -> dict[str, float]:
    """A cube of 64³ with the waves, the viscosity and the length of the case's own problem."""
    count, vapour, liquid, width, kappa = 64, 2.0, 8.0, 1.5, 0.3
    side, viscosity = 9 * width, math.sqrt(kappa * vapour)
    sound, wavenumber = math.sqrt(2 * kappa * vapour) / width, 2**1.5 * math.pi / side
    end = 2 / (wavenumber * math.sqrt(sound**2 + kappa * vapour * wavenumber**2)
               + 2 / 3 * viscosity * wavenumber**2)
    places = np.indices(3 * [count])[::-1].reshape(3, -1).T
    waves = np.array([(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 0), (1, -1, 0), (1, 0, 1),
                      (1, 0, -1), (0, 1, 1), (0, 1, -1)])
    fields = [np.cos(2 * np.pi * (places @ waves.T / count + phases)).sum(axis=1) / 4.5**0.5
              for phases in np.random.default_rng(4).random((4, len(waves)))]
    np.savetxt(folder / "start.csv", delimiter=",", fmt="%.17g", header="x,y,z,rho,u,v,w", X=np.c_[
        places, vapour * np.exp(fields[0] / 4), sound / 4 * np.transpose(fields[1:])])
    (folder / "input.txt").write_text(
        f"nodes {count} {count} {count}\nspacing {side / count}\nends periodic 0 periodic 0\n"
        f"fluid {vapour} {liquid} {width} {kappa} {viscosity}\nstart start.csv\n"
        f"times {','.join(map(str, np.linspace(0, end, 17)))}\n")
    (folder / "run.toml").write_text(f"""case = "stirred-flow"
output = {{ files = "fields_*.vtk", density = "rho", velocity = "u" }}
[fluid]
eos = "landau"
rho_vapour_sat = {vapour}
rho_liquid_sat = {liquid}
interface_width = {width}
kappa = {kappa}
viscosity = {viscosity}
stress = "4/3nu"
""")
    check = [programs / "phasecheck", "check", "run.toml", "--out", "out"]  # one grid cannot pass
    return best_of({"solver": lambda: timed([programs / "staggered3d"], folder, 1)[0],
                    "one": lambda: timed(check, folder, 1, INCONCLUSIVE)[0]})


def run_large_checks(programs: Path, only: str) -> dict[str, dict[str, float]]:
    """The figures of each benchmark whose name, such as large/vti, matches `only`."""
    jobs = {kind.name: partial(measure, kind, programs / "phasecheck") for kind in KINDS}
    jobs["stirred_flow"] = partial(stirred_flow, programs)
    results = {}
    for name, job in jobs.items():
        if re.search(only, f"large/{name}"):
            with tempfile.TemporaryDirectory() as folder:
                results[name] = job(Path(folder))
            print(f"large/{name}", results[name], file=sys.stderr)
    return results
