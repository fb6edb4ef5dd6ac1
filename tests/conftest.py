"""Fixtures for tests that drive the built program."""

import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("PHASECHECK_BUILD", ROOT / "build"))
SHARED_DATA = Path(os.environ.get("PHASECHECK_SHARED_DATA", ROOT.parent / "shared" / "data"))


class Program:
    """Runs a phasecheck program in a scratch folder."""

    def __init__(self, path, folder):
        self.path = path
        self.folder = folder

    def __call__(self, *arguments, **options):
        command = [str(self.path), *map(str, arguments)]
        return subprocess.run(command, cwd=self.folder, capture_output=True, text=True, **options)

    def report(self, *arguments, out="out"):
        """The exit code and the parsed report.json of a command that takes --out."""
        done = self(*arguments, "--out", out)
        file = self.folder / out / "report.json"
        assert done.returncode != 2 and file.exists(), done.stdout + done.stderr
        return done.returncode, json.loads(file.read_text())


@pytest.fixture
def phasecheck(tmp_path):
    return Program(BUILD / "bin" / "phasecheck", tmp_path)


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def build():
    return BUILD


@pytest.fixture
def shared_data():
    if not SHARED_DATA.is_dir():
        pytest.skip(f"no third-party output in {SHARED_DATA}")
    return SHARED_DATA


def pytest_sessionfinish(session, exitstatus):
    """Exits with 77 if every test was skipped, so that CTest shows the file as skipped."""
    stats = session.config.pluginmanager.get_plugin("terminalreporter").stats
    if exitstatus == 0 and "skipped" in stats and "passed" not in stats:
        session.exitstatus = 77
