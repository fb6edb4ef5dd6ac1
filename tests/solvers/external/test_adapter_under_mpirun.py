"""An adapter's launcher, with Open MPI's real mpirun."""

import shutil
import signal

import pytest
from adapter_support import RUN, SOLVE, is_alive, signal_once_started, write_adapter

pytestmark = pytest.mark.skipif(not shutil.which("mpirun.openmpi"), reason="no Open MPI")

MPIRUN = ["mpirun.openmpi", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "-n", 2]
RECORD = "echo $$ > pid$OMPI_COMM_WORLD_RANK\n"


def test_a_solver_passes_under_mpirun(phasecheck, tmp_path):
    write_adapter(tmp_path, f"{RECORD}[ $OMPI_COMM_WORLD_RANK = 0 ] || {SOLVE}", launcher=MPIRUN)
    assert phasecheck.report(*RUN)[0] == 0
    assert len(list(tmp_path.glob("out/cases/*/pid*"))) == 2


def test_a_failed_rank_is_an_error(phasecheck, tmp_path):
    write_adapter(tmp_path, "exit $((5 * OMPI_COMM_WORLD_RANK))", launcher=MPIRUN)
    code, report = phasecheck.report(*RUN)
    assert code == 3 and "exited with code 5" in report["cases"][0]["message"]


def test_ctrl_c_ends_ranks_that_ignore_it(phasecheck, tmp_path):
    write_adapter(tmp_path, f"trap '' INT TERM\n{RECORD}exec sleep 600", launcher=MPIRUN)
    _, ranks = signal_once_started(phasecheck, signal.SIGINT, 2)
    assert not any(map(is_alive, ranks))
