"""An irreducible infeasible subset of a model's rows and bounds.

Write every finite side of a row or bound as gᵀx ≥ h. The system is infeasible if and only if the
alternative polyhedron {λ ≥ 0 : Σ λ g = 0, Σ λ h = 1} has a point, and the supports of its vertices
are exactly the irreducible infeasible subsystems. At a vertex the normals g in the support have
just one dependence, so without any one of them the others can all hold with equality.

To prefer a small one we minimise a weighted sum of λ, then raise the weights of its small entries
and solve again.

J. Gleeson and J. Ryan, "Identifying minimally infeasible subsystems of inequalities", ORSA Journal
on Computing 2 (1990).
"""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal, TypeAlias

import numpy as np
from gmpy2 import gcd, mpq

from exactlp.budget import TIME_IS_UP, Budget, OutOfTime
from exactlp.certificate import CrossedBounds, Farkas
from exactlp.checker import check
from exactlp.exact.evidence import Optimum, named
from exactlp.exact.float_copy import FloatCopy
from exactlp.exact.form import Form
from exactlp.exact.ladder import Ladder
from exactlp.exact.point import GivenPoint
from exactlp.linalg.elimination import RationalLU
from exactlp.linalg.numbers import (
    Doubles,
    Exacts,
    Indices,
    Quotients,
    Rationals,
    exacts,
    to_public,
    zeros,
)
from exactlp.linalg.sparse import SparseMatrix
from exactlp.linalg.system import Singular
from exactlp.matrix import Matrix
from exactlp.problem import Problem, constraints_only, require_continuous
from exactlp.rationals import ZERO
from exactlp.solver import solve
from exactlp.vector import Vector

Side: TypeAlias = Literal["lower", "upper", "both"]

_REWEIGHTINGS = 4
# For each search, what a column bound costs beside a row, and a row of an earlier conflict. The
# least sum belongs to the starkest contradiction, and a smaller one may lie elsewhere.
_SEARCHES = ((1, 1), (1 / 64, 1), (1, 1024), (1, 1024))


@dataclass(frozen=True, kw_only=True, repr=False)
class Conflict:
    """Rows and column bounds that cannot all hold, though without any one of them the rest can.

    A positive multiplier stands on a lower side and a negative one on an upper side. Weighted so,
    the members add up to 0 ≥ `margin`, which is positive. `model` holds the members alone. For a
    feasible model there are none, and `x` is a feasible point.
    """

    status: Literal["infeasible", "feasible", "unknown"]
    rows: tuple[str, ...] = ()
    bounds: Mapping[str, Side] = field(default_factory=dict)
    row_multipliers: Mapping[str, Fraction] = field(default_factory=Vector)
    bound_multipliers: Mapping[str, Fraction] = field(default_factory=Vector)
    margin: Fraction | None = None
    model: Problem | None = None
    certificate: Farkas | CrossedBounds | None = None
    x: Mapping[str, Fraction] = field(default_factory=Vector)
    reason: str | None = None

    def __repr__(self) -> str:
        if self.status != "infeasible":
            return f"<Conflict: none, the model is {self.status}>"
        return f"<Conflict: rows {list(self.rows)}, bounds {dict(self.bounds)}>"


def conflict(
    problem: Problem,
    *,
    time_limit: float | None = None,
    progress: Callable[[str], None] | None = None,
) -> Conflict:
    """Find a small irreducible set of rows and bounds that makes a model infeasible.

    If the time limit passes while a smaller one is sought, the best so far is returned.
    """
    require_continuous(problem)
    budget = Budget(time_limit, progress)
    constraints = constraints_only(problem)
    result = solve(constraints, time_limit=time_limit, progress=progress)
    if isinstance(result.certificate, CrossedBounds):
        return _crossed(constraints, result.certificate)
    if result.status != "infeasible":
        status: Literal["feasible", "unknown"] = "unknown" if result.reason else "feasible"
        return Conflict(status=status, x=result.x, reason=result.reason)
    form, best = Form.of(constraints), None
    y = exacts([mpq(value) for value in Vector.of(result.y).numerators(problem.row_names)])
    with contextlib.suppress(OutOfTime):
        for prices in _vertices(form, _prices(form, y), budget):
            is_smaller = best is None or _size(form, prices) < _size(form, best)
            if is_smaller and _is_irreducible(form, prices, budget):
                best = prices
                if _size(form, best)[0] <= 2:
                    break
    return (
        Conflict(status="unknown", reason=TIME_IS_UP)
        if best is None
        else _checked(constraints, form, best)
    )


