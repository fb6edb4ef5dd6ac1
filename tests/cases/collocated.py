"""A periodic solver that shares nothing with the examples: conservative central differences with
all fields on the nodes, in any dimension, with the stress 2 nu. `mistake` names one to make.

As a program, it solves problem.json and writes the default output: collocated.py [MISTAKE]
"""

import json
import sys

import numpy as np


class Collocated:
    def __init__(self, spacing, kappa, viscosity, potential, mistake=""):
        self.h, self.kappa, self.nu, self.potential = spacing, kappa, viscosity, potential
        self.mistake = mistake

    def shifted(self, field, by, axis):
        """Axis 0 is x, which is the last index."""
        if self.mistake == "short-period" and axis == 1:
            count = field.shape[-2]
            return field.take((np.arange(count) + by) % (count - 1), axis=-2)
        return np.roll(field, -by, axis=-1 - axis)

    def slope(self, field, axis):
        return (self.shifted(field, 1, axis) - self.shifted(field, -1, axis)) / (2 * self.h)

    def bend(self, eta, field, axis):
        """d(eta d(field)), on three nodes."""
        return sum((eta + self.shifted(eta, by, axis)) * (self.shifted(field, by, axis) - field)
                   for by in (1, -1)) / (2 * self.h**2)

    def rates(self, state):
        rho, j = state[0], state[1:]
        axes = range(len(j))
        u, one = j / rho, np.ones_like(rho)
        eta = self.nu * rho
        shear_eta = self.nu * one if self.mistake == "nu-for-eta" else eta
        mu = self.potential(rho) - self.kappa * sum(self.bend(one, rho, b) for b in axes)
        rates = [-sum(self.slope(j[b], b) for b in axes)]
        if self.mistake == "one-sided-flux":
            rates = [sum(self.shifted(j[b], -1, b) - j[b] for b in axes) / self.h]
        for a in axes:
            rate = 2 * self.bend(eta, u[a], a) - rho * self.slope(mu, a)
            for b in axes:
                rate -= self.slope(j[a] * u[b], b)
                if b != a and self.mistake != "no-shear":
                    rate += self.bend(shear_eta, u[a], b)
                    rate += self.slope(shear_eta * self.slope(u[b], a), b)
            rates.append(rate)
        return np.array(rates)

    def solve(self, density, velocity, times, dtype=float):
        """Yields the density and the velocity at each time, by the classical Runge-Kutta method."""
        state = np.array([density, *(density * each for each in velocity)], dtype=dtype)
        fastest = 4 * len(velocity) * max(2 * self.nu, np.sqrt(self.kappa * density.max()))
        now = times[0]
        for time in times:
            steps = int(np.ceil((time - now) * fastest / (2.4 * self.h**2)))
            for _ in range(steps):
                dt = float(time - now) / steps
                a = self.rates(state)
                b = self.rates(state + dt / 2 * a)
                c = self.rates(state + dt / 2 * b)
                state = state + dt / 6 * (a + 2 * b + 2 * c + self.rates(state + dt * c))
            now = time
            yield state[0], state[1:] / state[0]


def main(mistake=""):
    problem = json.load(open("problem.json"))
    grid, fluid = problem["grid"], problem["fluid"]
    count = grid["dimensions"]
    shape = [grid[name] for name in ("nz", "ny", "nx")][3 - count:]
    header = open(problem["initial_fields"]).readline().strip()
    table = np.loadtxt(problem["initial_fields"], delimiter=",", skiprows=1)
    density, *velocity = (column.reshape(shape) for column in table.T[count:])
    vapour, liquid = (fluid["saturation"][f"{each}_density"] for each in ("vapour", "liquid"))
    depth = fluid["kappa"] / (fluid["interface_width"] * (liquid - vapour) / 2)**2
    solver = Collocated(
        grid["spacing"], fluid["kappa"], problem["viscosity"]["vapour"],
        lambda rho: depth * (rho - vapour) * (rho - liquid) * (rho - (vapour + liquid) / 2),
        mistake)
    times = problem["output_times"]
    with open("output.csv", "w") as output:
        output.write(f"time,{header}\n")
        for time, (rho, u) in zip(times, solver.solve(density, velocity, times)):
            rows = np.column_stack([np.full(rho.size, time), table[:, :count], rho.ravel(),
                                    u.reshape(count, -1).T])
            line = ",".join(["%.10g"] * rows.shape[1]) + "\n"
            output.write(line * len(rows) % tuple(rows.ravel().tolist()))


if __name__ == "__main__":
    main(*sys.argv[1:])
