"""Fourier–Motzkin elimination on a model, and the certificate that it ends in."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from exactlp.model.constraints import Constraint
from exactlp.solver.answer import about
from exactlp.solver.result import ExactWork, FloatRun, Result
from exactlp.teaching import algebra
from exactlp.teaching.by_hand.elimination import Inequality, TooMany, interval, substituted_back
from exactlp.teaching.constraints import Model
from exactlp.teaching.document import text
from exactlp.teaching.stories.elimination import section
from exactlp.teaching.stories.run import Run, checked
from exactlp.teaching.stories.worked import Settings, Worked, worked
from exactlp.trusted.certificates import Farkas, Optimal, Unbounded
from exactlp.trusted.implication import Comparison, Sign
from exactlp.trusted.numbers import ONE, ZERO
from exactlp.trusted.problem import sense_sign

_SIGNS: dict[str, Sign] = {"≥": ">=", "≤": "<=", "=": "="}


def run(model: Model, options: Mapping[str, object], is_full: bool) -> Run:
    settings, sides = Settings.of(options, model.variables, is_full), model.constraints
    relations = [
        Comparison(str(k), side.terms, _SIGNS[side.relation], side.bound)
        for k, side in enumerate(sides)
    ]
    names = [algebra.label(side) for side in sides]
    try:
        found = worked(relations, names, model.variables, settings, model.tick)
        if found.values is not None and model.cost:
            found = _with_objective(model, relations, found, settings)
    except TooMany as stop:
        stopped = Result(
            certificate=None, run=FloatRun(method="fourier"), exact=ExactWork(), reason=str(stop)
        )
        return Run(about(model.problem, stopped))
    result = checked(model, "fourier", _certificate(model, found), len(found.work.stages))
    return Run(result, section=lambda _subject: section(found))


def _with_objective(
    model: Model, relations: Sequence[Comparison], feasible: Worked, settings: Settings
) -> Worked:
    """The objective becomes one more variable, and all the others are eliminated."""
    name = model.objective_name
    while name in model.order:
        name += "_"
    terms = {variable: -c for variable, c in model.cost.items()} | {name: ONE}
    defined = [*relations, Comparison(str(len(relations)), terms, "=", model.problem.constant)]
    names = [*feasible.names, text("objective")]
    found = worked(defined, names, model.variables, settings, model.tick, kept=name)
    ends, sign = interval(found.work.last, name, {}), sense_sign(model.problem)
    best = ends.low if sign > 0 else ends.high
    values = substituted_back(found.work, {name: best.value if best else ends.simplest()})
    ray = None if best else substituted_back(found.work, {name: Fraction(-sign)}, is_ray=True)
    return replace(found, values=values, best=best, ray=ray, is_minimised=sign > 0)


def _certificate(model: Model, found: Worked) -> Optimal | Farkas | Unbounded:
    if (false := found.work.contradiction) is not None:
        return Farkas(_multipliers(model, false, ONE if false.bound > 0 else -ONE))
    assert found.values is not None
    x = {name: found.values[name] for name in model.variables}
    if found.ray is not None:
        return Unbounded(x, {name: found.ray[name] for name in model.variables})
    if found.best is None:
        return Optimal(model.problem.constant, x, dict.fromkeys(model.problem.row_names, ZERO))
    (divisor,) = found.best.source.terms.values()
    return Optimal(found.best.value, x, _multipliers(model, found.best.source, divisor))


def _multipliers(model: Model, total: Inequality, divisor: Fraction) -> dict[str, Fraction]:
    """Of the rows as the model states them, before they were turned round."""
    weights: dict[Constraint, Fraction] = {}
    for number, side in enumerate(model.constraints, 1):
        weight = total.multipliers.get(number, ZERO) / divisor
        weights[side] = -weight if side.relation == "≤" else weight
    return model.by_row(weights)
