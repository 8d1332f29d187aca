"""Small convex QPs of every awkward kind, and their answers by enumeration of active sets."""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations

from hypothesis import settings
from hypothesis import strategies as st

from exactlp.trusted.matrix import Matrix
from tests.oracle import _dot, _reduced, brute_force, half_spaces
from tests.strategies import FRACTIONS, SMALL, problems

fewer_examples = settings(max_examples=settings().max_examples // 3)


def gram(factor, width, sign=1):
    """sign * BᵀB for the rows of B."""
    return Matrix.from_entries(
        (i, j, Fraction(sign * row[i] * row[j]))
        for row in factor
        for i in range(width)
        for j in range(width)
    )


@st.composite
def convex_programs(draw, numbers=FRACTIONS, most_rows=3, most_columns=3):
    """Q has any rank from 1 up."""
    problem = draw(problems(numbers, most_rows, most_columns).filter(lambda p: p.cost))
    width = len(problem.cost)
    rows = st.lists(st.just(0) | numbers, min_size=width, max_size=width).filter(any)
    factor = draw(st.lists(rows, min_size=1, max_size=width))
    return replace(problem, quadratic=gram(factor, width, 1 if problem.sense == "min" else -1))


def by_enumeration(problem):
    """(status, objective), sharing no code with the solver.

    The optimal points form a polyhedron, and each of its minimal faces is the set of stationary
    points of the objective on some independent active set. So it is enough to take one stationary
    point for each. A feasible program with no optimum is unbounded (Frank and Wolfe 1956).
    """
    width, sense = len(problem.cost), 1 if problem.sense == "min" else -1
    cost = [sense * value for value in problem.cost]
    quadratic = [
        [sense * row.get(j, 0) for j in range(width)] for row in problem.quadratic.by_row(width)
    ]
    spaces = half_spaces(problem)
    for count in range(width + 1):
        for active in combinations(spaces, count):
            system = [[*quadratic[j], *(g[j] for g, _ in active), -cost[j]] for j in range(width)]
            system += [[*g, *[0] * count, h] for g, h in active]
            rows, pivots = _reduced([map(Fraction, row) for row in system], width + count)
            solution = [0] * (width + count)
            for row, column in zip(rows, pivots, strict=False):
                solution[column] = row[-1]
            x, weights = solution[:width], solution[width:]
            if (
                not any(row[-1] for row in rows[len(pivots) :])
                and min(weights, default=0) >= 0
                and all(_dot(g, x) <= h for g, h in spaces)
            ):
                value = _dot(cost, x) + Fraction(_dot(x, [_dot(row, x) for row in quadratic]), 2)
                return "optimal", sense * value + problem.constant
    is_feasible = brute_force(problem)[0] != "infeasible"
    return "unbounded" if is_feasible else "infeasible", None


@st.composite
def symmetric_matrices(draw, most_columns=4):
    """Nested lists: a semidefinite matrix of any rank, with perhaps one entry nudged."""
    width = draw(st.integers(1, most_columns))
    factor = draw(st.lists(st.lists(SMALL, min_size=width, max_size=width), max_size=width))
    rows = gram(factor, width).by_row(width)
    matrix = [[row.get(j, Fraction(0)) for j in range(width)] for row in rows]
    i, j = (draw(st.integers(0, width - 1)) for _ in range(2))
    matrix[i][j] += draw(SMALL) / draw(st.sampled_from([1, 7, 10**50]))
    matrix[j][i] = matrix[i][j]
    return matrix
