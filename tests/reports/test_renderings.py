"""`phasecheck report`: what each rendering says, read back by independent parsers."""

import csv
import json
import re
from xml.etree import ElementTree

import jsonschema
import pytest

from stored import case, hostile_report, plot, render, report

REGRESSION = {"changes": [{"kind": "regression", "case": "a", "message": "the error grew"}],
              "how_to_accept": "cp new old"}


def markdown_tokens(file):
    parser = pytest.importorskip("markdown_it").MarkdownIt("commonmark").enable("table")
    blocks = parser.parse(file.read_text())
    return [token for block in blocks for token in [block, *(block.children or [])]]


def csv_rows(file):
    with file.open(newline="") as stream:
        return list(csv.reader(stream))


def test_the_report_opens_with_the_verdict_and_what_failed(phasecheck):
    bad = case("bad", "fail", rerun="phasecheck run bad", log_tail="the last line")
    diagnosis = {"cause": "c", "summary": "check 4/3 against 2", "evidence": "a ratio of 0.667"}
    out = render(phasecheck, report(case("good"), bad, diagnoses=[diagnosis]))
    opening = (out / "report.md").read_text().split("## Cases")[0]
    assert "FAIL" in opening.splitlines()[0] and "good" not in opening
    for words in ["measured 1.0625", "expected 1", "+6.25%", "tolerance 0.5%", "the last line",
                  "phasecheck run bad", "check 4/3 against 2", "a ratio of 0.667"]:
        assert words in opening


def test_known_failures_missing_cases_and_changes_are_shown(phasecheck):
    out = render(phasecheck, report(
        case("a"), case("old", "fail", known_failure="no half force"),
        case("mended", known_failure="a leak"), missing=["later"], comparison=REGRESSION))
    page = (out / "report.md").read_text()
    for words in ["no half force", "now passes", "later", "the error grew", "cp new old"]:
        assert words in page
    for words in ["mended", "not finished", "the error grew", "cp new old"]:
        assert words in (out / "summary.md").read_text()


def test_featured_plots_and_those_of_failures_are_drawn_and_linked(phasecheck):
    plots = [plot("shown", y=(0.1, None, 1 / 3), featured=True), plot("spare")]
    out = render(phasecheck, report(
        case("good", plots=plots), case("bad", "fail", plots=plots), case("bare", "fail")))
    stems = {"good-shown", "bad-shown", "bad-spare", "bare-checks"}
    links = {token.attrGet("src") or token.attrGet("href")
             for token in markdown_tokens(out / "report.md")}
    files = {f"plots/{file.name}" for file in (out / "plots").iterdir()}
    assert files == {f"plots/{stem}.{kind}" for stem in stems for kind in ("svg", "csv")}
    assert files <= links
    assert csv_rows(out / "plots/good-shown.csv") == [
        ["series", "x*", "ρ*"], ["exact", "0", "0.1"], ["exact", "1", ""],
        ["exact", "2", repr(1 / 3)]]


def test_points_stand_where_the_ticks_say(phasecheck):
    drawn = plot(x=(0, 2, 10), y=(1, 10, 1000), log_y=True, featured=True)
    out = render(phasecheck, report(case("a", plots=[drawn])))
    svg = ElementTree.parse(out / "plots/a-profile.svg").getroot()
    line = next(path.get("d") for path in svg.findall("{*}path") if "L" in path.get("d"))
    x, y = map(float, re.findall(r"L(\S+) ([\d.]+)", line)[0])
    ticks = {(text.get("text-anchor"), text.text): text for text in svg.findall("{*}text")}
    assert x == pytest.approx(float(ticks["middle", "2"].get("x")), abs=0.2)
    assert y == pytest.approx(float(ticks["end", "10"].get("y")), abs=5)


def test_any_id_gets_files_of_its_own_inside_the_folder(phasecheck):
    ids = ["a/b", "a b", "A/B", "a-b-2", "../../escape", "", "νξ", "x" * 999, "x" * 998]
    out = render(phasecheck, report(*[case(name, "fail") for name in ids]))
    assert len(list(out.glob("plots/*.svg"))) == len(ids)
    assert len(list(phasecheck.folder.rglob("*.svg"))) == len(ids)


def test_stale_plots_go_and_the_users_files_stay(phasecheck):
    out = render(phasecheck, report(case("first", "fail")))
    mine = [out / "plots/mine.svg", out / "notes.csv"]
    for file in mine:
        file.write_text((out / "plots/first-checks.svg").read_text())
    with (out / ".phasecheck-files").open("a") as manifest:
        manifest.write("notes.csv\nplots/../notes.csv\n")
    render(phasecheck, report(case("first")))
    assert [file.name for file in (out / "plots").iterdir()] == ["mine.svg"]
    assert all(file.exists() for file in mine)


