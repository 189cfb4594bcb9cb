"""The analysis of a whole recording."""

import json
from typing import Unpack

import numpy as np

from sinus import _core, _options
from sinus._arrays import Times
from sinus._errors import ArgumentError, warn
from sinus._recording import Source, resolve
from sinus._result import Result, beats_of


def analyze(source: Source | None = None, **options: Unpack[_options.AnalyzeOptions]) -> Result:
    """Finds the beats, their classes, the episodes and the heart-rate variability.

    `source` is a file, a `Recording`, or samples in any unit with NaN where one is missing. With
    `beat_times_s` it may be left out.

    Keywords:
        fs: the sampling rate in Hz, for samples and for a file that does not state it.
        channel: of a file, by name or index; by default the ECG.
        unit: "V", "mV", "uV" or "counts", where it is not stated. Only "wavelet" needs it.
        apnea: also screen a night for sleep apnea.
        beat_times_s: rising times, or a file of them or of annotations, in place of detection.
        detector: "default", "pan-tompkins" or "wavelet".
        models: each `Model` or path replaces the built-in model of its kind.
        threads: by default the cores available. No finding depends on it.
        bradycardia_bpm (50), tachycardia_bpm (100), sustained_s (15), pause_s (2), run_bpm (100),
        run_beats (3), pattern_beats (3): the rules of episodes.
    """
    checked = _options.check(options, _options.AnalyzeOptions)
    if source is not None:
        signal, checked = resolve(source, checked)
    elif "beat_times_s" in checked:
        signal = np.empty(0, np.float32)
        checked.pop("fs", None)
    else:
        raise ArgumentError("analyze needs a file, samples or beat_times_s")
    result = Result(signal, checked)
    warn(signal, result.warnings)
    return result


def detect(source: Source, **options: Unpack[_options.DetectOptions]) -> Times:
    """The time of each R peak in seconds, with no classes and no rhythm. Else like `analyze`."""
    signal, checked = resolve(source, _options.check(options, _options.DetectOptions))
    handle = _core.analyze(signal, _options.request(checked) | {"beats_only": True})
    warn(signal, json.loads(_core.result_json(handle))["warnings"])
    return beats_of(handle).time_s
