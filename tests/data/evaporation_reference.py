"""Prints evaporation-reference.csv, with no help from phasecheck.

Usage: python3 tests/data/evaporation_reference.py > tests/data/evaporation-reference.csv

The equations are those of docs/physics.md, in starred units: the imposed vapour has rho = p = 1,
and kappa = 1. phasecheck solves the viscous front by collocation. Here it is shot instead. With
z(rho) = d(rho)/dx, the front is

    rho z dz/d(rho) = p(rho) - 1 - m^2 (1 - 1/rho) + z^2/2 - m eta z/rho^2,

and z vanishes in both bulk phases. One orbit is followed out of each, and the mass flux m is the
one at which they meet.
"""

import math

import numpy as np

HEADER = ("eos,density_ratio,temperature,pressure_fraction,viscosity,viscosity_law,"
          "u_viscous_exact,rho_l_viscous_exact,u_viscous_approx,u_inviscid,u_jamet")

# The fluid, its density ratio or T/Tc, p_v/p_sat, nu*, and the viscosity law.
CONDITIONS = [
    *(("landau", ratio, fraction, viscosity, "kinematic")
      for ratio, fraction, least in [(32, 0.99, 0.025), (32, 0.9, 0.025), (8, 0.99, 0.025),
                                     (8, 0.9, 0.025), (2, 0.99, 0.025), (2, 0.97, 0.2)]
      for viscosity in (least, 6.4)),
    *(("landau", *condition, "kinematic")
      for condition in [(32, 0.95, 1), (8, 0.9, 1), (2, 0.99, 1), (128, 0.95, 0.5), (8, 0.7, 0.5),
                        (8, 1.02, 1)]),
    ("landau", 8, 0.95, 1, "dynamic"),
    *((eos, temperature, 0.97, 1, "kinematic")
      for eos in ("van-der-waals", "carnahan-starling", "peng-robinson")
      for temperature in (0.9, 0.8)),
]

# The pressure is t * repulsion(e) - alpha * attraction(e), for a packing fraction e below 1.
MOLECULAR_LAWS = {
    "van-der-waals": (lambda e: e / (1 - e), lambda e: e**2),
    "carnahan-starling": (lambda e: e * (1 + e + e**2 - e**3) / (1 - e)**3, lambda e: e**2),
    "peng-robinson": (lambda e: e / (1 - e), lambda e: e**2 / (1 + 2 * e - e**2)),
}
ACENTRIC_FACTOR = 0.344
NODES, WEIGHTS = np.polynomial.legendre.leggauss(120)


def slope(function, x):
    """By a complex step, which loses no digits."""
    return function(x + 1e-30j).imag * 1e30


def root(function, low, high):
    """The Illinois form of false position, between two points of opposite sign."""
    at_low, at_high = function(low), function(high)
    assert at_low * at_high <= 0, "the root is not bracketed"
    while at_high != 0 and abs(high - low) > 1e-13 * abs(high):
        tried = high - at_high * (high - low) / (at_high - at_low)
        if tried == high:
            break
        at_tried = function(tried)
        low, at_low = (high, at_high) if at_tried * at_high < 0 else (low, at_low / 2)
        high, at_high = tried, at_tried
    return high


def integral(function, low, high):
    """Gauss-Legendre in ln(rho)."""
    half = math.log(high / low) / 2
    rho = low * np.exp(half * (NODES + 1))
    return float(half * np.sum(WEIGHTS * rho * function(rho)))


def pressure_law(eos, parameter):
    """p(rho) in arbitrary units, and a density inside its loop and one beyond its liquid."""
    if eos == "landau":
        tau = ((parameter - 1) / (parameter + 1))**2
        return lambda rho: rho**2 * (3 * (rho - 1)**2 - 2 * rho + 3 - 2 * tau), 1.0, 3.0
    repulsion, attraction = MOLECULAR_LAWS[eos]

    def spinodal_temperature(e):
        return slope(attraction, e) / slope(repulsion, e)

    critical = root(lambda e: spinodal_temperature(e + 1e-6) - spinodal_temperature(e - 1e-6),
                    0.05, 0.6)
    t = parameter * spinodal_temperature(critical)
    alpha = 1.0
    if eos == "peng-robinson":
        k = 0.37464 + 1.54226 * ACENTRIC_FACTOR - 0.26992 * ACENTRIC_FACTOR**2
        alpha = (1 + k * (1 - math.sqrt(parameter)))**2
    return lambda e: t * repulsion(e) - alpha * attraction(e), critical, 0.9


