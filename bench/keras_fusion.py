"""The network of Wang et al. (2023) in Keras, written from the paper's Table 1."""

from typing import Any

import keras
from keras import layers


def build() -> Any:
    """It gives logits."""
    return keras.Sequential(
        [
            keras.Input((480, 1)),
            layers.Conv1D(4, 21, padding="same", activation="relu"),
            layers.MaxPooling1D(2),
            layers.Conv1D(16, 23, padding="same", activation="relu"),
            layers.MaxPooling1D(2),
            layers.Conv1D(32, 25, padding="same", activation="relu"),
            layers.AveragePooling1D(2),
            layers.Conv1D(64, 27, padding="same", activation="relu"),
            layers.Flatten(),
            layers.Dense(128, activation="relu"),
            layers.Dropout(0.2),
            layers.Dense(5),
        ]
    )
