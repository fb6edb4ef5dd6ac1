"""`check` on correct fields in shapes and on grids that a case does not expect."""

import numpy as np
import pytest
from described import LIQUID, TENSION, VAPOUR, WIDTH, checks, store
from test_check_flows import radial_solution, verdict

RADIUS = 8 * WIDTH


def slab(phase, wavelength, widened=1.0, vapour=VAPOUR):
    """Source: the tanh profile of the quartic free energy, half liquid and half vapour."""
    depth = wavelength * (0.25 - abs((phase + 0.5) % 1 - 0.5))
    return vapour + (LIQUID - vapour) / 2 * (1 + np.tanh(depth / (2**0.5 * WIDTH * widened)))


def oblique(waves, counts, spacing, **more):
    nodes = np.meshgrid(*map(np.arange, counts), indexing="ij")
    phase = sum(wave * each / count for wave, each, count in zip(waves, nodes, counts))
    wavelength = spacing / np.linalg.norm(np.divide(waves, counts))
    return np.array([slab(phase, wavelength, 1.2)] + 4 * [slab(phase, wavelength, **more)])


def drop(offset=0.5, counts=(30, 30), centre=(0, 0)):
    profile = radial_solution(RADIUS, 2, False)
    y, x = (0.7 * (np.arange(count) + offset - at) for count, at in zip(counts, centre))
    distance = np.hypot(x, y[:, None])
    return np.array([profile(RADIUS + (distance - RADIUS) / 1.2)] + 4 * [profile(distance)])


@pytest.mark.parametrize("waves, counts", [((1, 1), (128, 128)), ((1, -2), (192, 192)),
                                           ((1, 1), (96, 192))])
@pytest.mark.parametrize("change, expected", [
    ({}, "pass"), (dict(widened=1.03), "fail"), (dict(vapour=1.05 * VAPOUR), "fail")])
def test_a_slab_at_an_angle(phasecheck, tmp_path, waves, counts, change, expected):
    frames = oblique(waves, counts, 0.5 * WIDTH, **change)
    description = store(tmp_path / "run", "flat-interface", frames, 0.5 * WIDTH, 1e4, "tyx")
    assert verdict(phasecheck, description)[0] == expected


@pytest.mark.parametrize("frames", [
    lambda: drop(), lambda: drop(0), lambda: drop()[:, ::-1], lambda: drop(0)[:, :, ::-1],
    lambda: drop(0.5, (30, 60), (0, 30))])
def test_a_part_of_a_drop_between_planes_of_symmetry(phasecheck, tmp_path, frames):
    found, report = verdict(phasecheck, store(tmp_path / "run", "droplet", frames(), 0.7, 1000,
                                              "tyx"))
    assert found == "pass", report["cases"][0]["message"]
    jump = checks(report["cases"][0])["pressure_jump"]["measured"]
    assert jump == pytest.approx(TENSION / RADIUS, rel=0.08)


@pytest.mark.parametrize("case, frames, advice", [
    ("coexistence", lambda: drop(0.5, (60, 60), (30, 30)), 'case = "droplet"'),
    ("droplet", lambda: oblique((0, 1), (16, 80), 0.7), 'case = "coexistence"'),
    ("droplet", lambda: drop(0.5, (30, 60), (-6, 30)), "plane of symmetry")])
def test_another_shape_is_not_blamed(phasecheck, tmp_path, case, frames, advice):
    found, report = verdict(phasecheck, store(tmp_path / "run", case, frames(), 0.7, 1000, "tyx"))
    assert (found, report["diagnoses"]) == ("inconclusive", [])
    assert advice in report["cases"][0]["message"]


def test_a_slab_that_breaks_into_a_drop_is_judged(phasecheck, tmp_path):
    frames = drop(0.5, (60, 60), (30, 30))
    frames[0] = oblique((0, 1), (60, 60), 0.7)[0]
    description = store(tmp_path / "run", "coexistence", frames, 0.7, 1000, "tyx")
    found, report = verdict(phasecheck, description)
    assert found != "pass" and "liquid_density" in checks(report["cases"][0])


def as_table(description, x, frames, formats="%.17g"):
    rows = [(1000 * t, *node) for t, frame in enumerate(frames) for node in zip(x, frame)]
    np.savetxt(description.with_name("f.csv"), rows, formats, ",", header="t,x,rho", comments="")
    description.write_text(description.read_text().split("[output]")[0]
                           + '[output]\nfiles = "f.csv"\ndensity = "rho"\n')
    return description


def test_an_even_grid_with_two_decimals_is_even(phasecheck, tmp_path):
    frames = oblique((1,), (400,), 0.1537)
    description = store(tmp_path / "run", "flat-interface", frames, 1, 1000, "tx")
    as_table(description, 0.1537 * np.arange(400), frames, ["%g", "%.2f", "%.17g"])
    found = checks(verdict(phasecheck, description)[1]["cases"][0])
    assert abs(found["density_profile"]["relative_error"]) < 1e-4


def test_a_snapshot_that_a_restart_repeats_is_noted(phasecheck, tmp_path):
    frames = oblique((1,), (400,), 0.15)
    description = store(tmp_path / "run", "flat-interface", frames, 1, 1000, "tx")
    table = as_table(description, 0.15 * np.arange(400), frames).with_name("f.csv")
    lines = table.read_text().splitlines(keepends=True)
    table.write_text("".join(lines[:1201] + lines[401:]))
    found, report = verdict(phasecheck, description)
    assert found == "pass" and "restart" in report["cases"][0]["values"]["note_on_files"]


@pytest.mark.parametrize("leak, expected", [(0, "pass"), (1e-5, "fail")])
def test_cells_of_a_stretched_grid_keep_their_mass(phasecheck, tmp_path, leak, expected):
    faces = np.cumsum(np.append(0, 0.2 * 1.02 ** np.arange(80)))
    x, widths = (faces[1:] + faces[:-1]) / 2, np.diff(faces)
    frames = [slab(x / (2 * faces[-1]), 2 * faces[-1], widened) for widened in (3, 1, 1, 1, 1)]
    frames[0] *= (1 + leak) * (frames[1] @ widths) / (frames[0] @ widths)
    description = store(tmp_path / "run", "closed-box", np.array(frames), 1, 1000, "tx")
    _, report = verdict(phasecheck, as_table(description, x, frames))
    assert checks(report["cases"][0])["mass_conservation"]["verdict"] == expected
