"""Stores what a release makes of the inputs in its folder: record.py FOLDER PREFIX.

PREFIX is where that release is installed.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

# The runs whose numbers are kept, by the name of their file in numbers/.
RUNS = {
    "table": ["run", "--suite", "table"],
    "paper": ["run", "--suite", "paper"],
    "suite": ["run", "--suite", "suite.toml"],
    "adapter": ["run", "sound-vapour", "--resolution", "3", "--solver", "adapter/adapter.toml",
                "--var", f"python={sys.executable}"],
    "description": ["check", "run/run.toml"],
}
PROGRAMS = ["reference", "solvers", "cases", "reports", "harness", "c", "fortran"]


def output_of(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def build_programs(release, prefix, build):
    output_of("cmake", "-S", release / "programs", "-B", build, f"-DCMAKE_PREFIX_PATH={prefix}",
              f"-DWITH_FORTRAN={shutil.which('gfortran') is not None}")
    output_of("cmake", "--build", build)


def printed_by(program, inputs):
    return output_of(program, cwd=inputs).split("---\n")[-1]


def without_times(table):
    return [[cell for column, cell in zip(table["columns"], row) if column != "seconds"]
            for row in table["rows"]]


def numbers_of(case):
    """The verdict, each check's exact value and error, the exact speeds and the tables."""
    return {"verdict": case["verdict"],
            "checks": {check["name"]: [check["reference"], check["relative_error"]]
                       for check in case["checks"]},
            "speeds": {name: value for name, value in case["values"].items()
                       if name.startswith("speed_")},
            "tables": {table["name"]: without_times(table) for table in case["tables"]}}


def one_line(value):
    return json.dumps(value, separators=",:", ensure_ascii=False)


def write_numbers(file, report):
    rounded = json.loads(report, parse_float=lambda text: float(f"{float(text):.12g}"))
    lines = [f"{one_line(case['id'])}:{one_line(numbers_of(case))}" for case in rounded["cases"]]
    file.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def write_without_plots(file, report):
    whole = json.loads(report)
    lines = [one_line(case | {"plots": []}) for case in whole.pop("cases")]
    file.write_text(one_line(whole)[:-1] + ',"cases":[\n' + ",\n".join(lines) + "\n]}\n")


def record(release, prefix, scratch):
    inputs = shutil.copytree(release, scratch / "inputs")

    def report_of(*arguments):
        output_of("phasecheck", *arguments, "--out", "out", cwd=inputs,
                  env=os.environ | {"PATH": f"{prefix}/bin:{os.environ['PATH']}"})
        return (inputs / "out/report.json").read_text()

    (release / "numbers").mkdir(exist_ok=True)
    for name, arguments in RUNS.items():
        write_numbers(release / f"numbers/{name}.json", report_of(*arguments))
    write_without_plots(release / "baseline.json", report_of("run", "--suite", "standard"))
    (release / "report.json").write_text(report_of(*RUNS["description"]))
    shutil.copy(release / "report.json", inputs)
    build_programs(release, prefix, scratch / "build")
    for name in PROGRAMS:
        (release / f"programs/{name}.txt").write_text(printed_by(scratch / "build" / name, inputs))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        record(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve(), Path(folder))
