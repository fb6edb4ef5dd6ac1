"""`inspect`, and the binary formats as NumPy, base64 and zlib write them."""

import base64
import itertools
import json
import lzma
import tomllib
import zlib

import lz4.block
import numpy as np
import pytest

DENSITY = np.linspace(1, 2, 24)
VELOCITY = np.linspace(-3, 5, 72)
PACKERS = {"ZLib": zlib.compress, "LZMA": lzma.compress,
           "LZ4": lambda data: lz4.block.compress(data, store_size=False)}


def inspect(phasecheck, *arguments):
    done = phasecheck("inspect", *arguments, "--json")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def ranges(contents):
    return {array["name"]: (array["min"], array["max"]) for array in contents["arrays"]}


def refusal(phasecheck, *arguments):
    done = phasecheck("inspect", *arguments)
    assert done.returncode == 2, done.stdout + done.stderr
    return done.stderr


def stored(values, order, real, header, compressed):
    """The header and the data of one array, as the VTK file format lays them out."""
    data = values.astype(f"{order}f{real // 8}").tobytes()
    sizes = [len(data)]
    if compressed:
        blocks = [PACKERS[compressed](data[i:i + 64]) for i in range(0, len(data), 64)]
        sizes = [len(blocks), 64, len(data) % 64, *map(len, blocks)]
        data = b"".join(blocks)
    return np.array(sizes, f"{order}u{header // 8}").tobytes(), data


def image(storage, order="<", real=32, header=32, compressed=False):
    tags, appended = "", b""
    for name, values in ("rho", DENSITY), ("velocity", VELOCITY):
        head, data = stored(values, order, real, header, compressed)
        encoded = {"raw": head + data, "joined": base64.b64encode(head + data)}.get(
            storage, base64.b64encode(head) + base64.b64encode(data))
        tags += (f'<DataArray type="Float{real}" Name="{name}" '
                 f'NumberOfComponents="{len(values) // 24}" ')
        if storage in ("raw", "base64"):
            tags += f'format="appended" offset="{len(appended)}"/>\n'
            appended += encoded
        else:
            tags += f'format="binary">\n{encoded.decode()}\n</DataArray>\n'
    compressor = f'compressor="vtk{compressed}DataCompressor"' if compressed else ""
    text = (f'<VTKFile type="ImageData" header_type="UInt{header}" {compressor} '
            f'byte_order="{"Little" if order == "<" else "Big"}Endian">\n'
            '<ImageData WholeExtent="0 3 0 2 0 1"><Piece Extent="0 3 0 2 0 1">\n'
            f'<PointData>{tags}</PointData></Piece></ImageData>\n').encode()
    if appended:
        text += b'<AppendedData encoding="%s">\n_%s\n</AppendedData>' % (storage.encode(), appended)
    return text + b"</VTKFile>\n"


@pytest.mark.parametrize("storage", ["inline", "joined", "raw", "base64"])
def test_every_binary_form_of_vtk_xml_gives_the_same_values(phasecheck, tmp_path, storage):
    for form in itertools.product("<>", (32, 64), (32, 64), (False, "ZLib")):
        (tmp_path / "a.vti").write_bytes(image(storage, *form))
        contents = inspect(phasecheck, "a.vti")
        assert ranges(contents) == {"rho": (1, 2), "velocity": (-3, 5)}, form
        assert contents["grid"]["points"] == [4, 3, 2]


@pytest.mark.parametrize("storage", ["inline", "raw"])
def test_truncated_or_damaged_vtk_xml_is_refused(phasecheck, tmp_path, storage):
    whole = image(storage, compressed="ZLib")
    for length in range(20, len(whole) - 1, 61):
        (tmp_path / "a.vti").write_bytes(whole[:length])
        assert "truncated" in refusal(phasecheck, "a.vti")
    (tmp_path / "a.vti").write_bytes(whole.replace(b"0 3 0 2", b"0 4 0 2"))
    assert "a.vti:3: the array 'rho'" in refusal(phasecheck, "a.vti")
    (tmp_path / "a.vti").write_bytes(whole.replace(b"ZLib", b"Zstd"))
    assert "vtkZstdDataCompressor" in refusal(phasecheck, "a.vti")