def _prices(form: Form, y: Exacts) -> Exacts:
    """The multipliers of the column bounds that cancel y's rows, and then y."""
    return np.concatenate([-form.matrix.transposed.rational_times(y), y])


def _size(form: Form, prices: Exacts) -> tuple[int, int]:
    return int(np.count_nonzero(prices)), int(np.count_nonzero(prices[form.width :]))


def _margin(form: Form, prices: Exacts) -> mpq:
    return mpq((prices * np.where(prices > 0, form.lower.exact, form.upper.exact)).sum())


def _normals(form: Form, variables: Indices) -> SparseMatrix:
    """A column for each of these variables, given in order: its normal in the space of x."""
    bounds, rows = variables[variables < form.width], variables[variables >= form.width]
    part = form.matrix.submatrix(rows - form.width, np.arange(form.width))
    return SparseMatrix(
        form.width,
        len(variables),
        np.concatenate([bounds, part.columns]),
        np.concatenate([np.arange(len(bounds)), len(bounds) + part.rows]),
        Rationals.joined(Rationals.integers(np.ones(len(bounds))), part.values),
    )


def _is_irreducible(form: Form, prices: Exacts, budget: Budget) -> bool:
    budget.report("proving the conflict irreducible")
    support = np.flatnonzero(prices)
    return len(RationalLU(_normals(form, support).by_row(), budget).pivot_rows) == len(support) - 1


class _Alternative:
    """The alternative polyhedron over some of the sides, as an LP that is scaled like `known`."""

    def __init__(self, form: Form, lower: Indices, upper: Indices, known: Exacts) -> None:
        self._source, self._split = form, len(lower)
        self.variables = np.concatenate([lower, upper])
        first, second = _normals(form, lower), _normals(form, upper)
        sides = Rationals.joined(form.lower.take(lower), form.upper.take(upper).negated())
        nonzero = np.flatnonzero(sides.is_nonzero)
        matrix = SparseMatrix(
            form.width + 1,
            len(self.variables),
            np.concatenate([first.rows, second.rows, np.full(len(nonzero), form.width)]),
            np.concatenate([first.columns, len(lower) + second.columns, nonzero]),
            Rationals.joined(first.values, second.values.negated(), sides.take(nonzero)),
        )
        size = matrix.width + matrix.height
        bounds = Rationals.of([0] * (size - 1) + [_margin(form, known) / max(np.abs(known))])
        is_row = np.arange(size) >= matrix.width
        no_cost = Rationals.integers(np.zeros(matrix.width))
        self._form = Form(matrix, no_cost, bounds, bounds, np.ones(size, dtype=bool), is_row)

    def with_cost(self, weights: Doubles) -> Form:
        """Powers of two, to keep the dual solution short."""
        bits = np.rint(np.log2(np.clip(weights / weights.max(), 1e-9, 1))).astype(int).tolist()
        return replace(self._form, cost=Rationals.of([mpq(1, 1 << -k) * 1024 for k in bits]))

    def prices(self, point: Quotients) -> Exacts:
        prices = zeros(self._source.width + self._source.height)
        prices[self.variables[: self._split]] += point.numerators[: self._split]
        prices[self.variables[self._split :]] -= point.numerators[self._split :]
        return prices


def _vertices(form: Form, known: Exacts, budget: Budget) -> Iterator[Exacts]:
    """First a vertex within the support of the known Farkas vector, then searches over all."""
    sizes = np.zeros(form.height)
    np.maximum.at(sizes, form.matrix.rows, np.abs(form.matrix.values.wide.doubles(100)))
    norms = np.concatenate([np.ones(form.width), np.clip(sizes, 1e-30, None)])
    within = _Alternative(form, np.flatnonzero(known > 0), np.flatnonzero(known < 0), known)
    yield known
    small = within.with_cost(norms[within.variables])
    run = FloatCopy(small).run(budget, "looking for a conflict")
    for found in Ladder(small, budget).climb(run):
        if isinstance(found, Optimum) and GivenPoint(small, found.x).is_feasible:
            yield within.prices(found.x)
            break
    whole = _Alternative(
        form, np.flatnonzero(form.has_lower), np.flatnonzero(form.has_upper), known
    )
    is_row, was_used = np.arange(len(norms)) >= form.width, np.zeros(len(norms), dtype=bool)
    for bound_weight, revisit_weight in _SEARCHES:
        weights = np.where(is_row, np.where(was_used, revisit_weight, 1), bound_weight)
        for prices in _search(whole, norms * weights, budget):
            was_used |= prices != 0
            yield prices


