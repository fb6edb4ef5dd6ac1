"""report.html as headless Chromium lays it out."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

from stored import case, hostile_report, plot, render, report

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not installed")

# Measures the page from inside, and leaves its findings in the DOM.
PROBE = """<script>
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const box = element => element.getBoundingClientRect();
const inside = (a, b) => a.left >= b.left && a.right <= b.right && a.top >= b.top
                         && a.bottom <= b.bottom;
const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
                          && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
const misplaced = all("svg").flatMap(svg => {
  const frame = svg.querySelector('path[stroke="#555"]');
  const texts = all("text", svg);
  return texts.filter(text => !inside(box(text), box(svg)) ||
    [frame, ...texts].some(other => other !== text && overlap(box(text), box(other))));
});
document.body.dataset.findings = JSON.stringify({
  title: document.title,
  headings: all("h1, h2, h3").map(heading => heading.textContent),
  plots: all("svg").filter(svg => svg.checkVisibility() && box(svg).width > 300).length,
  misplaced: misplaced.map(text => text.textContent),
  broken: all("a").filter(a => !document.getElementById(a.getAttribute("href").slice(1))).length,
  active: all("script, img, link, iframe, object, [src], [onerror]").length - 1,
  sideways: document.documentElement.scrollWidth > innerWidth,
  text: document.body.innerText});
</script>"""


def chromium(page, *flags):
    command = [CHROMIUM, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
               "--disable-background-networking", "--disable-component-update", "--disable-sync",
               "--host-resolver-rules=MAP * ~NOTFOUND", "--window-size=1200,900",
               f"--user-data-dir={page.parent / 'profile'}",
               *(["--no-sandbox"] if os.geteuid() == 0 else []), *flags, page.as_uri()]
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=600).stdout


def findings(out):
    """The page is moved away from its folder, and loses the policy that would stop any script."""
    page = out.parent / "alone.html"
    text, policies = re.subn("<meta http-equiv.*>", "", (out / "report.html").read_text())
    assert policies == 1
    page.write_text(text.replace("</body>", PROBE + "</body>"))
    dom = chromium(page, "--dump-dom")
    return json.loads(html.unescape(re.search('data-findings="([^"]*)"', dom)[1]))


def test_the_page_puts_failures_first_and_its_plots_are_legible(phasecheck):
    plots = [
        plot("a dozen series", labels=[f"approximation, ν* = {i}" for i in range(12)]),
        plot("offset", x=(1e6, 1e6 + 0.01, 1e6 + 0.02), y=(8.5, 8.5 + 1e-11, 8.5 + 3e-11)),
        plot("constant", x=(-3e-7, 0, 4e-7), y=(-5e-17,) * 3),
        plot("log", x=(5, 10, 20), y=(1e-3, 0, 1e-14), log_x=True, log_y=True),
        plot("nothing", y=(None,) * 3),
        plot("a long title " * 9, labels=["a long label " * 9], y_label="a long label " * 9)]
    runs = [case(f"run {i}") for i in range(60)]
    study = case("study", members=[run["id"] for run in runs],
                 plots=[one | {"featured": True} for one in plots])
    found = findings(render(phasecheck, report(*runs, study, case("last", "fail"))))
    assert found["headings"][:3] == ["phasecheck: FAIL", "What failed", "last: fail"]
    assert found["headings"].index("study: pass") < found["headings"].index("run 0: pass")
    assert found["plots"] == len(plots) + 1
    assert found["misplaced"] == []
    assert (found["broken"], found["active"], found["sideways"]) == (0, 0, False)


def test_users_text_is_shown_and_does_nothing(phasecheck):
    found = findings(render(phasecheck, hostile_report()))
    assert found["title"] == "phasecheck: fail" and found["active"] == 0
    assert '<script>document.title="hit"</script>' in found["text"]


def test_the_page_prints_without_its_closed_folds(phasecheck):
    out = render(phasecheck, report(*[case(f"run {i}") for i in range(40)], case("bad", "fail")))
    chromium(out / "report.html", f"--print-to-pdf={out / 'report.pdf'}")
    assert 1 <= len(re.findall(rb"/Type /Page\b", (out / "report.pdf").read_bytes())) <= 2
