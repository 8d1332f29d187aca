"""What the phases of one run share: the options, the count of iterations, and the trace."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.linalg.numbers import Mask, exacts
from exactlp.methods.arithmetic import Array, Real, number, significant
from exactlp.methods.interior.wei.records import Distance, Outcome, WeiIterate
from exactlp.methods.interior.wei.steps import Position
from exactlp.methods.interior.wei.workspace import Workspace
from exactlp.methods.request import Request, scalar
from exactlp.runtime.budget import Budget
from exactlp.trusted.errors import InputError

# Exact iterates multiply in length at each step, so past this many bits they are rounded.
_LONGEST_BITS = 200
_ROUNDED_DIGITS = 8


@dataclass(frozen=True)
class Settings:
    step: Fraction = Fraction(2, 3)
    max_iterations: int = 1000
    scaling: bool = True

    def __post_init__(self) -> None:
        if self.step >= 1:
            raise InputError("option step must be below 1, so that the point stays interior")


class Context:
    def __init__(self, request: Request, budget: Budget) -> None:
        self.request, self.budget = request, budget
        self.settings = request.settings(Settings)
        self.is_exact = request.is_exact
        self.fraction = number(self.settings.step, self.is_exact)
        self.start = request.start_vector()
        self.iterations = 0
        self._is_rounded = False

    @property
    def is_spent(self) -> bool:
        return self.iterations >= self.settings.max_iterations

    def workspace(self, form: ArrayProblem) -> Workspace:
        return Workspace(form, self.budget, self.is_exact, self.settings.scaling)

    def shortened(self, z: Array) -> Array:
        """z itself, unless it is exact and has grown long."""
        is_long = self.is_exact and any(
            value.denominator.bit_length() > _LONGEST_BITS
            and value.numerator.bit_length() > _LONGEST_BITS
            for value in z
        )
        if not is_long:
            return z
        self._is_rounded = True
        return exacts([significant(value, _ROUNDED_DIGITS) for value in z])

    def record(
        self,
        phase: str,
        outcome: Outcome,
        space: Workspace,
        at: Position,
        y: Array,
        change: Array,
        length: Real | None = None,
        *,
        prices: Array | None = None,
        kept: Mask | None = None,
        tight: Mask | None = None,
    ) -> None:
        """Pass the iterate to the trace, and count it if the point moves on."""
        request = self.request
        if request.trace is not None:
            y = space.multipliers(y)[: len(request.problem.row_names)]
            is_negated = prices is not None and request.problem.sense == "max"
            iterate = WeiIterate(
                method="wei",
                phase=phase,
                number=self.iterations,
                x=request.by_column(space.standard.point(at.z)),
                y=request.by_row(0 - y if is_negated else y),
                objective=None if phase == "ray" else request.objective(space.objective(at.z)),
                residual=scalar(abs(at.residual).max(initial=0 * self.fraction)),
                gap=None if prices is None else scalar(abs(change).sum() + 0 * self.fraction),
                outcome=outcome,
                distances=self._distances(space, at.z, change, prices, kept, tight),
                length=None if length is None else scalar(length),
                is_rounded=self._is_rounded,
            )
            request.trace(iterate)
        self._is_rounded = False
        self.iterations += outcome in ("step", "interior", "tight")
        self.budget.iterations = self.iterations

    def _distances(
        self,
        space: Workspace,
        z: Array,
        change: Array,
        prices: Array | None,
        is_kept: Mask | None,
        tight: Mask | None,
    ) -> tuple[Distance, ...]:
        problem, standard, form = self.request.problem, space.standard, space.form
        names = problem.column_names + problem.row_names

        tight = np.zeros(len(z), dtype=bool) if tight is None else tight
        return tuple(
            Distance(
                kind="column" if variable < form.width else "row",
                name=names[variable],
                side=_side(sign, form.is_free[variable]),
                value=scalar(z[k]),
                change=scalar(change[k]),
                price=None if prices is None else scalar(prices[k]),
                is_kept=None if is_kept is None else bool(is_kept[k]),
                is_tight=bool(tight[k]),
            )
            for k, (variable, sign) in enumerate(zip(standard.variable, standard.sign, strict=True))
        )


def _side(sign: int, is_free: bool) -> Literal["lower", "upper", "positive", "negative"]:
    if is_free:
        return "positive" if sign > 0 else "negative"
    return "lower" if sign > 0 else "upper"
