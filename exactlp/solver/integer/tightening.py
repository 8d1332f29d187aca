"""Tighten the bounds at the root. Floats say where to look, and rationals give the values.

Finite bounds matter most, since a rounded multiplier is useless against an infinite one.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from gmpy2 import mpq

from exactlp.linalg.numbers import Doubles, Exact, to_public
from exactlp.solver.integer import safe, step_text
from exactlp.solver.integer.exact_sums import ExactWeights, exact_sum, small_fractions
from exactlp.solver.integer.relaxation import Relaxation
from exactlp.solver.integer.rows import HUGE, Box, Row
from exactlp.trusted.steps import NewBound

_MOST_ROUNDS = 25
_MOST_RAYS = 10
_MOST_FREE_COLUMNS = 30
# A continuous bound is moved only by this share of its range or more, or it would never settle.
_LEAST_GAIN = 0.05
_LARGEST_BOUND = 1e15
_LARGEST_DENOMINATOR = 2**30


def require_uncrossed(relaxation: Relaxation) -> None:
    for j in range(relaxation.width):
        if relaxation.box.is_crossed(j):
            raise relaxation.refute(step_text.empty(j))
    for row in relaxation.rows:
        if row.lower is not None and row.upper is not None and row.lower > row.upper:
            raise relaxation.refute(step_text.leaf([(row.number, 1), (row.number, -1)]))


def propagate(relaxation: Relaxation) -> None:
    """Let each row, the cutoff among them, bound its own columns."""
    rows, floats = relaxation.rows_with_cutoff(), relaxation.floats
    upper = np.concatenate([[relaxation.incumbent.float_cutoff], floats.upper[1:]])
    for _ in range(_MOST_ROUNDS):
        relaxation.effort.spend(0.3 + floats.matrix.nnz / 5000)
        has_changed = False
        for sign, sides in (1, floats.lower), (-1, upper):
            for i, columns in _promising(relaxation, sign, sides).items():
                relaxation.effort.spend(0.02 + len(rows[i].terms) / 1000)
                has_changed |= tighten(relaxation, rows, {i: mpq(sign)}, columns)
        if not has_changed:
            return


def _promising(relaxation: Relaxation, sign: int, sides: Doubles) -> dict[int, list[int]]:
    """By row, the columns that this side of it tightens more than any other row does."""
    floats, box = relaxation.floats, relaxation.box
    i, j, a = floats.row_of_entry, floats.matrix.indices, sign * floats.matrix.data
    lower, upper = box.float_lower[j], box.float_upper[j]
    top = a * np.where(a > 0, upper, lower)
    is_infinite = top > HUGE
    top[is_infinite] = 0
    slack = np.bincount(i, top, len(sides)) - sign * sides
    infinite = np.bincount(i, is_infinite, len(sides))
    # In the direction of the entry's sign, the column is at least `new`, and was at least `old`.
    new, old = (top - slack[i]) / np.abs(a), np.where(a > 0, lower, -upper)
    span = np.where(upper - lower < HUGE, upper - lower, 1 + np.abs(new))
    least = np.where(box.is_integer[j], 1e-13 * np.abs(new), _LEAST_GAIN * span + 1e-6)
    is_usable = (infinite[i] == is_infinite) & (np.abs(new) < _LARGEST_BOUND)
    chosen = np.flatnonzero(is_usable & (new - old > least))
    chosen = chosen[np.argsort(-new[chosen], kind="stable")]
    chosen = chosen[np.unique(2 * j[chosen] + (a[chosen] > 0), return_index=True)[1]]
    found: dict[int, list[int]] = {}
    for row, column in zip(i[chosen].tolist(), j[chosen].tolist(), strict=True):
        found.setdefault(row, []).append(column)
    return found


def tighten(
    relaxation: Relaxation, rows: Sequence[Row], y: Mapping[int, Exact], columns: Iterable[int]
) -> bool:
    """Write and impose what the weighted rows imply for these columns. Say if there was any."""
    box = relaxation.box
    if (found := exact_sum(rows, y, box.lower, box.upper)) is None:
        return False
    weights = ExactWeights.of(rows, y)
    if not found.unbounded and found.excess > 0:
        raise relaxation.refute(step_text.leaf(weights.terms()))
    bounds = []
    for j in columns:
        if (a := found.a.get(j)) and found.unbounded in ([], [j]):
            far = (box.upper[j] if a > 0 else box.lower[j]) or 0
            bounds += _if_tighter(box, j, 1 if a > 0 else -1, far + found.excess / a)
    if bounds:
        relaxation.write(step_text.tighten(weights.terms(), bounds), weights.entries)
    for bound in bounds:
        box.impose(bound)
        if box.is_crossed(bound.column):
            raise relaxation.refute(step_text.empty(bound.column))
    return bool(bounds)


def _if_tighter(box: Box, j: int, sign: int, value: Exact) -> list[NewBound]:
    """The bound sign·x ≥ sign·value, rounded inward if whole, and outward if it is long."""
    least = sign * value
    if box.is_integer[j]:
        least = mpq(math.ceil(least))
    elif least.denominator > _LARGEST_DENOMINATOR:
        least = mpq(math.floor(least * _LARGEST_DENOMINATOR), _LARGEST_DENOMINATOR)
    old = box.lower[j] if sign > 0 else box.upper[j]
    if abs(least) > _LARGEST_BOUND or (old is not None and least <= sign * old):
        return []
    return [NewBound(j, "lower" if sign > 0 else "upper", to_public(sign * least))]


def bound_by_lp(relaxation: Relaxation) -> None:
    """Bound the columns that propagation left unbounded, as far as the rows and the cutoff allow.

    One LP pushes all columns with one finite bound away from it, and its duals bound them all.
    """
    box, incumbent, lp = relaxation.box, relaxation.incumbent, relaxation.lp
    push = (box.float_upper > HUGE).astype(float) - (box.float_lower < -HUGE)
    free = np.flatnonzero((box.float_upper > HUGE) & (box.float_lower < -HUGE))
    if not push.any() and not len(free):
        return
    from_root = lp.saved_basis()
    height = len(relaxation.rows) - 1
    lp.add_rows(
        relaxation.floats.matrix[:1], np.array([-np.inf]), np.array([incumbent.float_cutoff])
    )
    try:
        for j in free[:_MOST_FREE_COLUMNS].tolist():
            for sign in (1, -1):
                if box.lower[j] is None and box.upper[j] is None:
                    _push(relaxation, sign * (np.arange(relaxation.width) == j))
        push = (box.float_upper > HUGE).astype(float) - (box.float_lower < -HUGE)
        for _ in range(_MOST_RAYS):
            if not push.any() or (ray := _push(relaxation, push)) is None:
                break
            push[np.abs(ray) > 1e-9 * np.abs(ray).max()] = 0
    finally:
        lp.delete_rows(np.array([height]))
        lp.set_cost(relaxation.cost * relaxation.cost_scale)
        lp.restore(from_root)


def _push(relaxation: Relaxation, push: Doubles) -> Doubles | None:
    """Maximise pushᵀx and bound those columns, or else return the ray that prevents it."""
    lp, floats = relaxation.lp, relaxation.floats
    lp.set_cost(-push.astype(float))
    run = relaxation.solve_root()
    if run.status != "optimal":
        return lp.primal_ray() if run.status == "unbounded" else None
    y, rows = np.roll(lp.duals(), 1), relaxation.rows_with_cutoff()
    columns = np.flatnonzero(push).tolist()
    relaxation.effort.spend(floats.matrix.nnz / 1000)
    whole = safe.rounded(floats, y, 44)
    weights = {i: mpq(whole[i]) for i in np.flatnonzero(whole).tolist()}
    if not tighten(relaxation, rows, weights, columns):
        tighten(relaxation, rows, small_fractions(y, floats.largest) or {}, columns)
    return None
