"""The example in three dimensions, through its adapter."""


def test_it_passes_the_standard_suite(phasecheck, root, build):
    code, report = phasecheck.report(
        "run", "--suite=standard", "--solver", root / "solvers/examples/staggered3d/adapter.toml",
        "--var", f"binary={build / 'bin/staggered3d'}")
    assert (code, report["diagnoses"]) == (0, [])
    skipped = {case["message"] for case in report["cases"] if case["verdict"] != "pass"}
    assert skipped == {"the solver does not have the fluid van-der-waals"}
    assert [gap for topic in report["coverage"] for gap in topic["not_tested"]] == [
        "flow along a wall or an open end"]
