"""COBRApy: exact flux balance analysis with `optimize(model)`.

COBRApy gives its solver two variables for a reaction, a forward and a reverse flux. Where the whole
model depends only on their difference, they become one column under the reaction's own id.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

import cobra
import pandas as pd
from cobra.util.solver import check_solver_status

from exactlp.bridges import answers
from exactlp.bridges.optlang import OptlangView
from exactlp.bridges.solving import Settings, log_remarks, solve_view
from exactlp.bridges.values import best_point, in_order, nearest_double, reduced_costs
from exactlp.files.solutions.listing import stated
from exactlp.model.assembler import unique
from exactlp.runtime.budget import TIME_IS_UP, Budget
from exactlp.trusted.errors import InputError
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.numbers import Bound, Floats, Number, to_fraction
from exactlp.trusted.problem import Problem, Sense

__all__ = ["optimize"]

_SENSES: dict[str | None, Sense] = {"maximize": "max", "minimize": "min"}


def optimize(
    model: Any,
    objective_sense: str | None = None,
    raise_error: bool = False,
    *,
    method: str = "auto",
    time_limit: float | None = None,
    floats: Floats = "decimal",
    loosen: Number = 0,
    convexify: bool = False,
) -> Any:
    """Like COBRApy's `model.optimize()`, with a proof. The model and its solver are not changed.

    The `cobra.Solution` holds the nearest doubles. If there is no optimum they are nan and `status`
    says why, or with `raise_error` it raises. Reduced costs follow COBRApy, which reports twice the
    usual value. The solution also has `exact_fluxes` by reaction id, the exact `result`, and the
    exact `problem`.

    The problem is the one that the solver holds, even if optlang's copy is out of date. Its rows
    are the metabolites and any constraints that you added. A reaction is one column, its net flux.
    If the model uses the forward and reverse fluxes separately, as parsimonious FBA does, it has
    two, named like `PGI_forward` and `PGI_reverse_...`.

    `loosen`, `convexify` and `floats="simplest"` change the model. The solution's `changes` records
    that, and the logger `exactlp` gives a warning.
    """
    if objective_sense is not None and objective_sense not in _SENSES:
        raise InputError("objective_sense must be None, 'maximize' or 'minimize'")
    view = CobraView(model, floats)
    view.problem = replace(view.problem, sense=_SENSES.get(objective_sense, view.problem.sense))
    settings = Settings(method=method, time_limit=time_limit, loosen=loosen, convexify=convexify)
    problem, result = solve_view(view, settings)
    log_remarks(result)
    stopped = "time_limit" if result.reason == TIME_IS_UP else "failed"
    status = stopped if result.certificate is None else result.status
    if raise_error:
        check_solver_status(status, raise_error=True)
    fluxes, reduced, prices = {}, {}, {}
    if (best := best_point(result)) is not None:
        x = in_order(best[1], problem.column_names)
        for name, (forward, reverse) in view.reactions.items():
            fluxes[name] = x[forward] if reverse is None else x[forward] - x[reverse]
    if result.objective is not None and not problem.integer_columns:
        d = reduced_costs(problem, result)
        for name, (forward, reverse) in view.reactions.items():
            # COBRApy reports the forward variable's reduced cost less the reverse one's.
            reduced[name] = 2 * d[forward] if reverse is None else d[forward] - d[reverse]
        prices = dict(result.y)
    solution = cobra.Solution(
        objective_value=None if best is None else nearest_double(best[0]),
        status=status,
        fluxes=_series("fluxes", model.reactions, fluxes),
        reduced_costs=_series("reduced_costs", model.reactions, reduced),
        shadow_prices=_series("shadow_prices", model.metabolites, prices),
    )
    solution.exact_fluxes, solution.result, solution.problem = fluxes, result, problem
    solution.changes = result.changes
    return solution


def _series(name: str, members: Any, values: Mapping[str, Fraction]) -> Any:
    ids = [member.id for member in members]
    data = [nearest_double(values[key]) if key in values else math.nan for key in ids]
    return pd.Series(data, index=ids, name=name, dtype=float)


class CobraView(OptlangView):
    """`reactions` gives each one's column, and a second column if the reverse flux keeps one."""

    source = "COBRApy model"

    def __init__(self, model: Any, floats: Floats) -> None:
        super().__init__(model.solver, floats)
        split = self.problem
        position = {name: j for j, name in enumerate(split.column_names)}
        pairs = {r.id: (position[r.id], position[r.reverse_id]) for r in model.reactions}
        self._merged = _opposite_pairs(split, list(pairs.values()))
        dropped = set(self._merged.values())
        self._kept = {j: k for k, j in enumerate(j for j in position.values() if j not in dropped)}
        self.reactions = {
            name: (self._kept[forward], self._kept.get(reverse))
            for name, (forward, reverse) in pairs.items()
        }
        names = list(split.column_names)
        lower, upper = list(split.column_lower), list(split.column_upper)
        for name, (forward, reverse) in pairs.items():
            if forward in self._merged:
                lower[forward] = _less(split.column_lower[forward], split.column_upper[reverse])
                upper[forward] = _less(split.column_upper[forward], split.column_lower[reverse])
            else:  # the bare id would pass for the net flux
                names[forward] = unique(f"{name}_forward", position)
        kept = self._kept
        self.problem = replace(
            split,
            name=model.id or "",
            column_names=tuple(names[j] for j in kept),
            cost=tuple(split.cost[j] for j in kept),
            column_lower=tuple(lower[j] for j in kept),
            column_upper=tuple(upper[j] for j in kept),
            matrix=Matrix.from_entries((i, kept[j], v) for i, j, v in split.matrix if j in kept),
            quadratic=Matrix.from_entries((kept[i], kept[j], v) for i, j, v in split.quadratic),
        )

    def _point(self) -> list[Any]:
        x = [to_fraction(value, self._floats) for value in super()._point()]
        return [x[j] - x[self._merged[j]] if j in self._merged else x[j] for j in self._kept]

    def answer(self, given: Any, budget: Budget) -> Any:
        if not isinstance(given, cobra.Solution):
            return super().answer(given, budget)
        listing = stated("COBRApy solution", given.status)
        if listing.status != "optimal":
            return listing
        problem, floats = self.problem, self._floats
        if set(given.fluxes.index) != set(self.reactions):
            raise InputError("the answer belongs to another model: it has other reactions")
        listing.objective = to_fraction(given.objective_value, floats)
        if len(problem.column_names) > len(self.reactions):
            listing.notes.append("The model has variables besides fluxes, so no point is judged.")
            return listing
        answers.add_point(
            listing, problem, given.fluxes[list(problem.column_names)].tolist(), floats
        )
        if given.shadow_prices is not None:
            prices = given.shadow_prices.dropna().to_dict()
            self._add_duals(listing, list(map(prices.get, problem.row_names)))
        return listing


def _opposite_pairs(problem: Problem, pairs: list[tuple[int, int]]) -> dict[int, int]:
    """The pairs of continuous, linear columns of which the second is minus the first."""
    columns = problem.matrix.transposed().by_row(len(problem.cost))
    quadratic = set(problem.quadratic.rows)

    def is_plain(j: int) -> bool:
        lower, upper = problem.column_lower[j], problem.column_upper[j]
        is_crossed = lower is not None and upper is not None and lower > upper
        return not (
            is_crossed or j in quadratic or problem.column_names[j] in problem.integer_columns
        )

    return {
        first: second
        for first, second in pairs
        if is_plain(first)
        and is_plain(second)
        and problem.cost[first] == -problem.cost[second]
        and columns[first] == {i: -value for i, value in columns[second].items()}
    }


def _less(first: Bound, second: Bound) -> Bound:
    return None if first is None or second is None else first - second
