"""HDF5 as h5py writes it."""

import json
import os

import h5py
import pytest
from rewritten import DENSITY, TIMES, X, Y, from_npy, measured, refusal

KEYS = "files = 'a*.h5'\ndensity = 'fields/rho'\n"


def test_a_file_for_each_step(phasecheck, tmp_path):
    for step, time in enumerate(TIMES):
        with h5py.File(tmp_path / f"a{step}.h5", "w") as file:
            file.attrs.update(time=time, title="a slab")
            file.update({"fields/rho": DENSITY[step].astype(">f8"), "grid/x": X, "grid/y": Y})
    expected = from_npy(phasecheck)
    assert measured(phasecheck, KEYS + "axes = 'yx'") == expected
    assert measured(phasecheck, KEYS.replace("'fields", "'/fields") + "axes = 'yx'") == expected
    assert "fields/rho" in refusal(phasecheck, KEYS.replace("rho", "roh") + "axes = 'yx'")
    (tmp_path / "a3.h5").write_bytes((tmp_path / "a3.h5").read_bytes()[:-100])
    message = refusal(phasecheck, KEYS + "axes = 'yx'")
    assert "a3.h5" in message and "truncated" in message and "HDF5-DIAG" not in message


def test_a_group_for_each_step(phasecheck, tmp_path):
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file.update(x=X, y=Y)
        for time, density in zip(TIMES, DENSITY):
            file[f"data/step_{time:.0f}/fields/rho"] = density.T
    assert measured(phasecheck, KEYS + "axes = 'xy'") == from_npy(phasecheck)
    with h5py.File(tmp_path / "a.h5", "a") as file:
        for time in TIMES:
            file[f"data/step_{time:.0f}"].attrs["time"] = time / 1000
    contents = json.loads(phasecheck("inspect", "a.h5", "--json").stdout)
    assert (contents["format"], contents["times"]) == ("HDF5", list(TIMES / 1000))
    assert contents["grid"]["points"] == [96, 3, 1]


def test_time_as_an_index_of_a_compressed_dataset(phasecheck, tmp_path):
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file.update(t=TIMES, x=X, y=Y)
        file.create_dataset("fields/rho", data=DENSITY.T, compression="gzip", shuffle=True)
    assert measured(phasecheck, KEYS + "axes = 'xyt'") == from_npy(phasecheck)


def test_a_time_as_text_or_as_octave_saves_it_is_not_replaced_by_the_name(phasecheck, tmp_path):
    for step in 1, 2:
        with h5py.File(tmp_path / f"text{step}.h5", "w") as file:
            file["rho"] = X
            file.attrs["time"] = f"{step / 4}"
        with h5py.File(tmp_path / f"octave{step}.h5", "w") as file:
            for name, value in ("rho", X), ("t", step / 4):
                file.create_group(name).attrs["OCTAVE_NEW_FORMAT"] = 1
                file[name].update(type="matrix", value=value)
    for files in "text*.h5", "octave*.h5":
        contents = json.loads(phasecheck("inspect", files, "--json").stdout)
        assert (contents["times"], contents["arrays"][0]["name"]) == ([0.25, 0.5], "rho")


def test_values_that_are_not_in_the_file_are_refused(phasecheck, tmp_path):
    elsewhere = h5py.VirtualLayout((3, 4), "f8")
    elsewhere[:] = h5py.VirtualSource("gone.h5", "rho", (3, 4))
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file.create_dataset("empty", (3, 4), "f8")
        file.create_dataset("huge", (2**20, 2**20), "f8", chunks=(8, 8))
        file.create_virtual_dataset("virtual", elsewhere)
    for name, cause in [("empty", "never written"), ("huge", "limit"), ("virtual", "is missing")]:
        keys = f"files = 'a.h5'\ndensity = '{name}'\naxes = 'yx'\nspacing = 1"
        assert cause in refusal(phasecheck, keys)


