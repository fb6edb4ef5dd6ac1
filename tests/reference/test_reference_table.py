"""The generator of tests/data/evaporation-reference.csv reproduces that table."""

import runpy

import pytest


@pytest.fixture
def generator(root):
    return runpy.run_path(str(root / "tests/data/evaporation_reference.py"))


@pytest.fixture
def table(root):
    return (root / "tests/data/evaporation-reference.csv").read_text().splitlines()


def test_the_generator_has_every_row(generator, table):
    assert table[0] == generator["HEADER"]
    stored = [line.split(",") for line in table[1:]]
    assert generator["CONDITIONS"] == [
        (eos, float(ratio + temperature), float(fraction), float(viscosity), law)
        for eos, ratio, temperature, fraction, viscosity, law, *_ in stored]


# A viscous front, condensation, the dynamic law, and a real fluid.
@pytest.mark.parametrize("row", [11, 17, 18, 23])
def test_a_row_is_reproduced(generator, table, row):
    made = generator["line"](generator["CONDITIONS"][row]).split(",")
    stored = table[row + 1].split(",")
    assert made[:6] == stored[:6]
    figures = [[float(cell) if cell else None for cell in line[6:]] for line in (made, stored)]
    assert figures[0] == pytest.approx(figures[1], rel=1e-9)
