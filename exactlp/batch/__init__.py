"""Solve or certify many models, on this machine's cores, on a Dask cluster or in any executor."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import Any

from exactlp.analysis.outcome import Outcome
from exactlp.batch.settings import Settings
from exactlp.batch.sources import Models, sources_of
from exactlp.trusted.numbers import Floats, Number
from exactlp.trusted.problem import Sense
from exactlp.trusted.read.conventions import INFINITE_FROM
from exactlp.trusted.read.paths import Path

__all__ = ["Outcome", "solve_many"]


def solve_many(
    models: Models,
    output: Path | None = None,
    *,
    jobs: int | None = None,
    executor: Any = None,
    scheduler: str | None = None,
    method: str = "auto",
    time_limit: float | None = None,
    certificates: Path | None = None,
    certify: bool = False,
    solution_suffix: str = ".sol",
    tolerance: Number = "1e-6",
    strict: bool = False,
    prove: bool = False,
    gap: Number = "1e-4",
    sense: Sense | None = None,
    relax: bool = False,
    infinity: Number | None = INFINITE_FROM,
    floats: Floats = "decimal",
    loosen: Number = 0,
    convexify: bool = False,
    progress: Callable[[Outcome], None] | None = None,
) -> list[Outcome]:
    """Solve every model, or with `certify` judge the solution file beside it.

    `models` are files, folders and Problems, in any iterable, or a mapping from names to Problems.
    The outcomes come back in that order, and go to `progress` as they end. A bad file, a time limit
    or a dead worker costs only its own model. `time_limit` is for each model.

    With `output`, each outcome is appended to that file as a JSON line, and a later call skips
    what is done. Without it, each outcome keeps its whole `result`. Proofs are written to the
    folder `certificates`.

    The work runs in `jobs` processes, by default one a core; or in `executor`, which is any
    `concurrent.futures` executor or a Dask client; or on the Dask cluster at `scheduler`. Workers
    are sent the content of each file, and never open one.
    """
    from exactlp.batch.run import run_batch

    settings = Settings(
        method=method,
        time_limit=time_limit,
        solution_suffix=solution_suffix if certify else None,
        tolerance=tolerance,
        strict=strict,
        prove=prove,
        gap=gap,
        sense=sense,
        relax=relax,
        infinity=infinity,
        floats=floats,
        loosen=loosen,
        convexify=convexify,
        certificates=None if certificates is None else os.fspath(certificates),
        keeps_results=output is None,
    )
    outcomes: dict[int, Outcome] = {}

    def report(position: int, outcome: Outcome) -> None:
        outcomes[position] = outcome
        if progress is not None:
            progress(outcome)

    path = None if output is None else os.fspath(output)
    run_batch(
        sources_of(models),
        path,
        settings,
        report,
        jobs=jobs,
        executor=executor,
        scheduler=scheduler,
    )
    return [outcomes[position] for position in range(len(outcomes))]
