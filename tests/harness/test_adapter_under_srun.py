"""An adapter's launcher, with the srun of a real cluster."""

import json
import shutil
import signal
import sys

import pytest
from harness_support import QUICK, read_report, start, wait_until
from test_slurm import cluster  # noqa: F401 (a fixture)

pytestmark = pytest.mark.skipif(not shutil.which("srun"), reason="srun is not installed")


@pytest.fixture
def under_srun(cluster, phasecheck, tmp_path):  # noqa: F811
    def run(script, *arguments):
        command = ["sh", "-c", "touch task$SLURM_PROCID; " + script, *map(str, arguments)]
        (tmp_path / "srun.toml").write_text(
            f'launcher = ["srun", "--ntasks=2"]\ncommand = {json.dumps(command)}\ntimeout = 300\n')
        return start(phasecheck, *QUICK, "--solver", "srun.toml", "--out", "out",
                     prefix=cluster.prefix, env=cluster.environment)

    run.jobs = cluster.jobs
    return run


def tasks(folder):
    return len(list(folder.glob("out/cases/*/task*")))


def test_a_solver_passes_under_srun(under_srun, root, tmp_path):
    process = under_srun('[ $SLURM_PROCID = 0 ] || OMP_NUM_THREADS=1 "$0" -B "$1"',
                         sys.executable, root / "solvers/examples/python/korteweg.py")
    output = process.communicate(timeout=400)[0]
    assert read_report(tmp_path / "out")["verdict"] == "pass", output
    assert tasks(tmp_path) == 2


def test_ctrl_c_ends_the_job_of_srun(under_srun, tmp_path):
    process = under_srun("exec sleep 600")
    try:
        wait_until(lambda: tasks(tmp_path) == 2)
        assert len(under_srun.jobs("RUNNING")) == 1
    finally:
        process.send_signal(signal.SIGINT)
        process.communicate(timeout=120)
    wait_until(lambda: not under_srun.jobs("RUNNING"))
