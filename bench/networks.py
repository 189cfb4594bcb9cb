"""Times networks in sinus and in the frameworks, in turns, on the same cores."""

import argparse
import json
import multiprocessing
import statistics
import subprocess
from collections import defaultdict
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import ExitStack
from importlib.metadata import version
from typing import Any

import frameworks

# The shape of a batch, and the frameworks that it is compared with.
NETWORKS = {
    "cfan-mitdb": ((64, 257, 1), ""),
    "cfan-apnea": ((64, 6000, 1), ""),
    "fusion-mitdb": ((128, 480, 1), ""),
    "efficientnet-apnea": ((32, 32, 256, 1), "TensorFlow"),
}
TASKS = {"train": "training", "infer": "inference"}


def ask(sinus: str, *arguments: object) -> Any:
    return json.loads(subprocess.check_output([sinus, *map(str, arguments), "--json"]))


def measure(
    options: argparse.Namespace, recipe: str, processes: dict[str, Executor]
) -> dict[tuple[str, str], float]:
    """The median rate of each contestant in each task."""
    shape, only = NETWORKS[recipe]
    network = frameworks.Network(recipe, shape, ask(options.sinus, "info", recipe)["parameters"])
    bench = ("bench", recipe, "--batch", shape[0], "--seconds", options.seconds)
    rounds = defaultdict(list)
    for _ in range(options.rounds):
        # The gain from threads is small beside a shared machine's noise, so it needs more turns.
        for name, threads in 3 * (("sinus", ()), ("sinus, one thread", ("--threads", 1))):
            ours = ask(options.sinus, *bench, *threads)
            for task in TASKS:
                rounds[name, task].append(ours[f"{task}_per_s"])
        for name in frameworks.PEERS:
            if name.startswith(only):
                process = processes[name.split(",")[0]]
                theirs = process.submit(frameworks.rates, name, network, options.seconds).result()
                for task, rate in theirs.items():
                    rounds[name, task].append(rate)
    return {key: statistics.median(values) for key, values in rounds.items()}


def print_rows(recipe: str, rates: dict[tuple[str, str], float]) -> None:
    for task, title in TASKS.items():
        ours = rates["sinus", task]
        theirs = [rates.get((name, task), 0) for name in frameworks.PEERS]
        cells = [
            f"`{recipe}` {title}",
            *(f"{rate:,.0f}" if rate else "" for rate in (ours, *theirs)),
        ]
        gains = f"**{ours / max(theirs):.1f}×** | {ours / rates['sinus, one thread', task]:.2f}×"
        print("|", " | ".join(cells), "|", gains, "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sinus", help="the built command")
    parser.add_argument("recipes", nargs="*", default=list(NETWORKS))
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--seconds", type=float, default=1)
    options = parser.parse_args()

    print(
        ", ".join(f"{name} {version(name)}" for name in ("tensorflow-cpu", "torch", "onnxruntime"))
    )
    columns = [
        "Examples a second",
        "sinus",
        *frameworks.PEERS,
        "Over the fastest",
        "Over one thread",
    ]
    print("\n|", " | ".join(columns), "|\n" + "| --- " * len(columns) + "|")
    with ExitStack() as stack:
        processes: dict[str, Executor] = {
            name: stack.enter_context(ProcessPoolExecutor(1, multiprocessing.get_context("spawn")))
            for name in {name.split(",")[0] for name in frameworks.PEERS}
        }
        for recipe in options.recipes:
            print_rows(recipe, measure(options, recipe, processes))


if __name__ == "__main__":
    main()
