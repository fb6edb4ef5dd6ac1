"""A second-order finite-difference solver for the isothermal Navier-Stokes-Korteweg equations,

    d(rho)/dt = -dj/dx,    dj/dt = -d(j u)/dx - rho d(mu - kappa rho_xx)/dx + d(eta du/dx)/dx,

in one dimension. The density lives on nodes and the mass flux j = rho u on the faces between
them. In this form mass is conserved to rounding, and a uniform chemical potential drives no flow.

Usage: korteweg.py problem.json. It writes output.csv.
"""

import json
import os
import sys
from pathlib import Path
from typing import Any

try:
    import numpy as np
except ImportError:
    # A private Python that comes first on PATH does not see the system's NumPy.
    SYSTEM_PYTHON = "/usr/bin/python3"
    if sys.executable != SYSTEM_PYTHON and os.path.exists(SYSTEM_PYTHON):
        print(f"{sys.executable} has no NumPy; trying {SYSTEM_PYTHON}", flush=True)
        os.execv(SYSTEM_PYTHON, [SYSTEM_PYTHON, *sys.argv])
    sys.exit("This solver needs NumPy. Install python3-numpy, or give --var python=PATH.")

from rosenbrock import Array, Integrator

# The error allowed in one time step, as a fraction of the variation of the fields.
TOLERANCE = 1e-5


class Fluid:
    """Any fluid, from its table: mu is the cubic with the tabulated values and slopes."""

    def __init__(self, table: Path) -> None:
        density, _, mu, sound_squared = np.loadtxt(table, delimiter=",", skiprows=1, unpack=True)
        self.density: Array = density
        self.sound_squared: Array = sound_squared
        slope = sound_squared / density
        width = np.diff(density)
        secant = np.diff(mu) / width
        self.cubics = np.array([density[:-1], mu[:-1], slope[:-1],
                                (3 * secant - 2 * slope[:-1] - slope[1:]) / width,
                                (slope[:-1] + slope[1:] - 2 * secant) / width**2])

    def chemical_potential(self, density: Array) -> Any:
        row = np.searchsorted(self.density[1:-1], density[0].real)
        start, a, b, c, d = self.cubics.take(row, axis=1)
        x = density - start
        return a + x * (b + x * (c + x * d))

    def sound_speed(self, density: Array) -> float:
        """The largest one among these densities."""
        return float(np.abs(np.interp(density, self.density, self.sound_squared)).max()**0.5)


def viscosity_line(viscosity: dict[str, Any]) -> tuple[float, float, float]:
    """The coefficients of eta = a + b rho + c rho^2, a form that holds all four laws."""
    factor = 2 if viscosity["stress"] == "2nu" else 4 / 3 + viscosity["bulk_ratio"]
    nu, ratio = factor * viscosity["vapour"], viscosity["liquid_ratio"]
    vapour, liquid = viscosity["vapour_density"], viscosity["liquid_density"]
    if viscosity["law"] == "kinematic":
        return 0, nu, 0
    if viscosity["law"] == "dynamic":
        return nu * vapour, 0, 0
    if viscosity["law"] == "per-phase":
        slope = nu * (ratio - 1) / (liquid - vapour)
        return 0, nu - slope * vapour, slope
    slope = nu * (ratio * liquid - vapour) / (liquid - vapour)
    return (nu - slope) * vapour, slope, 0


def midpoints(values: Array) -> Any:
    """Fourth-order interpolation, so that moving u between nodes and faces costs no accuracy."""
    return (9 * (values[1:-2] + values[2:-1]) - values[:-3] - values[3:]) / 16


