"""What `run --solver` gives a program, and what it makes of one that misbehaves."""

import json
import os
import re
import signal

import numpy as np
import pytest
from adapter_support import (
    RUN, SOLVE, is_alive, recorded_processes, signal_once_started, write_adapter)

HANG = "sleep 600 & echo $$ $! > pid; echo waiting for ever; wait\n"


def test_the_problem_files_hold_the_starred_landau_fluid(phasecheck, tmp_path):
    write_adapter(tmp_path, "")
    phasecheck.report(*RUN, "--density-ratio=8", "--pressure-fraction=0.9", "--viscosity=0.5")
    (file,) = tmp_path.glob("out/cases/*/problem.json")
    problem = json.loads(file.read_text())
    fluid, grid, low = problem["fluid"], problem["grid"], problem["boundaries"]["low"]
    assert problem["schema_version"] == 1
    assert [fluid["kappa"], low["density"], problem["viscosity"]["vapour"]] == pytest.approx(
        [1, 1, 0.5])
    assert fluid["saturation"]["pressure"] == pytest.approx(1 / 0.9)
    assert fluid["interface_width"] / grid["spacing"] == pytest.approx(10)

    x = np.loadtxt(file.parent / problem["initial_fields"], delimiter=",", skiprows=1)[:, 0]
    assert x == pytest.approx(grid["origin"] + grid["spacing"] * np.arange(grid["nx"]))

    # The paper's pressure law, and the chemical potential that follows from it.
    rho, p, mu, c2 = np.loadtxt(file.parent / fluid["table"], delimiter=",", skiprows=1).T
    rho_c, p_c, tau = (fluid["constants"][name] for name in ("rho_c", "p_c", "tau_w"))
    n = rho / rho_c - 1
    assert p == pytest.approx(p_c * (n + 1)**2 * (3 * n**2 - 2 * n + 1 - 2 * tau))
    assert mu - fluid["saturation"]["chemical_potential"] == pytest.approx(
        4 * p_c / rho_c * n * (n**2 - tau), abs=1e-10)
    assert c2 == pytest.approx(4 * p_c / rho_c * (n + 1) * (3 * n**2 - tau), abs=1e-10)
    assert np.interp(1, rho, mu) == pytest.approx(low["chemical_potential"], abs=1e-5)


def test_every_placeholder_in_the_manual_is_known(phasecheck, root, tmp_path):
    manual = (root / "docs/adapters.md").read_text()
    section = manual.split("## Placeholders")[1].split("\n## ")[0]
    names = re.findall(r"`([a-z_]+)`", "".join(re.findall(r"^\| `.*?\|", section, re.M)))
    assert len(names) > 30
    write_adapter(tmp_path, "", command=["true", *(f"{{{name}}}" for name in names)])
    assert "missing" in phasecheck.report(*RUN)[1]["cases"][0]["message"]


def test_resume_follows_the_environment_that_the_adapter_names(phasecheck, tmp_path):
    write_adapter(tmp_path, SOLVE, depends_on_environment=["SCHEME"])

    def resume(**variables):
        done = phasecheck("run", "spinodal", "--solver", "adapter.toml", "--out", "out", "--resume",
                          env=dict(os.environ, **variables))
        (case,) = json.loads((tmp_path / "out/report.json").read_text())["cases"]
        return "1 reused" in done.stdout, case["solver_settings"]["$SCHEME"]

    assert resume() == (False, False)
    assert resume(OTHER="1") == (True, False)
    assert resume(SCHEME="") == (False, "")
    assert resume(SCHEME="upwind") == (False, "upwind")
    assert resume(SCHEME="upwind") == (True, "upwind")
    write_adapter(tmp_path, SOLVE, depends_on_environment=["SCHEME=upwind"])
    assert "not the name of an environment variable" in phasecheck(*RUN).stderr


def test_other_cases_go_on_after_a_crash_or_missing_output(phasecheck, tmp_path):
    script = f"""case $1 in
        sound-vapour) echo about to crash; kill -KILL $$;;
        sound-liquid) echo all is well;;
        *) {SOLVE};;
    esac"""
    write_adapter(tmp_path, script, command=["sh", "solver.sh", "{case}"])
    code, report = phasecheck.report(
        "run", "sound-vapour", "sound-liquid", "evaporation", "--solver", "adapter.toml")
    crash, missing, good = report["cases"]
    assert code == 3 and good["verdict"] == "pass"
    assert crash["verdict"] == missing["verdict"] == "error"
    assert "signal 9" in crash["message"] and crash["log_tail"] == "about to crash"
    assert "missing" in missing["message"] and missing["log_tail"] == "all is well"
    assert "about to crash" in (tmp_path / "out/report.md").read_text()


