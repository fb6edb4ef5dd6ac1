"""`check` on fields of two fluids that are made from formulas, in units of no special kind."""

import numpy as np
import pytest
from described import FLUID, LIQUID, VAPOUR, VISCOSITY, WIDTH, checks, store, tanh_profile
from described import write_description

SPACING, THICKNESS, TENSION = 0.5, 2.5, 0.3
PAIR = dict(phase_values=[1, -1], densities=[2, 6], viscosities=[0.4, 0.1], surface_tension=TENSION,
            thickness=THICKNESS, viscosity_law="per-phase-harmonic")


def fraction(depth):
    return 0.5 + 0.5 * np.tanh(2 * depth / THICKNESS)


def places(*counts):
    return [SPACING * (each + 0.5) for each in np.indices(counts)]


def stored(folder, case, c, pressure=None, velocity=None, fluid=PAIR, model=None, **tables):
    """Three snapshots of a state at rest, after one that is a little off."""
    folder.mkdir(exist_ok=True)
    output = dict(files="phase.npy", axes="t" + "xyz"[:c.ndim], spacing=SPACING, time_from="order",
                  time_scale=1000)
    ripple = 1e-7 * (-1.0)**np.indices(c.shape)[0]
    np.save(folder / "phase.npy", 1 - 2 * np.array([c + ripple, c, c, c]))
    for key, field in [("pressure_files", pressure), ("velocity_files", velocity)]:
        if field is not None:
            output[key] = key + ".npy"
            np.save(folder / output[key], np.array([field] * 4))
    return write_description(folder, case, model=dict(name="allen-cahn", **(model or {})),
                             fluid=fluid, output=output, **tables)


def drop(counts, centre, radius, periodic=True):
    """c, and the pressure that balances the force of its tanh: a sum of κc'² n/r over r."""
    offsets = [x - at for x, at in zip(places(*counts), centre)]
    if periodic:
        offsets = [(x + n * SPACING / 2) % (n * SPACING) - n * SPACING / 2
                   for x, n in zip(offsets, counts)]
    r = np.linspace(0.2 * radius, 3 * radius, 4001)
    force = 1.5 * TENSION / THICKNESS / np.cosh(2 * (r - radius) / THICKNESS)**4 / r
    inward = (len(counts) - 1) * np.cumsum(force[::-1])[::-1] * (r[1] - r[0])
    distance = np.sqrt(sum(x**2 for x in offsets))
    return fraction(radius - distance), np.interp(distance, r, inward)


def judge(phasecheck, *files):
    report = phasecheck.report("check", *files)[1]
    return report["cases"][-1], [each["cause"] for each in report["diagnoses"]]


@pytest.mark.parametrize("counts, centre, periodic", [
    ((60, 64), (14.2, 17.1), True), ((60, 64), (1.3, 29), True), ((60, 64), (7.4, 16), True),
    ((34, 34), (0, 0), False), ((52, 50, 54), (3, 12, 20), True),
    ((30, 30, 30), (0, 0, 15), False)])
def test_a_drop_passes_wherever_it_lies(phasecheck, tmp_path, counts, centre, periodic):
    case, _ = judge(phasecheck, stored(tmp_path, "droplet", *drop(counts, centre, 7.5, periodic)))
    assert case["verdict"] == "pass", case["message"]
    assert case["values"]["radius"] == pytest.approx(7.5, rel=1e-3)
    assert abs(checks(case)["laplace_law"]["relative_error"]) < 1e-3


def test_a_sphere_with_the_jump_of_a_circle_fails(phasecheck, tmp_path):
    c, pressure = drop((30, 30, 30), (0, 0, 0), 7.5, False)
    case, causes = judge(phasecheck, stored(tmp_path, "droplet", c, pressure / 2))
    assert (case["verdict"], causes) == ("fail", ["surface-tension-factor"])


def test_a_normalised_pressure_needs_its_sound_speed(phasecheck, tmp_path):
    c, pressure = drop((60, 64), (15, 16), 7.5)
    fields = (tmp_path, "droplet", c, (pressure + 0.1) / (9 * (2 + 4 * c)))
    done = phasecheck("check", stored(*fields, model=dict(pressure="normalised")))
    assert done.returncode != 0 and "sound_speed" in done.stdout + done.stderr
    file = stored(*fields, model=dict(pressure="normalised", sound_speed=3))
    assert judge(phasecheck, file)[0]["verdict"] == "pass"


@pytest.mark.parametrize("tilt, verdict", [(0, "pass"), (0.012, "fail")])
def test_drops_of_several_radii_make_a_study(phasecheck, tmp_path, tilt, verdict):
    """With the tilt each drop is within its own tolerance, and they disagree."""
    files = []
    for step, radius in [(-1, 6), (0, 7), (1, 8)]:
        c, pressure = drop((120, 120), (30, 30), radius)
        files.append(stored(tmp_path / str(radius), "droplet", c, pressure * (1 + tilt * step)))
    study, _ = judge(phasecheck, *files)
    assert (study["case"], study["verdict"]) == ("laplace-law", verdict)


def cap_depth(counts, angle, radius, wall_axis, high, gap=0.5):
    x = places(*counts)
    wall = SPACING * ((counts[wall_axis] - 0.5 + gap) if high else (0.5 - gap))
    offsets = [each - SPACING * n / 2 for each, n in zip(x, counts)]
    offsets[wall_axis] = abs(x[wall_axis] - wall) + radius * np.cos(np.radians(angle))
    return radius - np.sqrt(sum(each**2 for each in offsets))


