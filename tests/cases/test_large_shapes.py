"""Drops and boxes so large that their judges read the files themselves, and use tables and samples.

Each is stored with x fastest, with z fastest, and compressed, which is loaded whole.
"""

import h5py
import numpy as np
import pytest
from described import CRITICAL, FLUID, LIQUID, TENSION, VAPOUR, WIDTH
from described import checks, tanh_profile, write_description
from test_check_flows import radial_solution
from test_check_two_fluids import PAIR, SPACING, cap_depth, drop, fraction, places

COUNTS = (67, 71, 69)
LAYOUTS = [("zyx", None), ("xyz", None), ("zyx", "gzip")]


def judged(phasecheck, folder, case, frames, layout=LAYOUTS[0], step=1000, **tables):
    """Each frame gives arrays by their keys in [output], with x as their first index."""
    axes, compression = layout
    folder.mkdir()
    for number, frame in enumerate(frames):
        with h5py.File(folder / f"f_{number}.h5", "w") as file:
            for key, values in frame.items():
                order = [*map("xyz".index, axes), 3][:values.ndim]
                file.create_dataset(key, data=values.transpose(order), compression=compression,
                                    compression_opts=compression and 0)
    output = dict(files="f_*.h5", axes=axes + "c", spacing=SPACING, time_scale=step,
                  **{key: key for key in frames[0]})
    description = write_description(folder, case, output=output, **tables)
    return phasecheck.report("check", description)[1]["cases"][0]


def measured(case):
    return {name: check["measured"] for name, check in checks(case).items()}


def flow(*components):
    return np.full((*COUNTS, 3), components, dtype=float)


def with_one_node(frames, key, node, change):
    spoilt = [{**frame, key: frame[key].copy()} for frame in frames]
    for frame in spoilt:
        frame[key][node] += change
    return spoilt


def distance_from(centre):
    return np.sqrt(sum(((x - at + n * SPACING / 2) % (n * SPACING) - n * SPACING / 2)**2
                       for x, at, n in zip(places(*COUNTS), centre, COUNTS)))


@pytest.fixture(scope="module")
def sphere():
    return radial_solution(6 * WIDTH, 3, False)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_sphere_is_judged_at_every_node(phasecheck, tmp_path, sphere, layout):
    distance = distance_from((3, 12, 30))
    frames = [dict(density=sphere(distance) + 1e-7 * (step == 0), velocity=flow(0, 0, 0))
              for step in range(4)]
    case = judged(phasecheck, tmp_path / "sound", "droplet", frames, layout, fluid=FLUID)
    assert case["verdict"] == "pass", case["message"]
    assert case["values"]["radius"] == pytest.approx(6 * WIDTH, rel=0.01)
    frames = with_one_node(frames, "density", (40, 70, 11), 0.05 * (LIQUID - VAPOUR))
    frames = with_one_node(frames, "velocity", (66, 3, 68), (0.03, 0, -0.04))
    case = judged(phasecheck, tmp_path / "spoilt", "droplet", frames, layout, fluid=FLUID)
    assert case["verdict"] == "fail"
    assert measured(case)["radial_profile"] == pytest.approx(0.05 * (LIQUID - VAPOUR), rel=0.01)
    assert measured(case)["spurious_currents"] == pytest.approx(0.05, rel=1e-12)


@pytest.mark.parametrize("layout", LAYOUTS[:2])
@pytest.mark.parametrize("centre, radius", [
    ((0, 0, 0), 6), ((0.25, 35.25, 0.25), 6), ((33.5, 17, 0), 6), ((0, 0, 34.5), 2.5)])
def test_a_part_of_a_sphere_has_the_radius_of_the_whole(phasecheck, tmp_path, layout, centre,
                                                        radius):
    """The planes of symmetry lie on the end nodes or beyond them."""
    distance = np.sqrt(sum((x - at)**2 for x, at in zip(places(*COUNTS), centre)))
    density = radial_solution(radius * WIDTH, 3, False)(distance)
    frames = [dict(density=density + 1e-7 * (step == 0)) for step in range(4)]
    case = judged(phasecheck, tmp_path / "run", "droplet", frames, layout, fluid=FLUID)
    assert case["values"]["radius"] == pytest.approx(radius * WIDTH, rel=0.02)
    assert measured(case)["radial_profile"] < 0.005 * (LIQUID - VAPOUR)
    assert case["verdict"] == "pass", case["message"]


