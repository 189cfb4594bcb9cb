"""What the accuracy scripts share: their options, running the command, and their tables."""

import argparse
import json
import re
import subprocess
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

DOCUMENT = Path(__file__).resolve().parent.parent / "docs" / "accuracy.md"


def parser_for(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--data", type=Path, required=True, help="the folder of the databases")
    parser.add_argument("--sinus", type=Path, default=Path("build/sinus"), help="the command")
    parser.add_argument(
        "--work", type=Path, default=Path("build/accuracy"), help="where trained models are kept"
    )
    parser.add_argument(
        "--retrain", action="store_true", help="use neither built-in models nor those kept"
    )
    parser.add_argument("--threads", help="default: the cores available")
    return parser


def run_sinus(sinus: Path, *arguments: object, given: str | None = None) -> str:
    """The output of a run of the command, which must succeed."""
    command = [str(sinus), *map(str, arguments)]
    done = subprocess.run(command, input=given, capture_output=True, encoding="utf-8", check=False)
    if done.returncode:
        sys.exit(done.stderr.strip())
    return done.stdout


@dataclass(frozen=True)
class Setup:
    sinus: Path
    data: Path
    work: Path
    retrain: bool
    threads: str | None

    @classmethod
    def of(cls, options: argparse.Namespace) -> "Setup":
        options.work.mkdir(parents=True, exist_ok=True)
        return cls(options.sinus, options.data, options.work, options.retrain, options.threads)

    def json(self, *arguments: object) -> Any:
        threads = ["--threads", self.threads] if self.threads else []
        return json.loads(run_sinus(self.sinus, *arguments, "--json", *threads))

    def trained(self, name: str, recipe: dict[str, Any]) -> Path:
        """The model of a recipe. One that was kept is used again if its recipe is the same."""
        recipe_path, model = self.work / f"{name}.json", self.work / f"{name}.safetensors"
        recipe_path.write_text(json.dumps(recipe))
        wanted = self.json("info", recipe_path)["recipe"]
        if self.retrain or not model.exists() or self.json("info", model)["recipe"] != wanted:
            print(f"training {model}", file=sys.stderr)
            self.json("train", recipe_path, "--data", self.data, "-o", model)
        return model

    def built_in(self, name: str) -> str:
        """A built-in model, or with --retrain the one that its recipe gives now."""
        return str(self.trained(name, {"extends": name})) if self.retrain else name


def share(part: float, whole: float) -> str:
    return f"{100 * part / whole:.1f} ({part:,} of {whole:,})"


def table(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [heading, ["---"] * len(heading), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def publish_table(name: str, text: str, document: Path = DOCUMENT) -> None:
    """Prints a table, and puts it in its marked place in the document."""
    print(text, end="\n\n", flush=True)
    place = re.compile(f"(?<=<!-- {name} -->\n).*?(?=<!-- end -->)", re.DOTALL)
    document.write_text(place.sub(f"{text}\n", document.read_text(), count=1))


def publish(name: str, columns: dict[str, dict[str, str]]) -> None:
    """The same for figures given column by column."""
    figures = next(iter(columns.values()))
    rows = [[figure, *(column[figure] for column in columns.values())] for figure in figures]
    publish_table(name, table(["", *columns], rows))
