"""Saves a run in each format by that format's usual writer. Each gives the name to inspect."""

import gzip
import json
import locale
import subprocess
from dataclasses import dataclass

import h5py
import hdf5storage
import meshio
import numpy as np
import scipy.io
from vtkmodules import vtkCommonDataModel as model
from vtkmodules import vtkIOLegacy, vtkIOXML
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkFiltersCore import vtkAppendFilter
from vtkmodules.vtkFiltersGeometry import vtkDataSetSurfaceFilter
from vtkmodules.vtkIOParallelXML import vtkXMLPartitionedDataSetCollectionWriter


@dataclass
class Run:
    """Evenly spaced. The density is by time, y and x, and the velocity also by component."""

    times: np.ndarray
    x: np.ndarray
    y: np.ndarray
    rho: np.ndarray
    u: np.ndarray

    @property
    def spacing(self):
        return self.x[1] - self.x[0]

    def points(self):
        return np.array([(x, y, 0) for y in self.y for x in self.x])

    def quadrilaterals(self):
        first = np.arange(self.rho[0].size).reshape(self.rho[0].shape)[:-1, :-1].ravel()
        return first[:, None] + [0, 1, len(self.x) + 1, len(self.x)]

    def at_points(self, step):
        return {"rho": self.rho[step].ravel(), "u": self.u[step].reshape(-1, 2)}

    def triangles(self, step):
        cells = self.quadrilaterals()[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
        return meshio.Mesh(self.points(), [("triangle", cells)], self.at_points(step))

    def image(self, step, first=0, end=None):
        image = model.vtkImageData()
        image.SetExtent(first, (end or len(self.x)) - 1, 0, len(self.y) - 1, 0, 0)
        image.SetOrigin(self.x[0], self.y[0], 0)
        image.SetSpacing([self.spacing] * 3)
        for name, values, data in [
                ("rho", self.rho[step, :, first:end].ravel(), image.GetPointData()),
                ("u", self.u[step, :, first:end].reshape(-1, 2), image.GetPointData()),
                ("TimeValue", self.times[step:step + 1], image.GetFieldData())]:
            array = numpy_to_vtk(values, deep=True)
            array.SetName(name)
            data.AddArray(array)
        return image

    def steps(self):
        """Each step, and its time for a file's name."""
        return [(step, f"{time:06.0f}") for step, time in enumerate(self.times)]


def write_with(writer, data, name):
    writer.SetInputDataObject(data)
    writer.SetFileName(name)
    before = locale.setlocale(locale.LC_ALL)
    assert writer.Write() == 1
    locale.setlocale(locale.LC_ALL, before)  # the legacy writers leave it as "C"


def filtered(algorithm, image):
    algorithm.SetInputDataObject(image)
    algorithm.Update()
    algorithm.GetOutput().SetFieldData(image.GetFieldData())
    return algorithm.GetOutput()


def hdf5_file_for_each_step(run):
    for step, time in enumerate(run.times):
        with h5py.File(f"a{step}.h5", "w") as file:
            file.attrs["time"] = time
            file.update({"fields/rho": run.rho[step], "fields/u": run.u[step], "x": run.x,
                         "y": run.y})
    return "a0.h5"


def hdf5_group_for_each_step(run):
    with h5py.File("a.h5", "w") as file:
        for step, name in run.steps():
            file.update({f"t={name}/rho": run.rho[step], f"t={name}/u": run.u[step]})
    return "a.h5"


def xdmf_time_series(run):
    with meshio.xdmf.TimeSeriesWriter("a.xdmf") as writer:
        writer.write_points_cells(run.points(), [("quad", run.quadrilaterals())])
        for step, time in enumerate(run.times):
            writer.write_data(time, point_data=run.at_points(step))
    return "a.xdmf"


def xdmf_over_raw_files(run):
    for step, name in run.steps():
        meshio.write(f"a{name}.xdmf", run.triangles(step), data_format="Binary")
    return "a*.xdmf"


def vtkhdf_image(run):
    with h5py.File("a.vtkhdf", "w") as file:
        top = file.create_group("VTKHDF")
        top.attrs.update(Version=(2, 0), Type=np.bytes_("ImageData"), Spacing=[run.spacing] * 3,
                         WholeExtent=(0, len(run.x) - 1, 0, len(run.y) - 1, 0, 0),
                         Origin=(run.x[0], run.y[0], 0))
        top.update({"PointData/rho": run.rho[:, None], "PointData/u": run.u[:, None],
                    "Steps/Values": run.times})
        top["Steps"].attrs["NSteps"] = len(run.times)
    return "a.vtkhdf"


def vtu_under_lz4(run):
    writer = vtkIOXML.vtkXMLUnstructuredGridWriter()
    writer.SetCompressorTypeToLZ4()
    for step, _ in run.steps():
        write_with(writer, filtered(vtkAppendFilter(), run.image(step)), f"a{step}.vtu")
    return "a0.vtu"


def series_under_lzma(run):
    writer = vtkIOXML.vtkXMLImageDataWriter()
    writer.SetCompressorTypeToLZMA()
    writer.SetCompressionLevel(1)
    files = [{"name": f"a{step}.vti", "time": time} for step, time in enumerate(run.times)]
    for step, entry in enumerate(files):
        write_with(writer, run.image(step), entry["name"])
    with open("a.vti.series", "w") as file:
        json.dump({"file-series-version": "1.0", "files": files}, file)
    return "a.vti.series"


def partitioned_collection(run):
    for step, _ in run.steps():
        collection = model.vtkPartitionedDataSetCollection()
        collection.SetPartition(0, 0, run.image(step, 0, 41))
        collection.SetPartition(0, 1, run.image(step, 40))
        write_with(vtkXMLPartitionedDataSetCollectionWriter(), collection, f"a{step}.vtpc")
    return "a*.vtpc"


def legacy_polygons(run):
    writer = vtkIOLegacy.vtkPolyDataWriter()
    writer.SetFileTypeToBinary()
    for step, _ in run.steps():
        write_with(writer, filtered(vtkDataSetSurfaceFilter(), run.image(step)), f"a{step}.vtk")
    return "a0.vtk"


def legacy_triangles(run):
    for step, name in run.steps():
        mesh = run.triangles(step)
        mesh.point_data["u"] = np.pad(mesh.point_data["u"], [(0, 0), (0, 1)])
        meshio.write(f"a{name}.vtk", mesh)
    return "a*.vtk"


def tecplot_triangles(run):
    for step, name in run.steps():
        meshio.write(f"a{name}.dat", run.triangles(step))
    return "a*.dat"


def numpy_archive(run):
    np.savez_compressed("a.npz", t=run.times, x=run.x, y=run.y, rho=run.rho, u=run.u)
    return "a.npz"


def as_in_matlab(run):
    """rho(y, x, t), on the grid of meshgrid."""
    x, y = np.meshgrid(run.x, run.y)
    return {"t": run.times, "X": x, "Y": y, "rho": run.rho.transpose(1, 2, 0), "title": "a run",
            "ux": run.u[..., 0].transpose(1, 2, 0), "uy": run.u[..., 1].transpose(1, 2, 0)}


def matlab_7(run):
    scipy.io.savemat("a.mat", as_in_matlab(run), do_compression=True)
    return "a.mat"


def matlab_7_3(run):
    hdf5storage.savemat("a.mat", as_in_matlab(run), store_python_metadata=False)
    return "a.mat"


def matlab_5_for_each_step(run):
    for step, time in enumerate(run.times):
        scipy.io.savemat(f"a{step}.mat", {"time": time, "x": run.x, "y": run.y,
                                          "rho": run.rho[step].T, "u": run.u[step].T})
    return "a0.mat"


def raw_under_gzip(run):
    for step, name in run.steps():
        with gzip.open(f"a{name}.raw.gz", "wb") as file:
            file.write(run.rho[step, 0].tobytes())
    return "a*.raw.gz"


FORTRAN = """
real(8) :: rho({nx}, {ny})
character(20) :: name
do step = 1, {steps}
  read (*, *) name, rho
  open (10, file=name, form="unformatted")
  write (10) rho
  close (10)
end do
end
"""


def fortran_records(run):
    with open("write.f90", "w") as source:
        source.write(FORTRAN.format(nx=len(run.x), ny=1, steps=len(run.times)))
    subprocess.run(["gfortran", "write.f90", "-o", "write"], check=True)
    lines = [f"a{name}.dat " + " ".join(map(repr, run.rho[step, 0].tolist()))
             for step, name in run.steps()]
    subprocess.run(["./write"], input="\n".join(lines) + "\n", text=True, check=True)
    return "a*.dat"


# These hold the first row of the density alone.
BARE = [raw_under_gzip, fortran_records]
NAMED = [hdf5_file_for_each_step, hdf5_group_for_each_step, xdmf_time_series, xdmf_over_raw_files,
         vtkhdf_image, vtu_under_lz4, series_under_lzma, partitioned_collection, legacy_polygons,
         legacy_triangles, tecplot_triangles, numpy_archive, matlab_7, matlab_7_3,
         matlab_5_for_each_step]
