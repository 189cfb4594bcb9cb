"""Cohorts and cross-validation on a Dask cluster, whose workers must see the same files.

`python -m sinus.dask --help` describes the command line.
"""

import os
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Any, NamedTuple, Unpack

from sinus import _core, _options, _training
from sinus._arrays import PATH_TYPES, FilePath
from sinus._errors import ArgumentError, needing
from sinus._recipe import Recipe, RecipeSource

with needing("'dask[distributed]'"):
    from distributed import Client, KilledWorker, as_completed

__all__ = ["Counts", "cohort", "crossval"]


class Counts(NamedTuple):
    """Of a cohort's recordings."""

    analyzed: int
    skipped: int
    failures: list[str]
    """One message for each that failed. It is in the table too."""


@dataclass(frozen=True)
class _Origin:
    """What a worker must share with the client, if it is to do the same."""

    version: str
    folder: str | None

    @staticmethod
    def of(*paths: bytes | None) -> "_Origin":
        relative = any(path is not None and not os.path.isabs(path) for path in paths)
        return _Origin(_core.version, os.getcwd() if relative else None)

    def check(self) -> None:
        if self.version != _core.version:
            raise ArgumentError(f"a worker has sinus {_core.version}, the client {self.version}")
        if self.folder not in (None, os.getcwd()):
            raise ArgumentError(
                f"a worker runs in {os.getcwd()!r} and not in {self.folder!r}; give absolute paths"
            )


def _same(value: Any) -> Any:
    return value


def _completed(
    client: Client, task: Callable[..., Any], shared: object, items: Sequence[object]
) -> Generator[tuple[int, Any], None, None]:
    """Runs task(item, shared), and gives each item's index and future as it ends."""
    dask: Any = client
    # Unlike scattered data, a task's result is made again if the worker that held it dies.
    common = dask.submit(_same, shared, pure=False)
    futures = dask.map(task, items, shared=common, pure=False)
    indices = {future.key: index for index, future in enumerate(futures)}
    try:
        for future in as_completed(futures, loop=client.loop):  # type: ignore[no-untyped-call]
            yield indices[future.key], future
            # Dask would otherwise do it again, should the worker that holds it die.
            future.release()
    finally:
        dask.cancel(futures)


@dataclass(frozen=True)
class _CohortJob:
    origin: _Origin
    checked: dict[str, Any]
    out: bytes | None


@dataclass(frozen=True)
class _Member:
    index: int
    path: bytes
    name: bytes | None


def _make_row(member: _Member, shared: _CohortJob) -> tuple[bytes, str | None]:
    shared.origin.check()
    request = _options.request({"threads": 1} | shared.checked)
    return _core.row_elsewhere(member.path, request, shared.out, member.name)


def _missing_rows(
    client: Client, table: "_core.TableHandle", paths: list[bytes], job: _CohortJob
) -> Generator[tuple[int, bytes, str | None], None, None]:
    members = []
    for index, path in enumerate(paths):
        match _core.table_need(table, index):
            case (name, False):
                members.append(_Member(index, path, name))
            case (_, True):  # Its files would replace an input, which the library refuses.
                yield index, *_core.row_here(path, _options.request(job.checked), table, index)
    with closing(_completed(client, _make_row, job, members)) as completed:
        for number, future in completed:
            member = members[number]
            try:
                row, failure = future.result()
            except KilledWorker:
                row, failure = _core.row_of_failure(member.path, "each worker that took it died")
            yield member.index, row, failure


def cohort(
    client: Client,
    folders: FilePath | Iterable[FilePath],
    output: FilePath,
    *,
    out: FilePath | None = None,
    progress: Callable[[int, int], object] | None = None,
    **options: Unpack[_options.CohortOptions],
) -> Counts:
    """Writes the CSV table of `sinus cohort` to `output`, with one task for each recording.

    `folders` may name single recordings too. The folder `out` gets each recording's own files.
    What an earlier run finished is skipped, whether it was this function's or the command's.
    `progress` is told how many recordings are done, and of how many. The rest is as for `analyze`.
    """
    listed = [folders] if isinstance(folders, PATH_TYPES) else folders
    paths = [path for folder in listed for path in _core.folder_recordings(os.fsencode(folder))]
    if not paths:
        raise ArgumentError("a cohort needs a folder or a recording")
    folder = None if out is None else os.fsencode(out)
    checked = _options.check(options, _options.CohortOptions)
    job = _CohortJob(_Origin.of(folder, *paths), checked, folder)
    table = _core.table_open(paths, os.fsencode(output), folder, _options.request(checked))
    try:
        skipped = sum(_core.table_need(table, index) is None for index in range(len(paths)))
        failures = {}
        with closing(_missing_rows(client, table, paths, job)) as rows:
            for done, (index, row, failure) in enumerate(rows, skipped + 1):
                _core.table_put(table, index, row, failure is None)
                if failure is not None:
                    failures[index] = failure
                if progress:
                    progress(done, len(paths))
        _core.table_write(table)
    finally:
        _core.table_close(table)
    messages = [failures[index] for index in sorted(failures)]
    return Counts(len(paths) - skipped - len(failures), skipped, messages)


@dataclass(frozen=True)
class _FoldJob:
    origin: _Origin
    plan: _training.Plan
    data: bytes
    out: bytes


def _run_fold(number: int, shared: _FoldJob) -> None:
    shared.origin.check()
    shared.plan.run_folds(shared.data, [number], shared.out)


def crossval(
    client: Client,
    recipe: RecipeSource,
    data: FilePath,
    out: FilePath,
    *,
    folds: int | None = None,
    against: FilePath | None = None,
    progress: Callable[[int, int], object] | None = None,
    **options: Unpack[_training.TrainOptions],
) -> dict[str, Any]:
    """Like `sinus.crossval`, with one task for each fold and by default one thread for each task.

    The folds meet in the folder `out`. One whose worker dies goes on from its checkpoint there.
    `progress` is told how many folds are done, and of how many.
    """
    plan = _training.Plan(Recipe.read(recipe), {"threads": 1, **options})
    numbers = plan.fold_numbers(folds)
    place, folder = (os.fsencode(os.path.abspath(path)) for path in (data, out))
    job = _FoldJob(_Origin.of(), plan, place, folder)
    with closing(_completed(client, _run_fold, job, list(numbers))) as completed:
        for done, (_, future) in enumerate(completed, 1):
            future.result()
            if progress:
                progress(done, len(numbers))
    return _training.score_folds(folder, numbers[-1], against)
