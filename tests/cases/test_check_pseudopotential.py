"""`check` on pseudopotential slabs: of a small simulation here, and of five public codes.

The public codes' schemes and densities are those that were published with their output.
"""

import functools
import re

import numpy as np
import pytest
from described import checks, write_description

SHIFT = dict(name="pseudopotential", forcing="shift", tau=0.8)


@functools.lru_cache
def simulated():
    """D1Q3 with Shan and Chen's shift, G = -5 and tau = 0.8: densities and (j + tau F)/rho."""
    c, w = np.array([[-1], [0], [1]]), np.array([[1], [4], [1]]) / 6
    f = w * (1 + 0.8 * np.tanh((12 - abs(np.arange(48) - 23.5)) / 3))
    frames = []
    for step in range(12001):
        rho = f.sum(axis=0)
        psi = 1 - np.exp(-rho)
        u = ((c * f).sum(axis=0) + 0.8 * 5 / 6 * psi * (np.roll(psi, -1) - np.roll(psi, 1))) / rho
        if step % 2000 == 0 or step == 50:
            frames.append((rho, u))
        f += (w * rho * (1 + 3 * c * u + 4.5 * (c * u)**2 - 1.5 * u**2) - f) / 0.8
        f = np.array([np.roll(row, shift) for row, shift in zip(f, (-1, 0, 1))])
    return np.array(frames)


def described(tmp_path, frames=slice(2, None), case="flat-interface", velocity=False,
              fluid=dict(eos="shan-chen", G=-5), spacing=1, **model):
    tmp_path.mkdir(exist_ok=True)
    np.save(tmp_path / "rho.npy", simulated()[frames, 0])
    np.save(tmp_path / "u.npy", simulated()[frames, 1])
    output = dict(files="rho.npy", axes="tx", spacing=spacing, time_from="order", time_scale=2000)
    output.update(dict(velocity_files="u.npy") if velocity else {})
    tables = dict(model={k: v for k, v in {**SHIFT, **model}.items() if v is not None})
    if model.get("name", "") is None:
        tables = {}
    return write_description(tmp_path, case, fluid=fluid, output=output, **tables)


def causes(report):
    return [each["cause"] for each in report["diagnoses"]]


@pytest.mark.parametrize("frames", [slice(2, None), slice(-1, None)])
def test_a_settled_slab_passes_to_rounding(phasecheck, tmp_path, frames):
    code, report = phasecheck.report("check", described(tmp_path, frames))
    found = checks(report["cases"][0])
    assert code == 0 and abs(found["vapour_density"]["relative_error"]) < 1e-8
    assert found["vapour_density"]["tolerance"] < 1e-5
    assert "-13.2% from Maxwell" in found["lattice_balance"]["note"]


def test_an_unsettled_snapshot_is_not_blamed(phasecheck, tmp_path):
    code, report = phasecheck.report("check", described(tmp_path, slice(1, 2)))
    assert (code, causes(report)) == (3, [])


@pytest.mark.parametrize("declared, cause, words", [
    (dict(forcing="guo"), "forcing", "the velocity shift at τ = 0.8; you declared Guo's"),
    (dict(tau=0.81), "forcing", "at τ = 0.8; you declared the velocity shift at τ = 0.81"),
    (dict(A=-0.01), "mixed-force", "β were 1,"),
    (dict(fluid=dict(eos="shan-chen", G=-5.015)), "coupling", "G were -5;")])
def test_another_scheme_is_named(phasecheck, tmp_path, declared, cause, words):
    code, report = phasecheck.report("check", described(tmp_path, **declared))
    assert (code, causes(report)) == (1, [cause])
    assert words in report["diagnoses"][0]["summary"]


def test_the_written_velocity_is_as_declared(phasecheck, tmp_path):
    file = described(tmp_path, velocity=True)
    code, report = phasecheck.report("check", file)
    assert (code, causes(report)) == (1, ["half-force"])
    assert 'velocity = "equilibrium"' in report["diagnoses"][0]["summary"]
    file.write_text(file.read_text().replace("[model]", '[model]\nvelocity = "equilibrium"'))
    assert phasecheck.report("check", file)[0] == 0


def test_a_description_without_a_model_is_told_the_lines_to_add(phasecheck, tmp_path):
    done = phasecheck("check", described(tmp_path, slice(None), "coexistence", name=None))
    assert done.returncode == 1
    assert 'name = "pseudopotential", forcing = "shift", tau = 0.8' in done.stdout


@pytest.mark.parametrize("change, complaint", [
    (dict(sigma=0.1), "sigma goes with the forcing sigma"),
    (dict(beta=1, A=0), "give beta or A, not both"),
    (dict(forcing=None), "forcing"),
    (dict(tau=None), "give tau"),
    (dict(kappa=1), "unknown key 'kappa'"),
    (dict(fluid=dict(eos="shan-chen", G=-5, viscosity=0.2)), "not (tau - 1/2)/3"),
    (dict(fluid=dict(eos="shan-chen", G=-5, kappa=1)), "kappa follows from"),
    (dict(fluid=dict(eos="van-der-waals", temperature=0.9)), "not real"),
    (dict(case="closed-box"), "no free energy"),
    (dict(spacing=0.5), "lattice units")])
def test_a_contradiction_is_refused(phasecheck, tmp_path, change, complaint):
    done = phasecheck("check", described(tmp_path, **change))
    assert done.returncode == 2 and complaint in done.stderr