def test_users_text_stays_text(phasecheck):
    out = render(phasecheck, hostile_report())
    for name in ["report.md", "summary.md"]:
        tokens = markdown_tokens(out / name)
        assert any("<script>" in token.content for token in tokens if token.type == "text")
        for token in tokens:
            assert token.type not in ("em_open", "code_inline", "html_block")
            assert token.type != "html_inline" or re.fullmatch(r'<a id="[\w.-]+">|</a>',
                                                               token.content)
            assert re.match(r"#|plots/|tables/", token.attrGet("href") or "#")
    assert [token.tag for token in markdown_tokens(out / "report.md")].count("h1") == 2
    for file in [out / "junit.xml", *out.glob("plots/*.svg")]:
        tags = {element.tag.split("}")[-1] for element in ElementTree.parse(file).iter()}
        assert not tags & {"script", "img"}
    header, row = csv_rows(next(out.glob("tables/*.csv")))
    assert header[0].startswith("'=1+1") and row == [header[0], "-1.5"]
    for file in out.rglob("*.*"):
        assert file.suffix == ".json" or not re.search("[\x00\x1b\u202e]", file.read_text())


@pytest.mark.parametrize("stored, outcomes", [
    (report(case("a"), case("b", "skipped"), case("c", "fail", known_failure="k")),
     ["skipped", "skipped"]),
    (report(case("a", "fail"), case("b", "error"), case("c", "inconclusive")),
     ["failure", "error", "error"]),
    (report(case("a"), comparison=REGRESSION), ["failure"]),
    (report(case("a remains"), comparison=REGRESSION), ["failure"]),
    (report(case("a"), missing=["b"]), ["error"]),
    (report(case("a", "skipped")), ["skipped", "error"]),
    (report(), ["error"])])
def test_junit_is_green_only_for_a_pass(phasecheck, stored, outcomes):
    suite = ElementTree.parse(render(phasecheck, stored) / "junit.xml").find("testsuite")
    assert [part.tag for test in suite for part in test if part.tag != "system-out"] == outcomes
    assert [int(suite.get(key)) for key in ("tests", "failures", "errors", "skipped")] == [
        len(suite), *map(outcomes.count, ("failure", "error", "skipped"))]


def test_the_summary_stays_short(phasecheck):
    cases = [case(f"case {i}", "error", message="long " * 500) for i in range(300)]
    summary = (render(phasecheck, report(*cases)) / "summary.md").read_text()
    assert len(summary) < 2500 and "294 more" in summary


def test_the_schema_names_every_key_that_is_written(phasecheck, root):
    schema = json.loads((root / "reports/report.schema.json").read_text())
    jsonschema.Draft202012Validator.check_schema(schema)

    def closed(node):
        if not isinstance(node, dict):
            return node
        strict = {"additionalProperties": False} if "properties" in node else {}
        return strict | {key: closed(value) for key, value in node.items()}

    study = {"id": "s", "kind": "k", "members": [], "tolerances": {"by_check": {"c": {}}}}
    stored = hostile_report() | {"shard": {"index": 1, "count": 2}, "pending_studies": [study]}
    written = json.loads((render(phasecheck, stored) / "report.json").read_text())
    jsonschema.validate(written, closed(schema))
    del written["cases"][0]["checks"][0]["tolerance"]
    assert not jsonschema.Draft202012Validator(schema).is_valid(written)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_report_reads_the_same_however_it_was_saved(phasecheck, encoding):
    clean = (render(phasecheck, report(case("ν* = 1 😀"))) / "report.json").read_text()
    (phasecheck.folder / "saved.json").write_bytes(clean.replace("\n", "\r\n").encode(encoding))
    assert phasecheck("report", "saved.json", "--out", "again").returncode == 0
    assert (phasecheck.folder / "again/report.json").read_text() == clean


def test_rendering_in_place_changes_no_stored_result(phasecheck):
    stored = phasecheck.folder / "report.json"
    text = json.dumps(report(case("a"), a_later_key=1))
    stored.write_text(text)
    assert phasecheck("report", "report.json").returncode == 0
    assert "PASS" in (phasecheck.folder / "report.md").read_text()
    (phasecheck.folder / "other.json").write_text(json.dumps(report(case("a", "fail"))))
    done = phasecheck("report", "other.json")
    assert done.returncode == 2 and "--out" in done.stderr
    assert stored.read_text() == text


@pytest.mark.parametrize("command", [["report", "new.json"], ["compare", "new.json", "new.json"]])
def test_a_newer_schema_is_refused(phasecheck, command):
    (phasecheck.folder / "new.json").write_text('{"schema_version": 2, "results": {}}')
    done = phasecheck(*command)
    assert done.returncode == 2
    assert "new.json" in done.stderr and "schema version 2" in done.stderr
