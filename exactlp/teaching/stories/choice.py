"""Which kind of run explains a method: one worked by hand, or the solver's own."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace

from exactlp.methods.registry import METHODS
from exactlp.methods.request import Arithmetic, Request
from exactlp.runtime.budget import Budget
from exactlp.teaching.constraints import Model
from exactlp.teaching.stories import fourier, simplex
from exactlp.teaching.stories.run import Run, run
from exactlp.trusted.errors import InputError
from exactlp.trusted.numbers import Number
from exactlp.trusted.problem import Problem, require_linear

BY_HAND = {"simplex": "the simplex method", "fourier": "the elimination"}


def run_method(
    model: Model,
    method: str,
    budget: Budget,
    arithmetic: Arithmetic | None,
    options: Mapping[str, object],
    start: Mapping[str, Number] | Iterable[Number] | None,
    is_full: bool,
) -> Run:
    """Simplex shows tableaux where it can, and otherwise is the solver's own exact method."""
    if method not in (*METHODS, *BY_HAND):
        known = ", ".join(dict.fromkeys([*METHODS, *BY_HAND]))
        raise InputError(f"there is no method {method!r}; choose from {known}")
    if method not in BY_HAND:
        return run(model, method, budget, arithmetic, options, start, is_full)
    budget.tick()
    if method == "fourier":
        if start is not None or arithmetic == "float":
            raise InputError("method fourier works in fractions, and takes no start point")
        require_linear(model.problem, "method fourier")
    if _is_crossed(model.problem):  # this is seen before any method runs
        return run(model, "simplex", budget, None, {}, None, is_full)
    if method == "fourier":
        return fourier.run(model, options, is_full)
    if (obstacle := simplex.obstacle(model, start is not None, is_full)) is None:
        return simplex.run(model, Request(model.problem, method, options), is_full)
    if options:
        raise InputError(f"the options of simplex are for its tableaux, and {obstacle}")
    return replace(run(model, method, budget, None, {}, start, is_full), obstacle=obstacle)


def _is_crossed(problem: Problem) -> bool:
    lower = problem.row_lower + problem.column_lower
    upper = problem.row_upper + problem.column_upper
    return any(a is not None and b is not None and a > b for a, b in zip(lower, upper, strict=True))
