"""The trusted kernel: does this certificate prove its claim about this problem?

    minimise  c0 + cᵀx + ½xᵀQx   subject to   L ≤ Ax ≤ U,   l ≤ x ≤ u

Q is symmetric, and empty in a linear program. To maximise is to minimise with -c and -Q; `sense`
below is 1 or -1 accordingly.

There is no float and no tolerance here, and no arithmetic is shared with the solver. A number is
a pair of integers (p, q) with q > 0 that stands for p/q. Pairs are not reduced, because a gcd for
every addition is what makes exact arithmetic slow.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from math import gcd
from typing import NamedTuple, TypeAlias

from exactlp.certificate import Certificate, CrossedBounds, Farkas, Optimal, Unbounded
from exactlp.checker_convexity import Tick, require_convex
from exactlp.digits import brief, brief_text
from exactlp.errors import InvalidCertificate, fault
from exactlp.problem import Problem, require_continuous
from exactlp.vector import Vector

Ratio: TypeAlias = tuple[int, int]


class _Axis(NamedTuple):
    """The rows or the columns of a problem. A bound of None is infinite."""

    kind: str
    names: tuple[str, ...]
    lower: tuple[Fraction | None, ...]
    upper: tuple[Fraction | None, ...]

    def fault(self, index: int, complaint: str) -> InvalidCertificate:
        return fault(self.kind, self.names[index], complaint)


class _Values(NamedTuple):
    """A vector whose entry k is numerators[k] / (scales[k] * denominator)."""

    numerators: list[int]
    scales: list[int]
    denominator: int

    def at(self, index: int) -> Ratio:
        return self.numerators[index], self.scales[index] * self.denominator

    def nonzeros(self) -> Iterator[tuple[int, int]]:
        return ((index, value) for index, value in enumerate(self.numerators) if value)


def check(problem: Problem, certificate: Certificate, tick: Tick = lambda: None) -> None:
    """Return if the certificate proves its status for this problem.

    Otherwise raise `InvalidCertificate`, which names the row or column at fault. The proof of
    convexity can be long, so it calls `tick` often, which may raise to stop it.
    """
    require_continuous(problem)
    rows = _Axis("row", problem.row_names, problem.row_lower, problem.row_upper)
    columns = _Axis("column", problem.column_names, problem.column_lower, problem.column_upper)
    if isinstance(certificate, Optimal):
        _check_optimal(problem, rows, columns, certificate)
        require_convex(problem, certificate.dependent_columns, tick)
    elif isinstance(certificate, Farkas):
        _check_farkas(problem, rows, columns, certificate)
    elif isinstance(certificate, CrossedBounds):
        _check_crossed(rows if certificate.kind == "row" else columns, certificate.name)
    elif isinstance(certificate, Unbounded):
        _check_unbounded(problem, rows, columns, certificate)
    else:
        raise InvalidCertificate(f"expected a certificate, not {type(certificate).__name__}")


# The four proofs


def _check_optimal(problem: Problem, rows: _Axis, columns: _Axis, claim: Optimal) -> None:
    """With d = c + Qx - Aᵀy, the objective at any z exceeds that at x by

        yᵀ(Az - Ax) + dᵀ(z - x) + ½(z - x)ᵀQ(z - x).

    If each nonzero of y and d stands at a bound that x attains, with the sign of that bound, and Q
    is positive semidefinite, then for a feasible z no term is negative. So none is better than x.
    """
    sense = 1 if problem.sense == "min" else -1
    x, y = _read(claim.x, columns), _read(claim.y, rows)
    activities = _require_feasible(problem, rows, columns, x)
    _require_complementary(rows, activities, y, sense, "multiplier")
    reduced = _reduced_costs(problem, y)
    p, q = _dot(enumerate(problem.cost), x)
    if problem.quadratic:
        bend = _product(problem.quadratic, x, len(columns.names))
        reduced = _sum(reduced, bend)
        r, s = _dot(((j, Fraction(value, bend.scales[j])) for j, value in bend.nonzeros()), x)
        s *= 2 * bend.denominator  # now r/s is ½xᵀQx
        p, q = p * s + r * q, q * s
    _require_complementary(columns, x, reduced, sense, "reduced cost")
    if _compare((p, q), claim.objective - problem.constant):
        value = Fraction(p, q) + problem.constant
        raise InvalidCertificate(
            f"the objective is stated as {brief(claim.objective)}, but at x it is {brief(value)}"
            f" (off by {brief(abs(claim.objective - value), 3)})"
        )


def _check_farkas(problem: Problem, rows: _Axis, columns: _Axis, claim: Farkas) -> None:
    """A feasible z would have least ≤ yᵀ(Az) = (Aᵀy)ᵀz ≤ greatest, so least > greatest denies it.

    `least` is the minimum of yᵀs over L ≤ s ≤ U, and `greatest` the maximum of (Aᵀy)ᵀz over
    l ≤ z ≤ u.
    """
    y = _read(claim.y, rows)
    combined = _product(problem.matrix.transposed(), y, len(columns.names))
    least = _extreme(rows, y, -1, "multiplier")
    greatest = _extreme(columns, combined, 1, "combined coefficient")
    if least[0] * greatest[1] <= greatest[0] * least[1]:
        raise InvalidCertificate(
            f"there is no contradiction: the combined rows demand at least {brief_text(*least)}, "
            f"and the column bounds allow {brief_text(*greatest)}"
        )


def _check_crossed(axis: _Axis, name: str) -> None:
    if name not in axis.names:
        raise fault(axis.kind, name, "is not in the model")
    index = axis.names.index(name)
    lower, upper = axis.lower[index], axis.upper[index]
    if lower is None or upper is None or lower <= upper:
        raise axis.fault(index, "does not have a lower bound above its upper bound")


def _check_unbounded(problem: Problem, rows: _Axis, columns: _Axis, claim: Unbounded) -> None:
    """x + t·ray is feasible for every t ≥ 0, and its objective improves in proportion to t.

    That holds for a quadratic objective too once Q·ray = 0, which leaves cᵀray as the slope.
    """
    sense = 1 if problem.sense == "min" else -1
    x, ray = _read(claim.x, columns), _read(claim.ray, columns)
    _require_feasible(problem, rows, columns, x)
    _require_unblocked(columns, ray)
    _require_unblocked(rows, _product(problem.matrix, ray, len(rows.names)))
    bend = _product(problem.quadratic, ray, len(columns.names))
    for index, _ in bend.nonzeros():
        raise columns.fault(index, f"has {brief_text(*bend.at(index))} in Q·ray, which must be 0")
    slope = _dot(enumerate(problem.cost), ray)
    if sense * slope[0] >= 0:
        raise InvalidCertificate(
            f"the objective does not improve along the ray: its slope is {brief_text(*slope)}"
        )


# Their conditions


def _read(values: Mapping[str, Fraction], axis: _Axis) -> _Values:
    vector = Vector.of(values)
    if strangers := set(vector).difference(axis.names):
        raise fault(axis.kind, min(strangers, key=str), "is not in the model")
    return _Values(vector.numerators(axis.names), [1] * len(axis.names), vector.denominator)


def _require_feasible(problem: Problem, rows: _Axis, columns: _Axis, x: _Values) -> _Values:
    """Require l ≤ x ≤ u and L ≤ Ax ≤ U, and return Ax."""
    _require_within(columns, x)
    activities = _product(problem.matrix, x, len(rows.names))
    _require_within(rows, activities)
    return activities


def _require_within(axis: _Axis, values: _Values) -> None:
    for index, (lower, upper) in enumerate(zip(axis.lower, axis.upper, strict=True)):
        value = values.at(index)
        if lower is not None and _compare(value, lower) < 0:
            raise axis.fault(index, f"is below its lower bound {_miss(value, lower)}")
        if upper is not None and _compare(value, upper) > 0:
            raise axis.fault(index, f"is above its upper bound {_miss(value, upper)}")


def _require_complementary(
    axis: _Axis, values: _Values, prices: _Values, sense: int, label: str
) -> None:
    """In a minimisation, a positive price needs the lower bound attained; a negative, the upper."""
    for index, price in prices.nonzeros():
        side, bounds = ("lower", axis.lower) if sense * price > 0 else ("upper", axis.upper)
        bound = bounds[index]
        if bound is None or _compare(values.at(index), bound):
            flaw = f"has no {side} bound" if bound is None else f"is not at its {side} bound"
            raise axis.fault(index, f"has {label} {brief_text(*prices.at(index))}, but {flaw}")


def _require_unblocked(axis: _Axis, direction: _Values) -> None:
    for index, change in direction.nonzeros():
        side, bounds = ("upper", axis.upper) if change > 0 else ("lower", axis.lower)
        if bounds[index] is not None:
            raise axis.fault(index, f"stops the ray at its {side} bound")


def _extreme(axis: _Axis, weights: _Values, direction: int, label: str) -> Ratio:
    """The maximum (direction 1) or minimum (-1) of the weighted sum within the bounds."""
    chosen = []
    for index, weight in weights.nonzeros():
        side, bounds = ("upper", axis.upper) if direction * weight > 0 else ("lower", axis.lower)
        bound = bounds[index]
        if bound is None:
            value = brief_text(*weights.at(index))
            raise axis.fault(index, f"has {label} {value}, but has no {side} bound")
        chosen.append((index, bound / weights.scales[index]))
    return _dot(chosen, weights)


# Arithmetic


def _product(entries: Iterable[tuple[int, int, Fraction]], vector: _Values, size: int) -> _Values:
    """Entry i of the result sums a * numerators[j] / denominator over the entries (i, j, a).

    The vector's scales are not applied: they are all 1, or the caller has put them into `a`.
    """
    totals, scales, numerators = [0] * size, [1] * size, vector.numerators
    for i, j, coefficient in entries:
        if numerator := numerators[j]:
            p, q = coefficient.as_integer_ratio()
            scale = scales[i]
            if scale % q:  # widen this sum's scale to a multiple of q
                factor = q // gcd(scale, q)
                totals[i] *= factor
                scales[i] = scale = scale * factor
            totals[i] += p * (scale // q) * numerator
    return _Values(totals, scales, vector.denominator)


def _dot(terms: Iterable[tuple[int, Fraction]], vector: _Values) -> Ratio:
    return _product(((0, j, coefficient) for j, coefficient in terms), vector, 1).at(0)


def _reduced_costs(problem: Problem, y: _Values) -> _Values:
    """c - Aᵀy."""
    combined = _product(problem.matrix.transposed(), y, len(problem.cost))
    numerators, scales = [], []
    for cost, total, scale in zip(problem.cost, combined.numerators, combined.scales, strict=True):
        p, q = cost.as_integer_ratio()
        numerators.append(p * scale * y.denominator - q * total)
        scales.append(q * scale)
    return _Values(numerators, scales, y.denominator)


def _sum(first: _Values, second: _Values) -> _Values:
    shared = gcd(first.denominator, second.denominator)
    u, v = second.denominator // shared, first.denominator // shared
    terms = zip(first.numerators, first.scales, second.numerators, second.scales, strict=True)
    numerators = [a * t * u + b * s * v for a, s, b, t in terms]
    scales = [s * t for s, t in zip(first.scales, second.scales, strict=True)]
    return _Values(numerators, scales, first.denominator * u)


def _compare(value: Ratio, bound: Fraction) -> int:
    """An integer with the sign of value - bound."""
    p, q = bound.as_integer_ratio()
    return value[0] * q - p * value[1]


def _miss(value: Ratio, bound: Fraction) -> str:
    distance = brief_text(abs(_compare(value, bound)), value[1] * bound.denominator, 3)
    return f"{brief(bound)} by {distance}"
