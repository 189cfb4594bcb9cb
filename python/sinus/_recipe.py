"""A recipe, from a name, a file or a dict, with the changes that a call makes to it."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

from sinus import _core, _options
from sinus._arrays import FilePath, to_json
from sinus._errors import InputError

RecipeSource: TypeAlias = FilePath | Mapping[str, Any]
Keys: TypeAlias = dict[str, Any]

# How messages and results name a recipe that is a dict.
UNNAMED = "recipe"


def without(keys: Mapping[str, Any], *unwanted: str) -> Keys:
    return {key: value for key, value in keys.items() if key not in unwanted}


def _read_dict(keys: Mapping[str, Any]) -> Keys:
    parent = keys.get("extends")
    if isinstance(parent, str | os.PathLike) and os.path.isfile(parent):
        keys = {**keys, "extends": os.path.abspath(parent)}
    # The library follows "extends" and writes out "blocks" as it reads a file.
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "dict.json")
        path.write_text(to_json(dict(keys)))
        try:
            return _core.recipe_read(bytes(path))
        except InputError as error:
            raise InputError(str(error).replace(str(path), UNNAMED)) from None


@dataclass(frozen=True)
class Recipe:
    """It refers to no other recipe or file, so it can go to another machine."""

    name: bytes
    keys: Keys

    @staticmethod
    def read(source: RecipeSource) -> Recipe:
        if isinstance(source, Mapping):
            return Recipe(UNNAMED.encode(), _read_dict(source))
        return Recipe(os.fsencode(source), _core.recipe_read(os.fsencode(source)))

    def check(self, **changes: Any) -> tuple[Recipe, _core.ModelHandle, int]:
        """The recipe with these changes, its untrained model, and its number of folds."""
        given = {name: value for name, value in changes.items() if value is not None}
        numbers = [
            _options.positive(name, given.pop(name), whole=name != "rate") if name in given else 0
            for name in ("epochs", "batch", "seed", "total_folds", "rate")
        ]
        training = (*numbers, given.pop("split", None), given.pop("freeze", None))
        reading = _options.check(given, _options.ReadOptions)
        keys, model, folds = _core.recipe_check(self.name, training, reading, to_json(self.keys))
        return Recipe(self.name, keys), model, folds
