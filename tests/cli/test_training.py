"""Recipes, training, checkpoints and model files."""

import json
import subprocess
import time

import pytest
from safetensors import safe_open
from safetensors.numpy import load_file, save_file
from support.checkpoints import steps_done

RECIPE = {
    "labels": ["N", "V"],
    "data": {"sources": [{"database": "synthetic"}], "positions": "annotated"},
    "split": {"validation": 0.3},
    "features": {
        "type": "window",
        "fs": 100,
        "before": 15,
        "after": 24,
        "steps": [{"type": "centre", "scale": "variance"}],
    },
    "blocks": {"conv": {"type": "conv_fan", "kernel": 9, "cos": 2, "sin": 2, "gelu": 4}},
    "layers": [
        "conv",
        {"type": "skip", "layers": ["conv"]},
        {"type": "dropout", "rate": 0.1},
        {"type": "global_average"},
        {"type": "softmax"},
    ],
    "training": {"epochs": 5, "batch": 16, "rate": 0.01, "schedule": "one_cycle", "balance": 0.5},
}


@pytest.fixture(scope="module")
def data(sinus, tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")
    (folder / "synthetic").mkdir()
    for seed in (1, 2, 3):
        record = folder / "synthetic" / f"r{seed}.hea"
        sinus("simulate", "-o", record, "--seed", seed, "--seconds", 120, "--fs", 100 + 50 * seed)
    (folder / "tiny.json").write_text(json.dumps(RECIPE))
    return folder


@pytest.fixture(scope="module")
def model(sinus, data):
    path = data / "tiny.safetensors"
    done = sinus("train", data / "tiny.json", "--data", data, "-o", path, "--threads", 1)
    assert "epoch 5/5" in done.stderr
    assert " left" in done.stderr
    assert "other patients" in done.stderr
    return path


@pytest.fixture
def variant(data, tmp_path):
    """Writes a recipe that extends the tiny one."""

    def write(**changes):
        path = tmp_path / "variant.json"
        path.write_text(json.dumps({"extends": str(data / "tiny.json"), **changes}))
        return path

    return write


def test_a_trained_model_labels_a_new_recording(sinus, model, tmp_path):
    record = tmp_path / "new.hea"
    sinus("simulate", "-o", record, "--seed", 9)
    labels = sinus.json("analyze", record, "--model", model, "--out", tmp_path)["beats"]["label"]
    assert sinus.json("score", record, "--test", tmp_path)["gross"]["v"]["f1"] == 1
    predictions = sinus.json("predict", model, record)["predictions"]
    assert [beat["label"] for beat in predictions] == labels
    assert sum(predictions[0]["probabilities"]) == pytest.approx(1, abs=1e-5)


def test_the_model_describes_itself(sinus, model):
    with safe_open(model, "numpy") as file:
        metadata = file.metadata()
    assert metadata["format_version"] == "1"
    assert json.loads(metadata["features"])["fs"] == 100
    assert json.loads(metadata["training"])["data"][0]["records"] == ["r1", "r2", "r3"]
    parameters = sum(tensor.size for tensor in load_file(model).values())
    assert sinus.json("info", model)["parameters"] == parameters == 80 + 584 + 18


def test_threads_change_no_bit_and_the_seed_does(sinus, data, model, tmp_path):
    train = ("train", data / "tiny.json", "--data", data / "synthetic", "-o", tmp_path / "m")
    sinus(*train, "--threads", 3)
    assert (tmp_path / "m").read_bytes() == model.read_bytes()
    sinus(*train, "--seed", 2)
    assert (load_file(tmp_path / "m")["softmax_6.bias"] != load_file(model)["softmax_6.bias"]).all()


def test_training_resumes_after_kills_to_the_same_file(sinus, data, tmp_path):
    train = ["train", data / "tiny.json", "--data", data, "--epochs", "150", "-o"]
    sinus(*train, tmp_path / "straight")
    checkpoint = tmp_path / "killed.checkpoint"
    for steps in (7, 40, 90):
        command = [sinus.path, *train, tmp_path / "killed", "--checkpoint-every", "0.001"]
        with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
            while steps_done(checkpoint) < steps and process.poll() is None:
                time.sleep(0.001)
            process.kill()
    assert not (tmp_path / "killed").exists()

    other = sinus(*train, tmp_path / "killed", "--seed", 5, status=1)
    assert "killed.checkpoint: belongs to another recipe" in other.stderr
    resumed = sinus(*train, tmp_path / "killed")
    assert "Resuming" in resumed.stderr
    assert "epoch 1/150" not in resumed.stderr
    assert (tmp_path / "killed").read_bytes() == (tmp_path / "straight").read_bytes()
    assert not checkpoint.exists()


def test_early_stopping_keeps_the_best_epoch(sinus, data, variant, tmp_path):
    settings = {"epochs": 200, "schedule": "constant", "rate": 0.3}
    recipe = variant(training={**settings, "patience": 3})
    facts = sinus.json("train", recipe, "--data", data, "-o", tmp_path / "stopped")["training"]
    losses = [epoch["validation_loss"] for epoch in facts["epochs"]]
    best = losses.index(min(losses)) + 1
    assert facts["epoch_kept"] == best == len(losses) - 3

    recipe = variant(training={**settings, "epochs": best})
    sinus("train", recipe, "--data", data, "-o", tmp_path / "short")
    short = load_file(tmp_path / "short")
    assert all(
        (short[name] == kept).all() for name, kept in load_file(tmp_path / "stopped").items()
    )


def test_class_weights_set_the_odds_where_the_input_says_nothing(sinus, data, variant, tmp_path):
    blind = {"before": 0, "after": 0}
    training = {"balance": 1, "class_weights": {"V": 3}, "epochs": 60, "batch": 1000, "rate": 0.05}
    sinus("train", variant(features=blind, training=training), "--data", data, "-o", tmp_path / "m")
    beat = sinus.json("predict", tmp_path / "m", data / "synthetic" / "r1")["predictions"][0]
    assert beat["probabilities"] == pytest.approx([0.25, 0.75], abs=0.02)


SOFTMAX = {"type": "softmax"}


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"trainign": {}}, 'unknown key "trainign"'),
        ({"training": {"epochs": 0}}, 'training: "epochs" must be a whole number'),
        ({"version": 2}, "has version 2"),
        ({"extends": "variant.json"}, "circle"),
        ({"extends": "cfan"}, "no such recipe"),
        ({"labels": ["N", "N"]}, "twice"),
        ({"labels": ["N", "A"]}, 'the label "A"'),
        ({"features": {"type": "beat"}}, 'features: "type" cannot be "beat"'),
        ({"blocks": {"conv": {"kernal": 3, "kernel": None}}}, 'layers[0]: unknown key "kernal"'),
        ({"blocks": {"conv": "conv"}}, "holds itself"),
        ({"layers": ["nothing"]}, 'no "nothing"'),
        ({"layers": ["conv", SOFTMAX]}, "layers[1]: its input has 40 positions"),
        ({"layers": ["conv"]}, "must be a softmax"),
        ({"layers": [{"type": "skip", "layers": ["conv"]}]}, "40 x 1 and 40 x 8"),
        ({"layers": [{"type": "max_pool", "size": 41}]}, "only 40 positions"),
        ({"layers": [{"type": "flatten", "from": "rr"}]}, 'named "rr"'),
        ({"layers": ["conv", {"type": "flatten", "from": "wave"}, SOFTMAX]}, "nothing uses"),
        ({"layers": [{"type": "dense", "units": 65536}] * 2}, "limit"),
    ],
)
def test_a_wrong_recipe_names_the_place(sinus, data, variant, tmp_path, changes, cause):
    message = sinus.refusal("train", variant(**changes), "--data", data, "-o", tmp_path / "m")
    assert "variant.json: " in message
    assert cause in message
    assert [path.name for path in tmp_path.iterdir()] == ["variant.json"]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (
            {"data": {"sources": [{"database": "synthetic", "same_patient": [["r1", "r22"]]}]}},
            '"r22"',
        ),
        ({"labels": ["N", "V", "F"]}, 'no example of "F"'),
        ({"training": {"rate": 1e9, "weight_decay": 10}}, "the loss is NaN at step"),
        ({"data": {"sources": [{"database": "synthetic", "records": ["r9"]}]}}, "synthetic/r9"),
    ],
)
def test_training_that_cannot_work_leaves_nothing(sinus, data, variant, tmp_path, changes, cause):
    done = sinus("train", variant(**changes), "--data", data, "-o", tmp_path / "m", status=1)
    assert cause in done.stderr.splitlines()[-1]
    assert [path.name for path in tmp_path.iterdir()] == ["variant.json"]


