"""Records as input for `sinus stream`, and its events as annotations for `sinus score`."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import wfdb

# Where episodes overlap, the first of these shows, as in the annotations of `sinus analyze`.
NOTES = {
    "vf": "(VF",
    "vt": "(VT",
    "pause": "(ASYS",
    "af": "(AFIB",
    "svt": "(SVTA",
    "bigeminy": "(B",
    "trigeminy": "(T",
    "bradycardia": "(SBR",
    "tachycardia": "(TACH",
}


def samples_of(path: Path) -> tuple[str, float]:
    """The lines of the channel that `sinus analyze` reads, and its rate."""
    names = wfdb.rdheader(str(path)).sig_name
    record = wfdb.rdrecord(str(path), channels=[names.index("MLII") if "MLII" in names else 0])
    values, places = np.unique(record.p_signal[:, 0], return_inverse=True)
    lines = np.array([f"{value:.7g}\n" for value in values], dtype=object)
    return "".join(lines[places]), record.fs


def read(path: Path) -> list[Any]:
    return [json.loads(line) for line in path.read_text().splitlines()]


def annotate(path: Path, fs: float) -> None:
    """Writes NAME.sinus beside the events in NAME.jsonl."""
    marks = []
    running: set[str] = set()
    for event in sorted(read(path), key=lambda event: event["time_s"]):
        sample = round(event["time_s"] * fs)
        if event["event"] == "class":
            marks.append((sample, event["label"], ""))
        elif event.get("kind") in NOTES:
            running ^= {event["kind"]}
            marks.append((sample, "+", next((NOTES[k] for k in NOTES if k in running), "(N")))
    samples, symbols, notes = map(list, zip(*marks, strict=True))
    columns = {"symbol": symbols, "aux_note": notes, "fs": fs}
    wfdb.wrann(path.stem, "sinus", np.array(samples), write_dir=str(path.parent), **columns)
