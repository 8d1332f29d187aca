"""Does a system of strict and weak relations have a rational solution? One LP decides.

Write each relation as aᵀx - bt ≥ 0, or ≥ 1 if it is strict, and add t ≥ 1. A solution of this weak
system gives the solution x/t, and a Farkas vector for it is Motzkin's for the relations.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from exactlp.model.constraints import dot
from exactlp.runtime.budget import Budget
from exactlp.solver.dense_simplex import solve_small
from exactlp.solver.solve import proved
from exactlp.trusted.certificates import Certificate, Farkas, Optimal
from exactlp.trusted.implication import Comparison
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.numbers import ONE, ZERO, Bound
from exactlp.trusted.problem import Problem

# An omitted variable is zero.
Point: TypeAlias = dict[str, Fraction]
# By a relation's position, its weight, which is negative only on an equation.
Weights: TypeAlias = dict[int, Fraction]


class Alternative(NamedTuple):
    """Exactly one of the two is given."""

    point: Point | None = None
    weights: Weights | None = None


def variables_of(relations: Iterable[Comparison]) -> list[str]:
    return list(dict.fromkeys(name for relation in relations for name in relation.terms))


def meets(relation: Comparison, point: Mapping[str, Fraction]) -> bool:
    excess = dot(relation.terms, point) - relation.bound
    return ("<" if excess < 0 else ">" if excess else "=") in relation.sign


def alternative(relations: Sequence[Comparison], budget: Budget) -> Alternative:
    problem = homogeneous(relations)
    found = solved(problem, budget)
    if isinstance(found, Farkas):
        return Alternative(weights=weights_in(found.y))
    assert isinstance(found, Optimal)
    scale = found.x["t"]
    return Alternative({n: found.x[str(j)] / scale for j, n in enumerate(variables_of(relations))})


def weights_in(y: Mapping[str, Fraction]) -> Weights:
    return {int(name): weight for name, weight in y.items() if weight}


def homogeneous(relations: Sequence[Comparison]) -> Problem:
    """Rows and columns are named by position. The last column is t."""
    index = {name: j for j, name in enumerate(variables_of(relations))}
    entries, width = [], len(index)
    for i, relation in enumerate(relations):
        row = [*((index[name], a) for name, a in relation.terms.items()), (width, -relation.bound)]
        entries += [(i, j, a if relation.direction > 0 else -a) for j, a in row]
    return Problem(
        sense="min",
        column_names=(*map(str, range(width)), "t"),
        row_names=tuple(map(str, range(len(relations)))),
        cost=(ZERO,) * (width + 1),
        matrix=Matrix.from_entries(entries),
        row_lower=tuple(ONE if relation.is_strict else ZERO for relation in relations),
        row_upper=tuple(ZERO if relation.sign == "=" else None for relation in relations),
        column_lower=(*[None] * width, ONE),
        column_upper=(None,) * (width + 1),
    )


def least(relations: Sequence[Comparison], cost: Mapping[str, Fraction], budget: Budget) -> Bound:
    """The infimum of the cost over a system that has a solution, or None if there is none."""
    index = {name: j for j, name in enumerate(dict.fromkeys([*cost, *variables_of(relations)]))}
    entries = ((i, index[n], a) for i, r in enumerate(relations) for n, a in r.terms.items())
    problem = Problem(
        sense="min",
        column_names=tuple(map(str, range(len(index)))),
        row_names=tuple(map(str, range(len(relations)))),
        cost=tuple(cost.get(name, ZERO) for name in index),
        matrix=Matrix.from_entries(entries),
        row_lower=tuple(None if "<" in r.sign else r.bound for r in relations),
        row_upper=tuple(None if ">" in r.sign else r.bound for r in relations),
        column_lower=(None,) * len(index),
        column_upper=(None,) * len(index),
    )
    found = solved(problem, budget)
    return found.objective if isinstance(found, Optimal) else None


def solved(problem: Problem, budget: Budget) -> Certificate:
    budget.tick()
    if (result := solve_small(problem)) is not None and isinstance(result.certificate, Certificate):
        return result.certificate
    return proved(problem, budget)[1]
