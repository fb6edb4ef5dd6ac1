"""Runs the pseudopotential example by itself, and reads exact answers from the C library."""

import ctypes
import subprocess

import numpy as np

from conftest import BUILD, ROOT

LIBRARY = ctypes.CDLL(str(BUILD / "reference/c_api/libphasecheck.so"))
# The critical point of Carnahan and Starling's law: b R T_c / a.
CRITICAL_TEMPERATURE = 0.37731481


def call(name, *arguments):
    def converted(value):
        if isinstance(value, np.ndarray):
            return value.ctypes.data_as(ctypes.c_void_p)
        return ctypes.c_double(value) if isinstance(value, float) else value

    message = ctypes.create_string_buffer(512)
    function = getattr(LIBRARY, f"phasecheck_pseudopotential_{name}")
    assert function(*map(converted, arguments), message) == 0, message.value


class Model:
    """A fluid and a scheme. `pressure` is the law, written out here for the program's table."""

    def __init__(self, eos, constants, pressure, forcing, tau, sigma=0, beta=1):
        self.pressure = pressure
        self.scheme = dict(forcing=forcing, tau=tau, sigma=sigma, beta=beta,
                           G=constants.get("G", -3))
        self.handle = ctypes.c_void_p()
        call("create", eos.encode(), " ".join(constants).encode(), ctypes.c_size_t(len(constants)),
             np.array(list(constants.values()), float), forcing.encode(), float(tau), float(sigma),
             float(beta), ctypes.byref(self.handle))
        self.vapour, self.liquid, self.saturation, self.tension = self.figures("lattice", 4)
        self.width = self.figures("continuum", 5)[4]

    def figures(self, name, count, *arguments):
        figures = np.zeros(count)
        call(name, self.handle, *arguments, figures)
        return figures

    def slope(self, rho):
        return self.pressure(rho + 1e-30j).imag / 1e-30

    def vapour_at(self, fraction):
        """At this fraction of the lattice's saturation pressure."""
        rho = self.vapour
        for _ in range(8):
            rho -= (self.pressure(rho) - fraction * self.saturation) / self.slope(rho)
        return rho

    def at_rest(self, start, periodic):
        density = np.zeros(len(start))
        self.figures("slab", 4, ctypes.c_size_t(len(start)), start, int(periodic), density)
        return density

    def speed(self, fraction):
        return self.figures("front", 6, float(fraction))[0]

    def profile(self, fraction, x):
        density, velocity = np.zeros(len(x)), np.zeros(len(x))
        call("profile", self.handle, float(fraction), ctypes.c_size_t(len(x)), x, density, velocity)
        return density, velocity


def hard_spheres(a, temperature, *scheme):
    """Carnahan and Starling's fluid with b = 4 and R = 1, at T/T_c."""
    rt = temperature * CRITICAL_TEMPERATURE * a / 4
    return Model("carnahan-starling", dict(a=a, b=4, R=1, T=rt),
                 lambda rho: rho * (rt * (1 + rho + rho**2 - rho**3) / (1 - rho)**3 - a * rho),
                 *scheme)


def shan_chen(G, *scheme):
    return Model("shan-chen", dict(G=G), lambda rho: rho / 3 + G / 6 * (1 - np.exp(-rho))**2,
                 *scheme)


def run(folder, model, fields, times, ends=("periodic", "periodic"), mistake=None, **changes):
    """`fields` holds the density and each velocity, as arrays over x or over (y, x)."""
    def write(name, columns):
        np.savetxt(folder / name, np.column_stack(columns), delimiter=",", header="names")

    rho = np.geomspace(model.vapour / 16, 2 * model.liquid, 4001)
    write("fluid.csv", [rho, model.pressure(rho), 0 * rho, model.slope(rho)])
    places = np.indices(fields[0].shape)[::-1]
    write("initial.csv", [field.ravel() for field in [*places, *fields]])
    density = np.atleast_2d(fields[0])
    values = dict(
        model.scheme, nx=density.shape[1], ny=density.shape[0], fluid_table="fluid.csv",
        initial_fields="initial.csv", low_boundary=ends[0], high_boundary=ends[1],
        low_density=density[0, 0], high_density=density[0, -1],
        output_times=", ".join(map(str, times)))
    template = (ROOT / "solvers/examples/shan-chen/input.txt.in").read_text()
    template = template.replace("{model.", "{")
    (folder / "input.txt").write_text(template.format(**{**values, **changes}))
    program = [BUILD / "bin/faulty_shan_chen", mistake] if mistake else [BUILD / "bin/shan-chen"]
    return subprocess.run([*program, "input.txt"], cwd=folder, capture_output=True, text=True)


def simulate(folder, model, fields, times, *arguments, **options):
    """The same fields as were given, each with time as a new first axis."""
    done = run(folder, model, fields, times, *arguments, **options)
    assert done.returncode == 0, done.stderr
    columns = np.loadtxt(folder / "output.csv", delimiter=",", skiprows=1, unpack=True)
    return columns[-len(fields):].reshape(len(fields), len(times), *fields[0].shape)
