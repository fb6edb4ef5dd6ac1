"""`check` on shear waves, standing waves and drops that are made from formulas."""

import numpy as np
import pytest
from described import (KAPPA, LIQUID, TENSION, VAPOUR, VISCOSITY, WIDTH, checks, potential,
                       potential_slope, store)

TIMES = np.arange(21.0)[:, None]


def verdict(phasecheck, description):
    report = phasecheck.report("check", description)[1]
    return report["verdict"], report


def along_y(tmp_path, density, sheared, carried=0.0, spacing=0.25, step=1, **more):
    """The wave varies along y here, and shears u."""
    wide = [np.broadcast_to(each, sheared.shape)[:, :, None].repeat(3, axis=2)
            for each in (density, sheared, carried)]
    return store(tmp_path / "run", "shear-wave", wide[0], spacing, step, "tyx",
                 np.stack(wide[1:], axis=-1), **more)


@pytest.mark.parametrize("viscosity, speed, nodes, expected", [
    (1, 0.3, 64, "pass"), (1, 0.3, 65, "pass"), (1.03, 0.3, 64, "fail"), (1, 0, 64, "fail"),
    (0, 0.3, 64, "fail")])
def test_a_carried_shear_wave(phasecheck, tmp_path, viscosity, speed, nodes, expected):
    # Source: v = exp(-nu k^2 t) sin k(y - Ut). With 65 nodes the first one is repeated.
    k, y = 2 * np.pi / 16, 0.25 * np.arange(nodes)
    wave = 0.1 * np.exp(-viscosity * VISCOSITY * k**2 * TIMES) * np.sin(k * (y - speed * TIMES))
    assert verdict(phasecheck, along_y(tmp_path, VAPOUR, wave, 0.3))[0] == expected


@pytest.mark.parametrize("law, expected", [
    (lambda rho: VISCOSITY * rho, "pass"), (lambda rho: VISCOSITY * 5 + 0 * rho, "fail")])
def test_shear_across_a_slab(phasecheck, tmp_path, law, expected):
    # Source: the modes of rho v_t = (eta v_y)_y, by NumPy's eigenvalues of a spectral matrix.
    count, length = 129, 48.0
    y = length * np.arange(count) / count
    step = sum(np.tanh((y + shift - 12) / (2**0.5 * WIDTH))
               - np.tanh((y + shift - 36) / (2**0.5 * WIDTH))
               for shift in (-length, 0, length))
    rho = VAPOUR + (LIQUID - VAPOUR) * step / 2
    wavenumbers = 2j * np.pi * np.fft.fftfreq(count, length / count)
    slope = np.fft.ifft(wavenumbers[:, None] * np.fft.fft(np.eye(count), axis=0), axis=0).real
    rates, modes = np.linalg.eigh(slope @ np.diag(law(rho)) @ slope / np.sqrt(np.outer(rho, rho)))
    start = modes.T @ (np.sqrt(rho) * 0.1 * np.sin(2 * np.pi * y / length + 1))
    wave = (np.exp(rates * 4 * TIMES) * start) @ modes.T / np.sqrt(rho)
    found, report = verdict(phasecheck,
                            along_y(tmp_path, rho, wave, spacing=length / count, step=4))
    assert found == expected
    assert checks(report["cases"][0])["shear_stress"]["verdict"] == expected


def standing_wave(tmp_path, low_gap, **more):
    """Source: the damped wave of docs/physics.md, with the low wall this far from its end node."""
    x = 0.5 * (np.arange(40) + low_gap)
    k = np.pi / (x[-1] + 0.25)
    damping = VISCOSITY * k**2
    frequency = np.sqrt(k**2 * VAPOUR * (potential_slope(VAPOUR) + KAPPA * k**2) - damping**2)
    mode = 0.01 * np.exp((1j * frequency - damping) * 4 * TIMES)
    velocity = -((1j * frequency - damping) * mode).real * np.sin(k * x) / (k * VAPOUR)
    return store(tmp_path / "run", "standing-wave", VAPOUR + mode.real * np.cos(k * x), 0.5, 4,
                 velocity=velocity, **more)


