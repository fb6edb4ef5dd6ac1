"""Implicit time stepping for a stiff system with a banded Jacobian, in NumPy alone.

Capillary waves and viscosity hold an explicit step to a multiple of dx^2. Here only accuracy limits
the step. The method is RODAS (Hairer and Wanner): fourth order, L-stable, with an error estimate.
"""

from typing import Any, Protocol

import numpy as np
import numpy.typing as npt

Array = npt.NDArray[Any]

GAMMA = 0.25
LAST = [1.221224509226641, 6.019134481288629, 12.53708332932085, -0.6878860361058950]
# Stage i solves (1/(GAMMA h) - J) k_i = f(y + A_i . k) + C_i . k / h.
A = [np.array(row) for row in (
    [], [1.544], [0.9466785280815826, 0.2557011698983284],
    [3.314825187068521, 2.896124015972201, 0.9986419139977817], LAST, LAST + [1])]
C = [np.array(row) for row in (
    [], [-5.6688], [-2.430093356833875, -0.2063599157091915],
    [-0.1073529058151375, -9.594562251023355, -20.47028614809616],
    [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160],
    [8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136,
     -6.058818238834054])]


class System(Protocol):
    bandwidth: int  # rate i depends on the unknowns within this distance of i

    def rates(self, states: Array) -> Array:
        """The time derivative of each row. Rows may be complex, with one real part for all."""

    def allowed_error(self, state: Array) -> Array:
        """The error that one step may make in each unknown."""


class CyclicReduction:
    """Solves a block-tridiagonal system by halving it, so that each operation is on all blocks.

    `rows` holds the left, diagonal and right blocks side by side.
    """

    def __init__(self, rows: Array) -> None:
        count, width, _ = rows.shape
        self.half = None
        if count % 2 == 1:
            dense = np.zeros((count, width, count + 2, width))
            for block in range(count):
                dense[block, :, block:block + 3] = rows[block].reshape(width, 3, width)
            self.inverse = np.linalg.inv(dense[:, :, 1:-1].reshape(count * width, -1))
            return
        left, middle, right = (slice(i * width, (i + 1) * width) for i in range(3))
        self.inverse = np.linalg.inv(rows[1::2, :, middle])
        self.odd = self.inverse @ rows[1::2]
        self.odd[:, :, middle] = 0
        self.left, self.right = rows[2::2, :, left], rows[::2, :, right]
        from_left, from_right = self.left @ self.odd[:-1], self.right @ self.odd
        even = np.zeros_like(self.odd)
        even[:, :, middle] = rows[::2, :, middle] - from_right[:, :, left]
        even[1:, :, middle] -= from_left[:, :, right]
        even[1:, :, left] = -from_left[:, :, left]
        even[:, :, right] = -from_right[:, :, right]
        self.odd_left, self.odd_right = self.odd[:, :, left], self.odd[:-1, :, right]
        self.half = CyclicReduction(even)

    def solve(self, b: Array) -> Any:
        """`b` has the shape (blocks, width, 1)."""
        if self.half is None:
            return (self.inverse @ b.ravel()).reshape(b.shape)
        odd = self.inverse @ b[1::2]
        even = b[::2] - self.right @ odd
        even[1:] -= self.left @ odd[:-1]
        x = np.empty_like(b)
        x[::2] = even = self.half.solve(even)
        odd -= self.odd_left @ even
        odd[:-1] -= self.odd_right @ even[1:]
        x[1::2] = odd
        return x


class Integrator:
    def __init__(self, system: System, state: Array) -> None:
        self.system = system
        self.state = state
        self.time = 0.0
        self.steps = 0
        self.step = np.inf
        self.allowed = np.zeros_like(state)

        # Blocks at least as wide as the band, in a number that halves down to a small odd one.
        self.width = width = max(system.bandwidth, 8)
        needed = -(-state.size // width)
        halvings = max(needed.bit_length() - 3, 0)
        self.blocks = -(-needed >> halvings) << halvings
        # Unknowns that are far enough apart share a colour, and are perturbed together.
        colours = 2 * system.bandwidth + 1
        self.seeds = np.arange(state.size) % colours == np.arange(colours)[:, None]
        row = np.arange(self.blocks * width)[:, None]
        column = (row // width - 1) * width + np.arange(3 * width)
        self.diagonal = (row == column).reshape(self.blocks, width, -1)
        self.in_band = ((abs(row - column) <= system.bandwidth) & (column >= 0)
                        & (np.maximum(row, column) < state.size)).reshape(self.diagonal.shape)
        self.source = (column % colours * state.size + row)[self.in_band.reshape(column.shape)]

    def jacobian(self) -> Array:
        """Exact to rounding, by the complex step: f(y + ie) = f(y) + ie f'(y)."""
        tiny = 1e-30
        slopes = self.system.rates(self.state + 1j * tiny * self.seeds).imag / tiny
        blocks = np.zeros(self.in_band.shape)
        blocks[self.in_band] = slopes.take(self.source)
        return blocks

    def attempt(self, jacobian: Array, step: float) -> tuple[Array, float]:
        """The state one step on, and its error as a share of the allowed one."""
        matrix = CyclicReduction(self.diagonal / (GAMMA * step) - jacobian)
        size = self.state.size
        k = np.empty((6, size))
        padded = np.zeros(self.blocks * self.width)
        for i in range(6):
            stage = self.state + A[i] @ k[:i]
            padded[:size] = self.system.rates(stage[None])[0] + C[i] @ k[:i] / step
            k[i] = matrix.solve(padded.reshape(self.blocks, self.width, 1)).ravel()[:size]
        error = np.sqrt(np.mean((k[5] / self.allowed)**2))
        return stage + k[5], float(error) if np.isfinite(error) else np.inf

    def advance_to(self, end: float) -> Array:
        # The allowance never shrinks: a wave that has died away needs no more care.
        self.allowed = np.maximum(self.allowed, self.system.allowed_error(self.state))
        while self.time < end:
            jacobian = self.jacobian()
            error = np.inf
            while error > 1:
                pieces = max(np.ceil((end - self.time) / self.step), 1)
                step = (end - self.time) / pieces
                if pieces > 1e9:
                    raise ArithmeticError(f"the time step collapsed at t = {self.time:g}")
                with np.errstate(all="ignore"):
                    state, error = self.attempt(jacobian, step)
                self.step = step * min(max(0.9 / (error + 1e-12)**0.25, 0.2), 5)
            self.state = state
            self.time = end if pieces == 1 else self.time + step
            self.steps += 1
        return self.state
