"""Output large enough to be mapped, read again and shared out among threads."""

import base64
import json
import zlib

import h5py
import numpy as np
import pytest
from described import FLUID, WIDTH, checks, tanh_profile, write_description

NX, NY, NZ = 97, 61, 47  # enough for two threads, and no multiple of a vector's length
SPACING = WIDTH / 3
STEPS = 9


def slab(step, shift=0.0):
    """Source: the tanh profile of the quartic free energy. The noise is far within tolerance."""
    depth = SPACING * (NX / 4 - abs(np.arange(NX) - NX / 2 - shift))
    noise = 1e-6 * np.random.default_rng(step).random((NZ, NY, NX, 4), dtype="f4")
    density = tanh_profile(depth, WIDTH * (1.1 if step == 0 else 1)) + noise[..., 0]
    return density.astype("f4"), noise[..., 1:].copy()


def encoded(values, packed):
    raw = values.tobytes()
    if not packed:
        return base64.b64encode(np.uint32(len(raw)).tobytes() + raw)
    size = 30001  # a block ends in the middle of a value
    blocks = [zlib.compress(raw[at:at + size], 0) for at in range(0, len(raw), size)]
    header = np.array([len(blocks), size, len(raw) % size, *map(len, blocks)], "<u4")
    return base64.b64encode(header.tobytes()) + base64.b64encode(b"".join(blocks))


def vti(packed, cuts=()):
    def write(stem, density, velocity):
        ends = [0, *cuts, NX - 1]
        with open(f"{stem}.vti", "wb") as file:
            compressor = b' compressor="vtkZLibDataCompressor"' if packed else b""
            file.write(b'<VTKFile type="ImageData"%s><ImageData Spacing="%r %r %r">'
                       % (compressor, SPACING, SPACING, SPACING))
            for first, last in zip(ends, ends[1:]):
                file.write(b'<Piece Extent="%d %d 0 %d 0 %d"><PointData>'
                           % (first, last, NY - 1, NZ - 1))
                for name, count, values in (b"rho", 1, density), (b"u", 3, velocity):
                    file.write(b'<DataArray type="Float32" Name="%s" NumberOfComponents="%d" '
                               b'format="binary">\n%s\n</DataArray>'
                               % (name, count, encoded(values[:, :, first:last + 1], packed)))
                file.write(b"</PointData></Piece>")
            file.write(b"</ImageData></VTKFile>")
        return dict(files="f_*.vti", density="rho", velocity="u")
    return write


def npy(axes="zyxc", dtype="<f4"):
    def write(stem, density, velocity):
        for prefix, values, own in ("", density, axes.replace("c", "")), ("u", velocity, axes):
            turned = values.transpose(["zyxc".index(axis) for axis in own])
            np.save(stem.with_name(prefix + stem.name), turned.astype(dtype, order="C"))
        return dict(files="f_*.npy", velocity_files="uf_*.npy", axes=axes, spacing=SPACING)
    return write


def hdf5(**layout):
    def write(stem, density, velocity):
        with h5py.File(f"{stem}.h5", "w") as file:
            file.create_dataset("rho", data=density, **layout)
            file.create_dataset("u", data=velocity, **layout)
        return dict(files="f_*.h5", density="rho", velocity="u", axes="zyxc", spacing=SPACING)
    return write


def written(folder, write, frames):
    folder.mkdir()
    for step, frame in enumerate(frames):
        output = write(folder / f"f_{step}", *frame)
    return write_description(folder, "flat-interface", fluid=FLUID,
                             output=dict(time_scale=1e5, **output))


def judged(phasecheck, description, jobs=1):
    case = phasecheck.report("check", description, "--jobs", jobs)[1]["cases"][0]
    return {key: case[key] for key in ("verdict", "message", "checks", "values", "plots")}


@pytest.fixture(scope="module")
def leaping():
    """One plane of one snapshot has a wrong velocity, in the last rows."""
    frames = [slab(step) for step in range(STEPS)]
    frames[4][1][-1, :, :, 2] += 0.05
    return frames


@pytest.mark.parametrize("write", [
    vti(False), vti(True, cuts=[40]), npy(), npy("xyzc"), npy("cyzx", ">f4"), hdf5(),
    hdf5(chunks=True), hdf5(compression="gzip", compression_opts=0, shuffle=True)])
