"""Solve or certify one model. This is what runs on a worker."""

from __future__ import annotations

import contextlib
import io
import time
from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from typing import NamedTuple

from exactlp.analysis.outcome import Outcome
from exactlp.batch.settings import Settings
from exactlp.batch.sources import Task
from exactlp.files.certificates import certificate_text
from exactlp.methods.registry import METHODS, imported
from exactlp.runtime.budget import TIME_IS_UP, Budget, OutOfTime
from exactlp.solver.result import Result
from exactlp.trusted.certificates import Certificate, CrossedBounds, Farkas, Optimal, Proof
from exactlp.trusted.changes import Change
from exactlp.trusted.checker import accepted
from exactlp.trusted.errors import InputError, InvalidCertificate
from exactlp.trusted.integer_certificates import (
    BestPoint,
    IntegerBound,
    IntegerCertificate,
    IntegerOptimal,
)
from exactlp.trusted.problem import Problem, changed
from exactlp.trusted.read.certificates import read_certificate
from exactlp.trusted.read.models import read_with_notes


class Reply(NamedTuple):
    """An outcome, and the text of its certificate if that is to be written.

    `rejection` says why a stored outcome's certificate does not prove it.
    """

    outcome: Outcome
    certificate: str | None = None
    rejection: str | None = None


def crashed(task: Task, error: str) -> Reply:
    return Reply(Outcome(model=task.name, status="unknown", error=f"{task.name}: {error}"))


def overran(task: Task, seconds: float) -> Reply:
    verdict = task.solution_name and "unknown"
    outcome = Outcome(model=task.name, status="unknown", verdict=verdict, reason=TIME_IS_UP)
    return Reply(replace(outcome, solution=task.solution_name, seconds=seconds))


def work(task: Task, on_start: Callable[[], None] = lambda: None) -> Reply:
    """Whatever goes wrong with the model becomes its outcome. `on_start` starts the clock."""
    if task.settings.time_limit is not None and task.stored is None:
        _load_libraries(task.settings)
    on_start()
    started, budget = time.monotonic(), Budget(task.settings.time_limit)
    notes = list(task.warnings)
    changes: tuple[Change, ...] = ()
    try:
        problem = _problem(task, notes)
        changes = problem.changes
        if task.stored is not None:
            return _checked_again(replace(task.stored, changes=changes), task, problem, budget)
        reply = _solved(task, problem, budget)
    except InputError as error:
        message = str(error) if error.file else f"{task.name}: {error}"
        reply = Reply(Outcome(model=task.name, status="error", error=message))
    except MemoryError:
        reply = crashed(task, "out of memory")
    except Exception as error:
        reply = crashed(task, f"a bug in exactlp raised {error!r}")
    outcome = replace(
        reply.outcome,
        solution=task.solution_name,
        warnings=tuple(notes),
        seconds=time.monotonic() - started,
        changes=changes,
    )
    return Reply(outcome, reply.certificate)


def _checked_again(stored: Outcome, task: Task, problem: Problem, budget: Budget) -> Reply:
    if task.certificate is None:
        return Reply(stored)
    try:
        budget.tick()
        proof = read_certificate(_stream(str(stored.certificate_file), task.certificate))
        if not _states(proof, stored):
            return Reply(stored, rejection="it is not for the status and objective of the line")
        # `certify` may show that an integer model is infeasible by showing that its relaxation is.
        is_relaxed = isinstance(proof, Farkas | CrossedBounds)
        accepted(problem.relaxed() if is_relaxed else problem, proof, budget.tick)
    except (InputError, InvalidCertificate) as error:
        return Reply(stored, rejection=str(error))
    except OutOfTime:
        return Reply(stored)
    unchecked = tuple(part for part in stored.unchecked if part != "status")
    return Reply(replace(stored, unchecked=unchecked))


def _states(proof: Proof, line: Outcome) -> bool:
    if isinstance(proof, IntegerBound):
        stated, proved = _best_values(line.best), _best_values(proof.best)
        return (line.status, line.bound, stated) == (proof.status, proof.bound, proved)
    if not isinstance(proof, Certificate | IntegerCertificate):
        return False
    objective = proof.objective if isinstance(proof, Optimal | IntegerOptimal) else None
    stated_part = line.status, line.objective, line.best, line.bound
    return stated_part == (proof.status, objective, None, None)


def _best_values(best: BestPoint | None) -> object:
    """A file leaves the zeros out."""
    return best and (best.objective, {name: value for name, value in best.x.items() if value})


def _load_libraries(settings: Settings) -> None:
    """Otherwise a worker's first model would spend its time limit on imports."""
    if settings.solution_suffix:
        import exactlp.analysis.certify
    else:
        import exactlp.solver.solve  # noqa: F401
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
    else:
        source = _stream(task.name, task.model)
        problem, found = read_with_notes(
            source, settings.sense, infinity=settings.infinity, floats=settings.floats
        )
        notes += found.messages
    return changed(
        problem, relax=settings.relax, loosen=settings.loosen, convexify=settings.convexify
    )


def _solved(task: Task, problem: Problem, budget: Budget) -> Reply:
    settings = task.settings
    limit = None if settings.time_limit is None else budget.remaining
    result: Result | None
    unchecked: tuple[str, ...] = ()
    if task.solution_name is None:
        from exactlp.solver.solve import solve

        solved = solve(problem, settings.method, time_limit=limit)
        result, verdict, reason = solved, None, solved.reason
    else:
        from exactlp.analysis.certify import certify

        solution = _stream(task.solution_name, task.solution)
        judgement = certify(
            problem,
            solution,
            tolerance=settings.tolerance,
            strict=settings.strict,
            prove=settings.prove,
            gap=settings.gap,
            time_limit=limit,
        )
        result, verdict, reason = judgement.result, judgement.verdict, judgement.reason
        unchecked = judgement.unchecked
    outcome = Outcome(
        model=task.name, status="unknown", verdict=verdict, reason=reason, unchecked=unchecked
    )
    if result is None:
        return Reply(outcome)
    outcome = replace(
        outcome,
        status=result.status,
        objective=result.objective,
        least_loosening=result.least_loosening,
    )
    if result.partial is not None:
        outcome = replace(outcome, best=result.best, bound=result.bound)
    if settings.keeps_results:
        outcome = replace(outcome, result=result)
    if settings.certificates is None or (proof := result.certificate or result.partial) is None:
        return Reply(outcome)
    return Reply(outcome, "".join(certificate_text(proof)))
