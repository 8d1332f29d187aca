"""Fourier–Motzkin elimination.

To eliminate x, add each inequality in which x has a positive coefficient to each in which it has a
negative one, weighted so that x cancels. With those that lack x, the sums describe exactly the
projection along x. An equation that has x is substituted instead. A sum is strict if a part of it
is. With no variable left, either a false statement remains, whose multipliers prove Farkas' lemma,
or values can be chosen for the variables in reverse order.

Schrijver, "Theory of Linear and Integer Programming" (1986), section 12.2.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal, NamedTuple, TypeVar

from exactlp.model.constraints import Terms, dot
from exactlp.trusted.implication import Comparison
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ONE, ZERO

K = TypeVar("K")


@dataclass(frozen=True, eq=False)
class Inequality:
    """It is the sum of the given ones times `multipliers`, which are by number."""

    number: int
    terms: Terms
    relation: Literal["≥", ">", "="]
    bound: Fraction
    multipliers: Mapping[int, Fraction]
    sources: Sequence[tuple[Fraction, Inequality]] = ()

    @property
    def is_false(self) -> bool:
        if self.terms:
            return False
        return {"≥": self.bound > 0, ">": self.bound >= 0, "=": self.bound != 0}[self.relation]


@dataclass(frozen=True)
class Stage:
    """`dropped` gives the stronger inequality, or None for one that is always true."""

    variable: str
    before: Sequence[Inequality]
    equation: Inequality | None
    made: Sequence[Inequality]
    dropped: Mapping[Inequality, Inequality | None]
    after: Sequence[Inequality]


@dataclass
class Elimination:
    given: Sequence[Inequality]
    stages: list[Stage] = field(default_factory=list)

    @property
    def last(self) -> Sequence[Inequality]:
        return self.stages[-1].after if self.stages else self.given

    def conflict_in(self, system: Sequence[Inequality]) -> list[Inequality]:
        """The members of one stage's system from which the contradiction comes."""
        members, pending = set(system), list(filter(None, [self.contradiction]))
        reached = set(pending)
        while pending:
            if (each := pending.pop()) not in members:
                sources = {source for _, source in each.sources} - reached
                reached |= sources
                pending += sources
        return [each for each in system if each in reached]

    @property
    def contradiction(self) -> Inequality | None:
        false = (each for each in self.last if each.is_false)
        return min(false, key=lambda each: len(each.multipliers), default=None)


class TooMany(Exception):
    """The work has stopped before it blows up. The message says where."""


def eliminate(
    relations: Sequence[Comparison],
    variables: Sequence[str],
    order: Sequence[str],
    limit: int,
    tick: Callable[[], None],
) -> Elimination:
    """Those in `order` go first, and then always the one that adds the fewest inequalities."""
    for count, noun in (len(relations), "constraints"), (len(variables), "variables"):
        if count > limit:
            raise TooMany(
                f"elimination is for small systems, and this has {count:,} {noun}, where the "
                f"limit is {limit:,}; raise the option limit, or choose another method"
            )
    work = Elimination([_given(number, each) for number, each in enumerate(relations, 1)])
    left, count = list(variables), len(relations)
    while left and work.contradiction is None:
        system = work.last
        chosen = next((name for name in order if name in left), None)
        variable = chosen or min(left, key=lambda name: _growth(system, name))
        left.remove(variable)
        equation = _equation(system, variable)
        lower, upper = bounding(system, variable)
        if equation is not None:
            pairs = [(e, equation) for e in system if variable in e.terms and e is not equation]
        elif len(lower) * len(upper) > limit:
            raise TooMany(
                f"eliminating {excerpt(variable)} would add {len(lower)} × {len(upper)} = "
                f"{len(lower) * len(upper):,} inequalities, and the limit is {limit:,}. Each stage "
                "can square their number; raise the option limit, or choose another method"
            )
        else:
            pairs = [(first, second) for first in lower for second in upper]
        made = []
        for first, second in pairs:
            tick()
            made.append(_cancelled(count := count + 1, first, second, variable))
        after = [*(each for each in system if variable not in each.terms), *made]
        dropped = _redundant(after)
        after = [each for each in after if each not in dropped]
        work.stages.append(Stage(variable, system, equation, made, dropped, after))
    return work


def _given(number: int, relation: Comparison) -> Inequality:
    terms = {name: relation.direction * a for name, a in relation.terms.items() if a}
    sign: Literal["≥", ">", "="] = "=" if relation.sign == "=" else "≥"
    bound = relation.direction * relation.bound
    return Inequality(number, terms, ">" if relation.is_strict else sign, bound, {number: ONE})


