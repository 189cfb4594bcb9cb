"""Whatever users have, as the arrays and paths that the extension takes."""

import json
import os
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from sinus._errors import ArgumentError

Floats: TypeAlias = NDArray[np.float32]
Times: TypeAlias = NDArray[np.float64]
FilePath: TypeAlias = str | bytes | os.PathLike[str]
PATH_TYPES = (str, bytes, os.PathLike)


def numbers(values: ArrayLike, what: str, dtype: DTypeLike = np.float32) -> NDArray[Any]:
    """A contiguous array, with NaN for whatever is masked or None."""
    try:
        array = np.asarray(values)
        # NumPy would drop imaginary parts, and read numbers out of text and dates.
        if array.dtype.kind not in "iufO":
            raise TypeError(f"their type is {array.dtype}")
        array = np.require(array, dtype, ["C", "A"])
    except (TypeError, ValueError) as cause:
        raise ArgumentError(f"{what} must be real numbers: {cause}") from None
    if np.ma.is_masked(values):
        return np.where(np.ma.asarray(values).mask, np.nan, array)
    return array


def series(values: ArrayLike, what: str, dtype: DTypeLike = np.float32) -> NDArray[Any]:
    """One dimension; a single column will do."""
    array = numbers(values, what, dtype)
    if array.ndim == 2 and array.shape[1] == 1:
        return array[:, 0]
    if array.ndim != 1:
        raise ArgumentError(f"{what} must be one series, but their shape is {array.shape}")
    return array


def finite(values: ArrayLike, what: str) -> Floats:
    array = numbers(values, what)
    if not np.isfinite(array).all():
        raise ArgumentError(f"{what} must be finite, but some are NaN or infinite")
    return array


def to_json(value: object) -> str:
    """Takes NumPy's numbers too, as a search over parameters gives them."""

    def plain(item: object) -> Any:
        if isinstance(item, np.generic | np.ndarray):
            return item.tolist()
        if isinstance(item, os.PathLike):
            return os.fsdecode(item)
        raise ArgumentError(f"JSON has no form for {item!r}")

    return json.dumps(value, default=plain)
