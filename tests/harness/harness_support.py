"""What the tests of running, resuming and clusters share."""

import json
import subprocess
import time

CONDITION = ["--density-ratio", "8", "--pressure-fraction", "0.9", "--viscosity", "1"]
QUICK = ["run", "evaporation", *CONDITION, "--resolution", "6"]
# Several runs and the study that they form.
STUDY = ["run", "evaporation", *CONDITION, "--resolution", "5,6,7,8,10"]


def read_report(folder):
    return json.loads((folder / "report.json").read_text())


def without_times(case):
    tables = [{name: column for name, *column in zip(table["columns"], *table["rows"])
               if name != "seconds"} for table in case["tables"]]
    return {**case, "cost": case["cost"]["site_updates"], "tables": tables}


def results(report):
    """Everything in a report that must not depend on where or when it was made."""
    cases = [without_times(case) for case in report["cases"]]
    return report["verdict"], cases, report["diagnoses"], report["missing"]


def start(program, *arguments, prefix=(), **options):
    return subprocess.Popen(
        [*prefix, str(program.path), *map(str, arguments)], cwd=program.folder, text=True,
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, **options)


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.1)
    return value


def hanging_solver(folder):
    """Arguments for a solver that leaves the file `started` in its case's folder, and hangs."""
    command = ["sh", "-c", "touch started; exec sleep 600"]
    (folder / "hang.toml").write_text(f"command = {json.dumps(command)}\ntimeout = 600\n")
    return ["--solver", "hang.toml"]


def started_cases(out):
    return len(list(out.glob("cases/*/started")))
