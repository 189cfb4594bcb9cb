"""On a real Dask cluster of two workers on loopback, jobs give what the command gives."""

import json
import os
import re
import shutil
import signal

import pytest
from support.manual import run_examples
from support.small_training import RECIPE

sinus = pytest.importorskip("sinus", reason="needs a build with SINUS_PYTHON")
command_line = pytest.importorskip("sinus.dask.__main__")


@pytest.fixture(scope="module")
def client():
    with command_line.connect({"workers": 2}) as connected:
        yield connected


@pytest.fixture
def folder(command, tmp_path):
    folder = tmp_path / "cohort"
    folder.mkdir()
    for seed in range(1, 9):
        command("simulate", "-o", folder / f"r{seed}.hea", "--seconds=30", "--seed", seed)
    (folder / "r5.dat").unlink()
    return folder


def test_nothing_listens_beyond_loopback(client):
    def addresses():
        import psutil

        return {c.laddr.ip for c in psutil.Process().net_connections() if c.status == "LISTEN"}

    assert addresses().union(*client.run(addresses).values()) == {"127.0.0.1"}


def test_a_worker_dies_midway(command, client, folder, tmp_path):
    def arm(marker):
        """The first worker that comes to its second recording is killed there."""
        from sinus import _core

        make_row, taken = _core.row_elsewhere, []

        def make_row_or_die(*arguments):
            taken.append(arguments)
            if len(taken) == 2:
                try:
                    os.mkdir(marker)
                    os.kill(os.getpid(), signal.SIGKILL)
                except FileExistsError:
                    pass
            return make_row(*arguments)

        _core.row_elsewhere = make_row_or_die

    client.run(arm, tmp_path / "killed")
    ours, theirs = tmp_path / "ours", tmp_path / "theirs"
    options = {"out": ours, "pause_s": 0.8, "models": ["vf"]}
    counts = sinus.dask.cohort(client, folder, tmp_path / "ours.csv", **options)
    assert (tmp_path / "killed").exists()

    flags = ["--pause=0.8", "--model=vf", "--threads=1"]
    done = command("cohort", folder, "-o", f"{theirs}.csv", "--out", theirs, *flags, status=1)
    assert (tmp_path / "ours.csv").read_bytes() == (tmp_path / "theirs.csv").read_bytes()
    files = [{path.name: path.read_bytes() for path in out.iterdir()} for out in (ours, theirs)]
    assert files[0] == files[1]
    assert (counts.analyzed, counts.skipped, len(counts.failures)) == (7, 0, 1)
    assert f"sinus: {counts.failures[0]}\n" in done.stderr
    again = command.json("cohort", folder, "-o", f"{ours}.csv", "--out", ours, *flags, status=1)
    assert again["skipped"] == 7


def test_no_input_is_replaced(command, client, folder, tmp_path):
    shutil.copy(folder / "r2.dat", tmp_path / "before")
    (tmp_path / "out").mkdir()
    (tmp_path / "out/r1.json").hardlink_to(folder / "r2.dat")
    recordings = [folder / "r1.hea", folder / "r2.hea"]
    counts = sinus.dask.cohort(client, recordings, tmp_path / "table.csv", out=tmp_path / "out")
    assert counts.analyzed == 1
    assert "r1.json" in counts.failures[0]
    assert (tmp_path / "out/r1.json").read_bytes() == (tmp_path / "before").read_bytes()


def test_a_relative_path_is_not_read_in_another_folder(client, folder, monkeypatch):
    client.wait_for_workers(2)
    monkeypatch.chdir(folder.parent)
    with pytest.raises(sinus.ArgumentError, match="give absolute paths"):
        sinus.dask.cohort(client, "cohort", "table.csv")


def test_the_command_line(command, client, folder, holters, tmp_path, monkeypatch, capsys):
    def run(*words):
        address = client.scheduler.address
        monkeypatch.setattr("sys.argv", ["", *map(str, words), "--scheduler", address])
        return command_line.main(), capsys.readouterr().out

    (tmp_path / "small.json").write_text(json.dumps(RECIPE))
    words = [
        "crossval",
        tmp_path / "small.json",
        "--data",
        holters,
        "--epochs=2",
        "--total-folds=2",
    ]
    status, printed = run(*words, "--out", tmp_path / "folds")
    assert (status, json.loads(printed)) == (0, command.json(*words))

    words = ["cohort", folder, "--tachycardia=60", "--sustained=5", "-o"]
    assert run(*words, tmp_path / "ours.csv") == (1, "7 analysed, 0 done before, 1 failed\n")
    command(*words, tmp_path / "theirs.csv", status=1)
    assert (tmp_path / "ours.csv").read_bytes() == (tmp_path / "theirs.csv").read_bytes()


@pytest.mark.parametrize("job", ["cohort", "crossval"])
def test_the_command_line_has_the_command_s_flags(command, job, monkeypatch, capsys):
    monkeypatch.setattr("sys.argv", ["", job, "--help"])
    with pytest.raises(SystemExit):
        command_line.main()
    helps = capsys.readouterr().out, command(job, "--help").stdout.partition("Options:")[2]
    ours, theirs = (set(re.findall(r"--([a-z-]+)", text)) for text in helps)
    assert theirs - ours <= {"json", "fold", "checkpoint-every"}
    assert ours - theirs == {"scheduler", "scheduler-file", "workers"}


def test_the_examples_of_the_manual(command, client, holters, tmp_path, monkeypatch):
    client.wait_for_workers(2)
    monkeypatch.chdir(tmp_path)
    shutil.copytree(holters, "holters")
    (tmp_path / "small.json").write_text(json.dumps(RECIPE))
    (tmp_path / "scheduler.json").write_text(json.dumps({"address": client.scheduler.address}))
    names = run_examples("cohorts.md", command.path.parent, until="## SLURM")
    assert names["counts"] == (3, 0, [])
    assert len(list((tmp_path / "folds").glob("*.result"))) == 3
