"""Large output for the benchmarks of `check`: a noisy slab or sphere at rest, in each format."""

import struct
from pathlib import Path
from typing import Callable, Iterator, NamedTuple, Optional

import numpy as np

VAPOUR, LIQUID, WIDTH, KAPPA = 2.0, 8.0, 3.0, 0.3
ONE_COMPONENT = f"""[fluid]
eos = "landau"
rho_vapour_sat = {VAPOUR}
rho_liquid_sat = {LIQUID}
interface_width = {WIDTH}
kappa = {KAPPA}
viscosity = 0.4
"""
THICKNESS, TENSION = 4.0, 0.01
TWO_FLUIDS = f"""[model]
name = "allen-cahn"
mobility = 0.1
[fluid]
phase_values = [0, 1]
densities = [1, 1]
viscosities = [0.1, 0.1]
surface_tension = {TENSION}
thickness = {THICKNESS}
"""
RADIUS = 0.3  # of a sphere, over the side of the box

Counts = tuple[int, int, int]


class Frame(NamedTuple):
    density: np.ndarray  # z, y, x; for two fluids it is the phase
    velocity: np.ndarray  # z, y, x, component
    pressure: Optional[np.ndarray] = None  # of two fluids, which only `raw_vti` writes


def depths(shape: Counts, is_round: bool) -> np.ndarray:
    """How far the nodes lie inside a sphere, or a slab across x."""
    if not is_round:
        return shape[0] / 4 - abs(np.arange(shape[0]) - shape[0] / 2)
    places = np.ix_(*(np.arange(count) - 0.47 * count for count in shape[::-1]))
    return RADIUS * shape[0] - np.sqrt(sum(place**2 for place in places))


def frames(shape: Counts, count: int, dtype: str, is_round: bool,
           two_fluids: bool) -> Iterator[Frame]:
    """The profile at rest. One component starts too wide. No two rows are equal."""
    nx, ny, nz = shape
    depth = depths(shape, is_round)
    curvature = 2 / (RADIUS * nx) if is_round else 0
    noise = np.random.default_rng(1).standard_normal(nx * ny * nz * 3 + count, dtype="f4")
    noise *= 1e-6
    for step in range(count):
        if two_fluids:
            profile = (1 + np.tanh(2 * depth / THICKNESS)) / 2
        else:
            width = 2**0.5 * WIDTH * (1.1 if step == 0 else 1)
            # Both phases have the chemical potential that makes Laplace's jump.
            low, _, high = sorted(1 + np.roots([1, 0, -1, -curvature * WIDTH * 2**0.5 / 3]))
            share = (1 + np.tanh(depth / width)) / 2
            profile = VAPOUR + (LIQUID - VAPOUR) / 2 * (low + (high - low) * share)
        own = noise[step:step + nx * ny * nz * 3].astype(dtype, copy=False)
        field = own[:nx * ny * nz].reshape(nz, ny, nx) + profile.astype(dtype)
        yield Frame(field, own.reshape(nz, ny, nx, 3),
                    field * (curvature * TENSION) if two_fluids else None)


def raw_vti(stem: Path, frame: Frame) -> str:
    nz, ny, nx = frame.density.shape
    extent = f"0 {nx - 1} 0 {ny - 1} 0 {nz - 1}"
    kind = f'type="Float{8 * frame.density.itemsize}" format="appended"'
    arrays = {"rho": frame.density, "u": frame.velocity}
    if frame.pressure is not None:
        arrays["p"] = frame.pressure
    tags, offset = "", 0
    for name, array in arrays.items():
        tags += (f'<DataArray Name="{name}" NumberOfComponents="{array[0, 0, 0].size}" {kind} '
                 f'offset="{offset}"/>')
        offset += 8 + array.nbytes
    with open(f"{stem}.vti", "wb") as file:
        file.write(f"""<VTKFile type="ImageData" byte_order="LittleEndian" header_type="UInt64">
<ImageData WholeExtent="{extent}" Origin="0 0 0" Spacing="1 1 1">
<Piece Extent="{extent}"><PointData>{tags}
</PointData></Piece></ImageData><AppendedData encoding="raw">_""".encode())
        for array in arrays.values():
            file.write(struct.pack("<Q", array.nbytes))
            array.tofile(file)
        file.write(b"</AppendedData></VTKFile>\n")
    scalars = 'density = "rho"' if frame.pressure is None else 'phase = "rho"\npressure = "p"'
    return f'files = "f_*.vti"\n{scalars}\nvelocity = "u"\n'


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


def write_run(folder: Path, writer: Writer, shape: Counts, count: int, dtype: str = "f4",
              case: str = "flat-interface", two_fluids: bool = False) -> None:
    for step, frame in enumerate(frames(shape, count, dtype, case == "droplet", two_fluids)):
        keys = writer(folder / f"f_{step}", frame)
    fluid = TWO_FLUIDS if two_fluids else ONE_COMPONENT
    (folder / "run.toml").write_text(f'case = "{case}"\n{fluid}[output]\ntime_scale = 1e5\n{keys}')
