"""Large output for the benchmarks of `check`: a noisy slab at rest, in each format."""

import struct
from pathlib import Path
from typing import Callable, Iterator, NamedTuple

import numpy as np

VAPOUR, LIQUID, WIDTH = 2.0, 8.0, 3.0
DESCRIPTION = f"""[fluid]
eos = "landau"
rho_vapour_sat = {VAPOUR}
rho_liquid_sat = {LIQUID}
interface_width = {WIDTH}
kappa = 0.3
viscosity = 0.4
[output]
time_scale = 1e5
"""


class Frame(NamedTuple):
    density: np.ndarray  # z, y, x
    velocity: np.ndarray  # z, y, x, component


def frames(shape: tuple[int, int, int], count: int, dtype: str) -> Iterator[Frame]:
    """The exact profile along x, after a start that is too wide. No two rows are equal."""
    nx, ny, nz = shape
    depth = nx / 4 - abs(np.arange(nx) - nx / 2)
    noise = np.random.default_rng(1).standard_normal(nx * ny * nz * 3 + count, dtype="f4")
    noise *= 1e-6
    for step in range(count):
        width = WIDTH * (1.1 if step == 0 else 1)
        profile = VAPOUR + (LIQUID - VAPOUR) / 2 * (1 + np.tanh(depth / (2**0.5 * width)))
        own = noise[step:step + nx * ny * nz * 3].astype(dtype, copy=False)
        yield Frame(own[:nx * ny * nz].reshape(nz, ny, nx) + profile.astype(dtype),
                    own.reshape(nz, ny, nx, 3))


def raw_vti(stem: Path, frame: Frame) -> str:
    nz, ny, nx = frame.density.shape
    extent = f"0 {nx - 1} 0 {ny - 1} 0 {nz - 1}"
    kind = f'type="Float{8 * frame.density.itemsize}" format="appended"'
    with open(f"{stem}.vti", "wb") as file:
        file.write(f"""<VTKFile type="ImageData" byte_order="LittleEndian" header_type="UInt64">
<ImageData WholeExtent="{extent}" Origin="0 0 0" Spacing="1 1 1">
<Piece Extent="{extent}"><PointData>
<DataArray Name="rho" {kind} offset="0"/>
<DataArray Name="u" NumberOfComponents="3" {kind} offset="{8 + frame.density.nbytes}"/>
</PointData></Piece></ImageData><AppendedData encoding="raw">_""".encode())
        for array in frame:
            file.write(struct.pack("<Q", array.nbytes))
            array.tofile(file)
        file.write(b"</AppendedData></VTKFile>\n")
    return 'files = "f_*.vti"\ndensity = "rho"\nvelocity = "u"\n'


def npy(stem: Path, frame: Frame, axes: str = "zyxc") -> str:
    order = ["zyx".index(axis) for axis in axes[:3]]
    np.save(stem, np.ascontiguousarray(frame.density.transpose(order)))
    np.save(stem.with_name("u" + stem.name),
            np.ascontiguousarray(frame.velocity.transpose(*order, 3)))
    return f'files = "f_*.npy"\nvelocity_files = "uf_*.npy"\naxes = "{axes}"\nspacing = 1\n'


def hdf5(stem: Path, frame: Frame, **layout: object) -> str:
    import h5py
    with h5py.File(f"{stem}.h5", "w") as file:
        file.create_dataset("rho", data=frame.density, **layout)
        file.create_dataset("u", data=frame.velocity, **layout)
    return 'files = "f_*.h5"\ndensity = "rho"\nvelocity = "u"\naxes = "zyxc"\nspacing = 1\n'


def csv(stem: Path, frame: Frame) -> str:
    places = [index.ravel() for index in np.indices(frame.density.shape)[::-1]]
    columns = [*places, frame.density.ravel(), *frame.velocity.reshape(-1, 3).T]
    rows = zip(*(column.tolist() for column in columns))
    with open(f"{stem}.csv", "w") as file:
        file.write("x,y,z,rho,ux,uy,uz\n")
        file.writelines(map("%d,%d,%d,%.9g,%.9g,%.9g,%.9g\n".__mod__, rows))
    return 'files = "f_*.csv"\ndensity = "rho"\nvelocity = ["ux", "uy", "uz"]\n'


def by_vtk(stem: Path, frame: Frame, suffix: str, on_cells: bool = False) -> str:
    """As VTK writes by default: zlib, in base64. The mesh is one of hexahedra."""
    from vtkmodules import vtkCommonDataModel, vtkFiltersCore, vtkIOXML
    from vtkmodules.util.numpy_support import numpy_to_vtk
    data = vtkCommonDataModel.vtkImageData()
    data.SetDimensions([count + on_cells for count in frame.density.shape[::-1]])
    for name, values in ("rho", frame.density.ravel()), ("u", frame.velocity.reshape(-1, 3)):
        array = numpy_to_vtk(values, deep=True)
        array.SetName(name)
        (data.GetCellData() if on_cells else data.GetPointData()).AddArray(array)
    writer = vtkIOXML.vtkXMLImageDataWriter()
    if suffix == "vtu":
        mesher = vtkFiltersCore.vtkAppendFilter()
        mesher.AddInputData(data)
        mesher.Update()
        data, writer = mesher.GetOutput(), vtkIOXML.vtkXMLUnstructuredGridWriter()
    writer.SetInputData(data)
    writer.SetFileName(f"{stem}.{suffix}")
    writer.Write()
    return f'files = "f_*.{suffix}"\ndensity = "rho"\nvelocity = "u"\n'


Writer = Callable[[Path, Frame], str]


def write_run(folder: Path, writer: Writer, shape: tuple[int, int, int], count: int,
              dtype: str = "f4", case: str = "flat-interface") -> None:
    for step, frame in enumerate(frames(shape, count, dtype)):
        keys = writer(folder / f"f_{step}", frame)
    (folder / "run.toml").write_text(f'case = "{case}"\n{DESCRIPTION}{keys}')
