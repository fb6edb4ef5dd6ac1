"""MAT-files as SciPy writes them."""

import json
import struct
import zlib

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from rewritten import DENSITY, TIMES, X, Y, from_npy, measured, refusal

KEYS = "files = 'a.mat'\ndensity = 'rho'\n"


@pytest.mark.parametrize("compressed", [False, True])
def test_what_cannot_be_a_field_is_skipped(phasecheck, tmp_path, compressed):
    others = {"title": "a slab", "cells": np.array([1.5, "a"], object), "none": np.zeros((0, 3)),
              "spectrum": DENSITY * 1j, "laplacian": scipy.sparse.eye(5).tocsc()}
    scipy.io.savemat(tmp_path / "a.mat", {**others, "run": {"rho": DENSITY, "name": "a"},
                                          "t": TIMES.astype("i2"), "x": X.astype("f4"), "y": Y},
                     do_compression=compressed)
    keys = "files = 'a.mat'\ndensity = 'run/rho'\naxes = 'tyx'"
    assert measured(phasecheck, keys) == from_npy(phasecheck)
    contents = json.loads(phasecheck("inspect", "a.mat", "--json").stdout)
    assert (contents["format"], contents["grid"]["points"]) == ("MATLAB", [96, 3, 1])
    assert [array["name"] for array in contents["arrays"]] == ["run/rho"]


@pytest.mark.parametrize("compressed", [False, True])
def test_a_truncated_or_damaged_file_is_refused(phasecheck, tmp_path, compressed):
    file = tmp_path / "a.mat"
    scipy.io.savemat(file, {"rho": DENSITY[0, 0]}, do_compression=compressed)
    whole = file.read_bytes()
    file.write_bytes(whole[:-8])
    assert "a.mat: the file is truncated" in refusal(phasecheck, KEYS + "spacing = 1")
    if compressed:
        file.write_bytes(whole[:-4] + bytes(4))
        assert "a.mat: a compressed variable is damaged" in refusal(phasecheck, KEYS)


def test_a_text_whose_length_octave_overstates(phasecheck, tmp_path):
    """Octave 7 states 52 bytes for the 48 of ["ab"; "cd"]."""
    file = tmp_path / "a.mat"
    scipy.io.savemat(file, {"two": np.array(["ab", "cd"])})
    text = file.read_bytes()
    assert text[128:136] == struct.pack("<2i", 14, 48)
    packed = zlib.compress(struct.pack("<2i", 14, 52) + text[136:])
    scipy.io.savemat(file, {"t": TIMES, "x": X, "y": Y, "rho": DENSITY}, do_compression=True)
    file.write_bytes(text[:128] + struct.pack("<2i", 15, len(packed)) + packed
                     + file.read_bytes()[128:])
    assert measured(phasecheck, KEYS + "axes = 'tyx'") == from_npy(phasecheck)


def test_the_limit_holds_for_a_compressed_variable(phasecheck, tmp_path):
    file = tmp_path / "a.mat"
    scipy.io.savemat(file, {"rho": np.ones((5, 7))})
    whole = file.read_bytes()
    packed = zlib.compress(whole[128:].replace(struct.pack("<2i", 5, 7),
                                               struct.pack("<2i", 2**14, 2**14)))
    file.write_bytes(whole[:128] + struct.pack("<2i", 15, len(packed)) + packed)
    assert "past the limit" in refusal(phasecheck, KEYS + "axes = 'yx'\nspacing = 1")


@pytest.mark.parametrize("holder", [np.array([1.5], object), {"member": 1.5}])
def test_a_cell_or_structure_of_an_impossible_size_is_refused(phasecheck, tmp_path, holder):
    file = tmp_path / "a.mat"
    scipy.io.savemat(file, {"outer": {"inner": holder}, "rho": X})
    before, dimensions, after = file.read_bytes().partition(struct.pack("<4i", 5, 8, 1, 1))
    file.write_bytes(before + dimensions
                     + after.replace(dimensions, struct.pack("<4i", 5, 8, 2**15, 2**15), 1))
    assert "impossible size" in refusal(phasecheck, KEYS + "spacing = 1")
