"""Findings from a single-lead ECG. A research tool, not a medical device.

>>> result = sinus.analyze("mitdb/200")  # or sinus.analyze(samples, fs=360)
>>> len(result.beats), result.rhythm
"""

from sinus import _core
from sinus._analysis import analyze, detect
from sinus._errors import ArgumentError, Error, FileError, InputError, RecordingWarning
from sinus._identity import Gallery, Match
from sinus._model import Model, Predictions
from sinus._recording import Recording, read
from sinus._result import Apnea, Beat, Beats, Episode, Result
from sinus._stream import Event, Stream
from sinus._training import Epoch, Examples, crossval, examples, train
from sinus._transform import transform

__version__ = _core.version
__all__ = [
    "Apnea",
    "ArgumentError",
    "Beat",
    "Beats",
    "Episode",
    "Epoch",
    "Error",
    "Event",
    "Examples",
    "FileError",
    "Gallery",
    "InputError",
    "Match",
    "Model",
    "Predictions",
    "Recording",
    "RecordingWarning",
    "Result",
    "Stream",
    "analyze",
    "crossval",
    "detect",
    "examples",
    "read",
    "train",
    "transform",
]

# Tracebacks then name them as users do.
for _kind in (Error, ArgumentError, FileError, InputError, RecordingWarning):
    _kind.__module__ = __name__
