"""The Keras peer of the recipe efficientnet-apnea: Keras' own EfficientNet-B0 and the head."""

from typing import Any

import keras
from keras import layers, ops

HEIGHT, WIDTH = 32, 256


def build() -> Any:
    """It takes grey images, and gives two logits whose softmax is the one unit's sigmoid."""
    application = keras.applications.EfficientNetB0(
        include_top=False, weights=None, input_shape=(HEIGHT, WIDTH, 3), pooling="max"
    )
    # Without the scaling of its input, whose constants Keras would count as parameters.
    trunk = keras.Model(application.get_layer("stem_conv_pad").input, application.output)
    grey = keras.Input((HEIGHT, WIDTH, 1))
    x = layers.Dropout(0.3)(trunk(layers.Concatenate()([grey] * 3)))
    unit = layers.Dense(1)(layers.Dense(1024, activation="relu")(x))
    return keras.Model(grey, ops.pad(unit, [[0, 0], [1, 0]]))
