"""Replace rows by stronger ones that have the same integer points. Each is proved as a cut.

M. Savelsbergh, "Preprocessing and probing techniques for mixed integer programming problems", ORSA
Journal on Computing 6 (1994).
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from gmpy2 import mpq

from exactlp.linalg.numbers import Exact, to_public
from exactlp.solver.integer.exact_sums import common_step, whole_multiple
from exactlp.solver.integer.relaxation import Relaxation
from exactlp.solver.integer.rows import HUGE, LARGEST, Row
from exactlp.trusted.steps import Case, Cut, Terms

# An entry is cut down only by this factor or more.
_LEAST_FACTOR = 1.01


def strengthen(relaxation: Relaxation) -> None:
    for method, candidates in (_rounded, _may_round), (_cut_down, _may_cut_down):
        old, new = [], []
        for i, sign in candidates(relaxation):
            row = relaxation.rows[i]
            relaxation.effort.spend(0.03 + len(row.terms) / 300)
            if (stronger := method(relaxation, row, sign)) is not None:
                new.append(stronger)
                old += [i] if row.lower is None or row.upper is None else []
        if new:
            relaxation.exchange(old, new)


def _may_round(relaxation: Relaxation) -> Iterator[tuple[int, int]]:
    """The sides of rows in integer columns alone, unless they are whole and have an entry of 1."""
    floats = relaxation.floats
    i, a, height = floats.row_of_entry, floats.matrix.data, len(floats.counts)
    is_pure = np.bincount(i, ~relaxation.box.is_integer[floats.matrix.indices], height) == 0
    has_unit = np.bincount(i, np.abs(a) == 1, height) > 0
    for sign, sides in (1, floats.lower), (-1, floats.upper):
        is_plain = has_unit & (sides % 1 == 0)
        is_open = is_pure & ~is_plain & (np.abs(sides) < HUGE) & (floats.counts > 1)
        yield from ((row, sign) for row in np.flatnonzero(is_open).tolist())


def _rounded(relaxation: Relaxation, row: Row, sign: int) -> Row | None:
    """The activity is a multiple of the entries' common step, so the side moves up to the next."""
    step = common_step(row.terms.values())
    side = sign * (row.lower if sign > 0 else row.upper)
    if (side / step).denominator == 1:
        return None
    least = int(side // step) + 1
    split = [(j, int(sign * value / step)) for j, value in row.terms.items()]
    terms = {j: sign * value for j, value in row.terms.items()}
    below = _case(mpq(0), step, (row.number, mpq(sign)))
    return _written(relaxation, terms, least * step, split, least - 1, below, _case(mpq(1), step))


def _may_cut_down(relaxation: Relaxation) -> Iterator[tuple[int, int]]:
    """The rows with one side, which one unit of some integer column is more than enough to meet."""
    floats, box = relaxation.floats, relaxation.box
    i, j, height = floats.row_of_entry, floats.matrix.indices, len(floats.counts)
    signs = np.where(floats.lower > -HUGE, 1, -1)
    a = signs[i] * floats.matrix.data
    worst = np.bincount(i, a * np.where(a > 0, box.float_lower[j], box.float_upper[j]), height)
    shortfall = np.where(signs > 0, floats.lower, -floats.upper) - worst
    is_open = box.is_integer[j] & (box.float_lower[j] < box.float_upper[j])
    is_large = np.bincount(i, is_open & (np.abs(a) > _LEAST_FACTOR * shortfall[i]), height) > 0
    has_one_side = (floats.lower > -HUGE) != (floats.upper < HUGE)
    for row in np.flatnonzero(has_one_side & is_large & (shortfall > 0)).tolist():
        yield row, int(signs[row])


def _cut_down(relaxation: Relaxation, row: Row, sign: int) -> Row | None:
    """An entry need be no larger than the most by which the row can fall short.

    That shrinks a big M. Either all such columns are at their worst bounds, and the new row is the
    old one; or one of them is not, and the new row holds within the bounds.
    """
    box = relaxation.box
    terms = {j: sign * value for j, value in row.terms.items()}
    worst = {j: box.lower[j] if value > 0 else box.upper[j] for j, value in terms.items()}
    side = row.lower if sign > 0 else row.upper
    if side is None or any(bound is None for bound in worst.values()):
        return None
    shortfall = sign * side - sum(value * worst[j] for j, value in terms.items())
    large = [j for j, value in terms.items() if box.is_integer[j] and abs(value) > shortfall]
    if not large or shortfall <= 1 / LARGEST:
        return None
    most_removed = max(abs(terms[j]) for j in large) - shortfall
    split = [(j, 1 if terms[j] > 0 else -1) for j in large]
    terms |= {j: direction * shortfall for j, direction in split}
    lower = shortfall + sum(value * worst[j] for j, value in terms.items())
    at = int(sum(direction * worst[j] for j, direction in split))
    below = _case(mpq(1), most_removed, (row.number, mpq(sign)))
    return _written(relaxation, terms, lower, split, at, below, _case(mpq(1), shortfall))


def _case(cut_weight: Exact, split_weight: Exact, *y: tuple[int, Exact]) -> Case:
    s, t, *weights = whole_multiple([cut_weight, split_weight, *(weight for _, weight in y)])
    return Case(s, t, [(number, weight) for (number, _), weight in zip(y, weights, strict=True)])


def _written(
    relaxation: Relaxation,
    terms: dict[int, Exact],
    lower: Exact,
    split: Terms,
    at: int,
    below: Case,
    above: Case,
) -> Row:
    public = [(j, to_public(value)) for j, value in terms.items()]
    cut = Cut(list(public), to_public(lower), split, at, below, above)
    return relaxation.write_cut(cut, terms, lower, 20 * len(terms))
