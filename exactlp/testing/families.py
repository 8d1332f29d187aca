"""Classic problems that are hard for the simplex method or for floats."""

from __future__ import annotations

from fractions import Fraction
from math import lcm
from numbers import Integral

from exactlp.testing.case import Case
from exactlp.trusted.certificates import Optimal
from exactlp.trusted.errors import InputError
from exactlp.trusted.numbers import Number, to_fraction
from exactlp.trusted.problem import Problem, Sense

# The sense, the cost, and each row of Ax ≤ b followed by its b.
_CYCLING: dict[str, tuple[Sense, str, list[str]]] = {
    "beale": (
        "min",
        "-0.75 150 -0.02 6",
        ["0.25 -60 -0.04 9 0", "0.5 -90 -0.02 3 0", "0 0 1 0 1"],
    ),
    "chvatal": (
        "max",
        "10 -57 -9 -24",
        ["0.5 -5.5 -2.5 9 0", "0.5 -1.5 -0.5 1 0", "1 0 0 0 1"],
    ),
    "kuhn": (
        "min",
        "-2 -3 1 12",
        ["-2 -9 1 9 0", "1/3 1 -1/3 -2 0", "2 3 -1 -12 2"],
    ),
    "hall-mckinnon": (
        "max",
        "2.3 2.15 -13.55 -0.4",
        ["0.4 0.2 -1.4 -0.2 0", "-7.8 -1.4 7.8 0.4 0"],
    ),
}
CYCLING = tuple(_CYCLING)


def klee_minty(size: int, epsilon: Number | None = None) -> Case:
    """A squashed cube, on which the simplex method can visit all 2ⁿ vertices from the origin.

    By default it is the cube that defeats Dantzig's rule: maximise Σ 2ⁿ⁻ʲxⱼ subject to x ≥ 0 and,
    for each i, xᵢ + 2 Σ 2ⁱ⁻ʲxⱼ ≤ 5ⁱ, summed over j < i. The optimum is 5ⁿ. Doubles hold its data
    exactly up to n = 22.

    With `epsilon` between 0 and 1/2 it is Klee and Minty's first cube: maximise xₙ subject to 0 ≤
    x₁ ≤ 1 and εxᵢ₋₁ ≤ xᵢ ≤ 1 - εxᵢ₋₁. The optimum is 1.
    """
    size = require_count("size", size, 1)
    if epsilon is not None:
        return _unit_cube(size, to_fraction(epsilon))
    span = range(size)
    problem = Problem.from_arrays(
        [2 ** (size - 1 - j) for j in span],
        [[2 ** (i - j + 1) if j < i else int(i == j) for j in span] for i in span],
        row_upper=[5 ** (i + 1) for i in span],
        sense="max",
        name=f"klee_minty_{size}",
    )
    best = Fraction(5**size)
    return Case(problem, Optimal(best, {f"x{size}": best}, {f"r{size}": Fraction(1)}))


def _unit_cube(size: int, epsilon: Fraction) -> Case:
    if not 0 < 2 * epsilon < 1:
        raise InputError("epsilon must lie strictly between 0 and 1/2")
    rows = [
        [{i - 1: epsilon, i: sign}.get(j, 0) for j in range(size)]
        for i in range(size)
        for sign in (-1, 1)
    ]
    problem = Problem.from_arrays(
        [0] * (size - 1) + [1],
        rows,
        row_upper=[0, 1] * size,
        column_lower=None,
        sense="max",
        name=f"klee_minty_{size}",
    )
    prices = {f"r{2 * i - 1}": epsilon ** (size - i) for i in range(1, size)}
    one = Fraction(1)
    return Case(problem, Optimal(one, {f"x{size}": one}, {**prices, f"r{2 * size}": one}))


def hilbert(size: int) -> Case:
    """Maximise xₙ subject to Hx = He and x ≥ 0, where Hᵢⱼ = 1/(i + j - 1). Only x = e is feasible.

    The system is scaled to integers, which doubles hold exactly up to size 18.
    """
    size = require_count("size", size, 1)
    scale = lcm(*range(1, 2 * size))
    rows = [[scale // (i + j + 1) for j in range(size)] for i in range(size)]
    sums = [sum(row) for row in rows]
    cost, name = [0] * (size - 1) + [1], f"hilbert_{size}"
    return Case.of(
        Problem.from_arrays(cost, rows, row_lower=sums, row_upper=sums, sense="max", name=name)
    )


def cycling(name: str = "beale") -> Case:
    """A degenerate LP on which the textbook simplex method returns to a basis it has left.

    The names, which `CYCLING` lists, are "beale", "chvatal", "kuhn" and "hall-mckinnon". Each
    cycles from the slack basis if the largest reduced cost enters. Ties in the ratio test go to the
    first row, or in "hall-mckinnon" to the largest pivot. The answer is that of the exact data,
    which doubles may round.
    """
    if name not in CYCLING:
        raise InputError(f"the cycling examples are {', '.join(CYCLING)}, not {name!r}")
    sense, cost, lines = _CYCLING[name]
    rows = [line.split() for line in lines]
    matrix, limits = [row[:-1] for row in rows], [row[-1] for row in rows]
    return Case.of(
        Problem.from_arrays(cost.split(), matrix, row_upper=limits, sense=sense, name=name)
    )


def require_count(label: str, value: object, least: int, most: int | None = None) -> int:
    if not isinstance(value, Integral) or not least <= int(value) <= (most or int(value)):
        allowed = f"of at least {least}" if most is None else f"from {least} to {most}"
        raise InputError(f"{label} must be an integer {allowed}, not {value!r}")
    return int(value)
