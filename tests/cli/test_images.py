"""The image networks' recipes, blocks with arguments, and batches that do not fit in memory."""

import json
import re
import resource

import pytest

ENDING = [{"type": "global_average"}, {"type": "softmax"}]


@pytest.fixture
def recipe(tmp_path):
    def write(layers, **blocks):
        path = tmp_path / "recipe.json"
        changes = {"extends": "spect-mitdb", "blocks": blocks, "layers": [*layers, *ENDING]}
        path.write_text(json.dumps(changes))
        return path

    return write


def test_spect_has_the_papers_parameters(sinus):
    counts = [
        sinus.json("info", f"spect-{task}")["parameters"] for task in ("mitdb", "ecgid", "apnea")
    ]
    assert counts == [20_439_389, 20_446_614, 20_439_134]


def test_blocks_take_arguments_and_repeat(sinus, recipe):
    path = recipe(
        [{"block": "outer", "size": 5, "rate": {"first": 0.1, "last": 0.3}, "repeat": 3}],
        outer=[{"block": "inner", "size": 3}, "inner", {"type": "dropout", "rate": "$rate"}],
        inner={"type": "depthwise_conv2d", "kernel": "$size"},
    )
    layers = sinus.json("info", path)["recipe"]["layers"][:-2]
    assert [layer.get("kernel", layer.get("rate")) for layer in layers] == [
        3,
        5,
        0.1,
        3,
        5,
        0.2,
        3,
        5,
        0.3,
    ]


@pytest.mark.parametrize(
    ("layer", "cause"),
    [
        ("pool", 'the argument "size" is missing'),
        ({"block": "pool", "size": 2, "strde": 1}, 'no use for the argument "strde"'),
        ({"block": "pool", "size": 2, "repeat": 0}, '"repeat" must be a whole number'),
        ({"block": "pool", "size": 2, "repeat": 7}, "window is 2 x 2, but its input only 1 x 1"),
        ({"block": "endless"}, "a block that holds itself"),
        ("widen", '"blocks" has no "widen"'),
        (
            {"type": "conv", "filters": 2, "kernel": 3},
            "is for sequences, but its input is an image",
        ),
        (
            [{"type": "flatten"}, {"block": "pool", "size": 1}],
            "is for images, but its input is a seq",
        ),
        ({"type": "rescale", "scale": [1, 2], "offset": [1, 2, 3]}, "list of 3 does not fit 2"),
        ({"type": "rescale", "scale": []}, '"scale" must be a number'),
        ({"type": "sigmoid"}, 'needs two "labels", not 5'),
    ],
)
def test_a_wrong_layer_names_the_cause(sinus, recipe, layer, cause):
    pool = {"type": "max_pool2d", "size": "$size"}
    path = recipe([layer], pool=pool, endless={"block": "endless", "repeat": 2000})
    assert cause in sinus.refusal("info", path)


@pytest.mark.heavy  # ASan needs an address space without limit
def test_a_batch_that_would_not_fit_names_one_that_does(sinus, recipe, tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (200 << 20, 200 << 20))

    path = recipe([{"type": "conv2d", "filters": 64, "kernel": 1}])
    train = ["train", path, "--data", tmp_path / "absent", "-o", tmp_path / "m", "--threads", 1]
    message = sinus.refusal(*train, "--batch", 1000, preexec_fn=limit)
    fits = int(
        re.search(r"a batch of 1000 needs [\d.]+ GB .* a batch of (\d+) would fit", message)[1]
    )
    assert "absent" in sinus.refusal(*train, "--batch", fits, preexec_fn=limit)
    bench = ["bench", path, "--threads", 1, "--seconds", 0.1, "--batch"]
    sinus(*bench, fits, preexec_fn=limit)
    assert "would fit" in sinus.refusal(*bench, fits * 5 // 4, preexec_fn=limit)
