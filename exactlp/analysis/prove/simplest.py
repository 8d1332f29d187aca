"""A solution that is easy to check by hand: zeros, small integers and short fractions."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from itertools import islice

from exactlp.analysis.prove.systems import Point, alternative, least, meets, variables_of
from exactlp.model.constraints import dot
from exactlp.runtime.budget import Budget
from exactlp.trusted.implication import Comparison
from exactlp.trusted.numbers import ONE, ZERO, Bound

# The most variables, and relations, for which each value is chosen with LPs of its own.
_MOST_VARIABLES = 12
_MOST_RELATIONS = 40
_VALUES_OF_AN_INTEGER = 4
_MOST_TRIALS = 80
_GRIDS = (1, 2, 10, 100, 10**4, 10**6)


def simple_solution(
    relations: Sequence[Comparison], integers: Collection[str], budget: Budget
) -> Point | None:
    """For a system with a rational solution. None if it is large, or its integers are elusive.

    Each variable in turn takes the simplest value that leaves a solution for the others.
    """
    variables = sorted(variables_of(relations), key=lambda name: name not in integers)
    if len(variables) > _MOST_VARIABLES or len(relations) > _MOST_RELATIONS:
        return None
    trials = _MOST_TRIALS

    def extended(rest: Sequence[Comparison], names: list[str]) -> Point | None:
        nonlocal trials
        if not names:
            return {}
        for value in _values(rest, names[0], names[0] in integers, budget):
            if (trials := trials - 1) < 0:
                return None
            smaller = [_substituted(relation, names[0], value) for relation in rest]
            if alternative(smaller, budget).point is None:
                continue
            if (point := extended([r for r in smaller if r.terms], names[1:])) is not None:
                return point | {names[0]: value}
        return None

    return extended(relations, variables)


def _values(
    relations: Sequence[Comparison], name: str, is_integer: bool, budget: Budget
) -> Iterator[Fraction]:
    """The simplest first. An end of the variable's range may fail, since it may be strict."""
    yield ZERO
    lower = least(relations, {name: ONE}, budget)
    upper = least(relations, {name: -ONE}, budget)
    upper = upper and -upper
    if is_integer:
        yield from islice(filter(None, _integers(lower, upper)), _VALUES_OF_AN_INTEGER)
        return
    values = [end for end in (lower, upper) if end]
    if lower is None or lower != upper:
        values.append(simplest_between(lower, upper))
    yield from sorted(values, key=_height)


def _integers(lower: Bound, upper: Bound) -> Iterator[Fraction]:
    """Those within the bounds, from the nearest to 0 outward."""
    low = -math.inf if lower is None else math.ceil(lower)
    high = math.inf if upper is None else math.floor(upper)
    start = int(min(max(0, low), high))
    for distance in range(_VALUES_OF_AN_INTEGER + 1):
        near = dict.fromkeys((start + distance, start - distance))
        yield from (Fraction(value) for value in near if low <= value <= high)


def _height(value: Fraction) -> tuple[int, Fraction]:
    return value.denominator, abs(value)


def simplest_between(lower: Bound, upper: Bound) -> Fraction:
    """The fraction with the least denominator in an open interval, by continued fractions."""
    if upper is not None and upper <= 0:
        return -simplest_between(-upper, lower and -lower)
    if lower is None or lower < 0:
        return ZERO
    wholes = []
    while upper is not None and (whole := math.floor(lower)) + 1 >= upper:
        wholes.append(whole)
        lower, upper = 1 / (upper - whole), 1 / (lower - whole) if lower > whole else None
    value = Fraction(math.floor(lower) + 1)
    for whole in reversed(wholes):
        value = whole + 1 / value
    return value


def _substituted(relation: Comparison, name: str, value: Fraction) -> Comparison:
    terms = dict(relation.terms)
    bound = relation.bound - terms.pop(name, ZERO) * value
    return relation._replace(terms=terms, bound=bound)


def simplified(
    relations: Sequence[Comparison], integers: Collection[str], point: Point, budget: Budget
) -> Point:
    """With no LP: round all values at once, and then move each alone within its slack."""
    for grid in _GRIDS:
        budget.tick()
        trial = {name: Fraction(round(value * grid), grid) for name, value in point.items()}
        if all(meets(relation, trial) for relation in relations):
            point = trial
            break
    point = dict(point)
    rows: dict[str, list[int]] = {}
    for i, relation in enumerate(relations):
        for name in relation.terms:
            rows.setdefault(name, []).append(i)
    room = [relation.bound - dot(relation.terms, point) for relation in relations]
    for name, old in point.items():
        budget.tick()
        if not old:
            continue
        own = [(relations[i], relations[i].terms[name], room[i]) for i in rows.get(name, [])]
        alone = [r._replace(terms={name: a}, bound=gap + a * old) for r, a, gap in own]
        point[name] = _simplest_alone(alone, name, old, name in integers)
        for i in rows.get(name, []):
            room[i] -= relations[i].terms[name] * (point[name] - old)
    return point


def _simplest_alone(
    relations: list[Comparison], name: str, known: Fraction, is_integer: bool
) -> Fraction:
    if any(relation.sign == "=" for relation in relations):
        return known
    ends = [(r.direction * r.terms[name] > 0, r.bound / r.terms[name]) for r in relations]
    lower = max((end for is_lower, end in ends if is_lower), default=None)
    upper = min((end for is_lower, end in ends if not is_lower), default=None)
    if lower is not None and lower == upper:
        return known
    values = [known, simplest_between(lower, upper), *(e for e in (lower, upper) if e is not None)]
    return next(
        value
        for value in sorted(values, key=_height)
        if (value.denominator == 1 or not is_integer)
        and all(meets(relation, {name: value}) for relation in relations)
    )
