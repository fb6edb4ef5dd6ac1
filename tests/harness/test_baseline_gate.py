"""Baselines of real runs: a slightly worse solver is heard, and an unchanged one is not."""

import json
import subprocess

import jsonschema

from conftest import Program

RUN = ["run", "evaporation", "--density-ratio", 8, "--pressure-fraction", 0.9, "--viscosity", 1]


def speed(report):
    checks = report["cases"][0]["checks"]
    return next(check for check in checks if check["name"] == "interface_speed")


def test_a_solver_made_slightly_worse_passes_alone_and_fails_its_baseline(phasecheck, build):
    worse = Program(build / "bin/worse_solver", phasecheck.folder)
    _, baseline = phasecheck.report(*RUN, out="the baseline")
    code, alone = worse.report(*RUN, out="alone")
    assert code == 0
    assert 0.0015 < 1 - speed(alone)["measured"] / speed(baseline)["measured"] < 0.0025

    code, gated = worse.report(*RUN, "--baseline", "the baseline/report.json")
    assert (code, gated["verdict"], gated["cases"][0]["verdict"]) == (1, "fail", "pass")
    assert "<failure" in (phasecheck.folder / "out/junit.xml").read_text()

    back = phasecheck("compare", "alone/report.json", "the baseline/report.json")
    assert back.returncode == 0 and "improved" in back.stdout
    compared = phasecheck("compare", "the baseline/report.json", "out/report.json")
    assert compared.returncode == 1 and "interface_speed" in compared.stdout

    accept = compared.stdout.split("To accept the new values: ")[1]
    subprocess.run(accept, shell=True, check=True, cwd=phasecheck.folder)
    assert worse.report(*RUN, "--baseline", "the baseline/report.json")[0] == 0


def test_twenty_repeats_with_different_jobs_raise_no_alarm(phasecheck):
    study = [*RUN, "--resolution", "5,7,10"]
    assert phasecheck.report(*study, out="baseline")[0] == 0
    for repeat in range(20):
        code, report = phasecheck.report(*study, "--jobs", 1 + repeat % 4,
                                         "--baseline", "baseline/report.json")
        assert (code, report["comparison"]["changes"]) == (0, [])


def test_a_baseline_with_nothing_in_it_gives_compare_no_verdict(phasecheck):
    phasecheck.report(*RUN)
    (phasecheck.folder / "empty.json").write_text('{"schema_version": 1, "cases": []}')
    assert phasecheck("compare", "empty.json", "out/report.json").returncode == 3
    assert phasecheck("compare", "out/report.json", "empty.json").returncode == 1


def test_real_reports_follow_the_schema_and_render_the_same_again(phasecheck, root):
    schema = json.loads((root / "reports/report.schema.json").read_text())
    commands = {"smoke": ["run", "--suite", "smoke"],
                "failing": [*RUN, "--tolerance", 1e-4, "--baseline", "smoke/report.json"],
                "shard": [*RUN, "--resolution", "5,7,10", "--shard", "1/2"]}
    for name, command in commands.items():
        jsonschema.validate(phasecheck.report(*command, out=name)[1], schema)
        again = phasecheck.folder / f"{name} again"
        assert phasecheck("report", f"{name}/report.json", "--out", again).returncode == 0
        for file in [*again.glob("report.*"), *again.glob("*/*"), again / "junit.xml"]:
            first = phasecheck.folder / name / file.relative_to(again)
            assert file.read_bytes() == first.read_bytes(), file
