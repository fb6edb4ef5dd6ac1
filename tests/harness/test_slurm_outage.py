"""A controller that falls silent or forgets, which the real one cannot be made to do quickly."""

from harness_support import QUICK, read_report

# Stand-ins for Slurm's commands: the one task runs at once, and squeue fails before it answers.
STAND_INS = {
    "sbatch": """
        until [ -f "$1" ]; do shift; done
        (cd "${1%/*}" && SLURM_ARRAY_JOB_ID=7 SLURM_ARRAY_TASK_ID=0 sh "$@")
        echo "Welcome to the cluster"
        echo "7;far"
    """,
    "squeue": """
        echo "$1" >>asked
        [ "$(wc -l <asked)" -gt 2 ] && echo "Invalid job id specified" >&2 || echo "no answer" >&2
        exit 1
    """,
    "scancel": "touch cancelled",
}


def run_with(stand_ins, phasecheck, tmp_path):
    for name, script in stand_ins.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    return phasecheck(*QUICK, "--launcher", "slurm", "--out", "out",
                      env={"PATH": f"{tmp_path}:/usr/bin:/bin"}, timeout=120)


def test_the_result_of_a_forgotten_task_may_come_late(phasecheck, tmp_path):
    late = {"sbatch": STAND_INS["sbatch"] + "mv out/saved hidden", "squeue": """
        echo >>asked
        case $(wc -l <asked) in
            1) echo "0 RUNNING None" ;;
            4) mkdir -p out/saved && mv hidden/* out/saved ;;
        esac
    """}
    done = run_with({**STAND_INS, **late}, phasecheck, tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr
    assert (tmp_path / "asked").read_text().count("\n") == 4


def test_a_silent_controller_is_asked_again(phasecheck, tmp_path):
    done = run_with(STAND_INS, phasecheck, tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr
    assert done.stdout.count("no answer") == 1
    assert (tmp_path / "asked").read_text().split() == ["--clusters=far"] * 3
    assert not (tmp_path / "cancelled").exists()
    assert read_report(tmp_path / "out")["verdict"] == "pass"
