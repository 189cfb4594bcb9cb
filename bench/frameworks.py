"""A training step and an inference of each network in each framework, as its own docs advise.

Each function imports its framework itself, because each runs in a process of its own.
"""

import functools
import io
import time
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

Tasks = dict[str, Callable[[], object]]


@dataclass(frozen=True)
class Network:
    recipe: str
    shape: tuple[int, ...]  # of a batch, with the channels last
    parameters: int

    def inputs(self) -> Any:
        return np.random.default_rng(0).normal(size=self.shape).astype(np.float32)

    def labels(self) -> Any:
        return np.arange(self.shape[0]) % 2


def _keras_model(network: Network) -> Any:
    import keras_cfan
    import keras_efficientnet
    import keras_fusion

    if len(network.shape) == 4:
        return keras_efficientnet.build()
    return keras_fusion.build() if "fusion" in network.recipe else keras_cfan.build(network.recipe)


def tensorflow(network: Network, xla: bool) -> Tasks:
    """Each task as one compiled graph, without the overhead of fit() and predict()."""
    import keras
    import tensorflow as tf

    model = _keras_model(network)
    assert model.count_params() == network.parameters
    optimizer = keras.optimizers.Adam(1e-3)
    optimizer.build(model.trainable_variables)
    loss = keras.losses.SparseCategoricalCrossentropy(from_logits=True)
    inputs, labels = tf.constant(network.inputs()), tf.constant(network.labels())

    def step(x: Any, y: Any) -> Any:
        with tf.GradientTape() as tape:
            value = loss(y, model(x, training=True))
        optimizer.apply(tape.gradient(value, model.trainable_variables))
        return value

    train = tf.function(step, jit_compile=xla)
    infer = tf.function(lambda x: model(x, training=False), jit_compile=xla)
    return {"train": lambda: train(inputs, labels).numpy(), "infer": lambda: infer(inputs).numpy()}


def _torch_model(network: Network) -> tuple[Any, Any]:
    import torch
    import torch_networks

    warnings.simplefilter("ignore")  # that an even kernel needs uneven padding
    torch.set_flush_denormal(True)
    model = torch_networks.build(network.recipe)
    assert sum(tensor.numel() for tensor in model.parameters()) == network.parameters
    return model, torch.from_numpy(network.inputs()).transpose(1, 2).contiguous()


def pytorch(network: Network, compiled: bool) -> Tasks:
    import torch

    model, inputs = _torch_model(network)
    labels = torch.from_numpy(network.labels())
    optimizer = torch.optim.Adam(model.parameters(), 1e-3, fused=True)
    trained = torch.compile(model) if compiled else model
    frozen = _torch_model(network)[0].eval()
    frozen = torch.compile(frozen, options={"freezing": True}) if compiled else frozen

    def train() -> None:
        optimizer.zero_grad()
        torch.nn.functional.cross_entropy(trained(inputs), labels).backward()
        optimizer.step()

    return {"train": train, "infer": torch.no_grad()(lambda: frozen(inputs))}


def onnx_runtime(network: Network) -> Tasks:
    """Its defaults are all graph optimisations, and a thread for each core."""
    import onnxruntime
    import torch

    model, inputs = _torch_model(network)
    graph = io.BytesIO()
    torch.onnx.export(model.eval(), (inputs,), graph, input_names=["x"], dynamo=False)
    session = onnxruntime.InferenceSession(graph.getvalue(), providers=["CPUExecutionProvider"])
    return {"infer": lambda: session.run(None, {"x": inputs.numpy()})}


PEERS: dict[str, Callable[[Network], Tasks]] = {
    "TensorFlow": functools.partial(tensorflow, xla=False),
    "TensorFlow, XLA": functools.partial(tensorflow, xla=True),
    "PyTorch": functools.partial(pytorch, compiled=False),
    "PyTorch, compiled": functools.partial(pytorch, compiled=True),
    "ONNX Runtime": onnx_runtime,
}


@functools.cache
def _warm_tasks(peer: str, network: Network) -> Tasks:
    tasks = PEERS[peer](network)
    for work in tasks.values():
        work()
        work()
    return tasks


def rates(peer: str, network: Network, seconds: float) -> dict[str, float]:
    """Examples a second in each task that the peer has."""
    measured = {}
    for task, work in _warm_tasks(peer, network).items():
        start, batches = time.perf_counter(), 0
        while not batches or time.perf_counter() - start < seconds:
            work()
            batches += 1
        measured[task] = batches * network.shape[0] / (time.perf_counter() - start)
    return measured
