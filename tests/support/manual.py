"""Runs the examples of a page of the manual."""

import os
import re
import subprocess
import sys
from pathlib import Path

DOCS = Path(__file__).resolve().parents[2] / "docs"


def run_examples(page, build, until=None):
    """In their order, in the current folder. Returns the names that the Python ones define."""
    text = (DOCS / page).read_text()
    text = text[: text.index(until)] if until else text
    path = os.pathsep.join([str(build), str(Path(sys.executable).parent), os.environ["PATH"]])
    variables = os.environ | {"PATH": path, "PYTHONPATH": str(build / "python")}
    names = {}
    for language, code in re.findall(r"^```(\w+)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if language == "python":
            exec(compile(code, page, "exec"), names)
        else:
            subprocess.run(["bash", "-ec", code], env=variables, check=True)
    return names
