"""Nothing is lost to a kill, a full disk or a second run."""

import json
import random
import re
import resource
import shutil
import signal
import time

import pytest
from harness_support import (
    QUICK, STUDY, hanging_solver, read_report, results, start, started_cases, wait_until)


def reused(done):
    return int(re.search(r"Resuming: (\d+) reused", done.stdout).group(1))


def saved(out):
    return list(out.glob("saved/*.json"))


def test_twenty_runs_killed_at_random_and_resumed_give_the_same_results(phasecheck, tmp_path):
    began = time.monotonic()
    _, whole = phasecheck.report(*STUDY)
    duration = time.monotonic() - began
    dice = random.Random(6)
    for attempt in range(20):
        out = tmp_path / f"killed-{attempt}"
        with start(phasecheck, *STUDY, "--out", out) as process:
            time.sleep(dice.uniform(0, duration))
            process.send_signal(dice.choice([signal.SIGKILL, signal.SIGKILL, signal.SIGINT]))
            process.communicate()
        if (out / "report.json").exists() and read_report(out)["verdict"] == "pass":
            assert results(read_report(out)) == results(whole)
        survivors = len(saved(out))
        done = phasecheck(*STUDY, "--out", out, "--resume")
        assert done.returncode == 0, done.stdout + done.stderr
        assert reused(done) == survivors
        assert results(read_report(out)) == results(whole)


@pytest.mark.parametrize("change", [["--tolerance", 0.02], ["--no-filter"], ["--lattice", "d2q9"]])
def test_a_changed_setting_is_run_again(phasecheck, change):
    phasecheck(*QUICK)
    assert reused(phasecheck(*QUICK, "--resume", "--jobs", 3)) == 1
    assert reused(phasecheck(*QUICK, "--resume", *change)) == 0


def test_a_changed_program_is_run_again(phasecheck, tmp_path):
    phasecheck(*QUICK)
    phasecheck.path = shutil.copy(phasecheck.path, tmp_path / "copy")
    assert reused(phasecheck(*QUICK, "--resume")) == 1
    with open(phasecheck.path, "ab") as program:
        program.write(b"another build")
    assert reused(phasecheck(*QUICK, "--resume")) == 0


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_busy_folder_is_refused_and_an_ended_run_leaves_no_pass(phasecheck, tmp_path, ending):
    out = tmp_path / "out"
    assert phasecheck.report(*QUICK)[0] == 0
    with start(phasecheck, *QUICK, *hanging_solver(tmp_path), "--out", out) as process:
        try:
            wait_until(lambda: started_cases(out))
            second = phasecheck(*QUICK, "--out", out)
        finally:
            process.send_signal(ending)
        output = process.communicate(timeout=60)[0]
    assert second.returncode == 2 and "in use" in second.stderr
    if ending != signal.SIGKILL:
        assert process.returncode == 3 and "--resume" in output
    assert read_report(out)["verdict"] == "inconclusive"
    assert "<error" in (out / "junit.xml").read_text()
    assert phasecheck.report(*QUICK, "--resume")[0] == 0
    assert json.loads((out / "previous-report.json").read_text())["verdict"] == "pass"


def test_a_full_disk_loses_nothing_that_was_saved(phasecheck, tmp_path):
    """A limit on the size of files stands in for the disk, since it needs no privilege."""
    _, whole = phasecheck.report(*STUDY)
    sizes = sorted(file.stat().st_size for file in saved(tmp_path / "out"))
    kept = []
    for limit in (sizes[0] - 100, sizes[-1] + 1000):
        out = tmp_path / f"full-{limit}"
        done = phasecheck(*STUDY, "--out", out, preexec_fn=lambda: resource.setrlimit(
            resource.RLIMIT_FSIZE, (limit, limit)))
        assert done.returncode == 3 and "PASS" not in done.stdout
        assert "cannot write" in done.stderr and "--resume" in done.stderr
        assert read_report(out)["verdict"] != "pass"
        kept.append(reused(phasecheck(*STUDY, "--out", out, "--resume")))
        assert results(read_report(out)) == results(whole)
    assert kept == [0, len(sizes)]
