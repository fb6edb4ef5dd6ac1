"""Builds reports by hand, from the documented keys, and renders them with the program."""

import json

HOSTILE = ('=1+1 <script>document.title="hit"</script><img src=x onerror=alert(1)> ]]> &amp; | '
           '*b* _i_ [l](http://example.invalid) `c` ``` "q" \\ $x$ @all\n# h \x00\x1b[31m\u202e ν')


def check(measured=1.001, verdict="pass", name="interface_speed", **more):
    return {"name": name, "measured": measured, "reference": 1, "relative_error": measured - 1,
            "uncertainty": 1e-5, "tolerance": 0.005, "verdict": verdict, **more}


def case(name, verdict="pass", **more):
    checks = {"pass": [check()], "fail": [check(1.0625, "fail")]}.get(verdict, [])
    parameters = {"density_ratio": 8, "pressure_fraction": 0.9, "viscosity": 1, "resolution": 10}
    return {"id": name, "verdict": verdict, "parameters": parameters, "checks": checks,
            "cost": {"seconds": 0.5, "site_updates": None}, **more}


def plot(name="profile", x=(0, 1, 2), y=(1, 4.5, 8), labels=("exact",), **more):
    series = [{"label": label, "x": x, "y": y, "style": "line_and_points"} for label in labels]
    return {"name": name, "title": name, "x_label": "x*", "y_label": "ρ*", "series": series, **more}


def report(*cases, **more):
    return {"schema_version": 1, "verdict": "pass", "cases": cases, **more}


def hostile_report():
    text = HOSTILE
    failing = case(
        text, "fail", case=text, message=text, rerun=text, log_tail=text, values={text: text},
        checks=[check(2, "fail", text, reason=text, note=text)], solver_settings={text: text},
        members=[text], plots=[plot(text, labels=[text], x_label=text, y_label=text)],
        tables=[{"name": text, "columns": [text, "b"], "rows": [[text, -1.5]]}])
    change = {"kind": "regression", "case": text, "check": text, "message": text}
    return report(
        failing, case("known", "fail", known_failure=text), missing=[text + "2"],
        diagnoses=[{"cause": text, "summary": text, "evidence": text, "cases": [text]}],
        comparison={"baseline": text, "rule": text, "how_to_accept": text, "changes": [change]},
        provenance={"solver": text, "command": text, "cpu": text})


def render(phasecheck, stored):
    """The folder of the renderings."""
    (phasecheck.folder / "stored.json").write_text(json.dumps(stored))
    done = phasecheck("report", "stored.json", "--out", "out")
    assert done.returncode == 0, done.stderr
    return phasecheck.folder / "out"
