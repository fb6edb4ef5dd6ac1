"""`inspect` on other people's files. SOURCES.tsv holds what VTK and NumPy find in them."""

import csv
import json
import re

import pytest

NUMBER = r"(-?\d+(?:\.\d+)?(?:e[-+]\d+)?)"
REASONS = {"singleSphereAnimation.pvd": "is missing"}


def contents_of(phasecheck, file):
    done = phasecheck("inspect", file, "--json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def check_vtk(contents, expected):
    for key, values in re.findall(r"(points|bounds)=\((.*?)\)", expected):
        assert contents["grid"][key] == [float(value) for value in values.split(",")]
    stated = re.findall(rf"(cell|point) '(.*?)' \d+x(\d) \w+ min={NUMBER} max={NUMBER}", expected)
    assert len(stated) == len(contents["arrays"])
    for array, (place, name, components, low, high) in zip(contents["arrays"], stated):
        assert (array["location"], array["name"]) == (place, name)
        assert array["components"] == int(components)
        assert [array["min"], array["max"]] == pytest.approx([float(low), float(high)], rel=6e-8)


def check_zone(contents, expected, points):
    assert contents["grid"]["points"] == points
    fields = [array for array in contents["arrays"] if array["name"] not in ("X", "Y", "Z")]
    check_vtk({"arrays": fields}, expected)


def check_ordered_zone(contents, expected):
    assert "zone 1 is a finite-element zone" in contents["notes"][0]
    check_zone(contents, expected.split("|")[1], [2, 2, 1])


def check_table(contents, expected):
    rows, columns = map(int, re.search(r"(\d+) rows x (\d+)", expected).groups())
    assert sorted(contents["grid"]["points"]) == [1, 1, rows]
    assert len(contents["arrays"]) == columns
    found = {array["name"]: (array["min"], array["max"]) for array in contents["arrays"]}
    for name, low, high in re.findall(rf"(?:col)?([\w:]+)\)? {NUMBER}\.\.{NUMBER}", expected):
        assert found[name] == (float(low), float(high))


def test_public_files_give_their_stated_contents(phasecheck, shared_data):
    with open(shared_data / "formats" / "SOURCES.tsv") as sources:
        rows = list(csv.DictReader(sources, delimiter="\t"))
    assert len(rows) >= 15
    for row in rows:
        file = shared_data / "formats" / row["file"]
        if file.name in REASONS:
            done = phasecheck("inspect", file)
            assert done.returncode == 2 and REASONS[file.name] in done.stderr
        elif file.name == "cellcentered.tec":
            check_ordered_zone(contents_of(phasecheck, file), row["expected"])
        elif file.name == "flow.tec":
            check_zone(contents_of(phasecheck, file), row["expected"], [21, 21, 1])
        else:
            check = check_vtk if row["expected"].startswith("[VTK") else check_table
            check(contents_of(phasecheck, file), row["expected"])


@pytest.mark.parametrize("files, snapshots, points, array, least", [
    ("textbook-slab/density_comp0_30000.dat", 1, [128, 4, 1], "values", 0.178037),
    ("textbook-slab/density_comp0_*.dat", 3, [128, 4, 1], "values", 0.178),
    ("openlbmflow-tau0.8/openLBMflow.pvd", 3, [128, 2, 1], "Density", 0.13272),
    ("openlbmflow-tau1.5/openLBMflow_0040000.vti", 1, [128, 2, 1], "Density", 0.23272),
    ("fortran-columns/BGK_2.rho_u_v_1D", 2, [32, 1, 1], "1", 1),
    ("fortran-columns/BGK_2.ruv2d", 2, [32, 32, 1], "2", 1),
])
def test_other_codes(phasecheck, shared_data, files, snapshots, points, array, least):
    contents = contents_of(phasecheck, shared_data / "other-codes" / files)
    assert (contents["snapshots"], contents["grid"]["points"]) == (snapshots, points)
    assert {found["name"]: found["min"] for found in contents["arrays"]}[array] == least


def test_the_starter_for_openlb_guesses_its_arrays_and_ghosts(phasecheck, shared_data, tmp_path):
    file = shared_data / "openlb" / "as-shipped" / "vtkData" / "isothermalEvaporation2D.pvd"
    assert phasecheck("inspect", file, "--starter", "run.toml").returncode == 0
    text = (tmp_path / "run.toml").read_text()
    assert 'density = "physical density"\nvelocity = "physical velocity"\n' in text
    assert "ghost_layers = 1" in text