@pytest.mark.parametrize("layout", LAYOUTS[:2])
def test_a_carried_sphere_has_the_speed_of_its_flow(phasecheck, tmp_path, sphere, layout):
    velocity = np.array([2e-3, -1e-3, 2e-3])
    frames = [dict(density=sphere(distance_from((30, 2, 17) + 1000 * step * velocity)),
                   velocity=flow(*velocity)) for step in range(6)]
    case = judged(phasecheck, tmp_path / "run", "moving-drop", frames, layout, fluid=FLUID)
    assert case["verdict"] == "pass", case["message"]
    assert measured(case)["drop_speed"] == pytest.approx(3e-3, rel=1e-3)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_box_has_the_energy_of_its_front_and_its_flow(phasecheck, tmp_path, layout):
    """Source: a tanh that is s times too wide has the energy γ(s + 1/s)/2."""
    depth = places(*COUNTS)[1] - 0.5 * SPACING * COUNTS[1]
    frames = [dict(density=tanh_profile(depth, wider * WIDTH), velocity=flow(speed, 0, 0))
              for wider, speed in [(1.5, 0.02), (1.2, 0.01), (1, 0), (1, 0), (1, 0)]]
    case = judged(phasecheck, tmp_path / "run", "closed-box", frames, layout, 1e5, fluid=FLUID)
    assert case["verdict"] == "pass", case["message"]
    assert measured(case)["final_free_energy"] == pytest.approx(TENSION, rel=1e-4)
    kinetic = CRITICAL * 0.02**2 / 2 * SPACING * COUNTS[1]
    assert case["values"]["free_energy_fall"] == pytest.approx(TENSION / 12 + kinetic, rel=1e-3)


def at_rest(c, **fields):
    return [dict(phase=1 - 2 * (c + 1e-7 * (step == 0)), **fields) for step in range(4)]


TWO = dict(fluid=PAIR, model=dict(name="allen-cahn"))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_sphere_of_another_fluid_is_judged_at_every_node(phasecheck, tmp_path, layout):
    c, pressure = drop(COUNTS, (3, 12, 30), 10)
    zigzag = 0.01 * pressure.max() * (-1.0)**np.indices(COUNTS).sum(axis=0)
    frames = at_rest(c, pressure=pressure + zigzag)
    case = judged(phasecheck, tmp_path / "sound", "droplet", frames, layout, **TWO)
    assert case["verdict"] == "pass", case["message"]
    assert case["values"]["radius"] == pytest.approx(10, rel=1e-3)
    assert abs(checks(case)["laplace_law"]["relative_error"]) < 1e-3
    frames = with_one_node(frames, "phase", (40, 70, 11), -0.2)
    case = judged(phasecheck, tmp_path / "spoilt", "droplet", frames, layout, **TWO)
    assert case["verdict"] == "fail"
    assert measured(case)["phase_profile"] == pytest.approx(0.1, rel=1e-3)


@pytest.mark.parametrize("axis, high", [(0, False), (1, True), (2, True)])
def test_a_cap_has_its_angle_on_any_wall(phasecheck, tmp_path, axis, high):
    c = fraction(cap_depth(COUNTS, 70, 13, axis, high))
    found = [measured(judged(phasecheck, tmp_path / layout[0], "contact-angle", at_rest(c), layout,
                             conditions=dict(contact_angle=70), **TWO)) for layout in LAYOUTS[:2]]
    assert found[0]["contact_angle"] == pytest.approx(70, abs=0.05)
    assert found[0]["thickness"] == pytest.approx(PAIR["thickness"], rel=1e-3)
    assert found[1] == pytest.approx(found[0], rel=1e-6)
