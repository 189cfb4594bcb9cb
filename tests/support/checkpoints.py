"""Watching a training that is under way."""

import json


def steps_done(checkpoint):
    if not checkpoint.exists():
        return 0
    header = checkpoint.read_bytes()
    header = json.loads(header[8 : 8 + int.from_bytes(header[:8], "little")])
    return json.loads(header["__metadata__"]["progress"])["steps_done"]
