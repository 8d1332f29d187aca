"""Read a CVXPY problem, in the user's names and sense.

For atoms such as `abs` and `sum_squares`, CVXPY adds variables and rows of its own. They are called
auxiliary here.
"""

from __future__ import annotations

import itertools
from dataclasses import replace
from typing import Any, NamedTuple

import cvxpy as cp
import numpy as np
from cvxpy.reductions.matrix_stuffing import extract_mip_idx

from exactlp.bridges import answers
from exactlp.bridges.cvxpy_expressions import Evaluator
from exactlp.bridges.cvxpy_lowering import EQUATIONS, column_positions, lowered, row_positions
from exactlp.bridges.values import in_order
from exactlp.bridges.view import View
from exactlp.files.solutions.listing import Listing, stated
from exactlp.model.assembler import ProblemAssembler, naming, unique
from exactlp.model.polynomial import Polynomial, scaled
from exactlp.runtime.budget import Budget
from exactlp.solver.solve import solve_plainly
from exactlp.trusted.messages import listing as listed
from exactlp.trusted.numbers import ONE, ZERO, Bound, Floats, to_fraction


class _Row(NamedTuple):
    """`terms` = `side`, or `terms` ≤ `side`, which may be an infinite float."""

    terms: Polynomial
    side: Any
    is_equation: bool


class CvxpyView(View):
    """`columns` and `rows` give, by a variable's or a constraint's id, an array of its shape that
    holds positions in `problem`, or -1 for an entry that is zero by the variable's structure.
    """

    def __init__(self, model: Any, floats: Floats) -> None:
        self._model, self._floats, assembler = model, floats, ProblemAssembler(floats)
        self.sign = -1 if isinstance(model.objective, cp.Maximize) else 1
        restated, chain = lowered(model)
        variables = restated.variables()
        *firsts, width = itertools.accumulate((v.size for v in variables), initial=0)
        starts = {variable.id: first for variable, first in zip(variables, firsts, strict=True)}
        self.columns = column_positions(model, starts, chain)
        labels = [(variable.name(), self.columns[variable.id]) for variable in model.variables()]
        names, self._own_columns = _names(labels, width)

        evaluator = Evaluator(starts, assembler)
        distinct = {constraint.id: constraint for constraint in restated.constraints}.values()
        constraints = sorted(distinct, key=lambda c: not isinstance(c, EQUATIONS))
        rows = [row for constraint in constraints for row in _rows(constraint, evaluator)]
        positions = row_positions(model, constraints)
        own_rows = {i for each in positions.values() for i in each.ravel().tolist()}
        booleans, integers = ({int(j) for (j,) in part} for part in extract_mip_idx(variables))
        lower: list[Bound] = [ZERO if j in booleans else None for j in range(width)]
        upper: list[Bound] = [ONE if j in booleans else None for j in range(width)]
        kept = [
            i
            for i, row in enumerate(rows)
            if i in own_rows or not _becomes_bound(row, self._own_columns, lower, upper)
        ]
        for j, name in enumerate(names):
            assembler.column(name, lower[j], upper[j], j in booleans or j in integers)
        for name, i in zip(self._name_rows(positions, kept), kept, strict=True):
            terms, side, is_equation = rows[i]
            assembler.row(name, terms, side if is_equation else None, side)

        with naming("the objective"):
            (objective,) = evaluator.polynomials(restated.objective.expr)
            objective = scaled(_finite(objective), self.sign * ONE)
        super().__init__(assembler.problem("", "min" if self.sign > 0 else "max", objective))
        steps = [c for c in model.constraints if isinstance(c, cp.FiniteSet) and c.ineq_form]
        if rounded := list(dict.fromkeys(evaluator.rounded)) + ["FiniteSet's steps"] * bool(steps):
            self.notes = (
                f"CVXPY computed {listed(rounded)} in floats. The proof is about the rounded "
                "values, so rounding may decide an outcome that is close.",
            )

    def _name_rows(self, positions: dict[int, Any], kept: list[int]) -> tuple[str, ...]:
        renumber = np.vectorize({i: k for k, i in enumerate(kept)}.__getitem__, otypes=[int])
        self.rows = {key: renumber(each) for key, each in positions.items()}
        labels = [
            (constraint.label or f"constraints[{k}]", self.rows[constraint.id])
            for k, constraint in enumerate(self._model.constraints)
            if constraint.id in self.rows
        ]
        names, own = _names(labels, len(kept))
        self.auxiliary_rows = frozenset(name for i, name in enumerate(names) if i not in own)
        return names

    def answer(self, given: Any, budget: Budget) -> Any:
        if given is not None:
            return given
        model, problem = self._model, self.problem
        status = str(model.status or "not solved").removesuffix("_inaccurate")
        listing = stated("CVXPY problem", status)
        listing.notes += self.notes
        if listing.status != "optimal":
            return listing
        listing.objective = to_fraction(model.value, self._floats)
        values = [(self.columns[v.id], _dense_value(v)) for v in model.variables()]
        x = _spread(values, len(problem.cost))
        answers.add_point(listing, problem, x, self._floats)
        if None in x or self.auxiliary_rows:
            self._complete(listing, budget)
        else:
            duals = [
                (self.rows[c.id], c.dual_value) for c in model.constraints if c.id in self.rows
            ]
            y = _spread(duals, len(problem.row_names))
            y = [None if value is None else -self.sign * value for value in y]
            answers.add_duals(listing, problem, y, self._floats)
        return listing

    def _complete(self, listing: Listing, budget: Budget) -> None:
        """Give the auxiliary variables the values of the atoms that they stand for.

        By CVXPY's rules of composition, those values make the objective and the left side of every
        inequality least, all at once. So minimise their sum, with the user's variables held.
        """
        problem = self.problem
        held = [
            entry.value if j in self._own_columns else None
            for j, entry in enumerate(listing.columns)
        ]
        is_auxiliary = [name in self.auxiliary_rows for name in problem.row_names]
        cost = list(problem.cost)
        for i, j, value in problem.matrix:
            if not is_auxiliary[i] and problem.row_lower[i] is None:
                cost[j] += self.sign * value

        def auxiliary_only(bounds: tuple[Bound, ...]) -> tuple[Bound, ...]:
            return tuple(b if keep else None for b, keep in zip(bounds, is_auxiliary, strict=True))

        def holding(bounds: tuple[Bound, ...]) -> tuple[Bound, ...]:
            return tuple(
                b if value is None else value for b, value in zip(bounds, held, strict=True)
            )

        listing.notes.append("CVXPY keeps no duals of its auxiliary rows, so none is judged.")
        if not listing.has_point:
            return
        completion = replace(
            problem,
            integer_columns=problem.integer_columns.intersection(
                name
                for name, value in zip(problem.column_names, held, strict=True)
                if value is None
            ),
            cost=tuple(cost),
            row_lower=auxiliary_only(problem.row_lower),
            row_upper=auxiliary_only(problem.row_upper),
            column_lower=holding(problem.column_lower),
            column_upper=holding(problem.column_upper),
        )
        result = solve_plainly(completion, budget)
        if result.status == "optimal":
            x = in_order(result.x, problem.column_names)
            answers.add_point(listing, problem, x, self._floats)
        else:
            listing.columns, listing.has_point = [], False
            listing.notes.append("No auxiliary values were found for the point; it is not judged.")