def test_a_standing_wave_finds_its_walls(phasecheck, tmp_path):
    assert verdict(phasecheck, standing_wave(tmp_path, 0.5))[0] == "pass"
    found, report = verdict(phasecheck, standing_wave(tmp_path, 0))
    walls = checks(report["cases"][0])
    assert (found, [each["cause"] for each in report["diagnoses"]]) == ("fail", ["wall-position"])
    for field in ("density", "velocity"):
        assert walls[f"low_wall_{field}"]["measured"] == pytest.approx(0.5, abs=0.03)
        assert walls[f"high_wall_{field}"]["measured"] == pytest.approx(0, abs=0.03)


def radial_solution(radius, dimensions, bubble):
    """Source: Newton's method on kappa (rho'' + (d - 1) rho'/r) = mu - mu_0, in finite volumes."""
    h, count = 0.1, 300
    r = h * (np.arange(count) + 0.5)
    areas = (h * np.arange(1, count)) ** (dimensions - 1)
    volumes = np.diff((h * np.arange(count + 1)) ** dimensions) / dimensions
    difference = np.diff(np.eye(count), axis=0)
    laplacian = -difference.T @ (areas[:, None] * difference) / (h * volumes[:, None])
    side = -1 if bubble else 1
    rho = (VAPOUR + LIQUID) / 2 + side * (LIQUID - VAPOUR) / 2 * np.tanh(
        (radius - r) / (2**0.5 * WIDTH))
    pinned, level = np.eye(count)[[round(radius / h)]], 0.0
    for _ in range(8):
        matrix = np.block([[np.diag(potential_slope(rho)) - KAPPA * laplacian,
                            -np.ones((count, 1))],
                           [pinned, np.zeros((1, 1))]])
        change = np.linalg.solve(matrix,
                                 np.append(level + KAPPA * laplacian @ rho - potential(rho), 0))
        rho, level = rho + change[:-1], level + change[-1]
    return lambda distance: np.interp(distance, r, rho)


def distances(count, spacing, centre):
    period = count * spacing
    offsets = [(spacing * np.arange(count) - each + period / 2) % period - period / 2
               for each in centre]
    return np.sqrt(sum(each**2 for each in np.meshgrid(*offsets[::-1], indexing="ij")))


@pytest.mark.parametrize("dimensions, bubble, solved_in, expected", [
    (2, True, 2, "pass"), (3, False, 3, "pass"), (3, True, 3, "pass"), (3, False, 2, "fail")])
def test_drops_and_bubbles_at_rest(phasecheck, tmp_path, dimensions, bubble, solved_in, expected):
    radius = 8 * WIDTH
    distance = distances(52, 0.8, [3.1] * dimensions)
    rest = radial_solution(radius, solved_in, bubble)(distance)
    start = radial_solution(radius, solved_in, bubble)(radius + (distance - radius) / 1.2)
    found, report = verdict(phasecheck, store(tmp_path / "run", "droplet",
                                              np.array([start] + 4 * [rest]),
                                              0.8, 1000, "t" + "zyx"[-dimensions:]))
    assert found == expected
    jump = checks(report["cases"][0])["pressure_jump"]["measured"]
    assert jump == pytest.approx((solved_in - 1) * TENSION / radius, rel=0.08)


@pytest.mark.parametrize("path, stretch, expected", [
    ((0.4, 0.3), 1, "pass"), ((0.3, 0.4), 1, "fail"), ((0.38, 0.285), 1, "fail"),
    ((0.4, 0.3), 1.04, "fail")])
def test_a_carried_drop(phasecheck, tmp_path, path, stretch, expected):
    profile = radial_solution(8 * WIDTH, 2, False)
    frames = [profile(distances(60, 0.75, 30 + 3 * t * np.array(path))) for t in range(12)]
    if stretch != 1:
        x = 0.75 * np.arange(60) - 22.5
        frames = [np.roll(profile(np.hypot(x * stretch, x[:, None] / stretch)),
                          (3 * t, 4 * t), (0, 1))
                  for t in range(12)]
    velocity = np.broadcast_to([0.4, 0.3], (12, 60, 60, 2))
    step = 3 if stretch == 1 else 7.5
    description = store(tmp_path / "run", "moving-drop", np.array(frames), 0.75, step, "tyx",
                        velocity)
    found, report = verdict(phasecheck, description)
    assert found == expected
    assert stretch == 1 or checks(report["cases"][0])["drop_speed"]["verdict"] == "pass"
