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
    """Solve many models in parallel, or with `certify` judge the solution file beside each.

    The outcomes come back in the order of the models. A bad file, a time limit or a crashed worker
    affects only its own model. Workers are sent the content of each file, and never open one. The
    arguments that are not listed below are as for `read`, `solve` and `certify`.

    Args:
        models: Files, folders and Problems in any iterable, or a mapping from names to Problems.
        output: A file to which each outcome is appended as a JSON line. A later call skips what is
            done. Without it, each outcome keeps its whole `result`.
        jobs: How many processes to use, by default one for each core. With an `executor`, give it
            if that has more than 64 workers: four models for each are submitted at a time.
        executor: A `concurrent.futures` executor or a Dask client to do the work. It is left open.
            Its workers are never killed, so a time limit cannot stop the reading of a file. If a
            `ProcessPoolExecutor` breaks, exactlp warns and finishes in its own processes.
        scheduler: The address of a Dask cluster to do the work.
        time_limit: Seconds for each model, reading included.
        certificates: A folder to write the proofs to.
        solution_suffix: How the names of the solution files end, if not in .sol.
        progress: Called with each outcome as it ends.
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