class Korteweg:
    """The equations on the grid. Node i and the face to its right are neighbours in the state."""

    def __init__(self, problem: dict[str, Any], fluid: Fluid) -> None:
        self.fluid = fluid
        self.kappa: float = problem["fluid"]["kappa"]
        self.eta = viscosity_line(problem["viscosity"])
        self.dx: float = problem["grid"]["spacing"]
        self.ends = problem["boundaries"]["low"], problem["boundaries"]["high"]
        self.periodic = self.ends[0]["kind"] == "periodic"
        n = problem["grid"]["nx"]
        place = np.arange(n)
        if self.periodic:
            # Folding the ring in two brings its ends together, which keeps the Jacobian banded.
            place = np.minimum(2 * place, 2 * (n - place) - 1)
        self.bandwidth = 9 if self.periodic else 3
        self.nodes, self.faces = 2 * place, 2 * place + 1
        self.add_ghosts(n)

    def add_ghosts(self, n: int) -> None:
        """Tabulates nodes and faces -2 ... n + 1, each as sign * state[index] + offset."""
        ring = np.arange(-2, n + 2) % n
        self.index = np.array([self.nodes[ring], self.faces[ring]])
        self.sign = np.ones((2, n + 4))
        self.offset = np.zeros((2, n + 4))
        for end, node, face, out in ((self.ends[0], 2, 1, -1), (self.ends[1], n + 1, n + 1, 1)):
            for k in (1, 2):
                if end["kind"] == "wall":  # a mirror on the end face: rho is even and j is odd
                    self.mirror(0, node + out * k, node - out * (k - 1), 1)
                    self.mirror(1, face + out * (k - 1), face - out * (k - 1), 1 - k)
                elif end["kind"] == "open":  # a mirror on the end node: rho is odd and j is even
                    self.mirror(0, node + out * k, node - out * k, -1)
                    self.offset[0, node + out * k] = 2 * end["density"]
                    self.mirror(1, face + out * (k - 1), face - out * k, 1)

    def mirror(self, field: int, ghost: int, source: int, sign: int) -> None:
        self.index[field, ghost] = self.index[field, source]
        self.sign[field, ghost] = sign

    def unpack(self, states: Array) -> tuple[Array, Array, Array]:
        """The density on nodes -2 ... n + 1; density and flux on faces -2 ... n."""
        fields = states.take(self.index, axis=1) * self.sign + self.offset
        density = fields[:, 0]
        return density, (density[:, 1:] + density[:, :-1]) / 2, fields[:, 1, :-1]

    def rates(self, states: Array) -> Array:
        """The time derivative of each row of `states`."""
        density, face_density, j = self.unpack(states)
        u = j / face_density
        rho = density[:, 2:-1]  # nodes 0 ... n, as are mu and the momentum flux
        curvature = (density[:, 3:] + density[:, 1:-2] - 2 * rho) * (self.kappa / self.dx**2)
        mu = self.fluid.chemical_potential(rho) - curvature
        a, b, c = self.eta
        stress = (a + rho * (b + rho * c)) * (u[:, 2:] - u[:, 1:-1]) / self.dx
        flux = (j[:, 2:] + j[:, 1:-1]) * (u[:, 2:] + u[:, 1:-1]) / 4 - stress
        rates = np.empty_like(states)
        rates[:, self.nodes] = j[:, 1:-2] - j[:, 2:-1]
        rates[:, self.faces] = (flux[:, :-1] - flux[:, 1:]
                                + face_density[:, 2:-1] * (mu[:, :-1] - mu[:, 1:]))
        if not self.periodic:
            rates[:, -1] = 0  # the last face is a ghost
        rates /= self.dx
        return rates

    def pack(self, density: Array, velocity: Array) -> Array:
        state = np.zeros(2 * density.size)
        state[self.nodes] = density
        for end, node in zip(self.ends, (0, -1)):
            if end["kind"] == "open":
                state[self.nodes[node]] = end["density"]
        padded = np.pad(velocity, (1, 2), mode="wrap" if self.periodic else "symmetric")
        for end, ghosts in zip(self.ends, (slice(0, 1), slice(-2, None))):
            if end["kind"] == "wall":
                padded[ghosts] *= -1
        state[self.faces] = self.unpack(state[None])[1][0, 2:-1] * midpoints(padded)
        return state

    def fields(self, state: Array) -> tuple[Array, Array]:
        """Density and velocity on the nodes."""
        _, face_density, j = self.unpack(state[None])
        return state[self.nodes], midpoints((j / face_density)[0])

    def allowed_error(self, state: Array) -> Array:
        """In proportion to the fields' variation, so that a faint wave is resolved as well."""
        density, velocity = self.fields(state)
        speed = self.fluid.sound_speed(density)
        variation = max(np.ptp(density), np.ptp(density * velocity) / speed, 1e-7 * density.max())
        allowed = np.full_like(state, TOLERANCE * variation)
        allowed[self.faces] *= speed
        return allowed


def main(problem_file: Path) -> None:
    problem = json.loads(problem_file.read_text(encoding="utf-8"))
    if problem["schema_version"] != 1 or problem["grid"]["dimensions"] != 1:
        sys.exit("This solver reads one-dimensional problems of schema version 1.")
    folder = problem_file.parent
    model = Korteweg(problem, Fluid(folder / problem["fluid"]["table"]))
    x, density, velocity = np.loadtxt(folder / problem["initial_fields"], delimiter=",",
                                      skiprows=1, unpack=True)
    integrator = Integrator(model, model.pack(density, velocity))
    rows = "".join(f"TIME,{place!r},%.16e,%.16e\n" for place in x.tolist())
    with open("output.csv", "w") as output:
        output.write("time,x,density,velocity\n")
        for time in problem["output_times"]:
            values = np.column_stack(model.fields(integrator.advance_to(time)))
            output.write(rows.replace("TIME", repr(time)) % tuple(values.ravel().tolist()))
    print(f"reached t = {integrator.time:g} on {x.size} nodes in {integrator.steps} steps")


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "problem.json"))
