"""The dual of a linear program.

It has a variable for each constraint, with the sign of that constraint's shadow price, and a row
for each column. A bound of 0 on a column needs no variable, and makes its row an inequality.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from exactlp.model.constraints import Constraint, OneSidedForm
from exactlp.solver.answer import Answer
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.numbers import ZERO, Bound
from exactlp.trusted.problem import Problem, require_continuous, require_linear


@dataclass(frozen=True, kw_only=True)
class WrittenDual(Answer):
    """What `exactlp dual` reports. The dual went to a `file`, or else is here as `text`."""

    problem: Problem | None = None
    file: str | None = None
    text: str | None = None
    reason: str | None = None


def dual(problem: Problem) -> Problem:
    """The dual linear program, which has the same optimum if either has one.

    Each variable is named after a row, and at the optimum is its shadow price. A row with two
    bounds has two, NAME_lower and NAME_upper. A column's bound other than 0 has one too, named in
    the same way. Each row of the dual is named after a column.
    """
    require_linear(problem, "dual")
    require_continuous(problem, what="dual")
    form = OneSidedForm(problem)
    sides = priced(form)
    taken, names = set(problem.row_names), []
    for side in sides:
        name = side.name
        if side.kind == "column" or side.has_other_side:
            name += {"≥": "_lower", "≤": "_upper", "=": "_fixed"}[side.relation]
            while name in taken:
                name += "_"
            taken.add(name)
        names.append(name)
    return dual_over(form, sides, names)


def priced(form: OneSidedForm) -> list[Constraint]:
    """The constraints that have a variable in the dual."""
    return form.row_sides + [side for side in form.bound_sides if not _is_sign(side)]


def _is_sign(side: Constraint) -> bool:
    return not side.bound and side.relation != "="


def dual_over(form: OneSidedForm, sides: Sequence[Constraint], names: Sequence[str]) -> Problem:
    """`sides` are those of `priced`, any of which may have been multiplied by -1."""
    problem = form.problem
    # The sides that have a nonnegative price, and those that have a nonpositive one.
    positive, negative = ("≥", "≤") if problem.sense == "min" else ("≤", "≥")
    signs = {side.name: side.relation for side in form.bound_sides if _is_sign(side)}

    def row_bounds(missing: str) -> tuple[Bound, ...]:
        pairs = zip(form.variables, problem.cost, strict=True)
        return tuple(None if signs.get(name) == missing else cost for name, cost in pairs)

    def column_bounds(relation: str) -> tuple[Fraction | None, ...]:
        return tuple(ZERO if side.relation == relation else None for side in sides)

    objective_name, taken = "dual", {*form.variables, *names, problem.objective_name}
    while objective_name in taken:
        objective_name += "_"
    return Problem(
        sense="max" if problem.sense == "min" else "min",
        column_names=tuple(names),
        row_names=form.variables,
        cost=tuple(side.bound for side in sides),
        constant=problem.constant,
        matrix=Matrix.from_entries(
            (form.order[name], k, a)
            for k, side in enumerate(sides)
            for name, a in side.terms.items()
        ),
        row_lower=row_bounds(missing=positive),
        row_upper=row_bounds(missing=negative),
        column_lower=column_bounds(positive),
        column_upper=column_bounds(negative),
        name=problem.name and f"{problem.name}_dual",
        objective_name=objective_name,
    )
