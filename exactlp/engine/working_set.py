"""Correct a guess at the active bounds: solve, hold what leaves its bounds, and solve again."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.point import Violations
from exactlp.model.basis import AT_LOWER, AT_UPPER, BASIC, Basis
from exactlp.runtime.budget import Budget

T = TypeVar("T")


def solve_and_hold(
    form: ArrayProblem,
    bound_status: Basis,
    solve: Callable[[Basis], T | Violations | None],
    most_rounds: int,
    budget: Budget,
) -> T | None:
    """`solve` gives the answer for a bound status, or the bounds that it violates, or gives up.

    It may also release a variable, by setting its status to BASIC.
    """
    bound_status = form.settled(np.where(form.is_fixed, AT_LOWER, bound_status).astype(np.int8))
    for _ in range(most_rounds):
        budget.report("solving the active set exactly")
        outcome = solve(bound_status)
        if not isinstance(outcome, Violations):
            return outcome
        bound_status[outcome.too_low & (bound_status == BASIC)] = AT_LOWER
        bound_status[outcome.too_high & (bound_status == BASIC)] = AT_UPPER
    return None