def bounding(
    system: Iterable[Inequality], variable: str
) -> tuple[list[Inequality], list[Inequality]]:
    """The inequalities that bound it from below, and those that bound it from above."""
    lower: list[Inequality] = []
    upper: list[Inequality] = []
    for each in system:
        if variable in each.terms and each.relation != "=":
            (lower if each.terms[variable] > 0 else upper).append(each)
    return lower, upper


def _equation(system: Sequence[Inequality], variable: str) -> Inequality | None:
    return next((each for each in system if each.relation == "=" and variable in each.terms), None)


def _growth(system: Sequence[Inequality], variable: str) -> tuple[int, int, bool]:
    """Equations come first, in their order, and within one a coefficient of 1."""
    if (equation := _equation(system, variable)) is not None:
        return 0, equation.number, abs(equation.terms[variable]) != 1
    lower, upper = map(len, bounding(system, variable))
    return 1, lower * upper - lower - upper, False


def _cancelled(number: int, first: Inequality, second: Inequality, variable: str) -> Inequality:
    """With the smallest whole weights. The second's is negative only if it is an equation."""
    share = -first.terms[variable] / second.terms[variable]
    sources = [(Fraction(share.denominator), first), (Fraction(share.numerator), second)]
    is_strict = ">" in (first.relation, second.relation)
    return Inequality(
        number,
        _weighted_sum((weight, each.terms) for weight, each in sources),
        ">" if is_strict else first.relation,
        sum((weight * each.bound for weight, each in sources), ZERO),
        _weighted_sum((weight, each.multipliers) for weight, each in sources),
        sources,
    )


def _weighted_sum(parts: Iterable[tuple[Fraction, Mapping[K, Fraction]]]) -> dict[K, Fraction]:
    total: dict[K, Fraction] = {}
    for weight, values in parts:
        for key, value in values.items():
            total[key] = total.get(key, ZERO) + weight * value
    return {key: value for key, value in total.items() if value}


def _redundant(system: Sequence[Inequality]) -> dict[Inequality, Inequality | None]:
    """Those that are always true, and all but the strongest of those with parallel left sides."""
    dropped: dict[Inequality, Inequality | None] = {}
    groups: dict[frozenset[tuple[str, Fraction]], dict[Inequality, tuple[Fraction, bool]]] = {}
    for each in system:
        if not (each.terms or each.is_false):
            dropped[each] = None
        elif each.terms and each.relation != "=":
            size = max(map(abs, each.terms.values()))
            key = frozenset((name, a / size) for name, a in each.terms.items())
            groups.setdefault(key, {})[each] = (each.bound / size, each.relation == ">")
    for group in groups.values():
        strongest = max(group, key=group.__getitem__)
        dropped |= {each: strongest for each in group if each is not strongest}
    return dropped


class End(NamedTuple):
    value: Fraction
    source: Inequality

    @property
    def is_strict(self) -> bool:
        return self.source.relation == ">"


class Interval(NamedTuple):
    """An end of None is infinite."""

    low: End | None
    high: End | None

    def holds(self, value: Fraction) -> bool:
        gaps = [(value - self.low.value, self.low)] if self.low else []
        gaps += [(self.high.value - value, self.high)] if self.high else []
        return all(gap > 0 or not (gap or end.is_strict) for gap, end in gaps)

    def simplest(self) -> Fraction:
        """The whole number nearest to 0 if it holds one, or else an end, or else its middle."""
        ends = [end.value for end in self if end is not None]
        whole = [ZERO, *(Fraction(math.floor(end) + k) for end in ends for k in (-1, 0, 1))]
        candidates = [*sorted(whole, key=abs), *ends, sum(ends, ZERO) / 2]
        return next(filter(self.holds, candidates))


def interval(system: Sequence[Inequality], variable: str, known: Terms) -> Interval:
    """What is left for one variable, once all the others are `known`."""

    def end(each: Inequality) -> End:
        return End((each.bound - dot(each.terms, known)) / each.terms[variable], each)

    if (equation := _equation(system, variable)) is not None:
        return Interval(end(equation), end(equation))
    lower, upper = bounding(system, variable)
    low = max(map(end, lower), key=lambda e: (e.value, e.is_strict), default=None)
    high = min(map(end, upper), key=lambda e: (e.value, not e.is_strict), default=None)
    return Interval(low, high)


def substituted_back(work: Elimination, known: Terms, is_ray: bool = False) -> dict[str, Fraction]:
    """A value for each variable, from the last to the first. A ray has 0 on every right side."""
    values = dict(known)
    for stage in reversed(work.stages):
        system = [replace(each, bound=ZERO) for each in stage.before] if is_ray else stage.before
        values[stage.variable] = interval(system, stage.variable, values).simplest()
    return values
