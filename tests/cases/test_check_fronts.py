"""`check` finds an evaporating front wherever it lies, and passes only on evidence."""

import numpy as np
import pytest
from described import checks, store, write_description

# The row (8, 0.9, 1) of tests/data/evaporation-reference.csv.
SPEED, LIQUID = 0.015793932221, 8.5549208794
SPACING, STEP = 0.2, 50.0
CONDITIONS = dict(pressure_fraction=0.9)


def starred_fluid(viscosity=1.0):
    """Scales the paper's equation of state so that the imposed vapour has ρ = p = 1."""
    tau = (7 / 9) ** 2
    law = np.array([3, -8, 6 - 2 * tau, 0, -0.9 * (1 - tau) ** 2])
    vapour = min(root.real for root in np.roots(law) if root.real > 0 and root.imag == 0)
    return dict(eos="landau", rho_c=1 / vapour, p_c=1 / (0.9 * (1 - tau) ** 2), tau_w=tau,
                kappa=1.0, viscosity=viscosity)


@pytest.fixture
def wave(phasecheck, tmp_path):
    """A slab between two fronts: its density and velocity, over time and x."""
    phasecheck("reference", "--density-ratio", 8, "--pressure-fraction", 0.9, "--viscosity", 1,
               "--profile", "profile.csv")
    profile = np.genfromtxt(tmp_path / "profile.csv", delimiter=",", names=True)

    def make(speed=SPEED, snapshots=17, half_length=50, drift=0):
        x = np.arange(-half_length + SPACING / 2, half_length, SPACING)
        times = STEP * np.arange(snapshots)[:, None]
        depth = 30 - speed * times - np.abs(x - drift * times)
        density = np.interp(depth, profile["x"], profile["rho_viscous_exact"])
        return density, np.sign(x) * speed * (LIQUID / density - 1)

    return make


def judge(phasecheck, density, *flags, fluid=None, **options):
    file = store(phasecheck.folder / "run", "evaporation", density, SPACING, STEP,
                 fluid=fluid or starred_fluid(), conditions=CONDITIONS, **options)
    code, report = phasecheck.report("check", file, *flags)
    return code, report["cases"][0]


