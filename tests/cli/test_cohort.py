"""One table for many recordings, and what a second run skips."""

import csv
import os
import pty
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

MODELS = Path(__file__).resolve().parents[2] / "models"


@pytest.fixture
def folder(sinus, tmp_path):
    (folder := tmp_path / "cohort").mkdir()
    for seed, name in enumerate(["a.hea", "b.edf", '=1+1,"c".csv'], 1):
        sinus("simulate", "-o", folder / name, "--seed", seed, "--seconds", 20, "--fs", 100)
        (folder / name).with_suffix(".atr").unlink()
    return folder


def rows_of(table):
    return list(csv.DictReader(table.read_text().splitlines()))


def test_each_recording_has_a_row_and_a_bad_one_fails_alone(sinus, folder, tmp_path):
    (folder / "broken.edf").write_bytes(b"0       \x1b[2J")
    names = sorted(path.name for path in folder.iterdir() if path.suffix != ".dat")
    tables = [tmp_path / "one.csv", tmp_path / "three.csv"]
    for threads, table in zip((1, 3), tables, strict=True):
        done = sinus(
            "cohort", "-o", table, "--threads", threads, "--", *names, status=1, cwd=folder
        )
        assert len(done.stderr.splitlines()) == 1
    assert tables[0].read_bytes() == tables[1].read_bytes()

    formula, a, b, broken = rows_of(tables[0])
    assert formula["recording"] == '\'=1+1,"c".csv'
    assert [row["error"] for row in (formula, a, b)] == ["", "", ""]
    assert {key for key, value in broken.items() if value != ""} == {"recording", "error"}
    assert broken["error"] in done.stderr
    result = sinus.json("analyze", folder / "a.hea")
    assert a["rhythm"] == result["summary"]["rhythm"]
    for key, value in (result["record"] | result["summary"] | result["hrv"]).items():
        if key in a and not isinstance(value, str):
            assert (float(a[key]) if a[key] else None) == value, key


def test_a_second_run_does_only_what_has_changed(sinus, folder, tmp_path):
    table, model = folder / "table.csv", tmp_path / "model.safetensors"

    def analysed(*flags):
        counts = sinus.json("cohort", folder, "-o", table, *flags)
        assert counts["schema"] == 1
        assert (counts["recordings"], counts["analyzed"] + counts["skipped"]) == (3, 3)
        return counts["analyzed"]

    assert analysed() == 3
    first = table.read_bytes()
    assert (analysed("--threads", 1), table.read_bytes()) == (0, first)

    signal_file, times = folder / "a.dat", (folder / "a.dat").stat()
    signal_file.write_bytes(bytes(times.st_size))
    os.utime(signal_file, ns=(times.st_atime_ns, times.st_mtime_ns))
    assert analysed() == 1
    assert rows_of(table)[1]["beats"] == "0"
    assert analysed("--pause", 3) == 3

    shutil.copy(MODELS / "af.safetensors", model)
    assert (analysed("--model", model), analysed("--model", model)) == (3, 0)
    shutil.copy(MODELS / "vf.safetensors", model)
    assert analysed("--model", model) == 3

    assert analysed("--out", tmp_path / "out") == 3
    (tmp_path / "out" / "b.html").unlink()
    assert analysed("--out", tmp_path / "out") == 1
    assert "one of the inputs" in sinus.refusal("cohort", folder, "-o", folder / "a.dat")


def test_a_killed_run_goes_on_and_a_terminal_shows_progress(sinus, folder, tmp_path):
    table, journal = tmp_path / "table.csv", tmp_path / "table.csv.journal"
    os.mkfifo(stall := tmp_path / "stall.csv")
    stalled = [sinus.path, "cohort", folder, stall, "-o", table, "--threads", "1"]
    with subprocess.Popen(stalled) as process:
        try:
            while not journal.exists() or journal.read_text().count("\n") < 3:
                assert process.poll() is None
                time.sleep(0.02)
            assert "another run" in sinus.refusal("cohort", folder, "-o", table)
        finally:
            process.send_signal(signal.SIGKILL)
    assert not table.exists()
    journal.write_bytes(journal.read_bytes()[:-5])

    screen, terminal = pty.openpty()
    command = [sinus.path, "cohort", folder, "-o", table]
    said = subprocess.check_output(command, stderr=terminal, text=True)
    assert "1 analysed, 2 done before" in said
    assert b"3 of 3 recordings" in os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)
    sinus("cohort", folder, "-o", tmp_path / "unbroken.csv")
    assert table.read_bytes() == (tmp_path / "unbroken.csv").read_bytes()
