"""Builds an ONNX graph. Its tensors have their channels first, as ONNX's operators expect."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from sinus._errors import needing

with needing("onnx"):
    import onnx
    from onnx import helper, numpy_helper

# Of 2022, so that older runtimes take it too.
OPSET, IR_VERSION = 17, 8


class Graph:
    def __init__(self) -> None:
        self.nodes: list[onnx.NodeProto] = []
        self.constants: list[onnx.TensorProto] = []
        self.scope = ""

    def node(self, operator: str, *inputs: str, output: str = "", **attributes: Any) -> str:
        # No layer's name has a slash, so none can clash with these.
        name = f"{self.scope}/{operator}_{len(self.nodes)}"
        self.nodes.append(helper.make_node(operator, inputs, [output or name], name, **attributes))
        return output or name

    def constant(self, values: ArrayLike, dtype: DTypeLike = np.float32) -> str:
        name = f"{self.scope}/constant_{len(self.constants)}"
        self.constants.append(numpy_helper.from_array(np.asarray(values, dtype), name))
        return name

    def reshape(self, x: str, *example_shape: int) -> str:
        return self.node("Reshape", x, self.constant([-1, *example_shape], np.int64))

    def channels(self, x: str, first: int, end: int) -> str:
        return self.node("Slice", x, *(self.constant([n], np.int64) for n in (first, end, 1)))

    def activate(self, x: str, activation: str) -> str:
        match activation:
            case "linear":
                return x
            case "relu" | "sigmoid" | "sin" | "cos":
                return self.node(activation.capitalize(), x)
            case "leaky_relu":
                return self.node("LeakyRelu", x, alpha=0.2)
            case "relu6":
                return self.node("Clip", x, self.constant(0), self.constant(6))
            case "swish":
                return self.node("Mul", x, self.node("Sigmoid", x))
            case "gelu":
                # In the form that runtimes fuse into one operator.
                erf = self.node("Erf", self.node("Div", x, self.constant(math.sqrt(2))))
                twice = self.node("Mul", x, self.node("Add", erf, self.constant(1)))
                return self.node("Mul", twice, self.constant(0.5))
        raise NotImplementedError(f"the activation {activation!r} cannot be exported")

    def activate_bands(self, x: str, bands: Sequence[tuple[str, int, int]]) -> str:
        """Each band is an activation and its range of channels."""
        parts = [self.activate(self.channels(x, a, b), kind) for kind, a, b in bands if a < b]
        return self.node("Concat", *parts, axis=1)

    def model(
        self, inputs: dict[str, Sequence[int]], outputs: dict[str, Sequence[int]]
    ) -> onnx.ModelProto:
        def declare(shapes: dict[str, Sequence[int]]) -> list[onnx.ValueInfoProto]:
            return [
                helper.make_tensor_value_info(name, onnx.TensorProto.FLOAT, ["batch", *shape])
                for name, shape in shapes.items()
            ]

        graph = helper.make_graph(
            self.nodes, "sinus", declare(inputs), declare(outputs), self.constants
        )
        opsets = [helper.make_opsetid("", OPSET)]
        return helper.make_model(graph, opset_imports=opsets, ir_version=IR_VERSION)
