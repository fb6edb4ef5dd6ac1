"""A run that is saved again by each format's usual writer, and described by `inspect --starter`,
is measured as the original is."""

import re
import xml.etree.ElementTree as ElementTree

import numpy as np
import pytest
import rewritten
import writers
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLImageDataReader

# Those of the run's own description.
OPENLB_PHYSICS = {"rho_vapour_sat": 1, "rho_liquid_sat": 2, "surface_tension": 0.001,
                  "interface_width": 5, "viscosity": 0.1, "pressure_fraction": 0.99}


@pytest.fixture(autouse=True)
def in_the_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def started(phasecheck, write, run, physics):
    done = phasecheck("inspect", write(run), "--starter", "start.toml")
    assert done.returncode == 0, done.stderr
    text = (phasecheck.folder / "start.toml").read_text()
    assert write in writers.BARE or re.search(r"^velocity = ", text, re.MULTILINE)
    for key, value in {**physics, "spacing": run.spacing}.items():
        text = text.replace(f'\n{key} = "FILL IN"', f"\n{key} = {value}")
    return text


def measurements(phasecheck, description):
    (phasecheck.folder / "run.toml").write_text(description)
    case = phasecheck.report("check", "run.toml")[1]["cases"][0]
    assert case["checks"], case["message"]
    return case["verdict"], {check["name"]: check["measured"] for check in case["checks"]}


@pytest.mark.parametrize("write", writers.NAMED + writers.BARE)
def test_a_slab_is_measured_as_its_table_is(phasecheck, tmp_path, write):
    rho = rewritten.DENSITY
    u = np.stack([1e-9 * rho, -3e-9 * rho**2], axis=-1)
    run = writers.Run(rewritten.TIMES, rewritten.X, rewritten.Y, rho, u)
    t, y, x = np.meshgrid(run.times, run.y, run.x, indexing="ij")
    rows = np.stack([t, x, y, rho, u[..., 0], u[..., 1]], axis=-1)
    bare = write in writers.BARE
    np.savetxt("table", (rows[:, :1] if bare else rows).reshape(-1, 6), header="t x y rho ux uy")
    keys = "files = 'table'\ndensity = 'rho'\n" + ("" if bare else "velocity = 'u'")
    verdict, expected = measurements(phasecheck, rewritten.DESCRIPTION + keys)
    keys = started(phasecheck, write, run, {}).split("[output]\n")[1]
    assert measurements(phasecheck, rewritten.DESCRIPTION + keys) == (
        verdict, pytest.approx(expected, rel=1e-9, abs=1e-14))


def openlb_run(index):
    """As VTK reads it, without its ghosts, and with its one row three times over."""
    times, rows = [], []
    for entry in ElementTree.parse(index).iter("DataSet"):
        blocks = index.parent / entry.get("file")
        reader = vtkXMLImageDataReader()
        piece = ElementTree.parse(blocks).find(".//DataSet").get("file")
        reader.SetFileName(str(blocks.parent / piece))
        reader.Update()
        data = reader.GetOutput().GetPointData()
        both = np.column_stack([vtk_to_numpy(data.GetArray(f"physical {name}"))
                                for name in ("density", "velocity")])
        rows.append(both.reshape(3, -1, 3)[[1, 1, 1], 1:-1])
        times.append(4 * float(entry.get("timestep")))
    fields = np.array(rows)
    x = 2.0 * np.arange(fields.shape[2])
    return writers.Run(np.array(times), x, x[:3], fields[..., 0].copy(), fields[..., 1:].copy())


@pytest.mark.parametrize("write", writers.NAMED + writers.BARE)
def test_an_openlb_run_keeps_its_speed(phasecheck, shared_data, write):
    folder = shared_data / "openlb" / "refine-coarse"
    original = phasecheck.report("check", folder / "run.toml", out="original")[1]["cases"][0]
    speed = next(check for check in original["checks"] if "speed" in check["name"])
    run = openlb_run(folder / "vtkData" / "isothermalEvaporation2D.pvd")
    found = measurements(phasecheck, started(phasecheck, write, run, OPENLB_PHYSICS))[1]
    # Text holds a Float32 to its rounding, and the other formats hold it exactly.
    rounding = 2**-23 if write is writers.tecplot_triangles else 1e-12
    assert found[speed["name"]] == pytest.approx(speed["measured"], rel=rounding)
