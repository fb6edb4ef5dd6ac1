"""XDMF over HDF5, laid out as DOLFINx, FEniCS, meshio and hand-written scripts lay it out."""

import json

import h5py
import meshio
import numpy as np
import pytest
from rewritten import DENSITY, TIMES, X, Y, from_npy, measured, refusal

KEYS = "files = 'a.xdmf'\ndensity = 'rho'\n"
POINTS = np.array([(x, y) for y in Y for x in X])
QUADRILATERALS = np.arange(288).reshape(3, 96)[:-1, :-1].reshape(-1, 1) + [0, 1, 97, 96]
TRIANGLES = np.sort(QUADRILATERALS[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3))


class Writer:
    """Writes a.h5, and the DataItems that name its datasets."""

    def __init__(self, folder):
        self.folder = folder
        self.file = h5py.File(folder / "a.h5", "w")

    def item(self, values):
        name = f"/Function/f/0_{len(self.file.require_group('Function/f'))}"
        self.file[name] = values
        shape = " ".join(map(str, np.shape(values)))
        return f'<DataItem Dimensions="{shape}" Format="HDF">a.h5:{name}</DataItem>'

    def mesh(self):
        return (f'<Topology TopologyType="Triangle" NumberOfElements="380" NodesPerElement="3">'
                f'{self.item(TRIANGLES)}</Topology>'
                f'<Geometry GeometryType="XY">{self.item(POINTS)}</Geometry>')

    def close(self, domain):
        self.file.close()
        (self.folder / "a.xdmf").write_text(
            '<?xml version="1.0"?>\n<!DOCTYPE Xdmf SYSTEM "Xdmf.dtd" []>\n<Xdmf Version="3.0" '
            f'xmlns:xi="https://www.w3.org/2001/XInclude"><Domain>{domain}</Domain></Xdmf>')


@pytest.fixture
def writer(tmp_path):
    return Writer(tmp_path)


def temporal(grids):
    steps = "".join(f'<Grid GridType="Uniform"><Time Value="{time}"/>{grid}</Grid>'
                    for time, grid in zip(TIMES, grids))
    return f'<Grid GridType="Collection" CollectionType="Temporal">{steps}</Grid>'


def test_a_collection_for_each_function_beside_a_mesh_and_its_tags(phasecheck, writer):
    mesh = ('<xi:include xpointer="xpointer(/Xdmf/Domain/Grid[@GridType=\'Uniform\'][1]/'
            '*[self::Topology or self::Geometry])"/>')
    tags = ('<Grid Name="facets" GridType="Uniform">'
            '<xi:include xpointer="xpointer(/Xdmf/Domain/Grid/Geometry)"/>'
            f'<Topology TopologyType="PolyLine" NodesPerElement="2">{writer.item([[0, 1]])}'
            f'</Topology><Attribute Name="facets" Center="Cell">{writer.item([[7]])}</Attribute>'
            '</Grid>')
    functions = [temporal(f'{mesh}<Attribute Name="{name}" AttributeType="{kind}" Center="Node">'
                          f'{writer.item(step)}</Attribute>' for step in values)
                 for name, kind, values in [("rho", "Scalar", DENSITY.reshape(8, -1, 1)),
                                            ("u", "Vector", np.zeros((8, 288, 3)))]]
    writer.close(f'<Grid Name="mesh" GridType="Uniform">{writer.mesh()}</Grid>{tags}'
                 + "".join(functions))
    verdict, checks = from_npy(phasecheck)
    assert measured(phasecheck, KEYS) == (verdict, checks)
    assert set(measured(phasecheck, KEYS + "velocity = 'u'")[1]) >= set(checks)
    contents = json.loads(phasecheck("inspect", "a.xdmf", "--json").stdout)
    assert (contents["format"], contents["times"]) == ("XDMF", list(TIMES))
    assert [(a["name"], a["components"]) for a in contents["arrays"]] == [("rho", 1), ("u", 3)]
    assert "rho" in refusal(phasecheck, KEYS.replace("rho", "roh"))


def test_a_checkpoint_of_fenics(phasecheck, writer):
    place = np.random.default_rng(1).permutation(288)
    writer.close(temporal(
        f'{writer.mesh()}<Attribute ItemType="FiniteElementFunction" ElementFamily="CG" '
        'ElementDegree="1" ElementCell="triangle" Name="rho" Center="Other" AttributeType="Scalar">'
        f'{writer.item(place[TRIANGLES].reshape(-1, 1))}'
        f'{writer.item(step.reshape(-1, 1)[np.argsort(place)])}'
        f'{writer.item(3 * np.arange(381)[:, None])}{writer.item(np.arange(380)[:, None])}'
        '</Attribute>' for step in DENSITY))
    assert measured(phasecheck, KEYS) == from_npy(phasecheck)


def test_hyperslabs_of_one_dataset(phasecheck, writer, tmp_path):
    stack = writer.item(np.repeat(DENSITY, 2, axis=2))
    grid = ('<Topology TopologyType="2DRectMesh" Dimensions="3 96"/>'
            f'<Geometry GeometryType="VXVY">{writer.item(X)}{writer.item(Y)}</Geometry>')
    writer.close(temporal(
        f'{grid}<Attribute Name="rho"><DataItem ItemType="HyperSlab" Dimensions="3 96">'
        f'<DataItem Dimensions="3 3">{step} 0 1  1 1 2  1 3 96</DataItem>{stack}</DataItem>'
        '</Attribute>' for step in range(8)))
    assert measured(phasecheck, KEYS) == from_npy(phasecheck)
    text = (tmp_path / "a.xdmf").read_text()
    for old, new, cause in [(">7 0 1 ", ">8 0 1 ", "does not hold"),
                            ("f/0_1<", "f/0_9<", "a.h5: it has no '/Function/f/0_9'"),
                            ("f/0_1<", "f/0_2<", "has the shape (3)"),
                            ("a.h5", "b.h5", "b.h5' that it lists is missing")]:
        (tmp_path / "a.xdmf").write_text(text.replace(old, new))
        assert cause in refusal(phasecheck, KEYS)


@pytest.mark.parametrize("storage", ["XML", "Binary", "HDF"])
def test_mixed_cells_as_meshio_writes_them(phasecheck, tmp_path, monkeypatch, storage):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "run").mkdir()
    cells = [("quad", QUADRILATERALS[:50]), ("triangle", TRIANGLES[100:])]
    for time, density in zip(TIMES, DENSITY):
        meshio.write_points_cells(f"run/a{time:.0f}.xdmf", POINTS, cells, {"rho": density.ravel()},
                                  data_format=storage)
    found = measured(phasecheck, KEYS.replace("a.", "run/a*."))
    verdict, expected = from_npy(phasecheck)
    # A measurement allows for the rounding of its values, which is 1e-16 for this text.
    assert (found[0], dict(found[1])) == (verdict, pytest.approx(dict(expected), rel=0, abs=1e-16))
