"""Writes the weights of a Keras application to a model file, for `sinus train --from-model`.

The recipe gives the layers and their names, and Keras the weights of as many of them as it has, in
order. The layers after those are left out, so that training starts them afresh.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import keras
import numpy as np
from numpy.typing import NDArray
from safetensors.numpy import save_file

Json = dict[str, Any]
Tensors = dict[str, NDArray[np.float32]]
Preprocess = Callable[[Any], Any]

# The module of keras.applications that holds each one's preprocess_input.
APPLICATIONS = {
    "EfficientNetB0": "efficientnet",
    "EfficientNetV2S": "efficientnet_v2",
    "MobileNetV2": "mobilenet_v2",
    "VGG16": "vgg16",
}

# For each type of layer: the Keras layers that it stands for, and its names for their weights.
PLAIN = ("weight", "bias")
COUNTERPARTS: dict[str, list[tuple[str, tuple[str, ...]]]] = {
    "conv2d": [("Conv2D", PLAIN)],
    "depthwise_conv2d": [("DepthwiseConv2D", PLAIN)],
    "batch_norm": [("BatchNormalization", (*PLAIN, "mean", "variance"))],
    "attention": [("Conv2D", PLAIN), ("Conv2D", ("gate_weight", "gate_bias"))],
    "dense": [("Dense", PLAIN)],
    "softmax": [("Dense", PLAIN)],
    "sigmoid": [("Dense", PLAIN)],
}
PREPROCESSING = (keras.layers.Rescaling, keras.layers.Normalization)


class Refusal(Exception):
    """The weights cannot be imported; the message says why."""


def describe(sinus: str, name: str | Path) -> Json:
    done = subprocess.run([sinus, "info", name, "--json"], capture_output=True, text=True)
    if done.returncode:
        raise Refusal(done.stderr.strip())
    info: Json = json.loads(done.stdout)
    return info


def image_shape(info: Json) -> tuple[int, int, int]:
    """In colour, as Keras' applications take it."""
    image = info.get("layers", [{}])[0]
    if "width" not in image or info["layers"][1]["type"] != "rescale":
        raise Refusal('the recipe\'s features must be an image, and its first layer a "rescale"')
    return image["length"] // image["width"], image["width"], 3


def flat_layers(model: Any) -> Iterator[Any]:
    for layer in model.layers:
        yield from flat_layers(layer) if isinstance(layer, keras.Model) else [layer]


def layer_tensors(layer: Json, sources: list[Any]) -> Tensors:
    """Takes the counterparts of one layer off the front of `sources`."""
    tensors = {}
    misfit = Refusal(
        f'the recipe\'s layer "{layer["name"]}" is not like Keras\' "{sources[0].name}"'
    )
    for kind, names in COUNTERPARTS.get(layer["type"], []):
        if not sources or type(sources[0]).__name__ != kind:
            raise misfit
        for name, values in zip(names, sources.pop(0).get_weights(), strict=False):
            if layer["type"] == "depthwise_conv2d" and values.ndim == 4:
                values = values[..., 0]
            elif layer["type"] == "attention" and values.ndim == 4:
                values = values[0, 0]
            tensors[f"{layer['name']}.{name}"] = np.ascontiguousarray(values, np.float32)
    if sum(values.size for values in tensors.values()) != layer["parameters"]:
        raise misfit
    return tensors


def input_gains(rescale: Json, model: Any, preprocess: Preprocess) -> NDArray[np.float32]:
    """For each colour, what Keras' first convolution is given over what the recipe's is.

    White is 255 to Keras and 1 to the recipe. A gain can go into that convolution's weights; an
    offset cannot, since the padding would not get it.
    """
    pixels = preprocess(np.array([0, 255], np.float32).repeat(3).reshape(2, 1, 1, 3))
    for layer in flat_layers(model):
        pixels = layer(pixels) if isinstance(layer, PREPROCESSING) else pixels
    black, white = np.asarray(pixels, np.float64).reshape(2, 3)
    gains = (white - black) / rescale.get("scale", 1)
    if not np.allclose(gains * rescale.get("offset", 0), black, rtol=1e-5, atol=1e-5):
        needed = {"scale": (white - black).round(6).tolist(), "offset": black.round(6).tolist()}
        raise Refusal(f'these weights need the recipe\'s "rescale" to have {json.dumps(needed)}')
    return np.asarray(gains, np.float32)


def layer_count(description: Json) -> int:
    """A skip is its inner layers and one that joins them."""
    return 1 + sum(map(layer_count, description.get("layers", [])))


def convert(info: Json, model: Any, preprocess: Preprocess) -> tuple[list[Json], Tensors]:
    """The recipe's layers as far as `model` goes, and their tensors."""
    sources = [s for s in flat_layers(model) if s.weights and not isinstance(s, PREPROCESSING)]
    remaining = info["layers"][1:]
    kept: list[Json] = []
    tensors: Tensors = {}
    for description in info["recipe"]["layers"]:
        if not sources:
            break
        kept.append(description)
        for _ in range(layer_count(description)):
            layer = remaining.pop(0)
            if layer["parameters"] and not sources:
                raise Refusal(f'Keras has no weights for the layer "{layer["name"]}"')
            tensors |= layer_tensors(layer, sources) if layer["parameters"] else {}
    if sources:
        raise Refusal(f'the recipe has no layer for Keras\' "{sources[0].name}"')
    first = next(iter(tensors))
    tensors[first] = tensors[first] * input_gains(kept[0], model, preprocess)[:, None]
    if remaining:  # a model file must end in classes
        classes = remaining[-1]["channels"]
        kept += [{"type": "global_average"}, {"type": "softmax", "name": "untrained"}]
        tensors["untrained.weight"] = np.zeros((layer["channels"], classes), np.float32)
        tensors["untrained.bias"] = np.zeros(classes, np.float32)
    return kept, tensors


def save(sinus: str, info: Json, layers: list[Json], tensors: Tensors, path: Path) -> None:
    """The file appears only once sinus has read it, which checks every tensor's shape."""
    image = info["layers"][0]
    description = {
        "inputs": [{key: image[key] for key in ("name", "length", "width", "channels")}],
        "layers": layers,
        "labels": info["labels"],
        "features": info["recipe"]["features"],
        "recipe": {"about": "Weights imported from Keras, to start training from."},
        "training": {},
    }
    metadata = {key: json.dumps(value) for key, value in description.items()}
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder) / path.name
        save_file(tensors, draft, {"format": "sinus-model", "format_version": "1", **metadata})
        describe(sinus, draft)
        draft.replace(path)


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("application", choices=APPLICATIONS)
    parser.add_argument("recipe", help="a recipe that starts with the same network")
    parser.add_argument("-o", "--output", type=Path, required=True, help="the model file")
    parser.add_argument(
        "--weights",
        default="imagenet",
        help="a Keras weights file without the top; by default Keras downloads ImageNet's",
    )
    parser.add_argument("--sinus", default="sinus", help="the command, if it is not on the PATH")
    options = parser.parse_args(arguments)
    try:
        info = describe(options.sinus, options.recipe)
        model = getattr(keras.applications, options.application)(
            include_top=False, weights=options.weights, input_shape=image_shape(info)
        )
        module = getattr(keras.applications, APPLICATIONS[options.application])
        save(options.sinus, info, *convert(info, model, module.preprocess_input), options.output)
    except (Refusal, OSError, ValueError) as error:
        sys.exit(f"import_keras: {error}")


if __name__ == "__main__":
    main()
