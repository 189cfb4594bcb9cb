"""The keywords that analyses share. They are the members of the C library's `sinus_options`."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, Literal, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from sinus import _core
from sinus._arrays import PATH_TYPES, FilePath, series
from sinus._errors import ArgumentError

if TYPE_CHECKING:
    from sinus._model import Model


class ReadOptions(TypedDict, total=False):
    fs: float | None
    channel: str | int | None
    unit: Literal["V", "mV", "uV", "counts", "s", "ms"] | None


class ModelOptions(TypedDict, total=False):
    models: Sequence[Model | FilePath] | None


class DetectOptions(ReadOptions, ModelOptions, total=False):
    detector: Literal["default", "pan-tompkins", "wavelet"] | None
    threads: int | None


class RuleOptions(ModelOptions, total=False):
    bradycardia_bpm: float | None
    tachycardia_bpm: float | None
    sustained_s: float | None
    pause_s: float | None
    run_bpm: float | None
    run_beats: int | None
    pattern_beats: int | None


class CohortOptions(DetectOptions, RuleOptions, total=False):
    apnea: bool


class PredictOptions(DetectOptions, total=False):
    beat_times_s: ArrayLike | FilePath | None


class AnalyzeOptions(CohortOptions, PredictOptions, total=False):
    pass


DETECTORS = ("default", "pan-tompkins", "wavelet")
UNITS = ("V", "mV", "uV", "counts", "s", "ms")


def positive(name: str, value: object, *, whole: bool = False) -> Any:
    """To C, zero is the default; here that is None, and zero is a mistake."""
    if isinstance(value, Integral if whole else Real) and not isinstance(value, bool):
        number = float(value)
        if 0 < number < 2**32:
            return int(number) if whole else number
    kind = "whole number" if whole else "number"
    raise ArgumentError(f"{name} must be a positive {kind}, not {value!r}")


def _choice(name: str, value: Any, choices: Sequence[str]) -> Any:
    if value not in choices:
        raise ArgumentError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
    return value


def _checked(name: str, value: Any, fs: float) -> Any:
    from sinus._model import Model

    match name:
        case "channel":
            return str(value)
        case "unit":
            return _choice(name, value, UNITS)
        case "detector":
            return DETECTORS.index(_choice(name, value, DETECTORS))
        case "apnea":
            return bool(value)
        case "models":
            listed = [value] if isinstance(value, (Model, *PATH_TYPES)) else value
            return tuple(model if isinstance(model, Model) else Model(model) for model in listed)
        case "beat_times_s" if isinstance(value, PATH_TYPES):
            return np.frombuffer(_core.read_beat_times(os.fsencode(value), fs), np.float64)
        case "beat_times_s":
            return series(value, "beat times", np.float64).copy()
    return positive(name, value, whole=name in ("threads", "run_beats", "pattern_beats"))


def check_names(options: Mapping[str, Any], allowed: type) -> None:
    known = allowed.__annotations__
    for name in options.keys() - known.keys():
        raise TypeError(f"unexpected keyword {name!r}; the options are {', '.join(known)}")


def check(options: Mapping[str, Any], allowed: type) -> dict[str, Any]:
    """Those of the options that are set, in a form that pickles and refers to no other file."""
    check_names(options, allowed)
    given = {name: value for name, value in options.items() if value is not None}
    fs = positive("fs", given["fs"]) if "fs" in given else 0
    if "beat_times_s" in given and "detector" in given:
        raise ArgumentError("beat_times_s replaces the detector, so give only one of them")
    return {name: _checked(name, value, fs) for name, value in given.items()}


def request(checked: Mapping[str, Any]) -> dict[str, Any]:
    """What the extension takes."""
    return {**checked, "models": tuple(model._handle for model in checked.get("models", ()))}
