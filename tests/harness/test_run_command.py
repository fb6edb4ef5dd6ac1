"""`run` and `list` as a user meets them."""

import math
import os
import pty
import re
import subprocess

from harness_support import CONDITION, QUICK, STUDY, read_report, results


def test_list_names_cases_suites_and_fluids(phasecheck):
    done = phasecheck("list")
    assert done.returncode == 0
    for name in ("evaporation", "smoke", "table", "peng-robinson", "omega"):
        assert re.search(rf"^ +{name} ", done.stdout, re.MULTILINE)


def test_a_condition_alone_runs_evaporation_into_the_default_folder(phasecheck, tmp_path):
    done = phasecheck("run", *CONDITION)
    assert done.returncode == 0
    assert done.stdout.endswith("PASS: 1 passed\nReport: phasecheck-out/report.md\n")
    assert "\r" not in done.stdout and "\033" not in done.stdout
    report = read_report(tmp_path / "phasecheck-out")
    assert report["cases"][0]["id"].startswith("evaporation")
    assert report["cases"][0]["cost"]["site_updates"] > 0
    for key in ("version", "commit", "compiler", "cpu", "started", "command", "solver"):
        assert report["provenance"][key]


def test_results_do_not_depend_on_jobs(phasecheck):
    # The map is a study without runs, which is worked out beside them.
    one, three = (phasecheck.report(*STUDY, "validity-map", "--jobs", jobs)[1] for jobs in (1, 3))
    assert len(one["cases"]) == 7 and one["verdict"] == "pass"
    assert results(one) == results(three)


def test_the_printed_command_repeats_a_failure(phasecheck, tmp_path):
    done = phasecheck(*QUICK, "--no-filter", "--check-tolerance", "interface_speed=1e-5",
                      "--out", "out")
    assert done.returncode == 1
    assert re.search(r"interface_speed.*measured 0\.\d+, expected 0\.\d+, off by", done.stdout)
    command = re.search(r"rerun: (.*)", done.stdout).group(1)
    assert subprocess.run(command, shell=True, cwd=tmp_path, capture_output=True).returncode == 1
    again, first = (read_report(tmp_path / out) for out in ("phasecheck-out", "out"))
    assert results(again) == results(first)


def test_each_solver_option_reaches_the_solver(phasecheck):
    options = [[], ["--no-filter"], ["--no-bulk-damping"], ["--plain-kernel"], ["--lattice=d2q9"]]
    reports = [phasecheck.report(*QUICK, *words)[1] for words in options]
    assert len({str(report["cases"][0]["solver_settings"]) for report in reports}) == len(options)


def test_the_command_line_is_laid_over_a_suite(phasecheck):
    _, report = phasecheck.report("run", "--suite", "table", "--resolution", 5, *CONDITION[:4],
                                  "--tolerance", 0.03)
    assert len(report["cases"]) > 1
    for case in report["cases"]:
        assert case["parameters"]["resolution"] == 5 and case["parameters"]["density_ratio"] == 8
        assert case["checks"][0]["tolerance"] == 0.03


def test_a_terminal_gets_a_status_line_that_is_erased(phasecheck, tmp_path):
    ours, theirs = pty.openpty()
    subprocess.run([phasecheck.path, *QUICK], cwd=tmp_path, stdout=theirs, env={"TERM": "xterm"},
                   check=True)
    os.write(theirs, b"END")
    shown = b""
    while not shown.endswith(b"END"):
        shown += os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)
    assert b"0 of 1 done" in shown and b"running evaporation" in shown
    assert b" done" not in shown.rsplit(b"\r\033[K", 1)[1]


def test_check_names_the_place_where_output_is_unreadable(phasecheck, tmp_path):
    (tmp_path / "run.toml").write_text("""
        case = "evaporation"
        fluid = {rho_vapour_sat = 1, rho_liquid_sat = 2, surface_tension = 0.001, \
                 interface_width = 5, viscosity = 0.1, eos = "landau"}
        conditions = {pressure_fraction = 0.99}
        output = {files = "fields_*.csv", x = "x", density = "rho"}
    """)
    for step in range(9):
        rows = [f"{x},{1.5 + math.tanh((x - 50 - step) / 7) / 2}" for x in range(99)]
        if step == 5:
            rows[6] = "6,*****"
        (tmp_path / f"fields_{step}.csv").write_text("\n".join(["x,rho", *rows, ""]))
    done = phasecheck("check", "run.toml", "--out", "out")
    assert done.returncode == 2 and re.search(r"fields_5\.csv\D+8", done.stderr)
