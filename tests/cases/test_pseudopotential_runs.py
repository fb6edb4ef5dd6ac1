"""`run` on the pseudopotential example solver, as it is and with seeded mistakes."""

import pytest
from described import checks

SCHEMES = ["--forcing=guo", "--forcing=shift --tau=1.2", "--forcing=edm --tau=0.8 --beta=1.16",
           "--forcing=sigma --sigma=0.11"]


@pytest.fixture
def example(root, build, tmp_path):
    """The example's adapter, around the program with one mistake of faulty_shan_chen.cpp."""
    def write(mistake="none", old="", new=""):
        folder = root / "solvers/examples/shan-chen"
        text = (folder / "adapter.toml").read_text().replace(old, new)
        (tmp_path / "adapter.toml").write_text(
            text.replace('"{binary}",', f'"{{binary}}", "{mistake}",')
                .replace('"input.txt.in"', f'"{folder}/input.txt.in"'))
        return ["--solver=adapter.toml", f"--var=binary={build / 'bin/faulty_shan_chen'}"]
    return write


def causes(report):
    return [each["cause"] for each in report["diagnoses"]]


@pytest.mark.parametrize("scheme", SCHEMES)
def test_the_example_passes_and_converges_at_second_order(phasecheck, root, build, scheme):
    code, report = phasecheck.report(
        "run", "--suite=standard", *scheme.split(), f"--var=binary={build / 'bin/shan-chen'}",
        "--solver", root / "solvers/examples/shan-chen/adapter.toml")
    assert (code, report["starred"]) == (0, False)
    assert {case["verdict"] for case in report["cases"]} == {"pass"}
    (study,) = [checks(case) for case in report["cases"] if "observed_order" in checks(case)]
    assert study["observed_order"]["measured"] == pytest.approx(2, abs=0.2)


def test_a_code_with_a_psi_of_its_own_passes(phasecheck, example):
    solver = example(old="dimensions = 2", new='fluids = ["shan-chen"]\ndimensions = 2')
    code, report = phasecheck.report("run", "--suite=standard", "--forcing=shift", *solver)
    assert code == 0, [(case["id"], case["message"]) for case in report["cases"]]


@pytest.mark.parametrize("mistake, named", [
    ("wrong-sign", []), ("stale-psi", ["stale-psi"]),
    ("no-half-force", ["half-force"]), ("wrong-tau", ["relaxation-time"])])
def test_a_seeded_mistake_fails(phasecheck, example, mistake, named):
    code, report = phasecheck.report("run", "--suite=smoke", *example(mistake))
    assert code == 1
    assert causes(report) == named


def test_a_psi_that_does_not_wrap_fails_by_the_drop(phasecheck, example):
    assert phasecheck.report("run", "droplet", *example("clamped-psi"))[0] == 1


def test_swapped_weights_diverge_or_fail(phasecheck, example):
    _, report = phasecheck.report("run", "--suite=smoke", *example("swapped-weights"))
    assert report["verdict"] == "error"
    code, report = phasecheck.report("run", "--suite=smoke", "--eos=shan-chen", "--constant=G=-4.2",
                                     "--forcing=shift", "--tau=1.2", *example("swapped-weights"))
    assert (code, causes(report)) == (1, [])


@pytest.mark.parametrize("scheme", SCHEMES)
def test_a_tau_that_is_a_twentieth_off_fails_by_the_front_alone(phasecheck, example, scheme):
    code, report = phasecheck.report("run", "evaporation", *scheme.split(), *example("wrong-tau"))
    assert (code, checks(report["cases"][0])["interface_speed"]["verdict"]) == (1, "fail")


def test_a_velocity_that_is_declared_bare_passes(phasecheck, example):
    solver = example("no-half-force", "tau = 1", 'tau = 1\nvelocity = "bare"')
    assert phasecheck.report("run", "--suite=smoke", *solver)[0] == 0


def test_a_case_of_another_model_is_skipped_with_the_reason(phasecheck, example):
    code, report = phasecheck.report("run", "closed-box", "sound-vapour", *example())
    assert (code, report["cases"][0]["verdict"]) == (0, "skipped")
    assert "no free energy" in report["cases"][0]["message"]


@pytest.mark.parametrize("old, new, flags, complaint", [
    ('"guo"', '"gou"', [], "unknown forcing 'gou'"),
    ("tau = 1", "tau = 0.5", [], "greater than 0.5"),
    ("tau = 1", "tua = 1", [], "unknown key 'tua'"),
    ('"pseudopotential"', '"pseudo"', [], "unknown model"),
    ("", "", ["--forcing=sigma"], "needs sigma"),
    ("", "", ["--model=korteweg"], "the solver has the model pseudopotential")])
def test_a_bad_model_is_refused(phasecheck, example, old, new, flags, complaint):
    done = phasecheck("run", "coexistence", *flags, *example(old=old, new=new))
    assert done.returncode == 2 and complaint in done.stderr


def test_the_built_in_solver_takes_no_forcing(phasecheck):
    done = phasecheck("run", "coexistence", "--tau=1")
    assert done.returncode == 2 and "korteweg takes no tau" in done.stderr
