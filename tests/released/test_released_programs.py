"""Programs that were written against release 0750eca still build, and print the same.

Source of the expected output: the same programs, built against that release by record.py.
"""

import shutil
from pathlib import Path

import pytest

from conftest import BUILD
from record import PROGRAMS, build_programs, output_of, printed_by

RELEASE = Path(__file__).parent / "0750eca"


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    output_of("cmake", "--install", BUILD, "--prefix", folder / "prefix")
    build_programs(RELEASE, folder / "prefix", folder / "build")
    return folder / "build"


def words_and_numbers(text):
    def parsed(word):
        try:
            return float(word)
        except ValueError:
            return word
    return [parsed(word) for word in text.split()]


@pytest.mark.parametrize("name", PROGRAMS)
def test_a_program_prints_what_it_did(programs, tmp_path, name):
    if name == "fortran" and shutil.which("gfortran") is None:
        pytest.skip("gfortran is not installed")
    printed = printed_by(programs / name, shutil.copytree(RELEASE, tmp_path / "inputs"))
    expected = (RELEASE / f"programs/{name}.txt").read_text()
    # The references are accurate to 1e-8.
    assert words_and_numbers(printed) == pytest.approx(words_and_numbers(expected), rel=1e-8)
