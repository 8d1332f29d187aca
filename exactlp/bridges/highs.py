"""Read the model that a `highspy.Highs` holds."""

from __future__ import annotations

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from exactlp.analysis.certify.objects import exact_numbers
from exactlp.bridges.view import View
from exactlp.runtime.budget import Budget
from exactlp.trusted.errors import InputError
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.numbers import Bound, Floats, to_fraction
from exactlp.trusted.problem import Problem


class HighsView(View):
    def __init__(self, highs: Any, floats: Floats) -> None:
        super().__init__(_problem_of(highs, floats))
        self._highs = highs

    def answer(self, given: Any, budget: Budget) -> Any:
        return self._highs if given is None else given


def _problem_of(highs: Any, floats: Floats) -> Problem:
    model = highs.getModel()
    lp, hessian = model.lp_, model.hessian_
    column_names = _names(lp.col_names_, lp.num_col_, "c")
    kinds = {name: kind.name for name, kind in zip(column_names, lp.integrality_, strict=False)}
    if any(kind.startswith("kSemi") for kind in kinds.values()):
        raise InputError("the model has semi-continuous variables, which exactlp does not handle")
    entries = _compressed(lp.a_matrix_, floats)
    if lp.a_matrix_.format_.name != "kColwise":
        entries = [(j, i, value) for i, j, value in entries]
    squares = _compressed(hessian, floats) if hessian.dim_ else []
    if hessian.format_.name == "kTriangular":
        squares += [(j, i, value) for i, j, value in squares if i != j]

    def bounds(values: Iterable[float]) -> tuple[Bound, ...]:
        return tuple(None if math.isinf(v) else to_fraction(v, floats) for v in values)

    return Problem(
        sense="max" if lp.sense_.name == "kMaximize" else "min",
        column_names=column_names,
        row_names=_names(lp.row_names_, lp.num_row_, "r"),
        cost=tuple(exact_numbers(lp.col_cost_, floats)),
        constant=to_fraction(lp.offset_, floats),
        matrix=Matrix.from_entries(entries),
        quadratic=Matrix.from_entries(squares),
        row_lower=bounds(lp.row_lower_),
        row_upper=bounds(lp.row_upper_),
        column_lower=bounds(lp.col_lower_),
        column_upper=bounds(lp.col_upper_),
        integer_columns=frozenset(name for name, kind in kinds.items() if kind == "kInteger"),
        name=lp.model_name_,
    )


def _compressed(matrix: Any, floats: Floats) -> list[tuple[int, int, Fraction]]:
    starts, indices, values = matrix.start_, matrix.index_, exact_numbers(matrix.value_, floats)
    return [
        (indices[k], line, values[k])
        for line in range(len(starts) - 1)
        for k in range(starts[line], starts[line + 1])
    ]


def _names(given: list[str], count: int, prefix: str) -> tuple[str, ...]:
    padded = [*given, *[""] * (count - len(given))]
    names = tuple(name or f"{prefix}{position}" for position, name in enumerate(padded))
    return names if len(set(names)) == count else tuple(f"{prefix}{k}" for k in range(count))