OTHER_CODES = {
    "textbook-slab": (dict(forcing="guo"), -4.7,
                      dict(files="density_comp0_*.dat", axes="yx", spacing=1)),
    **{f"openlbmflow-tau{tau}": (dict(forcing="shift", tau=tau, velocity="equilibrium"), -5,
                                 dict(files="*.pvd", density="Density", velocity="Velocity"))
       for tau in (0.8, 1.5)}}
SLABS = ["palabos-tau0.8", "palabos-tau1.0", "tclb", "coolbm-walls", "multiphaselb", *OTHER_CODES]


@pytest.fixture
def public(shared_data, tmp_path):
    """The description of a public code's run, with its text changed by a function."""
    def write(name, change=lambda text: text):
        if name in OTHER_CODES:
            model, coupling, output = OTHER_CODES[name]
            folder = shared_data.resolve() / "other-codes" / name
            text = write_description(tmp_path, "coexistence",
                                     model={**model, "name": SHIFT["name"]},
                                     fluid=dict(eos="shan-chen", G=coupling),
                                     output=output).read_text()
        else:
            folder = shared_data.resolve() / "pseudopotential" / name
            text = (folder / "run.toml").read_text()
        (tmp_path / "run.toml").write_text(change(text.replace('files = "', f'files = "{folder}/')))
        return "run.toml"
    return write


@pytest.mark.parametrize("name", [*SLABS, "palabos-drop"])
def test_a_correct_public_code_passes(phasecheck, public, name):
    code, report = phasecheck.report("check", public(name))
    assert code == 0, report["cases"][0]["message"]


def test_a_real_zigzag_does_not_pass(phasecheck, public):
    assert phasecheck.report("check", public("tclb-zigzag"))[0] == 1


@pytest.mark.parametrize("name", SLABS)
def test_a_public_slab_fails_with_another_forcing(phasecheck, public, name):
    def other(text):
        forcing = "edm" if 'forcing = "guo"' in text else "guo"
        return re.sub(r'forcing = "\w+"|sigma = \S+',
                      lambda found: f'forcing = "{forcing}"' * found[0].startswith("f"), text)
    code, report = phasecheck.report("check", public(name, other))
    assert (code, causes(report)) == (1, ["forcing"])


@pytest.mark.parametrize("factor", [0.997, 1.003])
@pytest.mark.parametrize("name", SLABS)
def test_a_public_slab_fails_with_a_constant_slightly_off(phasecheck, public, name, factor):
    def other(text):
        return re.sub(r"(?m)^([GT]) = (\S+)",
                      lambda found: f"{found[1]} = {float(found[2]) * factor}", text)
    code, report = phasecheck.report("check", public(name, other))
    assert code == 1 and causes(report) in (["coupling"], ["wrong-temperature"])


@functools.lru_cache
def in_mrt():
    """Li, Luo and Li's MRT form of 2013 with sigma = 0.11, for Carnahan-Starling at 0.7 Tc."""
    cx, cy = np.array([[0, 1, 0, -1, 0, 1, -1, -1, 1], [0, 0, 1, 0, -1, 1, 1, -1, -1]])
    c2 = cx**2 + cy**2
    moments = np.array([1 + 0 * c2, 3 * c2 - 4, 4 - 10.5 * c2 + 4.5 * c2**2, cx, (3 * c2 - 5) * cx,
                        cy, (3 * c2 - 5) * cy, cx**2 - cy**2, cx * cy])
    inverse, rates = np.linalg.inv(moments), np.array([[1, 0.6, 1.4, 1, 1.2, 1, 1.2, 1, 1]]).T
    upstream, zero = (np.arange(48) - cx[:, None]) % 48, np.zeros(48)

    def equilibrium(rho, u):
        return rho * np.array([zero + 1, 3 * u**2 - 2, 1 - 3 * u**2, u, -u, zero, zero, u**2, zero])

    m = equilibrium(0.184 + 0.174 * np.tanh((12 - abs(np.arange(48) - 23.5)) / 2.5), zero)
    for _ in range(10000):
        rho = m[0]
        pressure = rho * 0.0165 * (1 + rho + rho**2 - rho**3) / (1 - rho)**3 - rho**2 / 4
        psi = np.sqrt(2 * (rho / 3 - pressure))
        force = psi * (np.roll(psi, -1) - np.roll(psi, 1)) / 2
        u, term = (m[3] + force / 2) / rho, 12 * 0.11 * (force / psi)**2
        source = np.array([zero, 6 * u * force + term / (1 / rates[1] - 0.5),
                           -6 * u * force - term / (1 / rates[2] - 0.5), force, -force, zero, zero,
                           2 * u * force, zero])
        m = m - rates * (m - equilibrium(rho, u)) + (1 - rates / 2) * source
        m = moments @ np.take_along_axis(inverse @ m, upstream, 1)
    return m[0]


@pytest.mark.parametrize("sigma, expected", [(0.11, (0, [])), (0.112, (1, ["forcing"]))])
def test_sigma_in_mrt_with_unequal_rates(phasecheck, tmp_path, sigma, expected):
    file = described(tmp_path, forcing="sigma", sigma=sigma, tau=1,
                     fluid=dict(eos="carnahan-starling", a=0.25, b=4, R=1, T=0.0165))
    np.save(tmp_path / "rho.npy", in_mrt()[None])
    code, report = phasecheck.report("check", file)
    assert (code, causes(report)) == expected, report["cases"][0]["message"]
