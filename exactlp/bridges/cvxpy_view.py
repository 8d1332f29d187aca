"""Read a CVXPY problem: its arrays, with the user's names and sense put back.

For atoms such as `abs` and `sum_squares`, CVXPY adds variables and rows of its own. They are called
auxiliary here.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

import cvxpy as cp
import numpy as np
from cvxpy import settings
from cvxpy.reductions.cvx_attr2constr import lower_value

from exactlp.bridges import answers
from exactlp.bridges.cvxpy_solver import ExactLP, array_problem
from exactlp.bridges.values import in_order
from exactlp.bridges.view import View
from exactlp.files.solutions.listing import Listing, stated
from exactlp.model.assembler import unique
from exactlp.runtime.budget import Budget
from exactlp.solver.solve import solve
from exactlp.trusted.errors import InputError
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.numbers import ZERO, Bound, Floats, to_fraction
from exactlp.trusted.problem import Problem


class CvxpyView(View):
    """`columns` and `rows` give, by a variable's or a constraint's id, an array of its shape that
    holds positions in `problem`, or -1 for an entry that is zero by the variable's structure.
    `kept_rows` are the positions in CVXPY's arrays of the rows of `problem`.
    """

    def __init__(self, model: Any, floats: Floats) -> None:
        self._model, self._floats = model, floats
        data, chain = _compiled(model)
        arrays, layout = array_problem(data, floats), data[settings.PARAM_PROB]
        self.columns = dict(_columns(model, layout.var_id_to_col, chain.compose_var_id_map()))
        labels = [(variable.name(), self.columns[variable.id]) for variable in model.variables()]
        column_names, self._own_columns = _names(labels, len(arrays.cost))
        rows = dict(_rows(model, layout.constraints))
        own_rows = {i for positions in rows.values() for i in positions.ravel().tolist()}
        lower, upper, self.kept_rows = _fold_bounds(arrays, own_rows, self._own_columns)
        kept = {i: k for k, i in enumerate(self.kept_rows)}
        renumber = np.vectorize(kept.__getitem__, otypes=[int])
        self.rows = {key: renumber(positions) for key, positions in rows.items()}
        labels = [
            (constraint.label or f"constraints[{k}]", self.rows[constraint.id])
            for k, constraint in enumerate(model.constraints)
            if constraint.id in self.rows
        ]
        row_names, own_rows = _names(labels, len(kept))
        self.auxiliary_rows = frozenset(n for i, n in enumerate(row_names) if i not in own_rows)
        self.sign = sign = -1 if isinstance(model.objective, cp.Maximize) else 1
        integers = [name in arrays.integer_columns for name in arrays.column_names]
        self.problem = Problem(
            sense="min" if sign > 0 else "max",
            column_names=column_names,
            row_names=row_names,
            cost=tuple(sign * value for value in arrays.cost),
            constant=sign * arrays.constant,
            quadratic=Matrix.from_entries((i, j, sign * v) for i, j, v in arrays.quadratic),
            matrix=Matrix.from_entries((kept[i], j, v) for i, j, v in arrays.matrix if i in kept),
            row_lower=tuple(arrays.row_lower[i] for i in kept),
            row_upper=tuple(arrays.row_upper[i] for i in kept),
            column_lower=tuple(lower),
            column_upper=tuple(upper),
            integer_columns=frozenset(n for n, k in zip(column_names, integers, strict=True) if k),
        )

    def answer(self, given: Any, budget: Budget) -> Any:
        if given is not None:
            return given
        model, problem = self._model, self.problem
        status = str(model.status or "not solved").removesuffix("_inaccurate")
        listing = stated("CVXPY problem", status)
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
            problem.relaxed(),
            cost=tuple(cost),
            row_lower=auxiliary_only(problem.row_lower),
            row_upper=auxiliary_only(problem.row_upper),
            column_lower=holding(problem.column_lower),
            column_upper=holding(problem.column_upper),
        )
        result = solve(completion, time_limit=budget.remaining)
        if result.status == "optimal":
            x = in_order(result.x, problem.column_names)
            answers.add_point(listing, problem, x, self._floats)
        else:
            listing.columns, listing.has_point = [], False
            listing.notes.append("No auxiliary values were found for the point; it is not judged.")


def _compiled(model: Any) -> tuple[Any, Any]:
    if not model.variables():
        raise InputError("the problem has no variables")
    if any(
        not leaf.is_real() for leaf in model.variables() + model.constants() + model.parameters()
    ):
        raise InputError("the problem has complex numbers, whose parts have no names")
    # A copy, so that the user's problem keeps its compiled form.
    copy = cp.Problem(model.objective, model.constraints)
    try:
        is_dpp = copy.is_dpp(quad_form_dpp="qp")
        data, chain, _ = copy.get_problem_data(ExactLP(), ignore_dpp=not is_dpp)
    except (cp.SolverError, cp.DCPError):
        raise InputError("CVXPY cannot state this problem as an LP or a convex QP") from None
    except cp.error.ParameterError as error:
        raise InputError(str(error)) from None
    return data, chain


def _numbered(shape: tuple[int, ...], start: int = 0) -> Any:
    return (start + np.arange(np.prod(shape, dtype=int))).reshape(shape, order="F")


def _columns(
    model: Any, starts: dict[int, int], replaced: dict[int, list[int]]
) -> Iterator[tuple[int, Any]]:
    for variable in model.variables():
        # A symmetric, diagonal or sparse variable has columns for only some of its entries.
        entries = np.ravel(lower_value(variable, _numbered(variable.shape)), order="F")
        start = starts.get(replaced.get(variable.id, [variable.id])[0])
        positions = np.full(variable.size, -1)
        if start is not None:
            positions[entries] = start + np.arange(len(entries))
        positions = positions.reshape(variable.shape, order="F")
        if variable.attributes["symmetric"]:
            positions = np.maximum(positions, positions.swapaxes(-1, -2))
        yield variable.id, positions


def _rows(model: Any, compiled: list[Any]) -> Iterator[tuple[int, Any]]:
    shapes = {constraint.id: constraint.shape for constraint in model.constraints}
    start = 0
    for constraint in compiled:
        if constraint.id in shapes and np.prod(shapes[constraint.id]) == constraint.size:
            yield constraint.id, _numbered(shapes[constraint.id], start)
        start += constraint.size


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


def _fold_bounds(
    arrays: Problem, own_rows: set[int], own_columns: set[int]
) -> tuple[list[Bound], list[Bound], list[int]]:
    """Attributes such as nonneg arrive as rows. Make them bounds again, and list the other rows."""
    lower, upper, kept = list(arrays.column_lower), list(arrays.column_upper), []
    for i, row in enumerate(arrays.matrix.by_row(len(arrays.row_names))):
        side = arrays.row_upper[i]
        is_attribute = i not in own_rows and len(row) == 1 and row.keys() <= own_columns
        if is_attribute and side is not None and arrays.row_lower[i] is None:
            ((j, value),) = row.items()
            low, high = lower[j], upper[j]
            limit: Fraction = side / value
            if value > ZERO and (low is None or low <= limit):
                upper[j] = limit if high is None else min(high, limit)
                continue
            if value < ZERO and (high is None or limit <= high):
                lower[j] = limit if low is None else max(low, limit)
                continue
        kept.append(i)
    return lower, upper, kept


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
