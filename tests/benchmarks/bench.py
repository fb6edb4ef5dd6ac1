"""Runs the benchmarks and the peers, and prints the tables of docs/performance.md."""

import argparse
import json
import math
import os
import re
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import Any, Iterable, NamedTuple, Optional

from large_checks import KINDS, run_large_checks

SECONDS = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1.0}
D2Q9_BYTES = 9 * 8 * 2  # the least that a site update moves: nine doubles, in and out
OPENLB_ERROR = 0.43  # per cent, of the shipped example's front against the exact speed
IN_PROPORTION = 15  # for ten times the work, which may spill into a slower cache


class Results:
    """The least disturbed repetition of each benchmark. What did not run is NaN."""

    def __init__(self, report: dict[str, Any]) -> None:
        self.errors: dict[str, str] = {}
        self.runs: dict[str, dict[str, Any]] = {}
        for run in report["benchmarks"]:
            name = re.sub(r"/(min_time|iterations|repeats):.*", "", run["run_name"])
            if run.get("error_occurred"):
                self.errors[name] = run["error_message"]
            elif run["run_type"] == "iteration":
                clock = "real_time" if run["run_name"].endswith("real_time") else "cpu_time"
                run["seconds"] = run[clock] * SECONDS[run["time_unit"]]
                if "case_rate" in run and name in self.runs:
                    best = max(run["case_rate"], self.get(name, "case_rate"))
                    run["case_rate"] = self.runs[name]["case_rate"] = best
                if not run["seconds"] >= self.seconds(name):
                    self.runs[name] = run

    def get(self, name: str, key: str) -> float:
        return float(self.runs.get(name, {}).get(key, math.nan))

    def seconds(self, name: str) -> float:
        return self.get(name, "seconds")

    def millions(self, name: str) -> float:
        return self.get(name, "items_per_second") / 1e6


class Peers(NamedTuple):
    shipped_seconds: float
    stripped_small: float  # million site updates per second
    stripped_large: float


class Row(NamedTuple):
    what: str
    value: float
    least: float = -math.inf
    most: float = math.inf

    def cells(self) -> list[str]:
        target = f"≥ {self.least:g}" if math.isfinite(self.least) else f"≤ {self.most:g}"
        met = "yes" if self.least <= self.value <= self.most else "**no**"
        return [self.what, number(self.value), target, "" if math.isnan(self.value) else met]


def number(value: float) -> str:
    if math.isnan(value):
        return "not run"
    return f"{value:.0f}" if value >= 100 else f"{value:.3g}"


def run_peer(program: Path, *arguments: str) -> str:
    print(f"Running {program} {' '.join(arguments)}", file=sys.stderr)
    with tempfile.TemporaryDirectory() as folder:
        done = subprocess.run([str(program), *arguments], cwd=folder, capture_output=True,
                              text=True, errors="replace", check=False)
    if done.returncode != 0 or "unstable!" in done.stdout:
        sys.exit(f"{program} failed:\n{(done.stdout + done.stderr)[-1000:]}")
    return done.stdout


def shipped_seconds(program: Optional[Path]) -> float:
    if program is None:
        return math.nan
    start = time.perf_counter()
    run_peer(program)
    return time.perf_counter() - start


