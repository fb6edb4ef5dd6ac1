"""Large tables and meshes whose points are compared as they are read, and not kept.

The expected values are those that the tests write.
"""

import base64
import itertools

import numpy as np
import pytest

NX, NY, NZ = 61, 25, 23  # more rows than a table keeps the coordinates of
VAPOUR, LIQUID, WIDTH = 2.0, 8.0, 2.0
CORNERS = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]


def density(x, step):
    width = WIDTH * (1.1 if step == 0 else 1)
    return VAPOUR + (LIQUID - VAPOUR) / 2 * (1 + np.tanh((15 - abs(x - 30)) / (2**0.5 * width)))


def points(order="zyx", counts=(NX, NY, NZ)):
    """Rows of x, y and z, from loops that are nested in this order."""
    axes = ["xyz".index(axis) for axis in order]
    return np.indices([counts[axis] for axis in axes]).reshape(3, -1)[np.argsort(axes)].T


def profile(phasecheck, folder, files):
    """The last snapshot's mean density along x."""
    (folder / "run.toml").write_text(f"""case = "flat-interface"
output = {{ files = "{files}", density = "rho", time_scale = 1e5 }}
[fluid]
eos = "landau"
rho_vapour_sat = {VAPOUR}
rho_liquid_sat = {LIQUID}
interface_width = {WIDTH}
kappa = 0.3
""")
    case = phasecheck.report("check", folder / "run.toml")[1]["cases"][0]
    assert "not flat" not in case["message"] and "jump" not in case["message"]
    return sorted(next(p for p in case["plots"] if p["name"] == "profile")["series"][0]["y"])


def swapped(rows, a, b):
    rows[[a, b]] = rows[[b, a]]
    return rows


@pytest.mark.parametrize("last", [points("xyz"), swapped(points(), -2, -31), points()[::-1]])
def test_a_table_may_change_its_order_from_one_snapshot_to_the_next(phasecheck, tmp_path, last):
    found = []
    for rows in points(), last:
        for step, own in enumerate([points(), points(), rows]):
            np.savetxt(tmp_path / f"f_{step}.csv", np.c_[own, density(own[:, 0], step)],
                       fmt="%d,%d,%d,%.12g", header="x,y,z,rho", comments="")
        found.append(profile(phasecheck, tmp_path, "f_*.csv"))
    assert found[1] == found[0]
    assert found[0][-1] == pytest.approx(density(30, 2), rel=1e-5)


def array(name, values, kind="Float64"):
    raw = values.astype(kind.lower()).tobytes()
    return (f'<DataArray Name="{name}" type="{kind}" format="binary" '
            f'NumberOfComponents="{values[0].size}">'
            f'{base64.b64encode(np.uint32(len(raw)).tobytes() + raw).decode()}</DataArray>')


def write_mesh(file, nodes, cells, step):
    """`cells` are the lowest corners of hexahedra, which hold the density."""
    row_at = np.empty((NX + 1, 4, 5), int)
    row_at[tuple(nodes.T)] = np.arange(len(nodes))
    connectivity = np.transpose([row_at[tuple((cells + corner).T)] for corner in CORNERS]).ravel()
    file.write_text(
        f'<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="{len(nodes)}" '
        f'NumberOfCells="{len(cells)}"><Points>{array("Points", nodes - 0.5)}</Points>'
        f'<Cells>{array("connectivity", connectivity, "Int64")}'
        f'{array("offsets", 8 * np.arange(1, len(cells) + 1), "Int64")}'
        f'{array("types", np.full(len(cells), 12), "UInt8")}</Cells>'
        f'<CellData>{array("rho", density(cells[:, 0], step))}</CellData>'
        '</Piece></UnstructuredGrid></VTKFile>')


def test_cells_are_placed_by_their_points_in_any_order(phasecheck, tmp_path):
    counts = NX, 3, 4
    orders = [points("zyx", counts), points("xyz", counts), swapped(points("zyx", counts), -2, -31)]
    found = []
    for order, cells in itertools.product(["zyx", "xyz"], orders):
        for step in range(3):
            write_mesh(tmp_path / f"f_{step}.vtu", points(order, np.add(counts, 1)), cells, step)
        found.append(profile(phasecheck, tmp_path, "f_*.vtu"))
    assert all(each == found[0] for each in found)
    assert found[0][-1] == pytest.approx(density(30, 2), rel=1e-5)
