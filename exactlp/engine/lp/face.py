"""Exact points near a float point that comes without a basis.

Guess which bounds the point attains, hold those exactly, and solve for the other variables. Those
that the equations leave open stay near their float values. Multipliers, Farkas vectors and rays
are each a point of some polyhedron, so the one routine `point_near` finds them all.
"""

from __future__ import annotations

import math
from typing import TypeAlias

import numpy as np
from gmpy2 import mpq

from exactlp.engine.array_problem import ArrayProblem
from exactlp.engine.bound_status import active_set, column_room, distances, term_sizes, touching
from exactlp.engine.candidates import OptimalCandidate
from exactlp.engine.lp.release import Release
from exactlp.engine.point import PrimalDual, Violations
from exactlp.engine.working_set import solve_and_hold
from exactlp.linalg.anchored import AnchoredSystem
from exactlp.linalg.numbers import (
    CommonDenominator,
    Doubles,
    Exacts,
    Mask,
    RationalArray,
    doubles,
    exacts,
)
from exactlp.linalg.sparse import SparseMatrix
from exactlp.model.basis import AT_LOWER, BASIC, Basis
from exactlp.runtime.budget import Budget

# Floats, which are rounded to short decimals where they anchor a solve, or rationals.
Anchor: TypeAlias = Doubles | Exacts

_MOST_REPAIRS = 12
_READABLE_SIZE = 300
_NEARLY_SOLVED = 1e-7
_VISIBLE = 1e-10


def optimum_near(
    form: ArrayProblem,
    x: Anchor,
    y: Anchor | None,
    budget: Budget,
    bound_status: Basis | None = None,
) -> OptimalCandidate | None:
    """An exactly optimal pair near the float one. `bound_status` is guessed unless given."""
    if bound_status is None:
        bound_status = active_set(form, doubles(x), y if y is None else doubles(y))
    release = None if y is None else Release(form, doubles(y))
    primal = point_near(form, x, bound_status, budget, release)
    if primal is None:
        return None
    dual = multipliers_form(form, *PrimalDual(form, primal).attained)
    y = np.zeros(form.height) if y is None else y
    if release is not None and release.count:
        y = release.y
    # First take tiny prices as 0. If that fails, hold only the prices that must be 0.
    forced = np.where(dual.is_fixed, AT_LOWER, BASIC).astype(np.int8)
    guessed = touching(dual, doubles(y), 1e-13)
    found = point_near(dual, y, guessed, budget)
    if found is None and ((guessed == BASIC) != (forced == BASIC)).any():
        found = point_near(dual, y, forced, budget)
    return None if found is None else OptimalCandidate(primal, found)


def point_near(
    form: ArrayProblem,
    x: Anchor,
    bound_status: Basis,
    budget: Budget,
    release: Release | None = None,
) -> CommonDenominator | None:
    """An exactly feasible point near x, with every held variable at its bound or released."""
    width, anchor, x = form.width, x, doubles(x)
    room = column_room(form, x)

    def solve(bound_status: Basis) -> CommonDenominator | Violations | None:
        columns = np.flatnonzero(bound_status[:width] == BASIC)
        rows = np.flatnonzero(bound_status[width:] != BASIC)
        held = form.nonbasic_values(bound_status)
        rhs = held[width:][rows] - form.matrix.rational_times(held[:width])[rows]
        matrix, wanted = form.matrix.submatrix(rows, columns), doubles(rhs)
        system, preview = _previewed(matrix, wanted, x[columns], room[columns], budget)
        if preview is None:
            return None
        guess = RationalArray.of(held[:width].tolist()).wide.doubles()
        guess[columns] = preview
        above, below = distances(form, guess)
        allowed = -_VISIBLE * term_sizes(form, guess)
        # A violation that floats can see needs no exact solve.
        visible = Violations(above < allowed, below < allowed)
        if (visible.either & (bound_status == BASIC)).any():
            return visible
        if (solved := system.solve(rhs, anchor[columns])) is None:
            if release is None or not release.one(system, rhs, anchor[columns], bound_status):
                return None
            return Violations(*np.zeros((2, len(bound_status)), dtype=bool))
        point = PrimalDual(form, solved.written_into(held[:width], columns))
        return point.x if point.is_feasible else point.violations

    return solve_and_hold(form, bound_status, solve, _MOST_REPAIRS, budget)


def roundings(form: ArrayProblem, x: Doubles, bound_status: Basis) -> list[Exacts]:
    """Anchors of ever more digits, so that a small model's answer is easy to read."""
    if len(form.matrix.rows) + form.width > _READABLE_SIZE:
        return []
    room = column_room(form, x)
    room = np.where((bound_status[: form.width] == BASIC) & (room > 0), room, 1.0)
    if not (np.isfinite(x).all() and np.isfinite(room).all()):
        return []
    anchors = []
    for digits in range(3):
        units = [mpq(10) ** (math.floor(math.log10(size)) - digits) for size in room.tolist()]
        pairs = zip(x.tolist(), units, strict=True)
        anchors.append(exacts([round(mpq(value) / unit) * unit for value, unit in pairs]))
    return anchors


def multipliers_form(form: ArrayProblem, may_rise: Mask, may_fall: Mask) -> ArrayProblem:
    """The y whose prices (cost - Aᵀy, y) are > 0 only in `may_rise`, and < 0 in `may_fall`."""
    width = form.width
    origin = RationalArray.filled(form.height, 0)
    bounds = RationalArray.joined(origin, form.cost)
    return ArrayProblem(
        form.matrix.transposed,
        origin,
        bounds,
        bounds,
        ~np.concatenate([may_fall[width:], may_rise[:width]]),
        ~np.concatenate([may_rise[width:], may_fall[:width]]),
    )


def _previewed(
    matrix: SparseMatrix, rhs: Doubles, anchor: Doubles, room: Doubles, budget: Budget
) -> tuple[AnchoredSystem, Doubles | None]:
    """The system and its float solution. If the anchor fits but that fails, try other blocks."""
    misfit = np.abs(rhs - matrix.float_times(anchor))
    fits = (misfit <= _NEARLY_SOLVED * (1 + matrix.float_times(anchor, absolute=True))).all()
    for weights in (room, np.sqrt(np.abs(room)), None) if fits else (room,):
        system = AnchoredSystem(matrix, budget, weights)
        if (preview := system.preview(rhs, anchor)) is not None:
            break
    return system, preview
