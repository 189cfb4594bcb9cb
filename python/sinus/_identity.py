"""Whose heart a recording is."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Unpack

from sinus import _core, _options
from sinus._arrays import FilePath
from sinus._errors import warn
from sinus._model import Model
from sinus._recording import Source, resolve


class Match(NamedTuple):
    name: str
    score: float
    """From -1 to 1."""
    accepted: bool
    """Whether the score reaches the model's threshold."""


class Gallery:
    """The people in a gallery file, which the first `enroll` creates and the command shares.

    It is biometric data, and no means of security. `model` replaces the built-in one.
    """

    def __init__(self, path: FilePath, model: Model | FilePath | None = None) -> None:
        self._path = os.fsencode(path)
        self._model = model if model is None or isinstance(model, Model) else Model(model)

    def __repr__(self) -> str:
        return f"sinus.Gallery({os.fsdecode(self._path)!r})"

    def enroll(
        self, name: str, source: Source, *more: Source, **options: Unpack[_options.ReadOptions]
    ) -> None:
        """Adds a person, or more recordings of one. If one of them fails, nothing changes."""
        _core.gallery_change(self._path, name, self._signature([source, *more], options))

    def identify(self, source: Source, **options: Unpack[_options.ReadOptions]) -> list[Match]:
        """Everyone, the most alike first. Too few clean beats are an `InputError`."""
        ranked = _core.gallery_people(self._path, self._signature([source], options))
        return [Match(name, score, accepted) for name, _, score, accepted in ranked]

    def people(self) -> dict[str, int]:
        """Each name, with its number of recordings."""
        return {name: count for name, count, _, _ in _core.gallery_people(self._path, None)}

    def remove(self, name: str) -> None:
        _core.gallery_change(self._path, name, None)

    def _signature(
        self, sources: Sequence[Source], options: Mapping[str, Any]
    ) -> "_core.SignatureHandle":
        signature = _core.signature_create(self._model._handle if self._model else None)
        for source in sources:
            signal, checked = resolve(source, _options.check(options, _options.ReadOptions))
            warn(signal, _core.signature_add(signature, signal, _options.request(checked)))
        return signature
