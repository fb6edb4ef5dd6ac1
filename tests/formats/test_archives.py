""".npz as NumPy writes it, and files under Python's gzip."""

import gzip
import io
import json
import zipfile

import numpy as np
import pytest
from rewritten import BARE, DENSITY, TIMES, X, Y, from_npy, measured, refusal

KEYS = "files = 'a*.npz'\ndensity = 'rho'\n"


@pytest.mark.parametrize("save", [np.savez, np.savez_compressed])
def test_npz_with_all_times(phasecheck, tmp_path, save):
    expected = from_npy(phasecheck)
    for density in DENSITY, np.asfortranarray(DENSITY):
        save(tmp_path / "a.npz", title="a slab", t=TIMES, x=X, y=Y, rho=density)
        assert measured(phasecheck, KEYS + "axes = 'tyx'") == expected
    assert "'x' does not give" in refusal(phasecheck, KEYS + "axes = 'txy'")
    assert "has 8 times" in refusal(phasecheck, KEYS + "axes = 'zyx'")
    (tmp_path / "a.npz").write_bytes((tmp_path / "a.npz").read_bytes()[:-30])
    assert "truncated" in refusal(phasecheck, KEYS)


def test_npz_for_each_step(phasecheck, tmp_path):
    x, y = np.meshgrid(X, Y, indexing="ij")
    for step, time in enumerate(TIMES):
        np.savez(tmp_path / f"a{step}.npz", time=time, X=x, Y=y, rho=DENSITY[step].T)
    assert measured(phasecheck, KEYS + "axes = 'xy'") == from_npy(phasecheck)


def test_npz_is_described(phasecheck, tmp_path):
    np.savez(tmp_path / "a.npz", t=TIMES, rho=DENSITY, u=np.ones((8, 3, 96, 2)), mass=TIMES)
    contents = json.loads(phasecheck("inspect", "a.npz", "--json").stdout)
    assert contents["times"] == list(TIMES) and contents["grid"]["points"] == [96, 3, 1]
    assert [(a["name"], a["components"]) for a in contents["arrays"]] == [("rho", 1), ("u", 2)]


def test_axes_are_guessed_from_the_times_and_coordinates(phasecheck, tmp_path):
    for arrays, axes in [({"t": TIMES, "x": X, "y": Y, "rho": DENSITY.T}, "xyt"),
                         ({"x": X, "y": Y, "rho": DENSITY}, "tyx"),
                         ({"t": TIMES, "y": Y, "rho": DENSITY}, "tyx")]:
        np.savez(tmp_path / "a.npz", **arrays)
        (tmp_path / "run.toml").unlink(missing_ok=True)
        assert phasecheck("inspect", "a.npz", "--starter", "run.toml").returncode == 0
        starter = (tmp_path / "run.toml").read_text()
        assert f'axes = "{axes}"' in starter and ("spacing =" in starter) == ("x" not in arrays)


def test_the_limit_is_checked_before_an_array_is_unpacked(phasecheck, tmp_path):
    header = io.BytesIO()
    np.lib.format.write_array_header_1_0(
        header, {"descr": "<f8", "fortran_order": False, "shape": (2**20, 2**20)})
    with zipfile.ZipFile(tmp_path / "a.npz", "w") as archive:
        archive.writestr("rho.npy", header.getvalue())
    assert "limit" in refusal(phasecheck, KEYS + "axes = 'yx'\nspacing = 1")


def test_any_format_under_gzip(phasecheck, tmp_path):
    np.savez(tmp_path / "a.npz", t=TIMES, x=X, y=Y, rho=DENSITY)
    text = "".join(f"{value}\n" for value in DENSITY.flat)
    for content, keys in [(DENSITY.tobytes(), BARE + "shape = [96, 3]\ndtype = 'f8'"),
                          ((tmp_path / "a.npz").read_bytes(), "axes = 'tyx'"),
                          (text.encode("utf-16"), BARE + "shape = [96, 3]")]:
        packed = gzip.compress(content[:100]) + gzip.compress(content[100:])
        (tmp_path / "a").write_bytes(content)
        (tmp_path / "a.gz").write_bytes(packed)
        expected = measured(phasecheck, f"files = 'a'\n{keys}")
        assert measured(phasecheck, f"files = 'a.gz'\n{keys}") == expected
    for broken, cause in (packed[:-4], "truncated"), (packed[:-8] + bytes(8), "damaged"):
        (tmp_path / "a.gz").write_bytes(broken)
        assert f"a.gz: the gzip file is {cause}" in refusal(phasecheck, "files = 'a.gz'")
