"""Memory must not grow with the number of snapshots. `pytest -s` shows the figures."""

import subprocess

import numpy as np
import pytest

POINTS = 1000
DENSITY = np.linspace(1, 2, POINTS)
ROWS = "".join(f"@ {i} {value:.6f}\n" for i, value in enumerate(DENSITY))
VALUES = " ".join(f"{value:.6f}" for value in DENSITY)


def one_table(folder, count):
    rows = "".join(ROWS.replace("@", str(step)) for step in range(count))
    (folder / "all.dat").write_text("t x rho\n" + rows)
    return "all.dat"


def many_tables(folder, count):
    for step in range(count):
        (folder / f"rho_{step}.dat").write_text("x rho\n" + ROWS.replace("@", ""))
    return "rho_*.dat"


def collection(folder, count):
    entries = ""
    for step in range(count):
        (folder / f"{step}.vti").write_text(
            f'<VTKFile type="ImageData"><ImageData><Piece Extent="1 {POINTS} 0 0 0 0"><PointData>'
            f'<DataArray type="Float64" Name="rho" format="ascii">{VALUES}</DataArray>'
            "</PointData></Piece></ImageData></VTKFile>")
        entries += f'<DataSet timestep="{step}" file="{step}.vti"/>\n'
    (folder / "all.pvd").write_text(
        f'<VTKFile type="Collection"><Collection>{entries}</Collection></VTKFile>')
    return "all.pvd"


def stack(folder, count):
    np.save(folder / "all.npy", np.tile(DENSITY, (count, 1)).reshape(count, 10, 10, 10))
    return "all.npy"


@pytest.mark.parametrize("write", [one_table, many_tables, collection, stack])
def test_peak_memory_hardly_grows_from_100_to_1000_snapshots(phasecheck, tmp_path, write):
    peaks = []
    for count in 100, 1000:
        # GNU time is a small parent. A child of Python would inherit Python's peak.
        command = ["time", "-f", "%M", phasecheck.path, "inspect", write(tmp_path, count)]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
        assert f"snapshots  {count}\n" in done.stdout
        peaks.append(int(done.stderr.split()[-1]))
    print(f"\n{write.__name__}: {peaks} KiB, ratio {peaks[1] / peaks[0]:.2f}")
    assert peaks[1] < 1.5 * peaks[0]
