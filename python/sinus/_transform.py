"""The transforms that recipes use, on any array."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sinus import _core, _options
from sinus._arrays import Floats, finite, to_json
from sinus._errors import ArgumentError

Step = Mapping[str, Any] | str


def transform(samples: ArrayLike, steps: Step | Sequence[Step], *, fs: float) -> Floats:
    """Passes each series along the last axis through `steps`, just as a recipe's features would.

    A step is written as in a recipe, such as `{"type": "spectrogram", "size": 64, "hop": 16}`, or
    as its type alone. An image takes two axes, with the highest frequency in the first row.
    """
    listed = [steps] if isinstance(steps, Mapping | str) else steps
    text = to_json([{"type": step} if isinstance(step, str) else step for step in listed])
    array = finite(samples, "samples")
    if array.ndim == 0 or array.shape[-1] == 0:
        raise ArgumentError(f"samples must be series along the last axis, not of {array.shape}")
    values, shape = _core.transform(array, array.shape[-1], _options.positive("fs", fs), text)
    return np.frombuffer(values, np.float32).reshape(*array.shape[:-1], *shape)
