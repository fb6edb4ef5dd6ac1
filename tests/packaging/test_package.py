"""The .deb and `cmake --install`, as projects of users meet them."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from conftest import BUILD

HERE = Path(__file__).parent


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def needs(program):
    return pytest.mark.skipif(shutil.which(program) is None, reason=f"{program} is not installed")


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """An installation that was moved afterwards."""
    folder = tmp_path_factory.mktemp("installed")
    run("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved here")


def build_project(source, folder, prefix, *settings):
    run("cmake", "-S", source, "-B", folder, f"-DCMAKE_PREFIX_PATH={prefix}", *settings)
    run("cmake", "--build", folder)


@pytest.mark.parametrize("language", ["C", pytest.param("Fortran", marks=needs("gfortran"))])
def test_the_references_reach_c_and_fortran(prefix, tmp_path, language):
    build_project(HERE / "c_and_fortran", tmp_path, prefix, f"-DLANGUAGE={language}")
    run(tmp_path / "references")


def test_a_separate_project_verifies_its_own_solver(prefix, tmp_path):
    build_project(prefix / "share/phasecheck/examples/cpp", tmp_path, prefix,
                  "-DCMAKE_BUILD_TYPE=Release")
    run(tmp_path / "staggered", "run", "--suite", "smoke", "--out", tmp_path / "out")
    report = json.loads((tmp_path / "out/report.json").read_text())
    assert (report["verdict"], report["provenance"]["solver"]) == ("pass", "staggered")


def test_the_installation_does_not_lead_back_to_the_checkout(prefix, root):
    package_files = list(prefix.rglob("*.cmake"))
    assert package_files and not any(str(root) in file.read_text() for file in package_files)
    assert [folder.name for folder in (prefix / "include").iterdir()] == ["phasecheck"]


@needs("dpkg-shlibdeps")
def test_the_deb_names_what_it_needs_and_runs(tmp_path):
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path, cwd=tmp_path)
    package, = tmp_path.glob("phasecheck_*.deb")
    depends = run("dpkg-deb", "--field", package, "Depends")
    for name in ["libc6", "libstdc++6", "libpugixml1", "libfmt-dev", "libtomlplusplus-dev"]:
        assert name in depends
    run("dpkg-deb", "--extract", package, tmp_path / "root")
    usr = tmp_path / "root/usr"
    for pattern in ["share/phasecheck/report.schema.json", "share/doc/phasecheck/copyright",
                    "include/phasecheck/phasecheck.h", "lib/**/phasecheck-config.cmake"]:
        assert list(usr.glob(pattern)), pattern
    run(usr / "bin/phasecheck", "run", "--suite", "smoke", cwd=tmp_path)


def test_as_a_subproject_it_imposes_nothing(root, tmp_path):
    example = root / "solvers/examples/cpp"
    run("cmake", "-S", example, "-B", tmp_path, "-DPHASECHECK_URL=unused",
        f"-DFETCHCONTENT_SOURCE_DIR_PHASECHECK={root}", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
        env={"PATH": os.environ["PATH"]})
    assert "CMAKE_BUILD_TYPE:STRING=\n" in (tmp_path / "CMakeCache.txt").read_text()
    commands = json.loads((tmp_path / "compile_commands.json").read_text())
    own, = [entry["command"] for entry in commands if entry["file"].endswith("staggered.cpp")]
    assert not [flag for flag in own.split() if flag.startswith(("-W", "-O", "-m"))]
    assert not [entry for entry in commands if entry["file"].startswith(f"{root}/tests/")]
    run("cmake", "--install", tmp_path, "--prefix", tmp_path / "prefix")
    assert not (tmp_path / "prefix").exists()


@pytest.mark.parametrize("block, name, compiler", [
    ("c", "speed.c", "cc"),
    pytest.param("fortran", "speed.f90", "gfortran", marks=needs("gfortran"))])
def test_the_manuals_examples_work_without_cmake(prefix, root, tmp_path, block, name, compiler):
    manual = (root / "docs/library.md").read_text()
    (tmp_path / name).write_text(manual.split(f"```{block}\n")[1].split("```")[0])
    module = [prefix / "include/phasecheck/phasecheck.f90"] if block == "fortran" else []
    libraries = next(prefix.rglob("libphasecheck.so")).parent
    run(compiler, *module, name, f"-I{prefix}/include", f"-L{libraries}", "-lphasecheck",
        f"-Wl,-rpath,{libraries}", cwd=tmp_path)
    # tests/data/evaporation-reference.csv has 0.015793932221.
    assert run(tmp_path / "a.out") == "0.01579393\n"
