"""The pseudopotential example against the exact answers of its model, with and without mistakes."""

import numpy as np
import pytest
from shan_chen_support import hard_spheres, run, shan_chen, simulate

SCHEMES = [("guo", 0.9), ("shift", 1.2), ("edm", 0.8, 0, 1.3), ("sigma", 1.1, 0.11, 0.9)]
FRACTION = 0.97


def layer(model, distance):
    """A density that is the liquid's where `distance` is positive."""
    share = (1 + np.tanh(distance / (2**0.5 * model.width))) / 2
    return model.vapour + share * (model.liquid - model.vapour)


def miss_at_rest(folder, model, periodic=True, mistake=None):
    """The largest relative error of a settled slab's density, and its largest velocity."""
    x = np.arange(48.0)
    start = layer(model, 11.7 - abs(x - 24)) if periodic else layer(model, x - 23.3)
    ends = ("periodic" if periodic else "wall",) * 2
    # The start leaves a tiny checkerboard that changes its sign with each step, and never decays.
    fields = simulate(folder, model, [start, 0 * x], [100_000, 100_001], ends, mistake)
    density, velocity = fields.mean(axis=1)
    return abs(density / model.at_rest(start, periodic) - 1).max(), abs(velocity).max()


def speed_error(folder, model, mistake=None):
    """In percent, from the mass lost while the front goes from 3 to 6 widths into the liquid."""
    x = np.arange(int(40 * model.width)) - 16 * model.width
    density, velocity = model.profile(FRACTION, x)
    vapour_share = (density[-1] - density) / (density[-1] - density[0])
    density += vapour_share * (model.vapour_at(FRACTION) - density[0])
    exact = model.speed(FRACTION)
    times = np.round(np.linspace(3, 6, 31) * model.width / exact)
    density, _ = simulate(folder, model, [density, velocity], times, ("open", "wall"), mistake)
    speed = -np.polyfit(times, density.sum(1), 1)[0] / np.mean(density[:, -1] - density[:, 0])
    return 100 * (speed / exact - 1)


@pytest.mark.parametrize("periodic", [True, False])
@pytest.mark.parametrize("scheme", SCHEMES, ids=lambda scheme: scheme[0])
def test_a_slab_rests_where_the_lattices_equation_says(tmp_path, scheme, periodic):
    density, velocity = miss_at_rest(tmp_path, hard_spheres(0.5, 0.85, *scheme), periodic)
    assert density < 1e-10 and velocity < 1e-10


# The errors are those of an independent D1Q3 prototype. Sound that still rings in either code
# moves them by up to 0.05.
@pytest.mark.parametrize("temperature, scheme, expected", [
    (0.9, ("guo", 1), [-0.84, -0.21, -0.06]),
    (0.9, ("shift", 1.2), [-1.66, -0.42, -0.10]),
    (0.85, ("edm", 0.8), [-1.79, -0.40, -0.12]),
    (0.85, ("sigma", 1, 0.11), [-2.27, -0.56, -0.13])])
def test_fronts_converge_to_the_exact_speed(tmp_path, temperature, scheme, expected):
    errors = [speed_error(tmp_path, hard_spheres(a, temperature, *scheme))
              for a in [1, 1 / 4, 1 / 16]]
    assert errors == pytest.approx(expected, abs=0.05)
    assert -np.diff(np.log2(np.abs(errors))) == pytest.approx([2, 2], abs=0.2)


@pytest.mark.parametrize("scheme", SCHEMES, ids=lambda scheme: scheme[0])
def test_x_and_y_are_alike(tmp_path, scheme):
    model = hard_spheres(0.5, 0.85, *scheme)
    y, x = np.indices((20, 24))
    fields = [layer(model, 6 - np.hypot(x - 9.3, 1.2 * (y - 11))), 0.01 + 0 * x, -0.02 + 0 * x]
    density, u, v = simulate(tmp_path, model, fields, [0, 50])
    assert np.array([density[0], u[0], v[0]]) == pytest.approx(np.array(fields), abs=1e-14)
    turned = simulate(tmp_path, model, [fields[0].T, fields[2].T, fields[1].T], [50])[:, 0]
    assert turned == pytest.approx(np.array([density[1].T, v[1].T, u[1].T]), abs=1e-12)


def test_a_wall_is_a_mirror(tmp_path):
    model = hard_spheres(0.5, 0.85, "edm", 0.8)
    y, x = np.indices((16, 24))
    fields = [layer(model, 5 - np.hypot(x - 11.5, y - 7.2)), 0.0 * x, 0.02 + 0 * x]
    whole = simulate(tmp_path, model, fields, [50])
    half = simulate(tmp_path, model, [field[:, :12] for field in fields], [50], ("wall", "wall"))
    assert half == pytest.approx(whole[..., :12], abs=1e-12)


def test_each_seeded_mistake_shows_where_it_should(tmp_path):
    model = shan_chen(-4.2, "shift", 1.2)
    mistakes = ["none", "swapped-weights", "wrong-sign", "stale-psi", "no-half-force", "wrong-tau"]
    misses = {mistake: miss_at_rest(tmp_path, model, mistake=mistake) for mistake in mistakes}
    assert [mistake for mistake in mistakes if misses[mistake][0] > 1e-10] == [
        "swapped-weights", "wrong-sign", "wrong-tau"]
    assert misses["none"][1] < 1e-10 and misses["no-half-force"][1] > 1e-3
    # Under Guo's forcing, these two show in motion only. The right scheme is 0.2% slow.
    for mistake in ["stale-psi", "wrong-tau"]:
        assert speed_error(tmp_path, hard_spheres(0.25, 0.9, "guo", 1), mistake) < -5


@pytest.mark.parametrize("changes, said", [
    (dict(forcing="gou"), "unknown forcing 'gou'"),
    (dict(tau=0.5), "tau must be above 0.5"),
    (dict(beta="1x"), "beta: '1x' is not a number"),
    (dict(nx=9), "nx times ny rows"),
    (dict(low_boundary="wall"), "periodic alone"),
    (dict(fluid_table="absent.csv"), "cannot read absent.csv"),
    (dict(output_times="5, 1"), "must rise"),
    (dict(low_boundary="open", high_boundary="wall", low_density=99), "no real psi at density 99")])
def test_bad_input_is_named(tmp_path, changes, said):
    done = run(tmp_path, shan_chen(-5, "guo", 1), [np.full(8, 2.0), np.zeros(8)], [1], **changes)
    assert done.returncode == 1 and said in done.stderr
