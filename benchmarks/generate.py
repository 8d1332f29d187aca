"""Write a family of models that is hard for floats, or large, for compare.py to time.

    python benchmarks/generate.py doubles FOLDER
    python benchmarks/generate.py sizes FOLDER
    python benchmarks/generate.py hard FOLDER --base MODEL...

doubles  random dense 200 x 400 and sparse 2,000 x 4,000, with each double taken exactly
sizes    one planning model over 400, and over 4,000 periods
hard     each base model rescaled by powers of ten up to 1e20, with its costs perturbed by 1e-15,
         and joined to a Hilbert block of order 20
"""

import argparse
import random
import warnings
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
from scipy.sparse import coo_array

import exactlp
from exactlp import Problem
from exactlp.trusted.matrix import Matrix


def random_doubles(height: int, width: int, per_column: int) -> Problem:
    """Minimise with Ax = b and x >= 0, feasible and bounded by construction."""
    generator = np.random.default_rng(0)
    rows = np.concatenate([generator.permutation(height)[:per_column] for _ in range(width)])
    columns = np.repeat(np.arange(width), per_column)
    matrix = coo_array((generator.standard_normal(len(rows)), (rows, columns)), (height, width))
    b = matrix @ generator.random(width)
    c = matrix.T @ generator.standard_normal(height) + generator.random(width)
    return Problem.from_arrays(c, matrix, row_lower=b, row_upper=b, floats="binary")


def planning(periods: int, products: int = 10) -> Problem:
    """Make and store products to meet demand, on a machine with limited hours."""
    generator, model = random.Random(0), exactlp.Builder()
    hours = [generator.randint(1, 4) for _ in range(products)]
    stock = [0] * products
    for t in range(periods):
        made = [model.column(f"make{t}_{p}") for p in range(products)]
        model.row(
            f"hours{t}", sum(h * x for h, x in zip(hours, made, strict=True)) <= 12 * sum(hours)
        )
        for p, x in enumerate(made):
            left = model.column(f"keep{t}_{p}", upper=30)
            model.row(f"demand{t}_{p}", stock[p] + x - left == generator.randint(0, 12))
            stock[p] = left
    problem = model.build()
    ranges = {"make": (10, 99), "keep": (5, 20)}
    cost = [Fraction(generator.randint(*ranges[name[:4]]), 10) for name in problem.column_names]
    return replace(problem, cost=cost)


def rescaled(problem: Problem) -> Problem:
    generator = random.Random(0)
    by_row, by_column = (
        [Fraction(10) ** generator.randint(-20, 20) for _ in names]
        for names in (problem.row_names, problem.column_names)
    )

    def times(values, factors, power):
        return [v and v * f**power for v, f in zip(values, factors, strict=True)]

    return replace(
        problem,
        matrix=Matrix.from_entries(
            (i, j, a * by_row[i] * by_column[j]) for i, j, a in problem.matrix
        ),
        cost=times(problem.cost, by_column, 1),
        row_lower=times(problem.row_lower, by_row, 1),
        row_upper=times(problem.row_upper, by_row, 1),
        column_lower=times(problem.column_lower, by_column, -1),
        column_upper=times(problem.column_upper, by_column, -1),
    )


def perturbed(problem: Problem) -> Problem:
    generator = random.Random(0)
    nudges = (Fraction(generator.randint(0, 999), 10**18) for _ in problem.cost)
    return replace(problem, cost=[c + e for c, e in zip(problem.cost, nudges, strict=True)])


def hilbert(problem: Problem, order: int = 20) -> Problem:
    height, width = len(problem.row_names), len(problem.column_names)
    block = [(i, j, Fraction(1, i + j + 1)) for i in range(order) for j in range(order)]
    sums = tuple(sum(a for row, _, a in block if row == i) for i in range(order))
    names = tuple(f"HILB{k}" for k in range(order))
    return replace(
        problem,
        row_names=problem.row_names + names,
        column_names=problem.column_names + names,
        cost=problem.cost + (Fraction(1),) * order,
        matrix=Matrix.from_entries(
            [*problem.matrix, *((height + i, width + j, a) for i, j, a in block)]
        ),
        row_lower=problem.row_lower + sums,
        row_upper=problem.row_upper + sums,
        column_lower=problem.column_lower + (Fraction(0),) * order,
        column_upper=problem.column_upper + (None,) * order,
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("family", choices=["doubles", "sizes", "hard"])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--base", type=Path, nargs="+", default=[])
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", exactlp.FormatWarning)
    if arguments.family == "doubles":
        models = {"dense": random_doubles(200, 400, 200), "sparse": random_doubles(2000, 4000, 4)}
    elif arguments.family == "sizes":
        models = {f"planning-{periods}": planning(periods) for periods in (400, 4000)}
    else:
        models = {
            f"{change.__name__}-{path.name.split('.')[0]}": change(exactlp.read(path))
            for path in arguments.base
            for change in (rescaled, perturbed, hilbert)
        }
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for name, problem in models.items():
        exactlp.write(problem, arguments.folder / f"{name}.mps")


if __name__ == "__main__":
    main()