def test_cross_validation_keeps_a_patients_records_together(sinus, data, variant, tmp_path):
    names = [f"synthetic/r{seed}" for seed in (1, 2, 3)]
    source = {"database": data.name, "records": names, "same_patient": [names[:2]]}
    recipe = variant(data={"sources": [source]}, split={"folds": 2, "validation": 0})
    scores = sinus.json("crossval", recipe, "--data", data.parent, "--out", tmp_path)
    folds = [sinus.json("info", path) for path in tmp_path.glob("fold*.safetensors")]
    assert sorted(fold["training"]["data"][0]["records"] for fold in folds) == [
        names[:2],
        names[2:],
    ]
    (normal, false_v), (missed_v, ventricular) = scores["matrix"]
    total = normal + false_v + missed_v + ventricular
    assert total == sum(fold["training"]["examples"] for fold in folds)
    assert scores["accuracy"] == pytest.approx((normal + ventricular) / total, abs=1e-6)
    assert scores["accuracy"] > 0.9


def test_a_cut_or_missing_recipe(sinus, data, tmp_path):
    recipe = tmp_path / "cut.json"
    assert "cut.json: no such file" in sinus.refusal("bench", recipe)
    recipe.write_bytes((data / "tiny.json").read_bytes()[:150])
    assert "cut.json: not valid JSON at line 1" in sinus.refusal("bench", recipe)
    assert "cut.json: not valid JSON at line 1" in sinus.refusal("info", recipe)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda whole: b"", "no safetensors header"),
        (lambda whole: whole[:100], "cut short"),
        (lambda whole: whole[:-4], "cut short"),
        (lambda whole: whole[:-9] + bytes([whole[-9] ^ 1]) + whole[-8:], "checksum"),
        (lambda whole: whole.replace(b'before\\":15', b'before\\":14'), "checksum"),
        (lambda whole: whole.replace(b'format_version":"1', b'format_version":"7'), 'version "7"'),
    ],
)
def test_a_damaged_model_gives_one_line(sinus, data, model, tmp_path, damage, cause):
    broken = tmp_path / "broken.safetensors"
    broken.write_bytes(damage(model.read_bytes()))
    record = data / "synthetic" / "r1"
    for words in (["analyze", record, "--model", broken], ["predict", broken, record]):
        message = sinus.refusal(*words)
        assert f"{broken}: " in message
        assert cause in message


def test_a_model_edited_in_python_loads_without_its_checksum(sinus, data, model, tmp_path):
    with safe_open(model, "numpy") as file:
        metadata = {key: text for key, text in file.metadata().items() if key != "checksum"}
    tensors = load_file(model)
    tensors["softmax_6.bias"][1] = 1000
    save_file(tensors, tmp_path / "edited", metadata)
    result = sinus.json("analyze", data / "synthetic" / "r1", "--model", tmp_path / "edited")
    assert set(result["beats"]["label"]) == {"V"}


def test_every_built_in_recipe_and_model_opens(sinus):
    listed = sinus.json("info")
    assert set(listed["models"]) <= set(listed["recipes"])
    for name in listed["recipes"]:
        assert sinus.json("info", name)["parameters"] > 0


def test_bench_reports_both_rates(sinus):
    rates = sinus.json("bench", "cfan-mitdb", "--seconds", 0.1, "--batch", 2)
    assert rates["train_per_s"] > 0
    assert rates["infer_per_s"] > 0
