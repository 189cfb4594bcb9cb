"""The C library's failures and warnings, as Python's."""

import os
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NoReturn


class Error(Exception):
    """Its message is the line that the command prints."""


class ArgumentError(Error, ValueError):
    """An option or argument is wrong whatever the input."""


class FileError(Error, OSError):
    """A file could not be opened, read or written."""


class InputError(Error, ValueError):
    """A recording, recipe or model cannot be used as it is."""


class RecordingWarning(UserWarning):
    """A recording could be used, but something about it is doubtful."""


def raise_status(status: int, message: bytes) -> NoReturn:
    kinds = {1: ArgumentError, 2: FileError, 3: InputError, 4: MemoryError}
    raise kinds.get(status, Error)(message.decode(errors="replace"))


def warn(source: object, lines: Iterable[str]) -> None:
    """Blames the first caller outside the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    place = f"{os.fsdecode(source)!r}: " if isinstance(source, bytes) else ""
    for line in lines:
        warnings.warn(place + line, RecordingWarning, stacklevel=level)


@contextmanager
def needing(distribution: str) -> Iterator[None]:
    """Goes around the import of an optional package."""
    try:
        yield
    except ModuleNotFoundError as missing:
        advice = f"{missing}; this part of sinus needs `pip install {distribution}`"
        raise ModuleNotFoundError(advice, name=missing.name) from None
