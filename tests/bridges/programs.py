"""Seeded LPs as plain numbers, for each library to state in its own words."""

import random
from contextlib import contextmanager
from dataclasses import dataclass

import pytest

import exactlp

STATUSES = ("optimal", "infeasible", "unbounded")


@dataclass
class Program:
    """`rows` holds (coefficients, relation, right side)."""

    sense: str
    cost: list
    constant: float
    rows: list
    bounds: list

    def problem(self):
        return exactlp.Problem.from_arrays(
            self.cost,
            [row for row, _, _ in self.rows],
            row_lower=[None if relation == "<=" else side for _, relation, side in self.rows],
            row_upper=[None if relation == ">=" else side for _, relation, side in self.rows],
            column_lower=[lower for lower, _ in self.bounds],
            column_upper=[upper for _, upper in self.bounds],
            sense=self.sense,
            constant=self.constant,
        )

    def objective(self, x):
        return dot(self.cost, x) + self.constant

    def relations(self, x):
        compare = {"<=": lambda a, b: a <= b, ">=": lambda a, b: a >= b, "==": lambda a, b: a == b}
        return [compare[relation](dot(row, x), side) for row, relation, side in self.rows]


def dot(numbers, x):
    return sum(number * x[j] for j, number in enumerate(numbers))


def generic_program(seed, sense):
    """The numbers have no pattern, so that an optimum and its duals are unique."""
    rng = random.Random(seed)

    def numbers(count):
        return [rng.choice([-1, 1]) * rng.randint(100, 999) / 100 for _ in range(count)]

    kinds = [(0, None), (None, None), (-1.5, 2.5), (None, 3)]
    rows = [(numbers(4), relation, *numbers(1)) for relation in ("<=", ">=", "==", "<=", ">=")]
    return Program(sense, numbers(4), *numbers(1), rows, kinds)


def _first(status, sense, count):
    programs = (generic_program(seed, sense) for seed in range(1000))
    matching = (p for p in programs if exactlp.solve(p.problem(), "simplex").status == status)
    return [next(matching) for _ in range(count)]


def cases(*statuses):
    return [
        pytest.param(program, status, id=f"{status}-{sense}-{k}")
        for status in statuses or STATUSES
        for sense in ("min", "max")
        for k, program in enumerate(_first(status, sense, 3 if status == "optimal" else 1))
    ]


def close(values):
    return pytest.approx(values, rel=1e-6, abs=1e-6)


def assert_same_answer(program, problem, result):
    """The bridge read the numbers that were written, and its certificate is about them."""
    truth = exactlp.solve(program.problem())
    assert (result.status, result.objective) == (truth.status, truth.objective)
    exactlp.check(problem, result.certificate)


@contextmanager
def cobra_solver(name):
    """COBRApy's own choice of solver depends on what is installed."""
    import cobra

    settings = cobra.Configuration()
    usual, settings.solver = settings.solver, name
    try:
        yield cobra
    finally:
        settings.solver = usual


def cobra_model_over(solver):
    with cobra_solver(solver) as cobra:
        return cobra.Model("m")
