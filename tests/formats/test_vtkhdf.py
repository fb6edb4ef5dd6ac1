"""VTKHDF as h5py writes it, after the specification in VTK's documentation."""

import json

import h5py
import numpy as np
from rewritten import DENSITY, TIMES, X, Y, from_npy, measured, refusal
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOHDF import vtkHDFReader

KEYS = "files = 'a*.hdf'\ndensity = 'rho'\n"


def partition(density, first, end):
    """Quadrilaterals on the columns from `first` to `end`."""
    width = end - first
    cells = np.arange(3 * width).reshape(3, -1)[:-1, :-1].reshape(-1, 1) + [0, 1, width + 1, width]
    return {"NumberOfPoints": [3 * width], "NumberOfCells": [len(cells)],
            "NumberOfConnectivityIds": [cells.size], "Connectivity": cells.ravel(),
            "Points": [(x, y, 0) for y in Y for x in X[first:end]],
            "Offsets": 4 * np.arange(len(cells) + 1), "Types": np.full(len(cells), 9, "u1"),
            "PointData/rho": density[:, first:end].ravel()}


def write_mesh(group, partitions):
    group.attrs.update(Version=(1, 0), Type=np.bytes_("UnstructuredGrid"))
    for name in partitions[0]:
        group[name] = np.concatenate([own[name] for own in partitions])


def test_partitions_in_a_file_for_each_step(phasecheck, tmp_path):
    for step, density in enumerate(DENSITY):
        with h5py.File(tmp_path / f"a{step}.hdf", "w") as file:
            write_mesh(file.create_group("VTKHDF"),
                       [partition(density, 30, 96), partition(density, 0, 31)])
            file["VTKHDF/FieldData/TimeValue"] = [TIMES[step]]
    reader = vtkHDFReader()
    reader.SetFileName(str(tmp_path / "a7.hdf"))
    reader.Update()
    assert vtk_to_numpy(reader.GetOutput().GetPointData().GetArray("rho"))[0] == DENSITY[7, 0, 30]
    assert measured(phasecheck, KEYS) == from_npy(phasecheck)


def test_steps_whose_partitions_change(phasecheck, tmp_path):
    steps = [[partition(density, 0, 96)] if step % 3 == 0 else
             [partition(density, 0, 20 + step), partition(density, 19 + step, 96)]
             for step, density in enumerate(DENSITY)]
    with h5py.File(tmp_path / "a.hdf", "w") as file:
        top = file.create_group("VTKHDF")
        write_mesh(top, sum(steps, []))
        top.update({"Steps/Values": TIMES, "Steps/NumberOfParts": list(map(len, steps)),
                    "Steps/PartOffsets": np.cumsum([0, *map(len, steps[:-1])])})
        for name in "Point", "Cell", "ConnectivityId":
            sizes = [sum(own[f"NumberOf{name}s"][0] for own in step) for step in steps]
            top[f"Steps/{name}Offsets"] = np.cumsum([0, *sizes[:-1]])
    assert measured(phasecheck, KEYS) == from_npy(phasecheck)
    with h5py.File(tmp_path / "a.hdf", "a") as file:
        file["VTKHDF/Steps"].attrs["NSteps"] = 9
    assert "NSteps is 9" in refusal(phasecheck, KEYS)


def test_blocks_whose_steps_share_one_mesh(phasecheck, tmp_path):
    with h5py.File(tmp_path / "a.hdf", "w") as file:
        file.create_group("VTKHDF/Assembly").parent.attrs["Type"] = "MultiBlockDataSet"
        for first, end in (0, 50), (49, 96):
            block = file.create_group(f"VTKHDF/from{first}")
            write_mesh(block, [{**partition(DENSITY[0], first, end),
                                "PointData/rho": DENSITY[..., first:end].ravel()}])
            block.update({f"Steps/{name}Offsets": np.zeros((8, 1), int)
                          for name in ("Part", "Point", "Cell", "ConnectivityId")})
            block.update({"Steps/Values": TIMES,
                          "Steps/PointDataOffsets/rho": 3 * (end - first) * np.arange(8)})
    assert measured(phasecheck, KEYS) == from_npy(phasecheck)


def test_cell_data_of_an_image(phasecheck, tmp_path):
    def write(density, extent):
        with h5py.File(tmp_path / "a.hdf", "w") as file:
            file.update({"VTKHDF/CellData/rho": density, "VTKHDF/Steps/Values": TIMES})
            file["VTKHDF"].attrs.update(Type="ImageData", WholeExtent=extent, Origin=(-2, -0.5, 0))

    write(DENSITY, (2, 98, 0, 3, 0, 0))
    assert measured(phasecheck, KEYS) == from_npy(phasecheck)
    contents = json.loads(phasecheck("inspect", "a.hdf", "--json").stdout)
    assert (contents["format"], contents["grid"]["bounds"]) == ("VTKHDF", [0, 96, -0.5, 2.5, 0, 0])
    write(DENSITY.transpose(0, 2, 1), (2, 98, 0, 3, 0, 0))
    assert "in the order z, y, x" in refusal(phasecheck, KEYS)
    write(DENSITY, (0, 999, 0, 999, 0, 999))
    assert "past the limit" in refusal(phasecheck, KEYS)