def test_a_hang_is_ended_and_the_next_case_runs(phasecheck, tmp_path):
    write_adapter(tmp_path, HANG, timeout=1)
    code, report = phasecheck.report(*RUN, "condensation", "--jobs=1")
    assert code == 3 and len(report["cases"]) == 2
    assert all("timed out" in case["message"] for case in report["cases"])
    assert not any(map(is_alive, recorded_processes(tmp_path)))


def test_the_output_of_an_earlier_run_is_not_judged(phasecheck, tmp_path):
    write_adapter(tmp_path, SOLVE)
    assert phasecheck.report(*RUN)[0] == 0
    write_adapter(tmp_path, "exit 0")
    code, report = phasecheck.report(*RUN, "--resume")
    assert (code, report["cases"][0]["verdict"]) == (3, "error")


def test_a_late_blow_up_does_not_pass(phasecheck, tmp_path):
    write_adapter(tmp_path, SOLVE + r" && sed -i -E '$s/[^,]*(,[^,]*)$/nan\1/' output.csv")
    code, report = phasecheck.report(*RUN, "--set", "round_trips=30", "--resolution", 6)
    assert (code, report["cases"][0]["verdict"]) == (3, "error")
    assert "density is nan" in report["cases"][0]["message"]


def test_handing_back_the_input_fails(phasecheck, tmp_path):
    script = """echo time,x,density,velocity > output.csv
        for t in $(echo "$1" | tr -d ,); do
            sed "1d; s/^/$t,/" problem/initial.csv >> output.csv
        done"""
    write_adapter(tmp_path, script, command=["sh", "solver.sh", "{output_times}"])
    assert phasecheck.report(*RUN)[0] == 1


def test_ctrl_c_ends_the_program_and_its_children(phasecheck, tmp_path):
    write_adapter(tmp_path, HANG)
    code, started = signal_once_started(phasecheck, signal.SIGINT, 2)
    assert code != 0 and not any(map(is_alive, started))


def test_a_resumed_run_does_not_meet_the_program_of_a_killed_one(phasecheck, tmp_path):
    write_adapter(tmp_path, "trap '' TERM; " + HANG)
    _, started = signal_once_started(phasecheck, signal.SIGKILL, 2)
    write_adapter(tmp_path, "".join(f"test -e /proc/{pid} && exit 1\n" for pid in started) + SOLVE)
    assert phasecheck.report(*RUN, "--resume")[0] == 0


def test_a_path_on_the_command_line_is_relative_to_the_working_folder(phasecheck, tmp_path):
    (tmp_path / "adapters").mkdir()
    (tmp_path / "adapters/a.toml").write_text(
        'command = ["sh", "{script}"]\ntimeout = 60\nvariables.script = ""\n')
    (tmp_path / "mine.sh").write_text("echo found")
    done = phasecheck("run", "evaporation", "--solver", "adapters/a.toml")
    assert done.returncode == 2 and "--var script=" in done.stderr
    _, report = phasecheck.report(
        "run", "evaporation", "--solver", "adapters/a.toml", "--var", "script=mine.sh")
    assert report["cases"][0]["log_tail"] == "found"


def test_a_mistyped_program_is_not_replaced_by_one_beside_the_adapter(phasecheck, tmp_path):
    (tmp_path / "adapters").mkdir()
    (tmp_path / "adapters/a.toml").write_text(
        'command = ["{binary}"]\ntimeout = 60\nvariables.binary = "./solver"\n')
    (tmp_path / "adapters/solver").touch(mode=0o755)
    done = phasecheck("run", "evaporation", "--solver", "adapters/a.toml", "--var=binary=./solver")
    assert done.returncode == 2 and "cannot find the program" in done.stderr


def test_a_script_with_windows_line_ends_gets_a_hint(phasecheck, tmp_path):
    write_adapter(tmp_path, "#!/bin/sh\r\ntrue\r\n", command=["solver.sh"])
    (tmp_path / "solver.sh").chmod(0o755)
    code, report = phasecheck.report(*RUN)
    assert code == 3 and "#! line" in report["cases"][0]["message"]
