"""Read the model that a `highspy.Highs` holds."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from exactlp.bridges.view import View, unsupported
from exactlp.model.assembler import ProblemAssembler, naming
from exactlp.model.polynomial import Polynomial, scaled, total
from exactlp.runtime.budget import Budget
from exactlp.trusted.numbers import ONE, Floats
from exactlp.trusted.problem import Problem, Sense

_REFUSED_KINDS = {
    "kSemiContinuous": "semi-continuous variables",
    "kSemiInteger": "semi-integer variables",
    "kImplicitInteger": "implicit integer variables",
}


class HighsView(View):
    def __init__(self, highs: Any, floats: Floats) -> None:
        problem = _problem_of(highs, ProblemAssembler(floats))
        super().__init__(problem.relaxed() if _option(highs, "solve_relaxation") else problem)
        self._highs = highs

    def answer(self, given: Any, budget: Budget) -> Any:
        return self._highs if given is None else given


def _option(highs: Any, name: str) -> Any:
    return highs.getOptionValue(name)[1]


def _problem_of(highs: Any, assembler: ProblemAssembler) -> Problem:
    if getattr(getattr(highs, "cbMipDefineLazyConstraints", None), "callbacks", None):
        raise unsupported("lazy constraints in a callback")
    model = highs.getModel()
    lp = model.lp_
    names = _names(lp.col_names_, lp.num_col_, "c")
    kinds = [kind.name for kind in lp.integrality_] or ["kContinuous"] * len(names)
    for kind, feature in _REFUSED_KINDS.items():
        if found := [name for name, each in zip(names, kinds, strict=True) if each == kind]:
            raise unsupported(feature, found)
    for name, lower, upper, kind in zip(names, lp.col_lower_, lp.col_upper_, kinds, strict=True):
        assembler.column(name, lower, upper, kind == "kInteger")
    bodies: list[Polynomial] = [{} for _ in range(lp.num_row_)]
    is_by_column = lp.a_matrix_.format_.name == "kColwise"
    for line, index, value in _entries(lp.a_matrix_):
        i, j = (index, line) if is_by_column else (line, index)
        bodies[i][(j,)] = assembler.number(value)
    names = _names(lp.row_names_, lp.num_row_, "r")
    for row in zip(names, bodies, lp.row_lower_, lp.row_upper_, strict=True):
        assembler.row(*row)
    with naming("the objective"):
        sense, linear = _linear_objective(highs, lp, assembler)
        objective = total([linear, *_quadratic_terms(model.hessian_, assembler)])
    return assembler.problem(lp.model_name_, sense, objective)


def _linear_objective(highs: Any, lp: Any, assembler: ProblemAssembler) -> tuple[Sense, Polynomial]:
    """Objectives from `addLinearObjective` replace the model's own, and its sense."""

    def affine(costs: Any, offset: float) -> Polynomial:
        terms: Polynomial = {(j,): assembler.number(cost) for j, cost in enumerate(costs)}
        return terms | {(): assembler.number(offset)}

    added = [highs.getLinearObjective(k) for k in range(highs.getNumLinearObjectives())]
    if not added:
        return "max" if lp.sense_.name == "kMaximize" else "min", affine(lp.col_cost_, lp.offset_)
    parts = [(affine(each.coefficients, each.offset), each.weight) for each in added]
    if _option(highs, "blend_multi_objectives"):
        return "min", total(scaled(part, assembler.number(weight)) for part, weight in parts)
    if len(parts) > 1:
        raise unsupported(f"{len(parts)} objectives in order of priority")
    return "min" if parts[0][1] > 0 else "max", parts[0][0]


def _quadratic_terms(hessian: Any, assembler: ProblemAssembler) -> Iterator[Polynomial]:
    """Those of ½xᵀQx."""
    is_triangle = hessian.format_.name == "kTriangular"
    for i, j, value in _entries(hessian) if hessian.dim_ else ():
        share = ONE if is_triangle and i != j else ONE / 2
        yield {(min(i, j), max(i, j)): share * assembler.number(value)}


def _entries(matrix: Any) -> Iterator[tuple[int, int, float]]:
    starts, indices, values = matrix.start_, matrix.index_, matrix.value_
    for line in range(len(starts) - 1):
        for k in range(starts[line], starts[line + 1]):
            yield line, int(indices[k]), float(values[k])


def _names(given: list[str], count: int, prefix: str) -> tuple[str, ...]:
    padded = [*given, *[""] * (count - len(given))]
    names = tuple(name or f"{prefix}{position}" for position, name in enumerate(padded))
    return names if len(set(names)) == count else tuple(f"{prefix}{k}" for k in range(count))
