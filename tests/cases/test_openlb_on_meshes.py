"""An OpenLB run, carried onto jittered meshes by splines, has the speed of the original."""

import xml.etree.ElementTree as ElementTree

import numpy as np
import pytest
from described import checks
from meshed import SPLITS, spline, store_meshes
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLImageDataReader

# Those of the run's own description.
FLUID = dict(eos="landau", rho_vapour_sat=1, rho_liquid_sat=2, surface_tension=0.001,
             interface_width=5, viscosity=0.1)


def rows_of(index):
    """The steps, and the density and velocity of the one row at each, as VTK reads them."""
    steps, rows = [], []
    for entry in ElementTree.parse(index).iter("DataSet"):
        blocks = index.parent / entry.get("file")
        piece = ElementTree.parse(blocks).find(".//DataSet").get("file")
        reader = vtkXMLImageDataReader()
        reader.SetFileName(str(blocks.parent / piece))
        reader.Update()
        data = reader.GetOutput().GetPointData()
        rho, u = (vtk_to_numpy(data.GetArray(f"physical {name}")).astype(float)
                  for name in ("density", "velocity"))
        rows.append([each.reshape(3, -1)[1, 1:-1] for each in (rho, u[:, 0])])
        steps.append(float(entry.get("timestep")))
    return steps, np.array(rows)


@pytest.mark.parametrize("kind, on_cells, remesh", [
    ("triangle", False, False), ("triangle", True, True), ("tetra", False, True),
    ("tetra", True, False)])
def test_the_speed_is_kept(phasecheck, shared_data, tmp_path, kind, on_cells, remesh):
    folder = shared_data / "openlb" / "refine-medium"
    original = checks(phasecheck.report("check", folder / "run.toml")[1]["cases"][0])
    steps, rows = rows_of(folder / "vtkData" / "isothermalEvaporation2D.pvd")

    def fields(index, places):
        rho, u = (spline(row, places, 1, "nearest") for row in rows[index])
        return dict(rho=rho, u=np.outer(u, [1, 0, 0]))

    across = len(SPLITS[kind][0][0]) - 1
    axes = [np.arange(rows.shape[-1], dtype=float)] + [np.arange(3.0)] * across
    case = phasecheck.report("check", store_meshes(
        tmp_path / "run", "evaporation", kind, axes, fields, len(steps), steps[1], on_cells, remesh,
        fluid=FLUID, conditions=dict(pressure_fraction=0.99)))[1]["cases"][0]
    assert case["verdict"] == "pass", case["message"]
    assert checks(case)["interface_speed"]["measured"] == pytest.approx(
        original["interface_speed"]["measured"], rel=1e-3)
