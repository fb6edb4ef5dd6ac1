"""Each case judges stored output: exact fields from the textbook formulas, then wrong ones."""

import sys

import numpy as np
import pytest
from described import (CRITICAL, FLUID, KAPPA, LIQUID, P_C, TAU, TENSION, VAPOUR, VISCOSITY, WIDTH,
                       checks, potential_slope, store, tanh_profile)

LENGTH, SPACING = 72.0, 0.25
X = np.arange(0, LENGTH, SPACING)
STEPS = np.arange(41)[:, None]


def judge(phasecheck, case, density, step, **options):
    file = store(phasecheck.folder / "run", case, density, options.pop("spacing", SPACING), step,
                 **options)
    code, report = phasecheck.report("check", file)
    return code, checks(report["cases"][0])


def slab(centre=20.0, width=WIDTH):
    """It starts too wide, and relaxes."""
    distance = np.abs((X - centre + LENGTH / 2) % LENGTH - LENGTH / 2)
    return tanh_profile(18 - distance, width * (1 + 0.5 * np.exp(-STEPS)))


def test_coexistence(phasecheck):
    code, found = judge(phasecheck, "coexistence", slab(), 20)
    assert code == 0
    assert found["vapour_density"]["measured"] == pytest.approx(VAPOUR, rel=1e-6)
    assert judge(phasecheck, "coexistence", slab() + 0.02, 20)[0] == 1
    assert judge(phasecheck, "coexistence", slab(), 0.01)[0] == 3
    assert judge(phasecheck, "coexistence", slab()[[-1] * 9], 20)[0] == 3


def test_a_slow_creep_is_not_rest(phasecheck):
    creeping = slab()[[-1] * 41] + 0.06 * (1 - np.exp(-STEPS / 500))
    assert judge(phasecheck, "coexistence", creeping, 20)[0] == 3
    assert judge(phasecheck, "coexistence", creeping - 0.06, 20)[0] == 3


@pytest.mark.parametrize("keys", [dict(surface_tension=TENSION, interface_width=WIDTH),
                                  dict(surface_tension=TENSION, kappa=KAPPA),
                                  dict(interface_width=WIDTH, kappa=KAPPA)])
def test_flat_interface_by_saturation_densities(phasecheck, keys):
    fluid = dict(eos="landau", rho_vapour_sat=VAPOUR, rho_liquid_sat=LIQUID, **keys)
    code, found = judge(phasecheck, "flat-interface", slab(centre=18.1), 20, fluid=fluid)
    assert code == 0
    assert found["surface_tension"]["measured"] == pytest.approx(TENSION, rel=1e-5)
    assert judge(phasecheck, "flat-interface", slab(width=1.02 * WIDTH), 20, fluid=fluid)[0] == 1


def test_galilean(phasecheck):
    carried = dict(conditions=dict(velocity=-0.2))
    assert judge(phasecheck, "galilean", slab(20 - 0.2 * 20 * STEPS), 20, **carried)[0] == 0
    assert judge(phasecheck, "galilean", slab(20 - 0.19 * 20 * STEPS), 20, **carried)[0] == 1
    assert judge(phasecheck, "galilean", slab(), LENGTH / 0.2, **carried)[0] == 3


def waves(density, step, viscosity=VISCOSITY, kappa=KAPPA, modes=(2, 5)):
    """Travelling or growing modes of s² + 2νk²s + k²ρ(μ′ + κk²) = 0."""
    field = np.full((len(STEPS), len(X)), density)
    for mode in modes:
        k = 2 * np.pi * mode / LENGTH
        stiffness = k**2 * density * (potential_slope(density) + kappa * k**2)
        rate = max(np.roots([1, 2 * viscosity * k**2, stiffness]), key=np.real)
        field += 1e-4 * np.exp(rate * step * STEPS + 1j * k * X).real
    return field


@pytest.mark.parametrize("case, density", [("sound-vapour", VAPOUR), ("sound-liquid", LIQUID)])
def test_sound_measures_the_coefficients(phasecheck, case, density):
    assert judge(phasecheck, case, waves(density, 1), 1)[0] == 0
    assert judge(phasecheck, case, waves(density, 1, modes=[3]), 1)[0] == 0
    code, found = judge(phasecheck, case, waves(density, 1, viscosity=0.3, kappa=0.5), 1)
    assert code == 1
    assert found["viscosity"]["measured"] == pytest.approx(0.3, rel=1e-4)
    assert found["kappa"]["measured"] == pytest.approx(0.5, rel=1e-4)
    assert found["sound_speed"]["verdict"] == "pass"
    assert judge(phasecheck, case, waves(VAPOUR + LIQUID - density, 1), 1)[0] == 3


@pytest.mark.parametrize("shift", [0, 0.5, 7.3])
@pytest.mark.parametrize("repeated", [False, True])
def test_sound_finds_a_repeated_end_node(phasecheck, shift, repeated):
    # With a shift of half a node, the ends are equal by symmetry alone.
    spectrum = np.fft.rfft(waves(VAPOUR, 1)).real
    turn = np.exp(2j * np.pi * shift * np.arange(spectrum.shape[1]) / len(X))
    density = np.pad(np.fft.irfft(spectrum * turn), [(0, 0), (0, int(repeated))], mode="wrap")
    code, found = judge(phasecheck, "sound-vapour", density, 1)
    assert code == 0 and abs(found["sound_speed"]["relative_error"]) < 1e-6


