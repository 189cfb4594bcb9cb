"""Analyses records with models that have never seen their patients."""

import json
import shutil
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import live_events
from accuracy_setup import run_sinus

# Records that are, or are made from, another record's patient.
SAME_PATIENT = {("nstdb", "118"): ("mitdb", "118"), ("nstdb", "119"): ("mitdb", "119")}


@dataclass(frozen=True)
class Bench:
    sinus: Path
    data: Path
    work: Path

    def run(self, *arguments: object, given: str | None = None) -> str:
        return run_sinus(self.sinus, *arguments, given=given)

    def records(self, database: str) -> list[Path]:
        folder = self.data / database
        annotated = sorted(path.with_suffix("") for path in folder.glob("*.atr"))
        return annotated or sorted(path.with_suffix("") for path in folder.glob("*.hea"))

    def analyse(
        self, name: str, records: Iterable[Path], jobs: Iterable[str], *fixed: Path
    ) -> Path:
        """For each job, a record gets the fold that left it out. Returns the folder of outputs."""
        groups: dict[tuple[str, ...], list[Path]] = defaultdict(list)
        for record in records:
            groups[tuple(self._model_for(job, record) for job in jobs)].append(record)
        out = self.work / "out" / name
        shutil.rmtree(out, ignore_errors=True)
        for models, group in groups.items():
            flags = [f"--model={model}" for model in (*models, *fixed)]
            self.run("analyze", *group, *flags, "--out", out)
        return out

    def stream(self, name: str, records: Iterable[Path], jobs: Iterable[str]) -> Path:
        """The same with `sinus stream`. The folder holds its events, and annotations of them."""
        out = self.work / "out" / name
        shutil.rmtree(out, ignore_errors=True)
        out.mkdir(parents=True)
        for record in records:
            samples, fs = live_events.samples_of(record)
            flags = [f"--model={self._model_for(job, record)}" for job in jobs]
            lines = self.run("stream", f"--fs={fs}", *flags, given=samples)
            (out / f"{record.name}.jsonl").write_text(lines)
            live_events.annotate(out / f"{record.name}.jsonl", fs)
        return out

    def score(self, records: Iterable[Path], out: Path) -> Any:
        return json.loads(self.run("score", *records, "--test", out, "--json"))

    def _model_for(self, job: str, record: Path) -> str:
        database = record.parent.name
        key = SAME_PATIENT.get((database, record.name[:3]), (database, record.name))
        for model in (job, *sorted((self.work / job).glob("fold*.safetensors"))):
            if key not in _training_records(self, str(model)):
                return str(model)
        raise SystemExit(f"every {job} model was trained on {record}; run without --no-training")


@cache
def _training_records(bench: Bench, model: str) -> set[tuple[str, str]]:
    sources = json.loads(bench.run("info", model, "--json"))["training"]["data"]
    return {(source["database"], name) for source in sources for name in source["records"]}
