"""Solve or certify one model. This is what runs on a worker."""

from __future__ import annotations

import contextlib
import io
import time
from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from typing import NamedTuple

from exactlp.batch.outcome import Outcome
from exactlp.batch.settings import Settings
from exactlp.batch.sources import Task
from exactlp.files.certificates import certificate_members
from exactlp.methods.registry import METHODS, imported
from exactlp.runtime.budget import TIME_IS_UP, Budget
from exactlp.solver.result import Result
from exactlp.trusted.errors import InputError
from exactlp.trusted.problem import Problem
from exactlp.trusted.read.models import read_with_notes


class Reply(NamedTuple):
    """An outcome, and the JSON members of its certificate if that is to be written."""

    outcome: Outcome
    certificate: str | None = None


def crashed(task: Task, error: str) -> Reply:
    return Reply(Outcome(model=task.name, status="unknown", error=f"{task.name}: {error}"))


def overran(task: Task, seconds: float) -> Reply:
    verdict = task.solution_name and "unknown"
    outcome = Outcome(model=task.name, status="unknown", verdict=verdict, reason=TIME_IS_UP)
    return Reply(replace(outcome, solution=task.solution_name, seconds=seconds))


def work(task: Task, on_start: Callable[[], None] = lambda: None) -> Reply:
    """Whatever goes wrong with the model becomes its outcome. `on_start` starts the clock."""
    if task.settings.time_limit is not None:
        _load_libraries(task.settings)
    on_start()
    started, budget = time.monotonic(), Budget(task.settings.time_limit)
    notes: list[str] = []
    try:
        outcome, certificate = _answer(task, _problem(task, notes), budget)
    except InputError as error:
        message = str(error) if error.file else f"{task.name}: {error}"
        outcome, certificate = Outcome(model=task.name, status="error", error=message), None
    except MemoryError:
        outcome, certificate = crashed(task, "out of memory")
    except Exception as error:
        outcome, certificate = crashed(task, f"a bug in exactlp raised {error!r}")
    seconds = time.monotonic() - started
    outcome = replace(outcome, solution=task.solution_name, warnings=tuple(notes), seconds=seconds)
    return Reply(outcome, certificate)


def _load_libraries(settings: Settings) -> None:
    """Otherwise a worker's first model would spend its time limit on imports."""
    import_module(
        "exactlp.analysis.certify" if settings.solution_suffix else "exactlp.solver.solve"
    )
    imported(METHODS[settings.method])
    for module in ("scipy.sparse.linalg", "highspy"):
        with contextlib.suppress(ImportError):
            import_module(module)


def _stream(name: str, content: bytes) -> io.BytesIO:
    stream = io.BytesIO(content)
    stream.name = name
    return stream


def _problem(task: Task, notes: list[str]) -> Problem:
    settings = task.settings
    if isinstance(task.model, Problem):
        problem = replace(task.model, sense=settings.sense) if settings.sense else task.model
        return problem.relaxed() if settings.relax else problem
    source = _stream(task.name, task.model)
    problem, found = read_with_notes(
        source, settings.sense, settings.relax, settings.infinity, settings.floats
    )
    notes += found.messages
    return problem


def _answer(task: Task, problem: Problem, budget: Budget) -> Reply:
    settings = task.settings
    limit = None if settings.time_limit is None else budget.remaining
    result: Result | None
    if task.solution_name is None:
        from exactlp.solver.solve import solve

        solved = solve(problem, settings.method, time_limit=limit)
        result, verdict, reason = solved, None, solved.reason
    else:
        from exactlp.analysis.certify import certify

        solution = _stream(task.solution_name, task.solution)
        judgement = certify(problem, solution, tolerance=settings.tolerance, time_limit=limit)
        result, verdict, reason = judgement.result, judgement.verdict, judgement.reason
    outcome = Outcome(model=task.name, status="unknown", verdict=verdict, reason=reason)
    if result is None:
        return Reply(outcome)
    outcome = replace(outcome, status=result.status, objective=result.objective)
    if settings.keeps_results:
        outcome = replace(outcome, result=result)
    if settings.certificates is None or result.certificate is None:
        return Reply(outcome)
    return Reply(outcome, "".join(certificate_members(result.certificate)))
