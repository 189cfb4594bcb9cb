"""The counts of the fusion, autoencoder and compact papers, and the minutes of Apnea-ECG."""

import json

import numpy as np
import pytest
import wfdb
from support import recordings as make

SPECTRA = ("", "-burg", "-covariance", "-yule-walker", "-fft", "-periodogram")


def test_the_parameters(sinus):
    assert sinus.json("info", "fusion-mitdb")["parameters"] == 562_061
    assert sinus.json("info", "compact-rhythm")["trainable"] == 161
    for database, classes in ("cinc2017", 2), ("mitdb", 5):
        for spectrum in SPECTRA:
            facts = sinus.json("info", f"autoencoder-{database}{spectrum}")
            assert facts["trainable"] == (1358 + 1) * 10 + (10 + 1) * classes


@pytest.fixture
def count(sinus, tmp_path):
    """Each label's examples, found without the recipe's steps and network."""

    def run(recipe, folder, features=None, **data):
        bare = {
            "extends": recipe,
            "data": data,
            "split": {"halves": False, "validation": 0},
            "features": {"steps": [{"type": "crop", "size": 1}], "derived": None}
            | (features or {}),
            "layers": [{"type": "softmax"}],
            "training": {"epochs": 1, "batch": 4096, "pretrain": None, "patience": 0},
        }
        (tmp_path / "bare.json").write_text(json.dumps(bare))
        flags = ["--data", folder, "--total-folds", 2, "--threads", 1]
        scores = sinus.json("crossval", tmp_path / "bare.json", *flags)
        return [kind["examples"] for kind in scores["classes"]]

    return run


@pytest.mark.heavy
def test_the_examples_from_mit_bih(count, database):
    folder = database("mitdb").parent
    assert count("fusion-mitdb", folder) == [74_330, 2_529, 7_092, 8_035, 7_202]
    assert count("autoencoder-mitdb", folder) == [2_546] * 5
    # As a script on wfdb-python finds by the same rules. The paper draws 97, 100, 100, 24 and 105.
    only_mitdb = {"sources": [{"database": "mitdb"}], "per_label": None}
    counts = count("compact-rhythm", folder, {"longest_loss_s": 5}, **only_mitdb)
    assert counts == [5_331, 1_963, 415, 24, 1_502]


def test_minutes_with_signal_loss_are_left_out(count, database):
    folder = database("apnea-ecg") / "partial"
    kept = []
    for header in folder.glob("*.hea"):
        name = str(header.with_suffix(""))
        minutes = wfdb.rdrecord(name).p_signal.reshape(-1, 6000)
        for minute, label in zip(minutes, wfdb.rdann(name, "apn").symbol, strict=True):
            changes = np.flatnonzero(np.diff(minute, prepend=np.inf, append=np.inf))
            kept += [label] if np.diff(changes).max() <= 50 else []
    assert len(kept) == 284
    assert count("cfan-apnea", folder) == [kept.count("N"), kept.count("A")]


@pytest.mark.parametrize(("record", "published"), [("100", 0.9964), ("106", 0.8775)])
def test_the_r_locator_within_three_samples(sinus, database, record, published):
    name = str(database("mitdb") / record)
    found = np.array(sinus("beats", name, "--detector", "wavelet").stdout.split(), float) * 360
    marks = wfdb.rdann(name, "atr")
    beats = marks.sample[np.isin(marks.symbol, ["N", "A", "V"])]
    near = np.abs(beats[:, None] - np.round(found)).min(axis=1) <= 3
    assert near.mean() == pytest.approx(published, abs=0.01)
    assert len(found) < 1.1 * len(beats)


def test_the_r_locator_warns_of_a_signal_without_a_unit(sinus, tmp_path):
    np.save(tmp_path / "ecg.npy", make.ecg(20, 360))
    command = ["beats", tmp_path / "ecg.npy", "--fs", 360, "--detector", "wavelet"]
    assert "the wavelet detector needs mV" in sinus(*command).stderr
    assert sinus(*command, "--unit", "mV").stderr == ""
