"""Seeded small integer models, most of them of a kind that misleads float solvers."""

import random
from fractions import Fraction

from exactlp import Builder, Problem


class Draft:
    def __init__(self, rng: random.Random) -> None:
        self.rng, self.builder, self.columns, self.rows = rng, Builder(), [], 0

    def column(self, lower, upper, integer=True):
        name = f"x{len(self.columns)}"
        self.columns.append(self.builder.column(name, lower, upper, integer=integer))
        return self.columns[-1]

    def row(self, relation) -> None:
        self.rows += 1
        self.builder.row(f"r{self.rows}", relation)

    def combination(self, weights):
        return sum(weight * x for weight, x in zip(weights, self.columns, strict=True))

    def finish(self, objective) -> Problem:
        if self.rng.random() < 0.5:
            self.builder.minimize(objective + self.rng.randint(-2, 2))
        else:
            self.builder.maximize(Fraction(self.rng.randint(-2, 2), 3) - objective)
        return self.builder.build()


def around_a_point(rng, number, bounds, size=(2, 7)) -> Problem:
    """Rows that pass near one point, so that about half of the models are feasible."""
    draft, point = Draft(rng), []
    for j in range(rng.randint(*size)):
        point.append(rng.randint(-3, 3))
        draft.column(*bounds(point[-1]), integer=j == 0 or rng.random() < 0.75)
    for _ in range(rng.randint(1, len(point))):
        weights = [number() * (rng.random() < 0.8) for _ in point]
        centre = sum(w * value for w, value in zip(weights, point, strict=True))
        centre += number() * (rng.random() < 0.3)
        low, high = (centre + sign * abs(number()) * rng.randint(0, 1) for sign in (-1, 1))
        sides = rng.choice([(low, None), (None, high), (low, high), (centre, centre)])
        draft.row(draft.combination(weights).between(*sides))
    return draft.finish(draft.combination([number() for _ in point]))


def boxed(rng):
    def bounds(centre):
        return centre - Fraction(rng.randint(0, 7), 2), centre + Fraction(rng.randint(0, 7), 2)

    return bounds


def ordinary(rng) -> Problem:
    denominators = rng.choice([(1,), (1,), (1, 2, 3, 7), (10, 100)])
    return around_a_point(
        rng, lambda: Fraction(rng.randint(-12, 12), rng.choice(denominators)), boxed(rng)
    )


def big_m(rng) -> Problem:
    """Fixed charges, or jobs that must not overlap, with M from 1e6 to 1e12."""
    draft, count, big = Draft(rng), rng.randint(2, 4), 10 ** rng.randint(6, 12)
    if rng.random() < 0.5:
        flows = [draft.column(0, None, integer=rng.random() < 0.2) for _ in range(count)]
        opened = [draft.column(0, 1) for _ in range(count)]
        for flow, is_open in zip(flows, opened, strict=True):
            draft.row(flow <= big * is_open)
        for _ in range(rng.randint(1, 3)):
            demand = Fraction(rng.randint(1, 40), rng.choice((1, 1, 100, 10**5)))
            draft.row(sum(rng.randint(0, 4) * flow for flow in flows) >= demand)
        if rng.random() < 0.4:
            draft.row(sum(opened) <= rng.randint(0, 2))
        costs = [rng.randint(0, 5) for _ in flows] + [rng.randint(1, 60) for _ in opened]
        return draft.finish(draft.combination(costs))
    lengths = [rng.randint(1, 9) for _ in range(count)]
    latest = rng.choice((None, None, sum(lengths) - rng.randint(0, 9)))
    starts = [draft.column(rng.randint(0, 3), latest, integer=False) for _ in lengths]
    for i in range(count):
        for j in range(i):
            is_first = draft.column(0, 1)
            draft.row(starts[i] + lengths[i] <= starts[j] + big * (1 - is_first))
            draft.row(starts[j] + lengths[j] <= starts[i] + big * is_first)
    return draft.finish(sum(rng.randint(1, 5) * start for start in starts))


def near_tie(rng) -> Problem:
    """Numbers that differ from small whole ones by 1e-6 to 1e-18, or knapsacks of long numbers."""
    if rng.random() < 0.7:

        def number():
            nudge = Fraction(rng.choice((-1, 0, 0, 1)), 10 ** rng.randint(6, 18))
            return (whole := rng.randint(-4, 4)) + nudge * bool(whole)

        return around_a_point(rng, number, boxed(rng))
    draft, unit = Draft(rng), 10 ** rng.randint(6, 14)
    weights = [rng.randint(1, 6) * unit + rng.randint(-3, 3) for _ in range(rng.randint(3, 8))]
    for _ in weights:
        draft.column(0, 1)
    capacity = sum(weight for weight in weights if rng.random() < 0.5) + rng.randint(-1, 1)
    draft.row(draft.combination(weights).between(rng.choice((None, None, capacity)), capacity))
    return draft.finish(draft.combination([rng.randint(-3, 3) - weight for weight in weights]))


def unbounded_columns(rng) -> Problem:
    def bounds(centre):
        low, high = boxed(rng)(centre)
        return rng.choice([(low, None), (low, None), (None, high), (None, None), (low, high)])

    return around_a_point(rng, lambda: Fraction(rng.randint(-6, 6)), bounds, (1, 5))


def beyond_doubles(rng) -> Problem:
    def number():
        value = Fraction(rng.randint(-4, 4))
        if rng.random() < 0.2:
            return value * Fraction(10) ** rng.choice((-400, -40, -20, 17, 22, 40, 400))
        return value

    return around_a_point(rng, number, boxed(rng), (1, 5))


def packing(rng) -> Problem:
    """Large enough that the search needs its cuts."""
    draft = Draft(rng)
    for _ in range(rng.randint(7, 10)):
        draft.column(0, rng.choice((1, 1, 1, 3)), integer=len(draft.columns) < 7)
    profits = [rng.randint(0, 9) for _ in draft.columns]
    for _ in range(rng.randint(2, 3)):
        weights = [rng.randint(10, 99) for _ in draft.columns]
        draft.row(draft.combination(weights) <= sum(weights) // 2)
        profits = [profit + weight for profit, weight in zip(profits, weights, strict=True)]
    return draft.finish(-draft.combination(profits))


# Each seed in turn takes the next of these.
KINDS = (*(ordinary, big_m, near_tie, unbounded_columns) * 2, beyond_doubles, packing)


def generate(seed: int) -> tuple[str, Problem]:
    kind = KINDS[seed % len(KINDS)]
    return kind.__name__.replace("_", " "), kind(random.Random(seed))
