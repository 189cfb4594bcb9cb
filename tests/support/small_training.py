"""A recipe that trains in a moment, on the fixture `holters`."""

RECIPE = {
    "labels": ["V", "N"],
    "data": {"sources": [{"database": "holters"}], "positions": "annotated"},
    "split": {"by": "patient", "folds": 3},
    "features": {
        "type": "window",
        "fs": 100,
        "before": 8,
        "after": 23,
        "steps": [{"type": "centre"}, {"type": "fft"}],
    },
    "layers": [{"type": "flatten"}, {"type": "dense", "units": 4}, {"type": "softmax"}],
    "training": {"epochs": 4, "batch": 16, "rate": 0.02},
}
