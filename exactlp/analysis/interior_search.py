"""Two ways to a relative-interior point. Neither is trusted."""

from __future__ import annotations

from fractions import Fraction

import numpy as np
from gmpy2 import mpq

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.candidates import named, to_certificate
from exactlp.engine.tightness import tight_sides
from exactlp.linalg.numbers import CommonDenominator, zeros
from exactlp.methods.arithmetic import rationals
from exactlp.methods.interior.wei.context import Context
from exactlp.methods.interior.wei.feasibility import FeasibilitySearch
from exactlp.runtime.budget import Budget
from exactlp.solver.solve import proved
from exactlp.trusted.certificates import Farkas, Optimal, Side
from exactlp.trusted.claims.interior import InteriorProof
from exactlp.trusted.matrix import Entry, Matrix
from exactlp.trusted.numbers import ONE, ZERO, Bound
from exactlp.trusted.problem import Problem


def by_algorithm_a(
    problem: Problem, form: ArrayProblem, context: Context
) -> InteriorProof | Farkas | None:
    with np.errstate(all="ignore"):
        search = FeasibilitySearch(form, context)
        for _ in search.points(context.start):
            if (x := search.exact_point(strictly=True)) is not None:
                y = search.lifted(CommonDenominator.of(zeros(form.height)), has_cost=False)
                return _proof(problem, form, x, y)
    if search.farkas is None:
        return None
    certificate = to_certificate(problem, form, search.farkas)
    assert isinstance(certificate, Farkas)
    return certificate


def by_auxiliary_problem(
    problem: Problem, form: ArrayProblem, budget: Budget
) -> InteriorProof | Farkas:
    """Scale the model by θ ≥ 1, and maximise the sum of its slacks, each counted up to 1.

    Every slack that can be positive then counts 1, and the shadow prices prove the others tight.
    """
    if isinstance(first := proved(problem, budget)[1], Farkas):
        return first
    auxiliary, owners = _homogeneous(problem)
    best = proved(auxiliary, budget)[1]
    assert isinstance(best, Optimal)
    values = rationals(best.x.get(name, ZERO) for name in auxiliary.column_names[: form.width + 1])
    prices = rationals(best.y.get(name, ZERO) for name in auxiliary.row_names)
    totals = zeros(form.width + form.height)
    np.add.at(totals, np.array(owners, dtype=np.int64), prices)
    x, y = (
        CommonDenominator.of(values[:-1] / values[-1]),
        CommonDenominator.of(totals[form.width :]),
    )
    return _proof(problem, form, x, y)


def _homogeneous(problem: Problem) -> tuple[Problem, list[int]]:
    """Columns x, θ and the counted slacks; and for each row, the form's variable that it bounds."""
    width = len(problem.cost)
    normals = [{j: ONE} for j in range(width)] + problem.matrix.by_row(len(problem.row_names))
    lowers = problem.column_lower + problem.row_lower
    uppers = problem.column_upper + problem.row_upper
    entries: list[Entry] = []
    limits: list[tuple[Bound, Bound]] = []
    owners: list[int] = []
    slacks = 0
    for owner, (normal, lower, upper) in enumerate(zip(normals, lowers, uppers, strict=True)):
        for bound, sign in [(lower, 0)] if lower == upper else [(lower, 1), (upper, -1)]:
            if bound is not None:
                row, slacks = len(owners), slacks + abs(sign)
                entries += [(row, j, value) for j, value in normal.items()]
                entries += [(row, width, -bound), (row, width + slacks, Fraction(-sign))]
                limits.append((None if sign < 0 else ZERO, None if sign > 0 else ZERO))
                owners.append(owner)
    auxiliary = Problem(
        sense="min",
        column_names=tuple(map(str, range(width + 1 + slacks))),
        row_names=tuple(map(str, range(len(owners)))),
        cost=(ZERO,) * (width + 1) + (-ONE,) * slacks,
        matrix=Matrix.from_entries(entries),
        row_lower=tuple(lower for lower, _ in limits),
        row_upper=tuple(upper for _, upper in limits),
        column_lower=(None,) * width + (ONE,) + (ZERO,) * slacks,
        column_upper=(None,) * (width + 1) + (ONE,) * slacks,
    )
    return auxiliary, owners


def _proof(
    problem: Problem, form: ArrayProblem, x: CommonDenominator, y: CommonDenominator
) -> InteriorProof:
    """With y as the smallest integers that give every tight bound a weight of 1 or more."""
    at_lower, at_upper = tight_sides(form, y)
    tight = np.flatnonzero(at_lower | at_upper)
    integers = y.smallest_integers().numerators if len(tight) else zeros(form.height)
    least = abs(form.combined(integers).rationals()[tight]).min(initial=mpq(1))
    names = problem.column_names + problem.row_names
    sides: dict[int, Side] = {k: "lower" if at_lower[k] else "upper" for k in tight.tolist()}
    return InteriorProof(
        x=named(problem.column_names, x),
        y=named(problem.row_names, CommonDenominator(integers * -(-1 // least), 1)),
        rows={names[k]: side for k, side in sides.items() if k >= form.width},
        columns={names[k]: side for k, side in sides.items() if k < form.width},
    )
