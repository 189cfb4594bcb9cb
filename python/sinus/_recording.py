"""Recordings: reading them, and telling a file from samples in memory."""

import math
import os
from dataclasses import dataclass
from typing import Any, TypeAlias, Unpack

import numpy as np
from numpy.typing import ArrayLike

from sinus import _core, _options
from sinus._arrays import PATH_TYPES, FilePath, Floats, Times, series
from sinus._errors import ArgumentError, warn


@dataclass(frozen=True, eq=False)
class Recording:
    """One channel of a file. Every function that takes samples takes it too."""

    samples: Floats
    """Evenly spaced, with NaN where one is missing."""
    fs: float
    unit: str | None
    """"mV", or None if the file does not tell."""
    channel: str
    channels: tuple[str, ...]
    """All that the file has."""

    @property
    def time_s(self) -> Times:
        return np.arange(len(self.samples)) / self.fs


MILLIVOLTS: dict[str | None, float] = {"V": 1e3, "uV": 1e-3}
Source: TypeAlias = FilePath | Recording | ArrayLike


def read_span(
    path: bytes, checked: dict[str, Any], start_s: float, end_s: float
) -> tuple[Recording, list[str]]:
    samples, fs, unit, channel, channels, warnings = _core.read_signal(
        path, _options.request(checked), start_s, end_s
    )
    array = np.frombuffer(samples, np.float32)
    return Recording(array, fs, unit, channel, tuple(channels)), warnings


def read(path: FilePath, **options: Unpack[_options.ReadOptions]) -> Recording:
    """Reads the ECG, or another `channel` by name or index, from a file of any known format.

    `fs` and `unit` are for a file that does not state them.
    """
    name = os.fsencode(path)
    checked = _options.check(options, _options.ReadOptions)
    recording, warnings = read_span(name, checked, 0, math.inf)
    warn(name, warnings)
    return recording


def resolve(source: Source, checked: dict[str, Any]) -> tuple[bytes | Floats, dict[str, Any]]:
    """The path or the samples, and the options that go with them."""
    if isinstance(source, PATH_TYPES):
        return os.fsencode(source), checked
    if isinstance(source, Recording):
        if checked.get("fs", source.fs) != source.fs:
            raise ArgumentError(f"the recording is at {source.fs:g} Hz, not {checked['fs']:g}")
        stated = {"unit": source.unit} if source.unit else {}
        checked = {**checked, **stated, "fs": source.fs}
        source = source.samples
    samples = series(source, "samples")
    if "fs" not in checked:
        raise ArgumentError("samples need their rate: give fs, in Hz")
    if "channel" in checked:
        raise ArgumentError("channel chooses among those of a file; give the samples of one")
    if checked.get("unit") in ("s", "ms"):
        raise ArgumentError("an array holds samples; give the times of beats as beat_times_s")
    if scale := MILLIVOLTS.get(checked.get("unit")):
        return samples * np.float32(scale), checked | {"unit": "mV"}
    return samples, checked
