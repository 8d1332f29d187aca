"""The primal and the dual side by side, each with its checked answer."""

from __future__ import annotations

from exactlp.analysis.dual import dual_over, priced
from exactlp.runtime.budget import Budget
from exactlp.solver.result import Result
from exactlp.solver.solve import solve_plainly
from exactlp.teaching import algebra
from exactlp.teaching.constraints import Model
from exactlp.teaching.derivations import statement
from exactlp.teaching.document import (
    Beside,
    Block,
    Name,
    Section,
    Step,
    Text,
    claim,
    paragraph,
    text,
)
from exactlp.teaching.numerals import exact, is_for_hand
from exactlp.trusted.certificates import Optimal
from exactlp.trusted.checker import accepted
from exactlp.trusted.numbers import ZERO
from exactlp.trusted.problem import sense_sign

_MOST = 12


def sections(model: Model, result: Result, budget: Budget) -> list[Section]:
    """None unless the model is a small linear program with an objective."""
    problem = model.problem
    if problem.quadratic or not (model.is_small and model.cost):
        return []
    own = priced(model)
    if not 0 < len(own) <= _MOST or len(model.variables) > _MOST:
        return []
    if not all(map(is_for_hand, [*result.x.values(), *result.y.values()])):
        return []
    sides = [model.facing(side, "≥" if problem.sense == "min" else "≤") for side in own]
    names = [f"{model.letter('y')}{k}" for k in range(1, len(sides) + 1)]
    dual = Model(dual_over(model, sides, names))
    rows = [
        row._replace(label=text("{} for {}", Name(name), row.label))
        for name, row in zip(names, map(algebra.row_of, sides), strict=True)
    ]
    priced_bounds = {side for side in own if side.kind == "column"}
    left = statement.stated(model, rows, leaving_out=priced_bounds)
    columns = [algebra.row_of(side)._replace(colour=None) for side in dual.row_sides]
    right = statement.stated(dual, columns)
    if result.objective is not None:
        reduced = model.remainder(model.cost, result.y)
        parts = model.weighted(result.y, reduced, sense_sign(problem))
        weights = {side: model.shown(weight, side)[0] for weight, side in parts}
        y = {name: weights.get(side, ZERO) for name, side in zip(names, own, strict=True)}
        accepted(dual.problem, Optimal(result.objective, y, result.x), model.tick)
        x = {name: result.x.get(name, ZERO) for name in model.variables}
        left.append(paragraph("Optimal at {}.", algebra.assignments(x, exact)))
        right.append(paragraph("Optimal at {}.", algebra.assignments(y, exact)))
        ending = text(
            "Both optima are {}. That is strong duality. The multipliers of the proof solve the "
            "dual, and the dual's multipliers are the primal's point.",
            exact(result.objective),
        )
    else:
        ending = _without_optimum(result, solve_plainly(dual.problem, budget))
    blocks: list[Block] = [
        paragraph(
            "The search for the best multipliers is itself a linear program, the dual. It has a "
            "variable for each constraint of the primal, and a constraint for each variable."
        ),
        Beside([Step("Primal", left), Step("Dual", right)]),
        claim("{}", ending),
    ]
    return [Section("The primal and the dual", blocks)]


def _without_optimum(primal: Result, dual: Result) -> Text:
    if dual.certificate is None:
        return text("There was no time to solve the dual.")
    if primal.status == "unbounded":
        return text(
            "The dual is {}. By weak duality it must be, since any of its points would bound the "
            "primal.",
            dual.status,
        )
    if dual.status == "unbounded":
        return text(
            "The dual is unbounded. Multipliers that prove the primal infeasible are a ray of it."
        )
    return text("The dual is {} too.", dual.status)
