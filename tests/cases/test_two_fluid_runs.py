"""`run` on the phase-field example solver, as it is and with seeded mistakes."""

import json

import pytest

AC, CH = "allen-cahn", "cahn-hilliard"


@pytest.fixture
def example(root, build, tmp_path):
    """An adapter of the example, or of the program with one mistake of faulty_phase_field.cpp."""
    def write(model, mistake=None, old="", new=""):
        folder = root / "solvers/examples/phase-field"
        text = (folder / f"{model}.toml").read_text()
        assert old in text
        text = text.replace(old, new).replace('"input.txt.in"', f'"{folder}/input.txt.in"')
        if mistake:
            text = text.replace('"{binary}",', f'"{{binary}}", "{mistake}",')
        (tmp_path / "adapter.toml").write_text(text)
        program = "faulty_phase_field" if mistake else "phase-field"
        return ["--solver=adapter.toml", f"--var=binary={build / 'bin' / program}"]
    return write


@pytest.mark.parametrize("model", [AC, CH])
def test_the_example_passes(phasecheck, example, model):
    code, report = phasecheck.report("run", "--suite=standard", *example(model))
    others = [(case["verdict"], case["message"]) for case in report["cases"]
              if case["verdict"] != "pass"]
    assert (code, others) == (0, [("skipped", "the solver is two-dimensional")])
    assert [name for topic in report["coverage"] for name in topic["not_tested"]] == [
        "the viscous stress normal to an interface", "periodic in z", "a drop in 3D",
        "an interface that oscillates, breaks or merges"]


# Each is run on a case that shows it.
@pytest.mark.parametrize("model, mistake, entry, cause", [
    (AC, "thickness-doubled", "flat-interface", "thickness-convention"),
    (CH, "thickness-high", "flat-interface", "thickness-factor"),
    (AC, "tension-high", "droplet --set=radius=2.5", "surface-tension-factor"),
    (AC, "tension-sixth", "droplet --set=radius=2.5", "surface-tension-factor"),
    (CH, "tension-high", "spinodal", "mobility-factor"),
    (AC, "mobility-high", "flat-interface", "mobility-factor"),
    (CH, "mobility-of-c", "spinodal", "mobility-factor"),
    (AC, "viscosity-high", "shear-wave", "viscosity-factor"),
    (AC, "viscosities-swapped", "layered-flow --resolution=8", "viscosities-swapped"),
    (AC, "other-law", "layered-flow --resolution=8", "viscosity-law"),
    (CH, "harmonic-law", "layered-flow --resolution=8", "viscosity-law"),
    (CH, "other-force", "droplet --set=radius=2.5", "capillary-form"),
    (CH, "other-force", "spinodal", "capillary-form"),
    (AC, "other-body-force", "layered-flow --resolution=8", "body-force"),
    (AC, "force-doubled", "layered-flow shear-wave", "body-force"),
    (AC, "angle-mirrored", "contact-angle", "angle-through-other-fluid"),
    (CH, "no-wetting", "contact-angle", None),
    (AC, "no-walls", "layered-flow --resolution=8", None),
    (CH, "no-capillary-force", "spinodal", "capillary-factor"),
    (CH, "force-doubled", "spinodal", "capillary-factor"),
    (AC, "no-density-forces", "shear-wave --set=liquid_fraction=0.5 --resolution=8", None),
    (AC, "no-wrap-in-y", "droplet --set=radius=2.5", None),
    (AC, "one-sided-gradient", "flat-interface", None),
    (CH, "clipped", "droplet --set=radius=2.5", "fluid-leak"),
    (AC, "no-advection", "moving-drop", None),
    (AC, "normalised-pressure", "droplet --set=radius=2.5", "pressure-normalisation"),
    (AC, "frozen", "flat-interface", None)])
def test_a_seeded_mistake_fails(phasecheck, example, model, mistake, entry, cause):
    code, report = phasecheck.report("run", *entry.split(), *example(model, mistake))
    assert code == 1, report["cases"][0]["message"]
    if cause:
        assert [each["cause"] for each in report["diagnoses"]] == [cause]


@pytest.mark.parametrize("model, case, old, new", [
    (CH, "spinodal", '"phi-grad-mu"  ', '"mu-grad-phi"'),
    (AC, "flat-interface", '"mu-grad-phi"  ', '"phi-grad-mu"'),
    (AC, "layered-flow", "[0, 1]", "[1, -1]\ndensities = [1, 1]\nviscosities = [0.2, 0.04]")])
def test_other_conventions_pass(phasecheck, example, model, case, old, new):
    assert phasecheck.report("run", case, *example(model, old=old, new=new))[0] == 0


def test_a_normalised_pressure_passes_once_it_is_declared(phasecheck, example):
    solver = example(AC, "normalised-pressure", "[fluid]", 'pressure = "normalised"\n[fluid]')
    assert phasecheck.report("run", "droplet", "--set=radius=2.5", *solver)[0] == 0


def test_walls_and_forces_go_only_to_a_solver_that_declares_them(phasecheck, example):
    for old, reason in [('body_force = "acceleration"', "body_force"),
                        ("boundaries = ", "no-slip")]:
        _, report = phasecheck.report("run", "layered-flow", *example(AC, old=old, new="# "))
        assert report["cases"][0]["verdict"] == "skipped"
        assert reason in report["cases"][0]["message"]
    _, report = phasecheck.report("run", "layered-flow", "contact-angle")
    assert [case["verdict"] for case in report["cases"]] == ["skipped", "skipped"]


def test_refinement_keeps_the_physical_problem(phasecheck, example, tmp_path):
    """Source: dimensional analysis, with lengths doubled and times quadrupled."""
    assert phasecheck.report("run", "spinodal", "--resolution=4,8", *example(CH))[0] == 0
    coarse, fine = (json.loads(file.read_text())
                    for file in sorted(tmp_path.glob("out/cases/*/problem.json")))
    for table, key, factor in [("grid", "nx", 2), ("fluid", "thickness", 2),
                               ("fluid", "surface_tension", 0.5), ("model", "mobility", 4)]:
        assert fine[table][key] == pytest.approx(factor * coarse[table][key])
    assert fine["fluid"]["viscosities"] == coarse["fluid"]["viscosities"]


@pytest.mark.parametrize("old, new, flags, complaint", [
    ("phase_values = [0, 1]", "", [], "phase_values is missing"),
    ("[0, 1]", "[1, 1]", [], "must differ"),
    ('viscosity_law = "per-phase"', "", [], "viscosity_law is missing"),
    ('name = "allen-cahn"', 'name = "korteweg"', [], "[fluid] goes with"),
    ('"acceleration"  ', '"gravity"', [], "unknown body force"),
    ("dimensions = 2", 'stress = "2nu"', [], "does not apply to a phase-field model"),
    ("", "", ["--eos=van-der-waals"], "has no pressure law"),
    ("", "", ["--set=radius=1"], "radius")])
def test_a_bad_adapter_or_flag_is_refused(phasecheck, example, old, new, flags, complaint):
    done = phasecheck("run", "droplet", *flags, *example(AC, old=old, new=new))
    assert done.returncode == 2 and complaint in done.stderr