@pytest.mark.parametrize("compressor", ["LZ4", "LZMA"])
def test_the_other_compressors_of_vtk(phasecheck, tmp_path, compressor):
    (tmp_path / "a.vti").write_bytes(image("raw", compressed=compressor))
    assert ranges(inspect(phasecheck, "a.vti")) == {"rho": (1, 2), "velocity": (-3, 5)}
    mislabelled = image("raw", compressed="ZLib").replace(b"ZLib", compressor.encode())
    (tmp_path / "a.vti").write_bytes(mislabelled)
    assert "compressed block 1" in refusal(phasecheck, "a.vti")


@pytest.mark.parametrize("dtype", ["<f8", ">f4", "<f2", ">i2", "|i1", "<i8"])
def test_npy_of_any_plain_type(phasecheck, tmp_path, dtype):
    np.save(tmp_path / "a.npy", np.arange(-2, 4).reshape(2, 3).astype(dtype))
    contents = inspect(phasecheck, "a.npy")
    assert ranges(contents) == {"values": (-2, 3)}
    assert contents["grid"]["points"] == [3, 2, 1]


def test_non_finite_values_are_counted(phasecheck, tmp_path):
    np.save(tmp_path / "a.npy", np.array([np.nan, np.inf, 3e38], "f4"))
    np.save(tmp_path / "b.npy", np.array([np.nan, np.inf], "f2"))
    assert inspect(phasecheck, "a.npy")["arrays"][0]["non_finite"] == 2
    assert ranges(inspect(phasecheck, "b.npy")) == {"values": (None, None)}


@pytest.mark.parametrize("text, snapshots, points", [
    ("1 0.5 0\n2 0.7 0\n3 0.9 0\n" * 2, 2, [3, 1, 1]),
    ("1 1 5\n1 2 6\n\n2 1 7\n2 2 8\n", 1, [2, 2, 1]),
    ("0 1 5\n0 2 6\n50 1 7\n50 2 8\n", 2, [2, 1, 1]),
    ("1 1 2 2\n1 1 2 2\n", 1, [4, 2, 1]),
])
def test_the_layout_of_a_bare_table_is_guessed(phasecheck, tmp_path, text, snapshots, points):
    (tmp_path / "a.dat").write_text(text)
    contents = inspect(phasecheck, "a.dat")
    assert (contents["snapshots"], contents["grid"]["points"]) == (snapshots, points)
    assert contents["notes"]


def test_the_starter_describes_the_series_and_leaves_the_physics_open(phasecheck, tmp_path):
    folder = tmp_path / 'my "out" [1]'
    folder.mkdir()
    (tmp_path / "cases").mkdir()
    for step in 0, 100:
        (folder / f"s_{step}.csv").write_text("x,Density,ux,uy\n0,1,0,0\n1,2,0,0\n")
    assert phasecheck("inspect", folder / "s_0.csv", "--starter", "cases/run.toml").returncode == 0
    text = (tmp_path / "cases" / "run.toml").read_text()
    starter = tomllib.loads(text)
    assert starter["output"] == {"files": '../my "out" [1]/s_*.csv', "density": "Density", "x": "x",
                                 "velocity": ["ux", "uy"], "time_scale": 1, "ghost_layers": 0}
    assert set(starter["fluid"].values()) == {"landau", "2nu", "FILL IN"}
    assert inspect(phasecheck, folder / "s_*.csv")["times"] == [0, 100]

    assert "not overwritten" in refusal(phasecheck, folder / "s_*", "--starter", "cases/run.toml")
    assert (tmp_path / "cases" / "run.toml").read_text() == text


def test_names_cannot_drive_the_terminal(phasecheck, tmp_path):
    (tmp_path / "a.csv").write_bytes(b"x,\x1b[2J\xe9\n0,1\n1,2\n")
    done = phasecheck("inspect", "a.csv")
    assert done.returncode == 0 and "\x1b" not in done.stdout
    assert "\x1b[2J\xe9" in ranges(inspect(phasecheck, "a.csv"))


def test_what_is_not_a_file_is_refused(phasecheck, tmp_path):
    assert "folder" in refusal(phasecheck, tmp_path)
    assert "no such file" in refusal(phasecheck, "gone.vti")
    assert "quotes" in refusal(phasecheck, "a.vti", "b.vti")
