"""`--launcher slurm` against Debian's slurmctld and slurmd."""

import json
import signal
import sys

import pytest
from harness_support import (
    QUICK, STUDY, hanging_solver, read_report, results, start, started_cases, wait_until)
from slurm_cluster import Cluster, why_unavailable

TWO = [*QUICK[:-1], "6,7"]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    if reason := why_unavailable():
        pytest.skip(f"no Slurm cluster: {reason}")
    slurm = Cluster(tmp_path_factory.mktemp("slurm"))
    try:
        slurm.wait_until_ready()
        yield slurm
    finally:
        slurm.stop()


@pytest.fixture
def submit(cluster, phasecheck):
    processes = []

    def submit_run(*words, out="out", **environment):
        processes.append(start(phasecheck, *words, "--launcher", "slurm", "--out", out,
                               prefix=cluster.prefix, env={**cluster.environment, **environment}))
        return processes[-1]

    yield submit_run
    for process in processes:
        process.kill()
        process.wait()
    cluster("scancel", "--partition=main")


def finish(process):
    output = process.communicate(timeout=300)[0]
    return process.returncode, output


def test_slurm_gives_the_local_results(phasecheck, cluster, submit, tmp_path):
    _, local = phasecheck.report(*STUDY, out="local")
    out = "it's $(touch pwned) 100%j; `touch pwned`"
    code, output = finish(submit(*STUDY, "--slurm-option=--comment=a b;$HOME", out=out,
                                 SQUEUE_PARTITION="another"))
    assert code == 0, output
    assert results(read_report(tmp_path / out)) == results(local)
    assert not list(tmp_path.rglob("pwned"))
    comments = cluster("squeue", "--noheader", "--array", "--states=COMPLETED", "--format=%k")
    assert comments.splitlines().count("a b;$HOME") == 5

    code, output = finish(submit(*STUDY, "--resume", out=out))
    assert code == 0 and "5 reused" in output and "Submitted" not in output


def test_a_folder_that_slurm_cannot_name_in_a_pattern(submit, tmp_path):
    assert finish(submit(*QUICK, out="back\\slash"))[0] == 0
    (log,) = tmp_path.glob("*/slurm/*.log")
    assert log.read_text().startswith("pass evaporation")


def test_an_adapter_can_start_its_solver_with_srun(submit, root, tmp_path):
    example = root / "solvers/examples/python/korteweg.py"
    command = json.dumps([sys.executable, "-B", str(example), "problem.json"])
    (tmp_path / "srun.toml").write_text(
        f'launcher = ["srun", "--ntasks=1"]\ncommand = {command}\ntimeout = 300\n')
    code, output = finish(submit(*QUICK, "--solver", "srun.toml", "--tolerance", 0.02))
    assert code == 0, output


def test_more_cases_than_max_array_size_with_sbatch_wait(cluster, submit, tmp_path):
    process = submit(*QUICK[:-1], "5,6,7,8,9,10", "--slurm-option=--hold", SBATCH_WAIT="1")
    job = process.stdout.readline()
    while job and not job.startswith("Submitted"):
        job = process.stdout.readline()
    job = job.split()[-1]
    assert f"scontrol release {job}" in process.stdout.readline()
    assert len(cluster.jobs("PENDING")) == 3
    assert "Requeue=0" in cluster("scontrol", "show", "job", job)
    cluster("scontrol", "release", job)
    code, output = finish(process)
    assert code == 0, output
    assert not read_report(tmp_path / "out")["missing"]


def test_a_task_that_is_requeued_and_held_is_an_error(cluster, submit, tmp_path):
    process = submit(*QUICK, *hanging_solver(tmp_path), "--slurm-option=--requeue")
    wait_until(lambda: started_cases(tmp_path / "out"))
    cluster("scontrol", "requeuehold", *cluster.jobs("RUNNING"))
    assert finish(process)[0] == 3
    assert "requeued and held" in read_report(tmp_path / "out")["cases"][0]["message"]
    assert cluster.jobs("PENDING,REQUEUE_HOLD") == []


def test_a_refused_submission_is_bad_input(submit):
    code, output = finish(submit(*QUICK, "--slurm-option", "--partition=absent"))
    assert code == 2 and "nvalid partition" in output


def test_cancelled_and_timed_out_jobs_are_errors(cluster, submit, tmp_path):
    process = submit(*TWO, *hanging_solver(tmp_path), "--slurm-option=--time=5")
    wait_until(lambda: started_cases(tmp_path / "out") == 2)
    first, second = cluster.jobs("RUNNING")
    cluster("scancel", first)
    cluster("scontrol", "update", f"JobId={second}", "TimeLimit=0:0:0", "EndTime=now+2")
    assert finish(process)[0] == 3
    cases = read_report(tmp_path / "out")["cases"][:2]
    assert [case["verdict"] for case in cases] == ["error", "error"]
    messages = " ".join(case["message"] for case in cases)
    assert f"{first} was cancelled" in messages and f"{second} timed out" in messages


def test_a_job_cancelled_in_the_queue_is_an_error_and_the_others_go_on(cluster, submit, tmp_path):
    process = submit(*TWO, "--slurm-option=--hold")
    first, second = wait_until(lambda: cluster.jobs("PENDING"))
    cluster("scancel", first)
    cluster("scontrol", "release", second)
    assert finish(process)[0] == 3
    cases = read_report(tmp_path / "out")["cases"][:2]
    assert sorted(case["verdict"] for case in cases) == ["error", "pass"]


def test_ctrl_c_cancels_running_and_waiting_jobs(cluster, submit, tmp_path):
    process = submit(*TWO, *hanging_solver(tmp_path), "--jobs", 1)
    wait_until(lambda: started_cases(tmp_path / "out"))
    assert len(cluster.jobs("PENDING")) == 1
    process.send_signal(signal.SIGINT)
    assert finish(process)[0] == 3
    assert cluster.jobs("RUNNING,PENDING") == []
    assert read_report(tmp_path / "out")["verdict"] == "inconclusive"


def test_a_solver_that_changed_in_the_queue_gives_no_result(cluster, submit, tmp_path):
    process = submit(*QUICK, *hanging_solver(tmp_path), "--slurm-option=--hold")
    (job,) = wait_until(lambda: cluster.jobs("PENDING"))
    (tmp_path / "hang.toml").write_text('command = ["true"]\ntimeout = 5\n')
    cluster("scontrol", "release", job)
    code, output = finish(process)
    assert code == 3 and "at submission" in output


def test_the_tasks_of_a_killed_run_do_not_meet_a_later_run(phasecheck, cluster, submit, tmp_path):
    process = submit(*TWO, *hanging_solver(tmp_path), "--jobs", 1)
    wait_until(lambda: started_cases(tmp_path / "out"))
    process.kill()
    process.wait()
    done = phasecheck(*TWO, "--out", "out", "--resume")
    assert done.returncode == 2 and "Slurm tasks" in done.stderr

    (waiting,) = cluster.jobs("PENDING")
    cluster("scontrol", "hold", waiting)
    cluster("scancel", *cluster.jobs("RUNNING"))
    wait_until(lambda: not cluster.jobs("RUNNING,COMPLETING"))
    phasecheck.report(*QUICK)
    cluster("scontrol", "release", waiting)
    wait_until(lambda: waiting in cluster.jobs("FAILED"))
    assert started_cases(tmp_path / "out") <= 1
