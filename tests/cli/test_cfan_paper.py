"""The recipes of Jeong and Kim (2025) have that paper's parameters and examples."""

import json

import pytest

COUNTS = {
    "mitdb": (1_208_309, 809_315),
    "ecgid": (1_215_534, 816_540),
    "apnea": (40_982, 29_540),
}


@pytest.mark.parametrize("task", COUNTS)
def test_the_parameters_of_table_1(sinus, task):
    for network in ("cnn1d", "fft1d", "fan", "cfan", "csfan"):
        expected = COUNTS[task][network == "csfan"]
        assert sinus.json("info", f"{network}-{task}")["parameters"] == expected


@pytest.fixture
def crossval(sinus, tmp_path):
    """Runs a recipe's data and split through the smallest of networks."""

    def run(recipe, data, *flags):
        small = {"extends": recipe, "layers": [{"type": "flatten"}, {"type": "softmax"}]}
        (tmp_path / "small.json").write_text(json.dumps(small))
        return sinus.json("crossval", tmp_path / "small.json", "--data", data, *flags)

    return run


@pytest.mark.heavy
def test_the_beats_of_mit_bih(crossval, database):
    scores = crossval(
        "cfan-mitdb", database("mitdb"), "--epochs", 1, "--total-folds", 2, "--split", "recording"
    )
    assert [kind["examples"] for kind in scores["classes"]] == [90_593, 2_781, 7_235, 802, 8_040]
    assert scores["examples"] == 109_451


@pytest.mark.heavy
def test_by_recording_everyone_is_still_learnt(crossval, database):
    scores = crossval("cfan-ecgid", database("ecgiddb"), "--epochs", 8, "--split", "recording")
    untested = [person["label"] for person in scores["classes"] if not person["examples"]]
    assert untested == ["Person_74"], "the one person with a single recording"
    assert scores["examples"] == 8 * 309
    assert scores["accuracy"] > 0.3


@pytest.mark.heavy
def test_the_apnea_network_learns_from_raw_minutes(sinus, database, tmp_path):
    partial = database("apnea-ecg") / "partial"
    train = ("train", "cfan-apnea", "--data", partial, "--epochs", 2, "--batch", 16)
    first, last = sinus.json(*train, "-o", tmp_path / "m")["training"]["epochs"]
    assert last["loss"] < first["loss"]
    assert len(sinus.json("predict", tmp_path / "m", partial / "a06_m061")["predictions"]) == 19
