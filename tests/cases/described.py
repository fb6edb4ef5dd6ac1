"""Helpers for tests of `check`: stored output made from formulas, and its description."""

import json

import numpy as np

# A Landau fluid in units of no special kind, with the paper's formulas for its interface.
VAPOUR, LIQUID, KAPPA, WIDTH, VISCOSITY = 2.0, 8.0, 0.3, 1.5, 0.4
CRITICAL = (LIQUID + VAPOUR) / 2
TAU = ((LIQUID - VAPOUR) / (LIQUID + VAPOUR)) ** 2
P_C = KAPPA * CRITICAL**2 / (4 * TAU * WIDTH**2)
TENSION = 4 / 3 * np.sqrt(2 * KAPPA * P_C) * TAU**1.5 * CRITICAL
FLUID = dict(eos="landau", rho_c=CRITICAL, p_c=P_C, tau_w=TAU, kappa=KAPPA, viscosity=VISCOSITY)


def tanh_profile(depth, width=WIDTH):
    return CRITICAL + (LIQUID - CRITICAL) * np.tanh(depth / (np.sqrt(2) * width))


def potential(density):
    excess = density / CRITICAL - 1
    return 4 * P_C / CRITICAL * excess * (excess**2 - TAU)


def potential_slope(density):
    return 4 * P_C / CRITICAL**2 * (3 * (density / CRITICAL - 1) ** 2 - TAU)


def write_description(folder, case, **tables):
    folder.mkdir(exist_ok=True)
    lines = [f'case = "{case}"']
    for name, table in tables.items():
        lines += [f"[{name}]", *(f"{key} = {json.dumps(value)}" for key, value in table.items())]
    (folder / "run.toml").write_text("\n".join(lines) + "\n")
    return folder / "run.toml"


def store(folder, case, density, spacing, step, axes="tx", velocity=None, fluid=FLUID, **more):
    """Saves fields whose first index is time, and returns their description."""
    folder.mkdir(exist_ok=True)
    np.save(folder / "rho.npy", density)
    output = dict(files="rho.npy", axes=axes, spacing=spacing, time_from="order", time_scale=step)
    if velocity is not None and velocity.ndim == density.ndim:
        np.save(folder / "u.npy", velocity)
        output["velocity_files"] = "u.npy"
    elif velocity is not None:  # its last index is the component
        output["velocity_files"] = [f"{name}.npy" for name in "uvw"[:velocity.shape[-1]]]
        for component, name in enumerate(output["velocity_files"]):
            np.save(folder / name, velocity[..., component])
    return write_description(folder, case, fluid=fluid, output=output, **more)


def checks(case):
    return {check["name"]: check for check in case["checks"]}