def test_each_layout_shows_a_jump_and_the_same_numbers_on_any_threads(phasecheck, tmp_path, leaping,
                                                                      write):
    description = written(tmp_path / "run", write, leaping)
    case = judged(phasecheck, description)
    assert case["verdict"] == "inconclusive"
    assert "the fields jump between t = 300000 and t = 400000" in case["message"]
    assert judged(phasecheck, description, 3) == case
    # Source: NumPy's means and extremes of the last snapshot.
    density, velocity = (field.astype("f8") for field in leaping[-1])
    plots = {plot["name"]: plot["series"][0] for plot in case["plots"]}
    assert plots["velocity"]["y"] == pytest.approx(velocity[..., 0].mean(axis=(0, 1)), rel=1e-5)
    assert sorted(plots["profile"]["y"])[-1] == pytest.approx(density.mean(axis=(0, 1)).max(),
                                                              rel=1e-5)


def test_a_sound_run_passes_and_one_bad_node_is_found(phasecheck, tmp_path):
    frames = [slab(step) for step in range(5)]
    sound = judged(phasecheck, written(tmp_path / "sound", npy(), frames), 2)
    assert sound["verdict"] == "pass"
    frames[4][1][NZ - 2, 33, 60:84, 1] += 1e-3 * (-1) ** np.arange(24)
    zigzag = checks(judged(phasecheck, written(tmp_path / "zigzag", npy(), frames), 2))
    assert zigzag["checkerboard"]["verdict"] != "pass"
    frames[3][1][NZ - 1, NY - 1, NX - 1, 2] = np.nan
    broken = judged(phasecheck, written(tmp_path / "nan", npy(), frames), 2)
    assert broken["verdict"] == "error"
    assert "the velocity is nan at t = 300000, x = 48, y = 30, z = 23" in broken["message"]


@pytest.mark.parametrize("write", [npy("xyzc"), npy("yxzc", "<f8"), hdf5(compression="gzip")])
def test_faults_are_found_whichever_axis_is_fastest(phasecheck, tmp_path, write):
    frames = [slab(step) for step in range(5)]
    assert judged(phasecheck, written(tmp_path / "sound", write, frames))["verdict"] == "pass"
    frozen = judged(phasecheck, written(tmp_path / "frozen", write, 5 * frames[1:2]))
    assert "the density never changed" in frozen["message"]
    frames[4][1][NZ - 2, 33, 60:84, 1] += 1e-3 * (-1) ** np.arange(24)
    zigzag = checks(judged(phasecheck, written(tmp_path / "zigzag", write, frames)))
    assert zigzag["checkerboard"]["verdict"] != "pass"
    frames[2][0][3, 2, 1] = -1
    broken = judged(phasecheck, written(tmp_path / "negative", write, frames))
    assert "the density is -1 at t = 200000, x = 0.5, y = 1, z = 1.5" in broken["message"]


def test_the_last_snapshot_is_kept_with_or_without_room_for_temporary_files(
        phasecheck, tmp_path, leaping, monkeypatch):
    description = written(tmp_path / "run", vti(True), leaping)
    (tmp_path / "room").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "room"))
    case = judged(phasecheck, description)
    assert "the fields jump between t = 300000 and t = 400000" in case["message"]
    (tmp_path / "room").rmdir()  # which fails if a file was left
    assert judged(phasecheck, description) == case


def test_inspect_finds_the_extremes_of_numpy_on_any_threads(phasecheck, tmp_path):
    density, velocity = slab(1)
    velocity[5, 6, 7] = np.inf, np.nan, -3
    vti(True, cuts=[30])(tmp_path / "f_0", density, velocity)
    one, three = (phasecheck("inspect", "f_0.vti", "--json", "--jobs", jobs).stdout
                  for jobs in (1, 3))
    assert one == three
    found = {array["name"]: (array["min"], array["max"], array["non_finite"])
             for array in json.loads(one)["arrays"]}
    assert found == {"rho": (density.min(), density.max(), 0),
                     "u": (-3, velocity[np.isfinite(velocity)].max(), 2)}
