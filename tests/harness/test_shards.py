"""`run --shard` and `merge`."""

import json

import pytest
from harness_support import QUICK, STUDY, read_report, results


@pytest.fixture
def shards(phasecheck):
    folders = [f"shards/{index}" for index in (1, 2, 3)]
    for index, folder in enumerate(folders, 1):
        code, report = phasecheck.report(*STUDY, "--shard", f"{index}/3", out=folder)
        assert code == 0 and report["cases"] and report["verdict"] == "inconclusive"
    return folders


def test_three_shards_give_the_local_results(phasecheck, shards):
    _, local = phasecheck.report(*STUDY, out="local")
    assert local["verdict"] == "pass" and any(case["members"] for case in local["cases"])
    for places in (shards[::-1], [f"{shard}/report.json" for shard in shards], ["shards"]):
        code, merged = phasecheck.report("merge", *places, "--baseline", "local/report.json")
        assert code == 0
        assert results(merged) == results(local)


def test_a_missing_shard_gives_no_verdict(phasecheck, shards, tmp_path):
    done = phasecheck("merge", shards[0], shards[2], "--out", "out")
    assert done.returncode == 3 and "shard 2/3 is missing" in done.stderr
    assert read_report(tmp_path / "out")["verdict"] == "inconclusive"


def test_even_a_missing_shard_without_cases_gives_no_verdict(phasecheck):
    assert phasecheck.report(*QUICK, "--shard", "1/2", out="1")[0] == 0
    assert phasecheck.report(*QUICK, "--shard", "2/2", out="2")[0] == 3
    assert phasecheck.report("merge", "1")[0] == 3
    assert phasecheck.report("merge", "1", "2")[0] == 0


def test_a_shard_that_stopped_early_gives_no_verdict(phasecheck, shards, tmp_path):
    report = read_report(tmp_path / shards[2])
    report["missing"].append(report["cases"].pop()["id"])
    (tmp_path / shards[2] / "report.json").write_text(json.dumps(report))
    done = phasecheck("merge", "shards")
    assert done.returncode == 3 and "stopped early" in done.stderr


def test_repeated_and_foreign_shards_are_refused(phasecheck, shards):
    def refusal(*words):
        done = phasecheck("merge", *shards[:2], *words)
        assert done.returncode == 2
        return done.stderr

    assert "shard 2/3 is repeated" in refusal(shards[2], shards[1])
    assert "would replace the shard" in refusal(shards[2], "--out", shards[0])
    for words, said in [
        ([*STUDY, "--shard", "3/4"], "of 4 shards"),
        ([*STUDY, "--shard", "3/3", "--tolerance", 0.5], "tolerances differ"),
        ([*STUDY, "--shard", "3/3", "--no-filter"], "solver"),
        ([*QUICK, "--shard", "3/3"], "different cases"),
        (QUICK, "not the report of a run with --shard"),
    ]:
        phasecheck.report(*words, out="foreign")
        assert said in refusal("foreign")


def test_merge_finds_a_case_that_vanished_from_the_baseline(phasecheck, shards):
    phasecheck.report(*STUDY[:-1], "5,9", out="baseline")
    assert phasecheck.report("merge", "shards", "--baseline", "baseline/report.json")[0] == 1