def stripped_rate(program: Optional[Path], nx: int, ny: int, steps: int) -> float:
    """By the program's own timer, which leaves out its set-up. The best of ten."""
    if program is None:
        return math.nan
    seconds = []
    for _ in range(10):
        log = run_peer(program, "--RESOLUTION", str(nx), "--DOMAIN_EXTENT", f"[{nx} {ny}]",
                       "--LIQUID_PHASE_LENGTH", str(nx * 3 // 4), "--MAX_LATTICE_T", str(steps - 1))
        found = re.search(r"measured time \(cpu\): *([0-9.]+)s", log)
        if not found or float(found[1]) == 0:
            sys.exit(f"{program} printed no 'measured time (cpu)'; is it OpenLB's example?")
        seconds.append(float(found[1]))
    return (nx + 1) * (ny + 1) * steps / min(seconds) / 1e6


def run_benchmarks(program: Path, only: str) -> Results:
    out = program.with_suffix(".json")
    out.unlink(missing_ok=True)
    subprocess.run([str(program), f"--benchmark_filter={only}", f"--benchmark_out={out}",
                    "--benchmark_enable_random_interleaving=true",
                    "--benchmark_display_aggregates_only=true"], stdout=sys.stderr, check=True)
    if not out.exists() or out.stat().st_size == 0:
        return Results({"benchmarks": []})
    # Google Benchmark writes NaN bare, as Python reads it.
    return Results(json.loads(out.read_text()))


def speed_targets(r: Results, peers: Peers) -> list[Row]:
    d1q3 = r.millions("kernel/d1q3/400")
    exact = [r.seconds(name) for name in r.runs if name.startswith("reference/exact")]
    return [
        Row("D1Q3 on 400 sites / stripped OpenLB", d1q3 / peers.stripped_small, least=55),
        Row("D1Q3 / three plain loops", d1q3 / r.millions("kernel/plain_loops"), least=1.3),
        Row("A whole `run evaporation` / three plain loops",
            r.get("verdict/evaporation", "case_rate") / 1e6 / r.millions("kernel/plain_loops"),
            least=1.4),
        Row("D2Q9 on 1000×1000, % of the memory limit",
            100e6 * r.millions("kernel/d2q9/1000/1000/1") * D2Q9_BYTES
            / r.get("machine/memory", "bytes_per_second"), least=70),
        Row("D2Q9 / stripped OpenLB, 400×10",
            r.millions("kernel/d2q9/400/10/1") / peers.stripped_small, least=8),
        Row("D2Q9 / stripped OpenLB, 1000×1000",
            r.millions("kernel/d2q9/1000/1000/1") / peers.stripped_large, least=4),
        Row("Shipped OpenLB's time / time to a verdict on its condition",
            peers.shipped_seconds / r.seconds("verdict/openlb"), least=1000),
        Row("Error of that verdict's speed, %", 100 * r.get("verdict/openlb", "error"),
            most=OPENLB_ERROR),
        Row("Exact viscous solution, slowest of four, ms", 1e3 * max(exact, default=math.nan),
            most=2),
        Row("`smoke` with two jobs, s", r.seconds("verdict/smoke/2"), most=2),
        Row("`table` with two jobs, s", r.seconds("verdict/table/2"), most=5),
        Row("`paper` with two jobs, s", r.seconds("verdict/paper/2"), most=120),
        Row("`table` with one job / with two",
            r.seconds("verdict/table/1") / r.seconds("verdict/table/2"), least=1.8),
        Row("`paper` with one job / with two",
            r.seconds("verdict/paper/1") / r.seconds("verdict/paper/2"), least=1.8),
    ]


def scaling_targets(r: Results) -> Iterable[Row]:
    usual_check = "verdict/check/100/1000"
    for what, usual, large, most_memory in [
        ("D1Q3, 4000 / 400 sites", "kernel/d1q3/400", "kernel/d1q3/4000", IN_PROPORTION),
        ("D2Q9, 1000² / 316² sites", "kernel/d2q9/316/316/1", "kernel/d2q9/1000/1000/1",
         IN_PROPORTION),
        ("`check`, 10000 / 1000 nodes", usual_check, "verdict/check/100/10000", IN_PROPORTION),
        ("`check`, 1000 / 100 snapshots", usual_check, "verdict/check/1000/1000", 1.5),
        ("`run`, 100 / 10 cases", "verdict/cases/10", "verdict/cases/100", IN_PROPORTION),
    ]:
        yield Row(f"{what}: time", r.seconds(large) / r.seconds(usual), most=IN_PROPORTION)
        yield Row(f"{what}: memory", r.get(large, "bytes") / r.get(usual, "bytes"),
                  most=most_memory)


Large = dict[str, dict[str, float]]


def large_figure(large: Large, name: str, key: str) -> float:
    return large.get(name, {}).get(key, math.nan)


def reading_rows(large: Large) -> Iterable[list[str]]:
    for kind in KINDS:
        if kind.peer:
            get = partial(large_figure, large, kind.name)
            yield [kind.what, f"{kind.snapshots} × {'×'.join(map(str, kind.shape))}",
                   number(get("bytes") / 1e6), f"{kind.peer} {number(get('peer'))}",
                   *(number(get(key) / get("peer")) for key in ("one", "two", "inspect")),
                   number(get("one") / (get("peer") + get("peer_start"))), number(get("memory"))]


def large_targets(large: Large) -> list[Row]:
    get = partial(large_figure, large)
    return [
        Row("`check`, raw `.vti`, ten times the nodes: time",
            get("vti", "one") / get("vti_tenth", "one"), most=12),
        Row("`check`, `.vtu`, ten times the cells: time",
            get("vtu_cells", "one") / get("vtu_cells_tenth", "one"), most=12),
        Row("`check`, 512³ / 192³: time for each node and snapshot",
            get("vti_512", "one") / get("vti_512", "bytes") / get("vti", "one")
            * get("vti", "bytes"), most=1.2),
        Row("`check`, 512³: memory / one snapshot's fields", get("vti_512", "memory"), most=1.5),
        Row("`stirred-flow` on 64³: `check` / the 3D example's run",
            get("stirred_flow", "one") / get("stirred_flow", "solver"), most=1),
    ]


def figures(r: Results, peers: Peers) -> Iterable[list[str]]:
    rate = "million site updates/s"
    bandwidth = r.get("machine/memory", "bytes_per_second")
    large = r.millions("kernel/d2q9/1000/1000/1")
    threads = "kernel/d2q9_threads/1000/1000"
    for what, value, unit in [
        ("D1Q3, 400 sites", r.millions("kernel/d1q3/400"), rate),
        ("D1Q3, 400 sites, tabulated μ", r.millions("kernel/d1q3_tabulated"), rate),
        ("The whole solver on a followed front, 370 sites", r.millions("kernel/solver"), rate),
        ("`run evaporation`, from start to exit", r.get("verdict/evaporation", "updates") / 1e6
         / r.seconds("verdict/evaporation"), rate),
        ("Three plain loops, 400 sites", r.millions("kernel/plain_loops"), rate),
        ("D2Q9, 400×10", r.millions("kernel/d2q9/400/10/1"), rate),
        ("D2Q9, 1000×1000", large, rate),
        ("D2Q9, 1000×1000, two threads", r.millions(f"{threads}/2") / r.millions(f"{threads}/1"),
         "times one thread"),
        ("Stripped OpenLB, 400×10", peers.stripped_small, rate),
        ("Stripped OpenLB, 1000×1000", peers.stripped_large, rate),
        ("Shipped OpenLB", peers.shipped_seconds, "s"),
        ("A verdict on its condition", 1e3 * r.seconds("verdict/openlb"), "ms"),
        ("Reading CSV", r.get("reader/csv", "bytes_per_second") / 1e6, "MB/s"),
        ("Reading ASCII `.vti`", r.get("reader/vti_ascii", "bytes_per_second") / 1e6, "MB/s"),
        ("Reading raw `.vti`", r.get("reader/vti_raw", "bytes_per_second") / 1e6, "MB/s"),
        ("Arithmetic limit of one core", r.millions("machine/arithmetic") / 1e3, "Gflop/s"),
        ("Memory limit of one core", bandwidth / 1e9, "GB/s, read and written"),
    ]:
        yield [what, number(value), unit]


def hardware(r: Results) -> str:
    cpu = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    target = r.runs.get("kernel/d1q3/400", {}).get("label")
    kernels = f", with the {target} kernels" if target else ""
    return (f"Measured on {len(os.sched_getaffinity(0))} cores of an "
            f"{cpu[1] if cpu else 'unnamed CPU'}{kernels}.")


def table(heads: list[str], rows: Iterable[list[str]]) -> str:
    lines = [heads, ["---"] * len(heads), *rows]
    return "\n".join("| " + " | ".join(cells) + " |" for cells in lines)


def executable(text: str) -> Path:
    if not (os.path.isfile(text) and os.access(text, os.X_OK)):
        raise argparse.ArgumentTypeError(f"{text} is not an executable file")
    return Path(text).resolve()


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--openlb", type=executable, metavar="PATH",
                        help="OpenLB's isothermalEvaporation2d, as shipped")
    parser.add_argument("--openlb-stripped", type=executable, metavar="PATH",
                        help="the same with only collision, streaming and couplings in its loop")
    parser.add_argument("--only", default=".", metavar="REGEX",
                        help="such as: kernel, large, machine, reader, reference, verdict")
    options = parser.parse_args()

    subprocess.run(["cmake", "--build", str(options.build), "--target", "phasecheck_benchmarks",
                    "staggered3d"], stdout=sys.stderr, check=True)
    results = run_benchmarks(options.build / "bin" / "phasecheck_benchmarks", options.only)
    large = run_large_checks(options.build.resolve() / "bin", options.only)
    if not (results.runs or results.errors or large):
        sys.exit(f"no benchmark matches {options.only}")
    peers = Peers(stripped_small=stripped_rate(options.openlb_stripped, 400, 10, 5000),
                  stripped_large=stripped_rate(options.openlb_stripped, 1000, 1000, 20),
                  shipped_seconds=shipped_seconds(options.openlb))

    rows = [*speed_targets(results, peers), *scaling_targets(results),
            *large_targets(large)]
    print(hardware(results),
          table(["Ratio or time", "Measured", "Target", "Met"], (row.cells() for row in rows)),
          table(["Files", "Snapshots", "MB", "Peer, s", "`check`, one core", "Two cores",
                 "`inspect`", "`check` / whole script", "Memory"], reading_rows(large)),
          table(["Behind the ratios", "Measured", "Unit"], figures(results, peers)), sep="\n\n")
    for name, message in results.errors.items():
        print(f"{name}: {message}", file=sys.stderr)
    return 1 if results.errors else 0


if __name__ == "__main__":
    sys.exit(main())
