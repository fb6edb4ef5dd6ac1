"""A resting slab, to be saved in many formats. Each must be judged as its .npy file is."""

import numpy as np

X = np.arange(96) + 0.5
Y = np.arange(3.0)
TIMES = np.arange(8) * 250.0
PROFILE = 1 + (np.tanh((X - 24) / 3 / 2**0.5) - np.tanh((X - 72) / 3 / 2**0.5)) / 2
# By time, y and x. It differs a little along each index, so that a wrong order shows.
DENSITY = PROFILE + 1e-5 * np.exp(-TIMES / 250)[:, None, None] + 1e-7 * Y[:, None]
BARE = "axes = 'tyx'\nspacing = 1\norigin = 0.5\ntime_from = 'order'\ntime_scale = 250\n"

DESCRIPTION = """case = "flat-interface"
[fluid]
eos = "landau"
rho_vapour_sat = 1
rho_liquid_sat = 2
surface_tension = 0.001
interface_width = 3
viscosity = 0.1
[output]
"""


def describe(phasecheck, keys):
    (phasecheck.folder / "run.toml").write_text(DESCRIPTION + keys)
    return "run.toml"


def measured(phasecheck, keys):
    case = phasecheck.report("check", describe(phasecheck, keys))[1]["cases"][0]
    assert case["checks"], case["message"]
    return case["verdict"], [(check["name"], check["measured"]) for check in case["checks"]]


def refusal(phasecheck, keys):
    done = phasecheck("check", describe(phasecheck, keys), "--out", "out")
    assert done.returncode == 2, done.stdout + done.stderr
    return done.stderr


def from_npy(phasecheck):
    np.save(phasecheck.folder / "plain.npy", DENSITY)
    return measured(phasecheck, f"files = 'plain.npy'\n{BARE}")