def _rows(constraint: Any, evaluator: Evaluator) -> list[_Row]:
    rows, is_reversed = [], isinstance(constraint, cp.constraints.NonNeg)
    with naming(f"constraint {constraint.label or constraint.id}"):
        for body in evaluator.polynomials(-constraint.expr if is_reversed else constraint.expr):
            terms = _finite({key: value for key, value in body.items() if key and value})
            rows.append(_Row(terms, -body.get((), ZERO), isinstance(constraint, EQUATIONS)))
    return rows


def _finite(terms: Polynomial) -> Polynomial:
    """Converting an infinite float raises the error that says so."""
    return {key: to_fraction(v) if isinstance(v, float) else v for key, v in terms.items()}


def _names(labels: list[tuple[str, Any]], count: int) -> tuple[tuple[str, ...], set[int]]:
    """A name for each position, and the positions that are the user's."""
    own: dict[int, str] = {}
    for label, positions in labels:
        for index, position in np.ndenumerate(positions):
            entry = f"[{','.join(map(str, index))}]" if index else ""
            own.setdefault(int(position), label + entry)
    own.pop(-1, None)
    names: dict[str, None] = {}
    for position in range(count):
        names[unique(own.get(position, f"auxiliary[{position}]"), names)] = None
    return tuple(names), set(own)


def _becomes_bound(row: _Row, columns: set[int], lower: list[Bound], upper: list[Bound]) -> bool:
    """Attributes such as nonneg arrive as rows. Make such a row a bound of its column again."""
    if row.is_equation or len(row.terms) != 1 or isinstance(row.side, float):
        return False
    (((j,), value),) = row.terms.items()
    if j not in columns:
        return False
    low, high, limit = lower[j], upper[j], row.side / value
    if value > 0 and (low is None or low <= limit):
        upper[j] = limit if high is None else min(high, limit)
    elif value < 0 and (high is None or limit <= high):
        lower[j] = limit if low is None else max(low, limit)
    else:
        return False
    return True


def _dense_value(variable: Any) -> Any:
    value = variable.value_sparse if variable.attributes["sparsity"] else variable.value
    return value.toarray() if hasattr(value, "toarray") else value


def _spread(parts: list[tuple[Any, Any]], count: int) -> list[Any]:
    """One list from arrays of positions and arrays of values, with None where there is none."""
    spread: list[Any] = [None] * count
    for positions, values in parts:
        if values is not None:
            for position, value in zip(positions.flat, np.ravel(values).tolist(), strict=True):
                if position >= 0:
                    spread[position] = value
    return spread
