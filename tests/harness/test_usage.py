"""Bad input gets exit code 2, a message that names the cause, and leaves nothing behind."""

import re
import subprocess

import pytest
from harness_support import CONDITION, QUICK


def changed(flag, value):
    words = list(CONDITION)
    words[words.index(flag) + 1] = value
    return words


BAD_CONDITIONS = [
    (changed("--density-ratio", "1"), ["--density-ratio", "greater than 1"]),
    (changed("--density-ratio", "0.5"), ["--density-ratio", "greater than 1"]),
    (changed("--density-ratio", "inf"), ["--density-ratio", "finite"]),
    (changed("--density-ratio", "8x"), ["--density-ratio", "'8x'"]),
    (changed("--viscosity", "-1"), ["--viscosity", "at least 0"]),
    (changed("--viscosity", "nan"), ["--viscosity", "finite"]),
    (changed("--viscosity", "1e999"), ["--viscosity", "finite"]),
    (changed("--viscosity", ""), ["--viscosity", "needs a value"]),
    (changed("--pressure-fraction", "-0.9"), ["--pressure-fraction", "greater than 0"]),
    (changed("--pressure-fraction", "0,9"), ["--pressure-fraction", "point"]),
    (["--density-ratio", "2", "--pressure-fraction", "0.01", "--viscosity", "0.001"],
     ["sound|spinodal"]),
    ([*CONDITION, "--viscosity", "2"], ["--viscosity", "more than once"]),
    ([*CONDITION, "--viscosty", "2"], ["did you mean '--viscosity'"]),
    ([*CONDITION, "--viscosity-law"], ["--viscosity-law"]),
    ([*CONDITION, "--viscosity-law", "dinamic"], ["--viscosity-law", "'dynamic'"]),
    ([*CONDITION, "--temperature", "0.9"], ["--temperature", "--density-ratio"]),
    ([*CONDITION[2:], "--eos", "van-der-walls"], ["--eos", "'van-der-waals'"]),
    ([*CONDITION[2:], "--eos", "soave", "--temperature", "1.2"], ["--temperature", "below 1"]),
    ([*CONDITION[2:], "--eos", "soave", "--constant", "a"], ["--constant", "NAME=VALUE"]),
    ([*CONDITION[2:], "--eos-table", "absent.csv"], ["--eos-table", "absent.csv"]),
]

BAD_COMMANDS = [
    ([], ["Usage"]),
    (["refrence"], ["did you mean 'reference'"]),
    (["list", "extra"], ["'extra'"]),
    (["check"], ["RUN.toml"]),
    (["check", "absent.toml"], ["absent.toml"]),
    (["merge", "absent"], ["absent"]),
    (["reference", *CONDITION[:4]], ["--viscosity"]),
    (["reference", *CONDITION, "--bulk-viscosity-ratio", "1"], ["--stress 4/3nu"]),
    (["reference", *CONDITION, "--viscosity-law", "per-phase"], ["--liquid-viscosity-ratio"]),
    (["reference", *CONDITION, "--sweep", "viscosty=1,2"], ["'viscosity'"]),
    (["reference", *CONDITION, "--sweep", "viscosity=0:1:5:log"], ["logarithmic"]),
    (["reference", *CONDITION, "--sweep", "viscosity=-1:1:5"], ["--viscosity"]),
    (["reference", *CONDITION, "--sweep", "viscosity=1:2:1000000000"], ["COUNT"]),
    (["reference", *CONDITION, "--profile", "absent/profile.csv"], ["absent/profile.csv"]),
    (["run", "evaporaton"], ["did you mean 'evaporation'"]),
    (["run", "--suite", "smok"], ["--suite", "'smoke'"]),
    (["run", *CONDITION, "--resolution", "5,,10"], ["--resolution"]),
    (["run", *CONDITION, "--resolution", "-5"], ["--resolution"]),
    (["run", *CONDITION, "--resolution", "2000"], ["too large"]),
    (["run", *CONDITION, "--resolution", "1e12"], ["resolution"]),
    ([*QUICK, "--max-site-updates", "1000"], ["too large", "--max-site-updates"]),
    ([*QUICK, "--set", "no_such_option=1"], ["no_such_option"]),
    ([*QUICK, "--tolerance", "0%"], ["--tolerance"]),
    ([*QUICK, "--tolerance", "nan"], ["--tolerance"]),
    ([*QUICK, "--tolerance", "-0.01"], ["--tolerance"]),
    ([*QUICK, "--check-tolerance", "interface_speed=-1"], ["--check-tolerance"]),
    ([*QUICK, "--check-tolerance", "interface_sped=0.1"], ["'interface_speed'"]),
    ([*QUICK, "--jobs", "0"], ["--jobs"]),
    ([*QUICK, "--jobs", "1.5"], ["--jobs", "whole number"]),
    ([*QUICK, "--out", "--resume"], ["--out needs a value"]),
    ([*QUICK, "--resume=no"], ["resume"]),
    ([*QUICK, "--solver", "wagnr"], ["--solver", "'wagner'"]),
    ([*QUICK, "--solver", "absent.toml"], ["absent.toml"]),
    ([*QUICK, "--var", "a=b"], ["--var"]),
    ([*QUICK, "--lattice", "d3q19"], ["--lattice", "d2q9"]),
    ([*QUICK, "--baseline", "absent.json"], ["--baseline", "absent.json"]),
    ([*QUICK, "--margin", "0.1"], ["--margin needs --baseline"]),
    ([*QUICK, "--shard", "0/3"], ["--shard", "1 to 3"]),
    ([*QUICK, "--shard", "4/3"], ["--shard", "1 to 3"]),
    ([*QUICK, "--shard", "2"], ["--shard", "I/N"]),
    ([*QUICK, "--shard", "1/2", "--baseline", "b.json"], ["--baseline", "merge"]),
    ([*QUICK, "--launcher", "pbs"], ["--launcher", "slurm"]),
    ([*QUICK, "--slurm-option=--time=1"], ["--launcher slurm"]),
    ([*QUICK, "--launcher", "slurm", "--slurm-option", "job.sh"], ["--slurm-option", "job.sh"]),
    ([*QUICK, "--launcher", "slurm", "--slurm-option=--array=1"], ["--array"]),
    ([*QUICK, "--launcher", "slurm"], ["sbatch"]),
] + [([name, *words], said) for name in ("reference", "run") for words, said in BAD_CONDITIONS]


