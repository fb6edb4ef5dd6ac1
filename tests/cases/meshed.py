"""Irregular meshes for tests of `check`, written by meshio."""

import itertools

import meshio
import numpy as np
from described import FLUID, write_description
from scipy import ndimage

SPLITS = {
    "line": [[(0,), (1,)]],
    "quad": [[(0, 0), (1, 0), (1, 1), (0, 1)]],
    "triangle": [[(0, 0), (1, 0), (1, 1)], [(0, 0), (1, 1), (0, 1)]],
    "hexahedron": [[(*corner, z) for z in (0, 1) for corner in [(0, 0), (1, 0), (1, 1), (0, 1)]]],
    "wedge": [[(*corner, z) for z in (0, 1) for corner in half]
              for half in [[(0, 0), (1, 1), (1, 0)], [(0, 0), (0, 1), (1, 1)]]],
    "tetra": [[tuple(int(axis in order[:n]) for axis in range(3)) for n in range(4)]
              for order in itertools.permutations(range(3))],
}


def jittered(kind, axes, seed=0, jitter=0.2):
    """Points and cells on the lattice with these coordinates. Each point moves by up to `jitter`
    of a cell, but stays on any face of the box."""
    rng = np.random.default_rng(seed)
    counts = [len(axis) for axis in axes]
    place = np.indices(counts).astype(float)
    for along, count in zip(place, counts):
        along += jitter * rng.uniform(-1, 1, counts) * (along % (count - 1) > 0)
    points = np.column_stack([np.interp(along.ravel(), np.arange(len(axis)), axis)
                              for along, axis in zip(place, axes)])
    low = np.indices([count - 1 for count in counts]).reshape(len(counts), -1).T
    cells = [np.column_stack([np.ravel_multi_index((low + corner).T, counts) for corner in split])
             for split in SPLITS[kind]]
    return points, np.vstack(cells)


def centroids(kind, corners):
    if kind != "quad":
        return corners.mean(axis=1)
    areas = np.cross(corners, np.roll(corners, -1, axis=1))[..., None]
    return (areas * (corners + np.roll(corners, -1, axis=1))).sum(axis=1) / (3 * areas.sum(axis=1))


def write(file, kind, points, cells, fields, on_cells=False):
    """`fields(places)` gives the arrays by name."""
    values = fields(centroids(kind, points[cells]) if on_cells else points)
    data = dict(cell_data={name: [each] for name, each in values.items()}) if on_cells else dict(
        point_data=values)
    meshio.Mesh(np.pad(points, [(0, 0), (0, 3 - points.shape[1])]), [(kind, cells)],
                **data).write(file)


def spline(values, places, spacing, mode="grid-wrap"):
    """Of fifth order, through values whose last index is x and whose first node is at 0."""
    return ndimage.map_coordinates(values, places.T[:values.ndim][::-1] / spacing, order=5,
                                   mode=mode)


def store_meshes(folder, case, kind, axes, fields, count, step, on_cells=False, remesh=False,
                 output={}, fluid=FLUID, **more):
    """`fields(index, places)` gives "rho" and perhaps "u". Returns the run's description."""
    folder.mkdir(exist_ok=True)
    names = {}
    for index in range(count):
        def arrays(places):
            names.update(fields(index, places))
            return names
        mesh = jittered(kind, axes(index) if callable(axes) else axes, index if remesh else 0)
        write(folder / f"f{index}.vtu", kind, *mesh, arrays, on_cells)
    velocity = dict(velocity="u") if "u" in names else {}
    return write_description(folder, case, fluid=fluid, **more, output=dict(
        files="f*.vtu", density="rho", time_scale=step, **velocity, **output))
