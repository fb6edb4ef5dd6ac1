"""A verdict does not depend on who listens."""

import os
import subprocess

from harness_support import QUICK, read_report


def test_a_reader_that_leaves_does_not_spoil_a_pass(phasecheck, tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([phasecheck.path, *QUICK, "--out", "out"], cwd=tmp_path, stdout=writing,
                          stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")
    assert read_report(tmp_path / "out")["verdict"] == "pass"


def test_with_closed_streams_no_text_lands_in_a_file(phasecheck, tmp_path):
    command = ["sh", "-c", '"$@" >&- 2>&-', "sh", phasecheck.path, *QUICK, "--out", "out"]
    assert subprocess.run(command, cwd=tmp_path).returncode == 0
    files = [file for file in tmp_path.rglob("*") if file.is_file()]
    assert files and not [file for file in files if b"[1/1]" in file.read_bytes()]
