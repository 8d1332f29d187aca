"""Better bases from more float runs, each started where the last one ended.

First the same LP is run at the tightest tolerances. Then comes iterative refinement. With (x, y)
the exact solution of the basis, moving the origin to x and replacing the cost by the reduced
costs gives an LP with the same optimal bases, whose data are the errors. Magnified by a power of
two, errors far below the tolerances become visible to a float solver.

A. Gleixner, D. Steffy and K. Wolter, "Iterative refinement for linear programming", INFORMS
Journal on Computing 28 (2016).
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.estimate import Estimate
from exactlp.engine.lp.float_copy import FloatCopy
from exactlp.engine.lp.vertex import Vertex
from exactlp.model.basis import AT_LOWER, BASIC
from exactlp.runtime.budget import Budget

_MOST_ROUNDS = 120
_MOST_BASES = 25
_MOST_FAILURES = 1
_CROSSOVER_PIVOTS = 300
# Each round may magnify by this many more bits, so that coarse errors go before fine ones.
_GROWTH_BITS = 32
# Distant bounds and large prices are clipped, since HiGHS fails on much larger ones.
_CLIP_BITS = 24


@dataclass
class Tally:
    """The work done after the float run. Pivots are float and exact ones together."""

    refinements: int = 0
    pivots: int = 0
    failures: int = 0  # float runs that reached no status

    def count(self, run: Estimate) -> Estimate:
        self.refinements += 1
        self.failures += run.hint == "none"
        self.pivots += run.iterations
        return run


def crossover(form: ArrayProblem, estimate: Estimate, budget: Budget, tally: Tally) -> Estimate:
    """Pivot in floats from a basis that was made for a point.

    From deep inside a large optimal face that can take longer than a cold start. So after a
    limited number of pivots the run starts afresh.
    """
    copy, patience = FloatCopy(form), _CROSSOVER_PIVOTS + form.height // 20
    run = tally.count(
        copy.run(budget, "pivoting from the point", estimate.basis, most_pivots=patience)
    )
    if run.hint == "none":
        run = tally.count(copy.run(budget, "running HiGHS", race=True))
    return estimate if run.basis is None else run


def restart(form: ArrayProblem, estimate: Estimate, budget: Budget, tally: Tally) -> Estimate:
    """The same LP again, from the estimate's basis, at the tightest tolerances."""
    run = FloatCopy(form).run(budget, "restarting the float run", estimate.basis, tight=True)
    return estimate if tally.count(run).basis is None else run


def corrections(vertex: Vertex, budget: Budget, tally: Tally) -> Iterator[tuple[Estimate, Vertex]]:
    """Each new outcome of iterative refinement, until it fails, cycles or has converged."""
    form = vertex.form
    copy = FloatCopy(form, rescale=True)
    value_bits = price_bits = failures = 0
    visits = Counter([vertex.basis.tobytes()])
    for number in range(1, _MOST_ROUNDS + 1):
        wanted_value_bits, wanted_price_bits = _magnifications(copy, vertex)
        if wanted_value_bits is not None:
            value_bits = min(wanted_value_bits, max(value_bits, 0) + _GROWTH_BITS)
        if wanted_price_bits is not None:
            price_bits = min(wanted_price_bits, max(price_bits, 0) + _GROWTH_BITS)
        run = _correct(copy, vertex, value_bits, price_bits, budget, f"refining, round {number}")
        failures += tally.count(run).hint == "none"
        if run.basis is None or failures > _MOST_FAILURES:
            return
        if not np.array_equal(run.basis, vertex.basis):
            visits[run.basis.tobytes()] += 1
            if visits[run.basis.tobytes()] > 2 or visits.total() > _MOST_BASES:
                return
            vertex = Vertex(form, run.basis, budget, is_doubtful=True)
            yield run, vertex
            continue
        if run.pivot is not None:
            yield run, vertex
        if wanted_value_bits in (None, value_bits) and wanted_price_bits in (None, price_bits):
            return


def _magnifications(copy: FloatCopy, vertex: Vertex) -> tuple[int | None, int | None]:
    """The bits that bring the worst primal and dual errors up to 1; None where there are none."""
    point = vertex.visibly_wrong or vertex
    violations = [
        gap.shifted(copy.value_shift).take(gap.mantissa < 0).largest_exponent()
        for gap in (point.above_lower, point.below_upper)
    ]
    primal = max((size for size in violations if size is not None), default=None)
    dual = point.prices.shifted(copy.price_shift).take(point.is_mispriced).largest_exponent()
    return None if primal is None else -primal, None if dual is None else -dual


def _correct(
    copy: FloatCopy, vertex: Vertex, value_bits: int, price_bits: int, budget: Budget, activity: str
) -> Estimate:
    """Solve the correction LP, and state its outcome in the variables of the form."""
    from exactlp.engine.backends.highs import run_highs

    form, width = copy.form, copy.form.width
    point = vertex.visibly_wrong or vertex
    above, below, prices = (
        np.where(np.isinf(part), part, np.clip(part, -(2.0**_CLIP_BITS), 2.0**_CLIP_BITS))
        for part in copy.residuals(point, value_bits, price_bits, _CLIP_BITS + 1)
    )
    prices[form.is_fixed] = 0.0
    priced = np.flatnonzero(prices[width:])
    model = copy.model_with(prices[:width], -above, below)
    model, variables = model.with_slacks(priced, prices[width + priced])
    columns, start = len(model.cost), vertex.basis[variables]
    start[columns + priced] = AT_LOWER
    run = run_highs(model, budget, activity, start)
    if run.basis is None:
        return run
    basis = np.concatenate([run.basis[:width], run.basis[columns:]])
    slack_status = run.basis[width:columns]
    basis[width + priced] = np.where(basis[width + priced] == BASIC, BASIC, slack_status)
    if (basis == BASIC).sum() != form.height:
        return replace(run, basis=None)
    pivot = run.pivot and (int(variables[run.pivot[0]]), run.pivot[1])
    return replace(run, basis=form.settled(basis), pivot=pivot, objective=None)
