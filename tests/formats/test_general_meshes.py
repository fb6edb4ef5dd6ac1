"""A mesh that is no lattice, as meshio writes it in each format, is sampled as its .vtu is."""

import meshio
import numpy as np
import pytest
from rewritten import TIMES, measured

CELLS_OF_A_BOX = {"triangle": [[0, 1, 2], [0, 2, 3]],
                  "wedge": [[0, 1, 2, 4, 5, 6], [0, 2, 3, 4, 6, 7]]}


def jittered(kind):
    """Tecplot stores a wedge as a brick with repeated corners."""
    z, y, x = np.mgrid[:1 if kind == "triangle" else 2, :3, :97]
    first = np.arange(3 * 97).reshape(3, 97)[:-1, :-1].reshape(-1, 1)
    boxes = first + np.array([0, 1, 98, 97, 291, 292, 389, 388])
    cells = boxes[:, CELLS_OF_A_BOX[kind]].reshape(2 * len(boxes), -1)
    x = x + np.random.default_rng(1).uniform(-0.2, 0.2, (3, 97)) * (x % 96 > 0)
    rho = 1 + (np.tanh((x - 24) / 3 / 2**0.5) - np.tanh((x - 72) / 3 / 2**0.5)) / 2
    points = np.column_stack([x.ravel(), y.ravel(), z.ravel()])
    return meshio.Mesh(points, [(kind, cells)], {"rho": rho.ravel()})


@pytest.mark.parametrize("kind", CELLS_OF_A_BOX)
def test_each_format_gives_the_same_cells(phasecheck, tmp_path, kind):
    mesh = jittered(kind)
    results = {}
    for extension in "vtu", "vtk", "xdmf", "dat":
        for time in TIMES:
            meshio.write(tmp_path / f"a{time:.0f}.{extension}", mesh)
        results[extension] = dict(
            measured(phasecheck, f"files = 'a*.{extension}'\ndensity = 'rho'")[1])
    assert results["vtu"]["surface_tension"] == pytest.approx(0.001, rel=0.01)
    for found in results.values():
        assert found == pytest.approx(results["vtu"], rel=1e-9, abs=1e-14)