@pytest.mark.parametrize("words, said", BAD_COMMANDS, ids=[" ".join(w) for w, _ in BAD_COMMANDS])
def test_bad_input(phasecheck, tmp_path, words, said):
    # With nothing on the PATH, no mistake here can reach a real cluster.
    done = phasecheck(*words, env={"PATH": str(tmp_path)}, timeout=60)
    assert done.returncode == 2, done.stdout + done.stderr
    for pattern in said:
        assert re.search(pattern, done.stderr), done.stderr
    assert done.stdout == ""
    assert list(tmp_path.iterdir()) == []


def test_unwritable_folder(phasecheck, tmp_path):
    (tmp_path / "file").write_text("mine")
    for out in ("file", "file/below"):
        done = phasecheck(*QUICK, "--out", out)
        assert done.returncode == 2 and "--out" in done.stderr and out in done.stderr
        assert done.stdout == ""
    assert (tmp_path / "file").read_text() == "mine"


def test_bad_input_leaves_the_last_report_alone(phasecheck, tmp_path):
    phasecheck.report(*QUICK)
    before = (tmp_path / "out/report.json").read_bytes()
    assert phasecheck(*QUICK, "--baseline", "absent.json", "--out", "out").returncode == 2
    assert (tmp_path / "out/report.json").read_bytes() == before


def test_users_text_cannot_drive_the_terminal(phasecheck):
    done = phasecheck("run", "\033]0;title\a")
    assert done.returncode == 2 and r"\x1b]0;title\x07" in done.stderr


def test_output_that_cannot_be_written_is_no_success(phasecheck):
    with open("/dev/full", "w") as full:
        done = subprocess.run([phasecheck.path, "list"], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 3 and b"standard output" in done.stderr


def test_version(phasecheck):
    printed = phasecheck("--version").stdout
    assert re.fullmatch(r"phasecheck \d+\.\d+\.\d+ \(commit \S+\)\n", printed)


def test_every_command_and_option_is_in_the_manual(phasecheck, root):
    manual = (root / "docs/commands.md").read_text()
    listing = phasecheck("--help").stdout.split("Commands:")[1].split("\n\n")[0]
    commands = re.findall(r"^  (\w+)", listing, re.MULTILINE)
    assert {"reference", "list", "run", "check", "merge"} <= set(commands)
    for command in commands:
        done = phasecheck(command, "--help")
        assert done.returncode == 0 and f"## {command}\n" in manual
        for option in re.findall(r"^  (--[\w-]+)", done.stdout, re.MULTILINE):
            assert re.search(f"`{option}[ `]", manual), option
