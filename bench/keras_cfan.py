"""The networks of Jeong and Kim (2025) in Keras, written from the paper, not from the recipes."""

from typing import Any

import keras
from keras import layers, ops

# The input's length, the classes, and the filters of each convolution.
TASKS = {"mitdb": (257, 5, 96), "ecgid": (250, 90, 96), "apnea": (6000, 2, 12)}


def _units(x: Any, kind: str, width: int, periodic: int, convolves: bool) -> Any:
    """Each FAN layer is one wide layer, which Keras runs faster than three."""
    width -= periodic if kind == "csfan" else 0
    sums = (layers.Conv1D(width, 64, padding="same") if convolves else layers.Dense(width))(x)
    if kind in ("cnn1d", "fft1d") or (kind == "fan" and convolves):
        return ops.relu(sums)
    if kind == "csfan":
        cos, gelu = ops.split(sums, [periodic], axis=-1)
        sin = cos
    else:
        cos, sin, gelu = ops.split(sums, [periodic, 2 * periodic], axis=-1)
    return ops.concatenate([ops.cos(cos), ops.sin(sin), ops.gelu(gelu, approximate=False)], axis=-1)


def _attention(x: Any) -> Any:
    gate = layers.GlobalAveragePooling1D(keepdims=True)(x)
    gate = layers.Conv1D(x.shape[-1], 1, activation="relu")(gate)
    return x * layers.Conv1D(x.shape[-1], 1, activation="sigmoid")(gate)


def build(recipe: str) -> Any:
    """The network of a recipe such as "cfan-mitdb". It gives logits."""
    kind, task = recipe.split("-")
    length, classes, filters = TASKS[task]

    def conv(x: Any) -> Any:
        return _units(x, kind, filters, filters // 3, convolves=True)

    def skip(x: Any) -> Any:
        return x + (_attention(conv(x)) if task == "apnea" else conv(x))

    wave = keras.Input((2 * (length // 2 + 1) if kind == "fft1d" else length, 1))
    x = skip(conv(wave)) if task == "apnea" else conv(wave)
    x = layers.GlobalAveragePooling1D()(
        conv(skip(layers.AveragePooling1D(8 if task == "ecgid" else 4)(x)))
    )
    x = _units(x, kind, 120, 20, convolves=False)
    x = _units(x, kind, 84, 14, convolves=False)
    return keras.Model(wave, layers.Dense(classes)(x))