class Fluid:
    """A pressure law in the starred units of one pressure fraction."""

    def __init__(self, eos, parameter, fraction):
        law, middle, densest = pressure_law(eos, parameter)
        thinnest = 1e-9 * middle
        peak, trough = (root(lambda rho: slope(law, rho), end, middle)
                        for end in (thinnest, densest))

        def vapour_at(pressure):
            return root(lambda rho: law(rho) - pressure, thinnest, peak)

        def maxwell(pressure):
            liquid = root(lambda rho: law(rho) - pressure, trough, densest)
            return integral(lambda rho: (law(rho) - pressure) / rho**2, vapour_at(pressure), liquid)

        saturated = root(maxwell, max(law(trough), 1e-3 * law(peak)) * (1 + 1e-9),
                         law(peak) * (1 - 1e-9))
        unit = vapour_at(fraction * saturated)
        self.pressure = lambda rho: law(rho * unit) / (fraction * saturated)
        self.saturation_pressure = 1 / fraction
        self.liquid_range = trough / unit, densest / unit

    def excess(self, rho, flux):
        """The pressure beyond that which the balance of momentum allows a bulk phase."""
        return self.pressure(rho) - 1 - flux**2 * (1 - 1 / rho)

    def liquid(self, flux):
        return root(lambda rho: self.excess(rho, flux), *self.liquid_range)

    def drive(self, flux, rho):
        """It is z^2/(2 rho) in an inviscid front."""
        return integral(lambda each: self.excess(each, flux) / each**2, 1, rho)


def shoot(fluid, eta, flux, start, end, steps):
    """z at the density `end`, by Runge-Kutta steps that are even in ln|rho - start|."""
    sign = math.copysign(1, end - start)
    friction = flux * eta(start) / start**2
    stiffness = slope(lambda rho: fluid.excess(rho, flux), start)
    rate = (sign * math.sqrt(friction**2 + 4 * start * stiffness) - friction) / (2 * start)

    def change(t, z):
        offset = sign * math.exp(t)
        rho = start + offset
        force = fluid.excess(rho, flux) + z * z / 2 - flux * eta(rho) * z / rho**2
        return offset * force / (rho * z)

    first = math.log(1e-6 * min(start, abs(end - start)))
    h = (math.log(abs(end - start)) - first) / steps
    z = abs(rate) * math.exp(first)
    for step in range(steps):
        t = first + step * h
        k1 = change(t, z)
        k2 = change(t + h / 2, z + h * k1 / 2)
        k3 = change(t + h / 2, z + h * k2 / 2)
        z += h * (k1 + 2 * k2 + 2 * k3 + change(t + h, z + h * k3)) / 6
    return z


def exact_flux(fluid, eta, guess):
    def gap(flux):
        liquid = fluid.liquid(flux)
        coarse, fine = (shoot(fluid, eta, flux, 1, (1 + liquid) / 2, steps)
                        - shoot(fluid, eta, flux, liquid, (1 + liquid) / 2, steps)
                        for steps in (1200, 2400))
        return fine + (fine - coarse) / 15

    return root(gap, 0.75 * guess, 1.25 * guess)


def friction_balance(fluid, eta, shape):
    """The paper's balance as a function of m, with the friction taken over the slopes `shape`."""
    def balance(flux):
        liquid = fluid.liquid(flux)
        friction = integral(lambda rho: eta(rho) * np.vectorize(shape)(rho) / rho**4, 1, liquid)
        return fluid.drive(flux, liquid) - flux * friction

    return balance


def row(eos, parameter, fraction, viscosity, law):
    """The five figures of one condition, in the order of the header; None where there is none."""
    fluid = Fluid(eos, parameter, fraction)

    def eta(rho):
        return 2 * viscosity * (rho if law == "kinematic" else 1)

    def inviscid_shape(other, flux):
        return lambda rho: math.sqrt(max(2 * rho * other.drive(flux, rho), 0))

    def speed(flux):
        return flux / fluid.liquid(flux)

    approximate = inviscid = jamet = None
    if fraction < 1:
        undersaturation = fluid.saturation_pressure - 1
        liquid = root(lambda rho: fluid.pressure(rho) - 1 - 2 * undersaturation,
                      *fluid.liquid_range)
        sharp = math.sqrt(2 * undersaturation / (1 - 1 / liquid))
        free = root(lambda flux: fluid.drive(flux, fluid.liquid(flux)), 0.5 * sharp, 1.1 * sharp)
        guess = root(friction_balance(fluid, eta, inviscid_shape(fluid, free)), 0, free)
        jamet, inviscid = sharp / liquid, speed(free)
        approximate = speed(guess) if law == "kinematic" else None  # the paper has a constant nu
    else:
        # No inviscid front condenses, so the first guess takes the shape of one at rest.
        at_rest = inviscid_shape(Fluid(eos, parameter, 1), 0)
        guess = root(friction_balance(fluid, eta, at_rest), -math.sqrt(fraction - 1), 0)
    flux = exact_flux(fluid, eta, guess)
    return speed(flux), fluid.liquid(flux), approximate, inviscid, jamet


def line(condition):
    eos, parameter, *rest = condition
    fluid = [parameter, ""] if eos == "landau" else ["", parameter]
    figures = ["" if figure is None else f"{figure:.11g}" for figure in row(*condition)]
    return ",".join(map(str, [eos, *fluid, *rest, *figures]))


if __name__ == "__main__":
    print(HEADER, *map(line, CONDITIONS), sep="\n")