def _search(whole: _Alternative, norms: Doubles, budget: Budget) -> Iterator[Exacts]:
    """Only the float rungs are used here: a search that they cannot finish is given up."""
    weights, basis, last = norms, None, None
    for _ in range(_REWEIGHTINGS):
        form = whole.with_cost(weights[whole.variables])
        run = FloatCopy(form).run(budget, "looking for a smaller conflict", basis)
        if run.hint != "optimal":
            return
        for _, vertex in Ladder(form, budget).vertices(run):
            with contextlib.suppress(Singular):
                if vertex.is_feasible:
                    break
        else:
            return
        prices, basis = whole.prices(vertex.x), vertex.basis
        if last is not None and np.array_equal(last, prices != 0):
            return
        yield prices
        last = prices != 0
        shares = (np.abs(prices) * 2**40 // max(np.abs(prices))).astype(float) * norms
        weights = norms / (shares / shares.max() + 0.01)


def _checked(problem: Problem, form: Form, prices: Exacts) -> Conflict:
    whole = Quotients.of(prices).numerators
    whole = whole // gcd(0, *whole)
    multipliers = [
        Vector(named(names, Quotients(part, 1)).nonzero_numerators())
        for names, part in zip(
            (problem.column_names, problem.row_names), np.split(whole, [form.width]), strict=True
        )
    ]
    bounds: dict[str, Side] = {
        name: "lower" if value > 0 else "upper"
        for name, value in multipliers[0].nonzero_numerators().items()
    }
    found = Conflict(
        status="infeasible",
        rows=tuple(multipliers[1]),
        bounds=bounds,
        row_multipliers=multipliers[1],
        bound_multipliers=multipliers[0],
        margin=to_public(_margin(form, whole)),
        certificate=Farkas(multipliers[1]),
    )
    return _with_model(problem, found)


def _crossed(problem: Problem, certificate: CrossedBounds) -> Conflict:
    found = Conflict(status="infeasible", certificate=certificate)
    if certificate.kind == "row":
        return _with_model(problem, replace(found, rows=(certificate.name,)))
    return _with_model(problem, replace(found, bounds={certificate.name: "both"}))


def _with_model(problem: Problem, found: Conflict) -> Conflict:
    """The certificate must hold for the members alone, and for the user's model."""
    assert found.certificate is not None
    chosen = set(found.rows)
    rows = {i: k for k, i in enumerate(i for i, n in enumerate(problem.row_names) if n in chosen)}
    entries = [(rows[i], j, value) for i, j, value in problem.matrix if i in rows]
    used = {j for _, j, _ in entries}
    kept = [j for j, name in enumerate(problem.column_names) if j in used or name in found.bounds]
    columns = {j: k for k, j in enumerate(kept)}
    sides = {j: found.bounds.get(problem.column_names[j]) for j in kept}
    model = Problem(
        sense="min",
        name=problem.name,
        column_names=tuple(problem.column_names[j] for j in kept),
        row_names=found.rows,
        cost=(ZERO,) * len(kept),
        matrix=Matrix.from_entries((i, columns[j], value) for i, j, value in entries),
        row_lower=tuple(problem.row_lower[i] for i in rows),
        row_upper=tuple(problem.row_upper[i] for i in rows),
        column_lower=tuple(
            problem.column_lower[j] if sides[j] in ("lower", "both") else None for j in kept
        ),
        column_upper=tuple(
            problem.column_upper[j] if sides[j] in ("upper", "both") else None for j in kept
        ),
    )
    check(model, found.certificate)
    check(problem, found.certificate)
    return replace(found, model=model)