def test_sound_that_grows_late_fails(phasecheck):
    density = waves(VAPOUR, 1, modes=[3])
    density[-1] += 0.5 * np.cos(6 * np.pi * X / LENGTH)
    assert judge(phasecheck, "sound-vapour", density, 1)[0] == 1


def test_different_waves_are_no_refinement_study(phasecheck):
    files = [store(phasecheck.folder / str(mode), "sound-vapour",
                   waves(VAPOUR, 1, modes=[mode])[:, ::mode - 2], (mode - 2) * SPACING, 1)
             for mode in (3, 4)]
    code, report = phasecheck.report("check", *files)
    assert (code, len(report["cases"])) == (0, 2)


def test_spinodal(phasecheck):
    assert judge(phasecheck, "spinodal", waves(CRITICAL, 0.5), 0.5)[0] == 0
    assert judge(phasecheck, "spinodal", waves(CRITICAL, 0.5, kappa=0.4), 0.5)[0] == 1


def test_closed_box(phasecheck):
    box = tanh_profile(X - X.mean(), WIDTH * (1 + 0.5 * np.exp(-STEPS / 3)))
    code, found = judge(phasecheck, "closed-box", box, 20)
    assert code == 0
    assert found["final_free_energy"]["measured"] == pytest.approx(TENSION, rel=1e-5)
    wide = tanh_profile(X - X.mean(), WIDTH * (1.3 + 0.5 * np.exp(-STEPS)))
    assert judge(phasecheck, "closed-box", np.hstack([wide, wide[:, ::-1]] * 2), 20)[0] == 1
    leaky = judge(phasecheck, "closed-box", box * (1 - 1e-6 * STEPS), 20)[1]
    assert leaky["mass_conservation"]["verdict"] == "fail"
    shuffled = box[[0, 9, 2, *range(30, 40)]]
    backwards = judge(phasecheck, "closed-box", shuffled, 20, velocity=0 * shuffled)[1]
    assert backwards["free_energy_rise"]["verdict"] == "fail"


def test_droplet(phasecheck):
    """To first order in ξ/R, Laplace's pressure raises μ in both phases by γ/(R Δρ)."""
    radius, spacing = 30 * WIDTH, 0.5
    x = (np.arange(256) * spacing + 40) % 128 - 64
    disc = tanh_profile(radius - np.hypot(x[:, None], x[::-1]))
    rise = TENSION / (radius * (LIQUID - VAPOUR))

    def run(factor):
        roots = np.sort(np.roots([1, 0, -TAU, -factor * rise * CRITICAL / (4 * P_C)]))
        lifted = np.interp(disc, [VAPOUR, LIQUID], CRITICAL * (1 + roots[[0, 2]]))
        density = np.array([disc, lifted, lifted, lifted])
        return judge(phasecheck, "droplet", density, 1000, axes="tyx", spacing=spacing)

    code, found = run(1)
    assert code == 0
    assert found["laplace_law"]["reference"] == pytest.approx(TENSION / radius, rel=2e-3)
    assert run(1.1)[0] == 1


def test_a_real_fluid_by_its_own_constants_or_as_a_table(phasecheck):
    """Van der Waals at T/Tc = 0.9 with ρ_c = 3.5; the densities are those of NIST's teqp."""
    vapour, liquid = 3.5 * 0.4257416377241, 3.5 * 1.657270211998
    density = vapour + (liquid - vapour) * (slab() - VAPOUR) / (LIQUID - VAPOUR)
    a, b, temperature = 9 / 49, 2 / 21, 0.9 * 4 / 7
    rho = np.linspace(0.1, 8, 120)
    law = np.column_stack([rho, rho * temperature / (1 - b * rho) - a * rho**2])
    np.savetxt(phasecheck.folder / "law.csv", law, delimiter=",", header="rho,p", comments="")
    for fluid in [dict(eos="van-der-waals", a=a, b=b, R=1, T=temperature),
                  dict(eos="van-der-waals", a=a, b=b, R=1, temperature=temperature),
                  dict(eos="van-der-waals", a=a, b=b, R=1, reduced_temperature=0.9),
                  dict(table="../law.csv")]:
        code, found = judge(phasecheck, "coexistence", density, 50, fluid=fluid)
        assert code == 0
        assert found["vapour_density"]["reference"] == pytest.approx(vapour, rel=1e-7)


def test_kappa_is_needed_where_it_matters(phasecheck):
    fluid = {key: value for key, value in FLUID.items() if key != "kappa"}
    file = store(phasecheck.folder / "run", "flat-interface", slab(), SPACING, 20, fluid=fluid)
    done = phasecheck("check", file)
    assert done.returncode == 2 and "needs one of kappa" in done.stderr


def test_run_sums_the_mass_between_the_walls_that_it_states(phasecheck, tmp_path):
    """This program keeps the mass only if its end nodes count as half cells."""
    (tmp_path / "solver.py").write_text("""if True:
        import json, numpy as np
        x, rho, _ = np.loadtxt("problem/initial.csv", delimiter=",", skiprows=1).T
        rows = []
        for time in json.load(open("problem.json"))["output_times"]:
            rows += [(time, *each) for each in zip(x, rho)]
            rho[:2] += [2e-3, -1e-3]
        np.savetxt("output.csv", rows, header="time x density", comments="")""")
    (tmp_path / "a.toml").write_text(f"""
        command = ["{sys.executable}", "solver.py"]
        timeout = 60
        output = {{ files = "output.csv", density = "density" }}""")
    (case,) = phasecheck.report("run", "closed-box", "--solver", "a.toml")[1]["cases"]
    assert checks(case)["mass_conservation"]["verdict"] == "fail"
