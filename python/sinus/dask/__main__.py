"""`sinus cohort` and `sinus crossval`, on a Dask cluster. Their flags mean the same here."""

import argparse
import json
import logging
import sys
from typing import Any

import sinus
from sinus.dask import Client, KilledWorker, cohort, crossval  # type: ignore[attr-defined]

# The flag, the keyword that it stands for, and its type.
READ_FLAGS = [("channel", "channel", str), ("fs", "fs", float), ("unit", "unit", str)]
COHORT_FLAGS = [
    ("out", "out", str),
    ("detector", "detector", str),
    ("bradycardia", "bradycardia_bpm", float),
    ("tachycardia", "tachycardia_bpm", float),
    ("sustained", "sustained_s", float),
    ("pause", "pause_s", float),
    ("run-rate", "run_bpm", float),
    ("run-beats", "run_beats", int),
    ("pattern-beats", "pattern_beats", int),
]
CROSSVAL_FLAGS = [
    *((name, name, int) for name in ("folds", "epochs", "batch", "seed")),
    *((name, name, str) for name in ("against", "split", "freeze")),
    ("total-folds", "total_folds", int),
    ("rate", "rate", float),
    ("from-model", "from_model", str),
    ("memory", "memory_gb", float),
]


def parse() -> dict[str, Any]:
    parser = argparse.ArgumentParser("python -m sinus.dask", description=__doc__)
    jobs = parser.add_subparsers(dest="job", required=True)

    def add_job(name: str, summary: str, flags: list[Any]) -> argparse.ArgumentParser:
        job = jobs.add_parser(
            name,
            help=summary,
            epilog=f"`sinus {name} --help` describes the other flags.",
            argument_default=argparse.SUPPRESS,
            allow_abbrev=False,
        )
        cluster = job.add_mutually_exclusive_group(required=True)
        cluster.add_argument("--scheduler", metavar="ADDRESS", help="of a running cluster")
        cluster.add_argument("--scheduler-file", metavar="FILE", help="that its scheduler wrote")
        cluster.add_argument("--workers", type=int, metavar="N", help="start a cluster here")
        job.add_argument("--threads", type=int, metavar="N", help="of each task (default: 1)")
        for flag, keyword, kind in flags + READ_FLAGS:
            job.add_argument(f"--{flag}", dest=keyword, type=kind)
        return job

    job = add_job("cohort", "one CSV row for each recording", COHORT_FLAGS)
    job.add_argument("folders", nargs="+", metavar="FOLDER")
    job.add_argument("-o", "--output", required=True, metavar="FILE")
    job.add_argument("--model", dest="models", action="append", metavar="FILE")
    job.add_argument("--apnea", action="store_true")
    job = add_job("crossval", "train and test each fold; prints JSON", CROSSVAL_FLAGS)
    job.add_argument("recipe", metavar="RECIPE")
    job.add_argument("--data", required=True, metavar="DIR")
    job.add_argument("--out", required=True, metavar="DIR")
    options = vars(parser.parse_args())
    if options.get("workers", 1) < 1:
        parser.error("--workers must be 1 or more")
    return options


def connect(options: dict[str, Any]) -> Any:
    """Takes the options of the cluster out of `options`."""
    dask: Any = Client
    if "workers" not in options:
        return dask(
            options.pop("scheduler", None), scheduler_file=options.pop("scheduler_file", None)
        )
    # Dask runs whatever it is sent, so this cluster is not to be reached from outside.
    return dask(
        n_workers=options.pop("workers"),
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        silence_logs=logging.ERROR,
    )


def show_progress(done: int, total: int) -> None:
    if sys.stderr.isatty():
        print(f"\r{done} of {total}", end="\n" if done == total else "", file=sys.stderr)


def run(options: dict[str, Any]) -> int:
    with connect(options) as client:
        if options.pop("job") == "crossval":
            print(json.dumps(crossval(client, progress=show_progress, **options)))
            return 0
        counts = cohort(client, progress=show_progress, **options)
    for failure in counts.failures:
        print(f"sinus: {failure}", file=sys.stderr)
    print(
        f"{counts.analyzed} analysed, {counts.skipped} done before, {len(counts.failures)} failed"
    )
    return 1 if counts.failures else 0


def main() -> int:
    try:
        return run(parse())
    except (sinus.Error, OSError, KilledWorker) as error:
        print(f"sinus: {error}", file=sys.stderr)
        return 2 if isinstance(error, sinus.ArgumentError) else 1
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
