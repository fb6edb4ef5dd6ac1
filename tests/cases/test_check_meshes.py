"""`check` on irregular meshes, with the formulas of described.py and test_check_flows.py."""

import meshio
import numpy as np
import pytest
from described import TENSION, WIDTH, checks, tanh_profile
from meshed import SPLITS, jittered, spline, store_meshes
from test_check_flows import radial_solution, verdict
from test_stirred_flow import SIDES, flow


def strip(kind, spacing, length=48):
    across = len(SPLITS[kind][0][0]) - 1
    return [np.linspace(0, length, round(length / spacing) + 1)] + [spacing * np.arange(3)] * across


def slab(widened=1.0):
    def fields(index, places):
        width = WIDTH * (widened + 0.5 * np.exp(-3 * index))
        return dict(rho=tanh_profile(12 - abs(places[:, 0] - 24), width))
    return fields


@pytest.mark.parametrize("kind, on_cells", [
    ("line", False), ("triangle", False), ("triangle", True), ("quad", False), ("quad", True),
    ("tetra", False), ("tetra", True), ("hexahedron", False), ("wedge", False)])
def test_a_slab(phasecheck, tmp_path, kind, on_cells):
    def judged(widened):
        return verdict(phasecheck, store_meshes(tmp_path, "flat-interface", kind, strip(kind, 0.3),
                                                slab(widened), 9, 300, on_cells))
    found, report = judged(1)
    assert found == "pass", report["cases"][0]["message"]
    tension = checks(report["cases"][0])["surface_tension"]
    assert tension["measured"] == pytest.approx(TENSION, rel=5e-4)
    assert judged(1.02)[0] == "fail"


@pytest.mark.parametrize("on_cells", [False, True])
@pytest.mark.parametrize("spacing", [0.5, 0.75, 1.0])
def test_the_uncertainty_covers_the_error_of_sampling(phasecheck, tmp_path, spacing, on_cells):
    found, report = verdict(phasecheck, store_meshes(
        tmp_path, "flat-interface", "triangle", strip("triangle", spacing), slab(), 9, 300,
        on_cells, remesh=True))
    assert found != "fail" and not report["diagnoses"]
    for check in report["cases"][0]["checks"]:
        assert abs(check["relative_error"]) <= check["uncertainty"]


def test_the_last_mesh_may_be_the_finest(phasecheck, tmp_path):
    found, report = verdict(phasecheck, store_meshes(
        tmp_path, "flat-interface", "triangle",
        lambda index: [strip("triangle", 0.15 if index else 0.6)[0], [0, 0.3, 0.6]], slab(), 9, 300,
        remesh=True))
    assert found == "pass"
    assert report["cases"][0]["parameters"]["resolution"] == pytest.approx(WIDTH / 0.15, rel=0.1)


@pytest.mark.parametrize("on_cells", [False, True])
def test_a_drop_on_a_graded_mesh(phasecheck, tmp_path, on_cells):
    radius = 8 * WIDTH
    profile = radial_solution(radius, 2, False)
    side = np.linspace(-1, 1, 90)

    def judged(factor):
        def fields(index, places):
            distance = radius + (np.hypot(*places.T) - radius) / (1 if index else 1.2)
            return dict(rho=profile(distance) * np.where(distance < radius - 4, factor, 1))
        return verdict(phasecheck, store_meshes(tmp_path, "droplet", "triangle",
                                                [18 * side + 5 * side**5] * 2, fields, 5, 1000,
                                                on_cells))
    found, report = judged(1)
    assert found == "pass", report["cases"][0]["message"]
    assert judged(1.001)[0] == "fail"


@pytest.mark.parametrize("leak, expected", [(0, "pass"), (1e-4, "fail")])
def test_the_mass_is_that_of_the_true_cells(phasecheck, tmp_path, leak, expected):
    axes = strip("triangle", 0.3, 24)

    def fields(index, places):
        points, cells = jittered("triangle", axes, index)
        areas = abs(np.cross(*(points[cells[:, 1:]] - points[cells[:, :1]]).swapaxes(0, 1)))
        density = tanh_profile(places[:, 0] - 12, WIDTH * (1 + 0.5 * np.exp(-2 * index)))
        return dict(rho=density * (5 - leak * index) / np.average(density, weights=areas))

    report = verdict(phasecheck, store_meshes(tmp_path, "closed-box", "triangle", axes, fields, 12,
                                              200, True, remesh=True))[1]
    assert checks(report["cases"][0])["mass_conservation"]["verdict"] == expected


def test_the_noise_of_sampling_is_not_blamed_on_the_equations(phasecheck, tmp_path):
    _, density, velocity = flow(64)
    spacing = SIDES[0] / 64

    def fields(index, places):
        return dict(rho=spline(density[index], places, spacing), u=np.column_stack(
            [spline(component, places, spacing) for component in velocity[index]]))

    axes = [spacing * np.arange(count + 1) for count in density.shape[:0:-1]]
    found, report = verdict(phasecheck, store_meshes(tmp_path, "stirred-flow", "triangle", axes,
                                                     fields, len(density), 0.15, True))
    assert found != "fail" and not report["diagnoses"]


def rewrite(folder, change):
    for index, file in enumerate(sorted(folder.glob("f*.vtu"))):
        mesh = meshio.read(file)
        points, kind, cells = change(mesh.points, mesh.cells[0].data)
        meshio.Mesh(points, [(kind, cells), ("line", cells[:2, :2])],
                    point_data=slab()(index, points)).write(file)


def cells_apart(points, cells):
    return points[cells.ravel()], "triangle", np.arange(cells.size).reshape(cells.shape)


def quadratic(points, cells):
    edges, place = np.unique(np.sort(cells[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)), axis=0,
                             return_inverse=True)
    return (np.vstack([points, points[edges].mean(axis=1)]), "triangle6",
            np.hstack([cells, len(points) + place.reshape(-1, 3)]))


def ragged(points, cells):
    shifts = np.random.default_rng(1).uniform(-0.04, 0.04, points.shape) * [1, 1, 0]
    return points + shifts, "triangle", cells


@pytest.mark.parametrize("change", [cells_apart, quadratic, ragged])
def test_meshes_as_finite_element_codes_write_them(phasecheck, tmp_path, change):
    description = store_meshes(tmp_path, "flat-interface", "triangle", strip("triangle", 0.3),
                               slab(), 9, 300)
    rewrite(tmp_path, change)
    found, report = verdict(phasecheck, description)
    assert found == "pass", report["cases"][0]["message"]
    assert "sampled at" in report["cases"][0]["values"]["note_on_files"]


def test_inspect_shows_a_mesh_with_its_own_values(phasecheck, tmp_path):
    store_meshes(tmp_path, "flat-interface", "tetra", strip("tetra", 1),
                 lambda index, places: dict(rho=1 + places[:, 0]), 2, 1)
    done = phasecheck("inspect", "f*.vtu")
    assert done.returncode == 0 and "no lattice" in done.stdout
    assert any(line.split()[:1] == ["rho"] and "49" in line for line in done.stdout.splitlines())