LAYOUTS = {
    "two fronts": (lambda a: a, "tx"),
    "liquid on the right": (lambda a: a[:, :250], "tx"),
    "liquid on the left": (lambda a: a[:, 250:], "tx"),
    "liquid across the edge": (lambda a: np.roll(a, 250, axis=1), "tx"),
    "a front crosses the edge": (lambda a: np.roll(a, -150, axis=1), "tx"),
    "and the edge repeats": (
        lambda a: np.pad(np.roll(a, -150, axis=1), ((0, 0), (0, 1)), "wrap"), "tx"),
    "along y": (lambda a: np.repeat(a[:, :, None], 5, axis=2), "tyx"),
    "along z": (lambda a: np.tile(a[:, :, None, None], (1, 1, 3, 9)), "tzyx"),
    "single precision": (lambda a: a.astype(np.float32), "tx"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_density_alone_gives_the_speed(phasecheck, wave, layout):
    arrange, axes = LAYOUTS[layout]
    code, case = judge(phasecheck, arrange(wave()[0]), axes=axes)
    assert code == 0, case["message"]
    assert checks(case)["interface_speed"]["measured"] == pytest.approx(SPEED, rel=1e-4)


def test_the_velocity_must_carry_the_mass_that_the_front_loses(phasecheck, wave):
    density, velocity = wave()
    assert judge(phasecheck, density, velocity=velocity)[0] == 0
    code, case = judge(phasecheck, density, velocity=1.05 * velocity)
    assert (code, checks(case)["mass_flux"]["verdict"]) == (1, "fail")


SLIPS = {
    "momentum-for-velocity": lambda rho, u: rho * u,
    "velocity-over-density": lambda rho, u: u / rho,
    "velocity-sign": lambda rho, u: -u,
    "velocity-scale": lambda rho, u: 1.1 * u,
    "half-force": lambda rho, u: u - 0.02 * np.gradient(rho, SPACING, axis=1) / rho,
    "staggered-velocity": lambda rho, u: (u + np.roll(u, 1, axis=1)) / 2,
}


@pytest.mark.parametrize("nodes", [slice(None), slice(250), slice(250, None)])
@pytest.mark.parametrize("cause", SLIPS)
def test_a_miswritten_velocity_fails_and_is_named(phasecheck, wave, cause, nodes):
    density, velocity = wave()
    file = store(phasecheck.folder / "run", "evaporation", density[:, nodes], SPACING, STEP,
                 velocity=SLIPS[cause](density, velocity)[:, nodes], fluid=starred_fluid(),
                 conditions=CONDITIONS)
    code, report = phasecheck.report("check", file)
    assert (code, [each["cause"] for each in report["diagnoses"]]) == (1, [cause])


def test_a_velocity_that_is_averaged_from_faces_passes(phasecheck, wave):
    density, velocity = wave()
    velocity[:, 1:-1] = (velocity[:, :-2] + 2 * velocity[:, 1:-1] + velocity[:, 2:]) / 4
    assert judge(phasecheck, density, velocity=velocity)[0] == 0


def test_a_failing_line_shows_the_check_that_failed(phasecheck, wave):
    density, velocity = wave()
    judge(phasecheck, density, velocity=density * velocity)
    assert "(velocity_in_front +" in phasecheck("check", "run/run.toml").stdout


def test_files_of_an_earlier_run_deny_a_pass(phasecheck, wave):
    density = wave()[0]
    density[:5] = wave(speed=1.5 * SPEED)[0][:5]
    code, case = judge(phasecheck, density)
    assert code == 3 and "jump between t = 200 and t = 250" in case["message"]
    assert "interface_speed" not in phasecheck("check", "run/run.toml").stdout


def test_a_speed_beyond_the_tolerance_fails(phasecheck, wave):
    density = wave(speed=1.007 * SPEED)[0]
    assert judge(phasecheck, density)[0] == 1
    assert judge(phasecheck, density, "--tolerance", 0.01)[0] == 0
    assert judge(phasecheck, density, "--tolerance", "0.6%")[0] == 1


def test_two_wrong_fronts_do_not_average_to_a_pass(phasecheck, wave):
    code, case = judge(phasecheck, wave(drift=0.1 * SPEED)[0])
    assert (code, checks(case)["fronts_agree"]["verdict"]) == (1, "fail")


def test_the_plateau_before_the_first_echo_is_no_evidence(phasecheck, wave):
    code, case = judge(phasecheck, wave(half_length=600)[0])
    assert (code, case["verdict"]) == (3, "inconclusive")
    assert "round trips" in case["message"]


@pytest.mark.parametrize("snapshots", [1, 2, 3])
def test_too_few_snapshots_are_no_evidence(phasecheck, wave, snapshots):
    assert judge(phasecheck, wave(snapshots=snapshots)[0])[1]["verdict"] == "inconclusive"


def spoil_with_nan(density):
    density[3, 40] = np.nan


def spoil_last_snapshot(density):
    density[-1, 20:60] *= 1.5


def spoil_one_row(density):
    density[-1, 20:60, 1] *= 1.2
    density[-1, 20:60, 2] *= 0.8


def spoil_with_zigzag(density):
    density[-1, ::2] *= 1.002


def spoil_by_dissolving(density):
    density[-1] = 3


@pytest.mark.parametrize("spoil", [spoil_with_nan, spoil_last_snapshot, spoil_one_row,
                                   spoil_with_zigzag, spoil_by_dissolving])
def test_a_late_blow_up_does_not_pass(phasecheck, wave, spoil):
    density = np.repeat(wave()[0][:, :, None], 3, axis=2)
    spoil(density)
    assert judge(phasecheck, density, axes="txy")[0] in (1, 3)


def spoil_early_snapshot(density):
    density[2, 20:60] *= 100


def spoil_with_true_checkerboard(density):
    density[:, ::2, 0] *= 1.002
    density[:, 1::2, 1] *= 1.002


def spoil_with_local_zigzag(density):
    density[:, 10:50:2] *= 1.002


@pytest.mark.parametrize("spoil", [spoil_early_snapshot, spoil_with_true_checkerboard,
                                   spoil_with_local_zigzag])
def test_a_blemish_that_averages_away_does_not_pass(phasecheck, wave, spoil):
    density = np.repeat(wave()[0][:, :, None], 2, axis=2)
    spoil(density)
    assert judge(phasecheck, density, axes="txy")[0] in (1, 3)


def test_a_blow_up_of_the_velocity_alone_does_not_pass(phasecheck, wave):
    density, velocity = wave()
    velocity[-1, 160] = 1e6
    code, case = judge(phasecheck, density, velocity=velocity)
    assert code == 3 and "the velocity is 1e+06" in case["message"]


def test_a_zigzag_in_the_velocity_alone_fails(phasecheck, wave):
    density, velocity = wave()
    code, case = judge(phasecheck, density, velocity=velocity + 1e-3 * (-1) ** np.arange(500))
    assert (code, checks(case)["checkerboard"]["verdict"]) == (1, "fail")


def test_the_speed_is_relative_to_the_liquid(phasecheck, wave):
    density, velocity = (field[:, :250] for field in wave())
    assert judge(phasecheck, density, velocity=velocity + 0.2 * SPEED)[0] == 1
    # Seen from the front, which then stands still.
    still = density[[0] * len(density)] + 1e-9 * density
    assert judge(phasecheck, still, velocity=velocity[[0] * len(density)] - SPEED)[0] == 0


def test_a_wrong_clock_or_pressure_is_not_taken_for_a_wrong_viscosity(phasecheck, wave):
    density, velocity = wave()
    for step, fraction, cause in [(1.3 * STEP, 0.9, "time-unit"), (STEP, 0.87, "imposed-pressure")]:
        file = store(phasecheck.folder / "run", "evaporation", density, SPACING, step,
                     velocity=velocity, fluid=starred_fluid(),
                     conditions=dict(pressure_fraction=fraction))
        report = phasecheck.report("check", file)[1]
        assert [each["cause"] for each in report["diagnoses"]] == [cause]


def test_a_mistake_in_the_output_table_is_refused(phasecheck, tmp_path):
    fluid = dict(eos="van-der-waals", temperature=0.9, kappa=1, viscosity=1)
    file = write_description(tmp_path, "evaporation", fluid=fluid,
                             conditions=dict(pressure_fraction=0.97), output=dict(densty="rho"))
    done = phasecheck("check", file)
    assert done.returncode == 2 and "did you mean 'density'" in done.stderr


def test_a_slab_may_evaporate_to_the_end(phasecheck, wave):
    density = wave(snapshots=50)[0]
    assert judge(phasecheck, density)[0] == 0
    for ending in (np.full(500, LIQUID), density[34], 1 + 0.3 * (np.arange(500) % 2)):
        spoilt = density.copy()
        spoilt[36:] = ending
        assert judge(phasecheck, spoilt)[0] == 3


def test_rounding_counts_in_the_uncertainty(phasecheck, wave):
    density = wave()[0]
    file = store(phasecheck.folder / "run", "evaporation", density, SPACING, STEP,
                 fluid=starred_fluid(), conditions=CONDITIONS)
    file.write_text(file.read_text().replace("rho.npy", "rho.txt"))

    def uncertainty(digits):
        np.savetxt(file.parent / "rho.txt", density, fmt=f"%.{digits}f")
        case = phasecheck.report("check", file)[1]["cases"][0]
        return checks(case)["interface_speed"]["uncertainty"]

    assert uncertainty(1) > 0.005 > 100 * uncertainty(8)


def test_the_reference_follows_the_declared_stress(phasecheck, wave):
    density = wave()[0]
    stokes = dict(starred_fluid(1.5), stress="4/3nu")
    assert judge(phasecheck, density, fluid=stokes)[0] == 0
    assert judge(phasecheck, density, fluid=dict(stokes, viscosity=1, bulk_viscosity=2 / 3))[0] == 0
    assert judge(phasecheck, density, fluid=starred_fluid(1.5))[0] == 1


@pytest.mark.parametrize("change, complaint", [
    (dict(viscosty=1), "did you mean 'viscosity'"),
    (dict(viscosity=-1), "at least 0"),
    (dict(interface_width=3), "the other keys imply"),
    (dict(eos="landua"), "did you mean 'landau'"),
    (dict(tau_w=1.5), "between 0 and 1"),
    (dict(bulk_viscosity=1, stress="2nu"), "goes with"),
])
def test_a_bad_fluid_is_refused_with_its_line(phasecheck, wave, change, complaint):
    file = store(phasecheck.folder / "run", "evaporation", wave()[0], SPACING, STEP,
                 fluid=dict(starred_fluid(), **change), conditions=CONDITIONS)
    done = phasecheck("check", file)
    assert done.returncode == 2
    assert complaint in done.stderr and "run.toml:" in done.stderr