def test_external_links_lead_from_the_file_that_holds_them(phasecheck, tmp_path):
    (tmp_path / "run/steps").mkdir(parents=True)
    with h5py.File(tmp_path / "run/a.h5", "w") as index:
        index.update({"grid/along": X, "x": h5py.SoftLink("grid/along"), "y": Y,
                      "nothing": h5py.SoftLink("/nowhere")})
        for time, density in zip(TIMES, DENSITY):
            index[f"step_{time:.0f}"] = h5py.ExternalLink(f"steps/{time:.0f}.h5", "/")
            with h5py.File(tmp_path / f"run/steps/{time:.0f}.h5", "w") as file:
                file["fields/rho"] = density
    keys = KEYS.replace("a*", "run/a") + "axes = 'yx'"
    assert measured(phasecheck, keys) == from_npy(phasecheck)
    # HDF5 itself would find it in the working folder.
    (tmp_path / "steps").mkdir()
    (tmp_path / "run/steps/500.h5").rename(tmp_path / "steps/500.h5")
    assert "steps/500.h5' that it lists is missing" in refusal(phasecheck, keys)
    with h5py.File(tmp_path / "run/steps/500.h5", "w") as file:
        file["back"] = h5py.ExternalLink("../a.h5", "/step_500")
    assert "in a loop" in refusal(phasecheck, keys)


def test_external_storage(phasecheck, tmp_path):
    (tmp_path / "run").mkdir()
    stored = DENSITY.astype(">f8").tobytes()
    (tmp_path / "run/first").write_bytes(b"head" + stored[:1000])
    (tmp_path / "run/second").write_bytes(stored[1000:])
    with h5py.File(tmp_path / "run/a.h5", "w") as file:
        file.update(t=TIMES, x=X, y=Y)
        file.create_dataset("fields/rho", DENSITY.shape, ">f8",
                            external=[("first", 4, 1000), ("second", 0, h5py.h5f.UNLIMITED)])
    keys = KEYS.replace("a*", "run/a") + "axes = 'tyx'"
    assert measured(phasecheck, keys) == from_npy(phasecheck)
    (tmp_path / "run/second").write_bytes(stored[1000:-8])
    assert "second: the file is truncated" in refusal(phasecheck, keys)


def test_a_virtual_dataset_of_a_file_for_each_rank(phasecheck, tmp_path):
    def join(right_from):
        layout = h5py.VirtualLayout(DENSITY.shape, "f8")
        layout[..., :40] = h5py.VirtualSource("left.h5", "rho", (8, 3, 40))
        layout[..., right_from:] = h5py.VirtualSource(".", "rank/own", (8, 3, 58))[
            ..., right_from - 38:]
        with h5py.File(tmp_path / "a.h5", "w") as file:
            file.update({"t": TIMES, "x": X, "y": Y, "rank/own": DENSITY[..., 38:]})
            file.create_virtual_dataset("fields/rho", layout, fillvalue=1)

    with h5py.File(tmp_path / "left.h5", "w") as file:
        file["rho"] = DENSITY[..., :40]
    join(39)
    assert measured(phasecheck, KEYS + "axes = 'tyx'") == from_npy(phasecheck)
    join(41)
    assert "leave a hole" in refusal(phasecheck, KEYS + "axes = 'tyx'")
    join(40)
    with h5py.File(tmp_path / "left.h5", "w") as file:
        file["rho"] = DENSITY[:7, :, :40]
    assert "has not the shape" in refusal(phasecheck, KEYS + "axes = 'tyx'")


@pytest.mark.parametrize("way", ["link", "storage", "virtual"])
def test_an_adapter_does_not_take_an_old_file_through_a_fresh_one(phasecheck, tmp_path, way):
    old = str(tmp_path / "old.h5")
    with h5py.File(old, "w") as file:
        file["rho"] = X
    os.utime(old, (0, 0))
    with h5py.File(tmp_path / "index.h5", "w") as file:
        if way == "link":
            file["rho"] = h5py.ExternalLink(old, "rho")
        elif way == "storage":
            file.create_dataset("rho", X.shape, "f8", external=[(old, 0, X.nbytes)])
        else:
            layout = h5py.VirtualLayout(X.shape, "f8")
            layout[:] = h5py.VirtualSource(old, "rho", X.shape)
            file.create_virtual_dataset("rho", layout)
    command = json.dumps(["cp", str(tmp_path / "index.h5"), "a.h5"])
    (tmp_path / "adapter.toml").write_text(
        f"command = {command}\ntimeout = 600\n"
        "[output]\nfiles = 'a.h5'\ndensity = 'rho'\nspacing = 1\n")
    case = phasecheck.report("run", "evaporation", "--solver", "adapter.toml")[1]["cases"][0]
    assert case["verdict"] == "error" and "old.h5 is older than this run" in case["message"]


def test_other_commands_do_not_load_the_library(phasecheck):
    loaded = phasecheck("list", env={**os.environ, "LD_DEBUG": "files"}).stderr
    assert "libc.so" in loaded and "hdf5" not in loaded and "matio" not in loaded
