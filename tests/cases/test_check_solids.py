"""`check` on correct fields with solid layers around them. The fluid alone gives the answer."""

import numpy as np
import pytest
from described import (FLUID, LIQUID, VAPOUR, WIDTH, checks, store, tanh_profile,
                       write_description)
from test_check_flows import verdict

X = 0.25 * (np.arange(160) - 59.5)
STEPS = np.arange(30)[:, None]


def box():
    """A front between walls, with denser vapour at first. Each snapshot has the same mass."""
    frames = tanh_profile(X, WIDTH * (1 + 0.5 * np.exp(-STEPS))) + 0.1 * np.exp(-STEPS)
    frames -= 0.1 * np.exp(-STEPS) * len(X) * np.exp(-X**2 / 8) / np.exp(-X**2 / 8).sum()
    frames += frames[-1].mean() - frames.mean(axis=1, keepdims=True)
    return frames[:, None].repeat(5, axis=1)


def figures(phasecheck, description):
    case = verdict(phasecheck, description)[1]["cases"][0]
    assert case["verdict"] == "pass", case["message"]
    return [check["measured"] for check in case["checks"]], case["values"].get("note_on_files")


def stored(tmp_path, frames, keys=""):
    description = store(tmp_path / "run", "closed-box", frames, 0.25, 20, "tyx")
    description.write_text(description.read_text() + keys)
    return description


@pytest.mark.parametrize("value", [0, np.nan, 1.0, -1.0, 1000.0])
@pytest.mark.parametrize("layers", [[(1, 1), (0, 0)], [(0, 0), (0, 1)], [(2, 1), (1, 3)]])
def test_solid_layers_are_recognised(phasecheck, tmp_path, value, layers):
    plain, no_note = figures(phasecheck, stored(tmp_path, box()))
    walled = np.pad(box(), [(0, 0), *layers], constant_values=value)
    found, note = figures(phasecheck, stored(tmp_path, walled))
    assert found == pytest.approx(plain, rel=1e-9, abs=1e-12)
    assert no_note is None and "solid" in note


@pytest.mark.parametrize("value", [VAPOUR, LIQUID])
@pytest.mark.parametrize("slab", [False, True])
def test_walls_may_hold_the_density_of_a_phase(phasecheck, tmp_path, value, slab):
    frames = np.concatenate([box(), box()[..., ::-1]], axis=-1) if slab else box()
    frames = np.concatenate([frames[:1], frames[1:] + 0.002])
    frames[0] += np.where(frames[0] > 5, 0.002 / (frames[0] > 5).mean(), 0)
    walled = np.pad(frames, [(0, 0), (0, 0), (1, 1)], constant_values=value)
    plain, found = (verdict(phasecheck, stored(tmp_path, each))[1]["cases"][0]
                    for each in (frames, walled))
    assert found["checks"] == plain["checks"]
    assert "1 and 1 along x" in found["values"]["note_on_files"]


def test_one_number_of_ghost_layers_strips_no_fluid(phasecheck, tmp_path):
    walled = np.pad(box(), [(0, 0), (1, 1), (0, 0)])
    assert "[0, 1, 0]" in figures(phasecheck, stored(tmp_path, walled, "ghost_layers = 1"))[1]
    mirrored = np.pad(walled, [(0, 0), (0, 0), (1, 1)], mode="edge")
    assert figures(phasecheck, stored(tmp_path, mirrored, "ghost_layers = 1"))[1] is None


def test_a_fault_at_the_edge_is_not_taken_for_a_wall(phasecheck, tmp_path):
    for row, since in [(np.nan, 5), (VAPOUR, 5), (box()[0, 0], 0)]:
        frames = box()
        frames[since:, 0] = row
        assert verdict(phasecheck, stored(tmp_path, frames))[0] != "pass"
    frames = np.pad(box(), [(0, 0), (1, 1), (0, 0)])
    frames[7, 0] = 1e9
    done = phasecheck("check", stored(tmp_path, frames), "--out", "out")
    assert done.returncode == 2 and "have changed" in done.stderr


def test_a_mask_tells_solid_from_fluid(phasecheck, tmp_path):
    plain = figures(phasecheck, stored(tmp_path, box()))[0]
    layers = [(1, 2), (0, 1)]
    flags = np.pad(np.ones(box().shape[1:]), layers, constant_values=2)
    junk = np.random.default_rng(1).normal(size=(len(STEPS), *flags.shape))
    frames = np.where(flags == 1, np.pad(box(), [(0, 0), *layers]), junk)

    def masked(**keys):
        for step, frame in enumerate(frames):
            np.savez(tmp_path / f"f{step}.npz", rho=frame, flag=flags)
        return write_description(tmp_path, "closed-box", fluid=FLUID, output=dict(
            files="f*.npz", density="rho", axes="yx", spacing=0.25, time_scale=20, mask="flag",
            **keys))

    assert figures(phasecheck, masked())[0] == pytest.approx(plain, rel=1e-9, abs=1e-12)
    phasecheck("inspect", "f*.npz", "--starter", "start.toml")
    assert 'mask = "flag"' in (tmp_path / "start.toml").read_text()
    flags[2, 9] = 3
    done = phasecheck("check", masked(), "--out", "out")
    assert done.returncode == 2 and "is 3 at x = 2.25, y = 0.5" in done.stderr
    found = checks(verdict(phasecheck, masked(mask_fluid=[1, 3]))[1]["cases"][0])
    assert found["mass_conservation"]["verdict"] == "pass"