@pytest.mark.parametrize("counts, angle, radius, axis, high, gap", [
    ((90, 40), 45, 22, 1, False, 0.5), ((50, 60), 140, 8, 0, True, 0),
    ((48, 48, 36), 100, 8, 2, False, 0.5)])
def test_a_cap_has_its_angle_on_any_wall(phasecheck, tmp_path, counts, angle, radius, axis, high,
                                         gap):
    c = np.roll(fraction(-cap_depth(counts, angle, radius, axis, high, gap)), 20, 1 - axis % 2)
    case, _ = judge(phasecheck, stored(tmp_path, "contact-angle", c,
                                       conditions=dict(contact_angle=angle, wall_gap=gap)))
    assert case["verdict"] == "pass", case["message"]
    assert checks(case)["contact_angle"]["measured"] == pytest.approx(angle, abs=0.05)


def channel(viscosity, force, length):
    """By finite differences on a fine grid, at the nodes of the stored one."""
    step = SPACING / 9
    faces = np.arange(round(length / step) + 1) * step
    links = viscosity(faces) / step**2
    links[[0, -1]] *= 2
    matrix = np.diag(links[1:] + links[:-1]) - np.diag(links[1:-1], 1) - np.diag(links[1:-1], -1)
    return np.linalg.solve(matrix, force(faces[1:] - step / 2))[4::9]


@pytest.mark.parametrize("declared, verdict, causes", [
    (dict(acceleration=-0.01), "pass", []), (dict(force_density=-0.01), "fail", ["body-force"]),
    (dict(acceleration=-0.01, wall_gap=0), "fail", ["wall-position"])])
def test_a_core_between_two_layers(phasecheck, tmp_path, declared, verdict, causes):
    def c(x):
        return fraction(5 - abs(x - 11))
    u = channel(lambda x: 1 / ((1 - c(x)) / 0.8 + c(x) / 0.6), lambda x: -0.01 * (2 + 4 * c(x)), 24)
    file = stored(tmp_path, "layered-flow", c(places(48)[0]), velocity=u, conditions=declared)
    case, named = judge(phasecheck, file)
    assert (case["verdict"], named) == (verdict, causes)


@pytest.mark.parametrize("factor, verdict", [(1, "pass"), (1.1, "fail")])
def test_layers_of_one_component(phasecheck, tmp_path, factor, verdict):
    def rho(x):
        return tanh_profile(x - 17)
    u = channel(lambda x: factor * VISCOSITY * rho(x), lambda x: 1e-3 + 0 * x, 40)
    file = store(tmp_path, "layered-flow", np.array([rho(places(80)[0])] * 3), SPACING, 1000,
                 velocity=np.array([u] * 3), conditions=dict(force_density=1e-3))
    assert judge(phasecheck, file)[0]["verdict"] == verdict


@pytest.mark.parametrize("declared, verdict, causes", [
    (70, "pass", []), (77, "fail", []), (110, "fail", ["angle-through-other-fluid"])])
def test_a_cap_of_one_component(phasecheck, tmp_path, declared, verdict, causes):
    rho = tanh_profile(cap_depth((110, 50), 70, 12 * WIDTH, 1, False))
    file = store(tmp_path, "contact-angle", np.array([rho + 1e-6 * (LIQUID - VAPOUR), rho, rho]),
                 SPACING, 1000, axes="txy", fluid=FLUID, conditions=dict(contact_angle=declared))
    case, named = judge(phasecheck, file)
    assert (case["verdict"], named) == (verdict, causes)


SLAB = fraction(8 - abs(places(64, 16)[0] - 16))
DROP = drop((60, 64), (15, 16), 7.5)[0]


@pytest.mark.parametrize("case, c, tables, words", [
    ("droplet", SLAB, {}, "flat-interface"), ("flat-interface", DROP, {}, "droplet"),
    ("droplet", DROP, {}, "needs the pressure"),
    ("droplet", fraction(cap_depth((80, 40), 60, 14, 1, False)), {}, "contact-angle"),
    ("contact-angle", DROP, dict(conditions=dict(contact_angle=90)), "free drop"),
    ("layered-flow", SLAB, dict(conditions=dict(acceleration=1)), "needs the velocity"),
    ("moving-drop", DROP, {}, "velocity_x"), ("flat-interface", 0 * SLAB, {}, "no interface")])
def test_other_input_gets_no_verdict_and_no_cause(phasecheck, tmp_path, case, c, tables, words):
    result, causes = judge(phasecheck, stored(tmp_path, case, c, **tables))
    assert (result["verdict"], causes) == ("inconclusive", []) and words in result["message"]


@pytest.mark.parametrize("case, changes, complaint", [
    ("droplet", dict(thickness=None), "thickness is missing"),
    ("droplet", dict(densities=[1]), "two numbers"),
    ("droplet", dict(viscosities=[1, 0]), "viscosities"),
    ("droplet", dict(interface_width=THICKNESS), "implies a thickness"),
    ("shear-wave", dict(viscosity_law=None), "viscosity_law is missing"),
    ("layered-flow", {}, "acceleration"), ("contact-angle", {}, "give contact_angle"),
    ("spinodal", {}, "does not apply"), ("evaporation", {}, "does not apply")])
def test_a_bad_description_is_refused(phasecheck, tmp_path, case, changes, complaint):
    fluid = {key: value for key, value in {**PAIR, **changes}.items() if value is not None}
    done = phasecheck("check", stored(tmp_path, case, SLAB, fluid=fluid))
    assert done.returncode == 2 and complaint in done.stderr and "run.toml:" in done.stderr
