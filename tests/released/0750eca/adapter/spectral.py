"""A periodic Landau fluid in one dimension, by Fourier derivatives and classical Runge-Kutta."""

import sys
import tomllib
from pathlib import Path
from types import SimpleNamespace

import numpy as np

given = SimpleNamespace(**tomllib.loads(Path(sys.argv[1]).read_text()))
state = np.loadtxt(given.initial, delimiter=",", skiprows=1)[:, 1:].T
nodes = state.shape[1]
wavenumbers = 2 * np.pi * np.fft.fftfreq(nodes, given.spacing)
modes = np.fft.fft(np.eye(nodes), axis=0)
derivative = np.fft.ifft(1j * wavenumbers[:, None] * modes, axis=0).real.copy()


def rates(fields):
    rho, u = fields
    phi = rho / given.rho_c - 1
    mu = 4 * given.p_c / given.rho_c * (phi**3 - given.tau_w * phi)
    head = mu - given.kappa * (derivative @ (derivative @ rho)) + u**2 / 2
    stress = (4 / 3 + 0.5) * given.viscosity * rho * (derivative @ u)
    return np.array([-(derivative @ (rho * u)), derivative @ stress / rho - derivative @ head])


for step in range(given.outputs * given.steps + 1):
    if step % given.steps == 0:
        np.savetxt(f"fields/step_{step}.txt", np.column_stack([np.arange(nodes), *state]))
    a = rates(state)
    b = rates(state + given.dt / 2 * a)
    c = rates(state + given.dt / 2 * b)
    state = state + given.dt / 6 * (a + 2 * b + 2 * c + rates(state + given.dt * c))
