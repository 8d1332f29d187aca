"""Solve seeded small integer models, and confirm each answer by enumeration or with z3.

    python benchmarks/integer_soundness.py [--count 20000] [--first-seed 0]

Neither oracle sees our proof. Float HiGHS runs on each model too, with a gap of 0. It counts as
wrong if it states another status, or an optimum that is off by more than 1e-6 of max(1, |optimum|).
"""

import argparse
import itertools
import math
import multiprocessing
import sys
import time
from collections import Counter, defaultdict
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from fractions import Fraction

import highspy
import z3
from integer_models import generate

import exactlp
from exactlp import Problem

MOST_POINTS = 600
COLUMNS = ("models", "optimal", "infeasible", "unbounded", "unknown", "unconfirmed", "WRONG")


def holds(value, lower, upper) -> bool:
    return (lower is None or lower <= value) and (upper is None or value <= upper)


def enumerated(problem: Problem) -> tuple[str, Fraction | None] | None:
    """The status and the optimum, if all columns are integer and their box is small."""
    bounds = list(zip(problem.column_lower, problem.column_upper, strict=True))
    if len(problem.integer_columns) < len(bounds) or any(None in pair for pair in bounds):
        return None
    ranges = [range(math.ceil(lower), math.floor(upper) + 1) for lower, upper in bounds]
    if math.prod(map(len, ranges)) > MOST_POINTS:
        return None
    terms = problem.matrix.by_row(len(problem.row_names))
    rows = list(zip(terms, problem.row_lower, problem.row_upper, strict=True))
    values = [
        problem.constant + sum(cost * value for cost, value in zip(problem.cost, x, strict=True))
        for x in itertools.product(*ranges)
        if all(holds(sum(a * x[j] for j, a in row.items()), *sides) for row, *sides in rows)
    ]
    if not values:
        return "infeasible", None
    return "optimal", min(values) if problem.sense == "min" else max(values)


def real(value: Fraction) -> str:
    size = f"(/ {abs(value.numerator)}.0 {value.denominator}.0)"
    return f"(- {size})" if value < 0 else size


class Statement:
    """The model in SMT-LIB, over the variables x, or over a direction d that no bound stops."""

    def __init__(self, problem: Problem, letter: str) -> None:
        self.lines, self.values = [], []
        for j, name in enumerate(problem.column_names):
            is_integer = name in problem.integer_columns and letter == "x"
            self.lines.append(f"(declare-const {letter}{j} {'Int' if is_integer else 'Real'})")
            self.values.append(f"(to_real {letter}{j})" if is_integer else f"{letter}{j}")
        sums = [*self.values, *map(self.linear, problem.matrix.by_row(len(problem.row_names)))]
        for sign, bounds in (
            (">=", problem.column_lower + problem.row_lower),
            ("<=", problem.column_upper + problem.row_upper),
        ):
            for term, bound in zip(sums, bounds, strict=True):
                if bound is not None:
                    self.lines.append(f"(assert ({sign} {term} {real(bound * (letter == 'x'))}))")
        self.cost = self.linear(dict(enumerate(problem.cost)))

    def linear(self, terms: dict[int, Fraction]) -> str:
        return (
            f"(+ 0.0 0.0 {' '.join(f'(* {real(a)} {self.values[j]})' for j, a in terms.items())})"
        )

    def is_satisfiable(self, relation: str = "", value: Fraction = Fraction(0)) -> bool | None:
        solver = z3.SimpleSolver()
        solver.set("timeout", 10_000)
        more = [f"(assert ({relation} {self.cost} {real(value)}))"] if relation else []
        solver.from_string("\n".join(self.lines + more))
        return {"sat": True, "unsat": False}.get(str(solver.check()))


def confirms(problem: Problem, status: str, objective: Fraction | None) -> bool | None:
    """None if z3 ran out of time."""
    if (truth := enumerated(problem)) is not None:
        return truth == (status, objective)
    points, better = Statement(problem, "x"), "<" if problem.sense == "min" else ">"
    if status == "infeasible":
        found, wanted = [points.is_satisfiable()], [False]
    elif status == "unbounded":  # with rational data, a ray has a whole multiple
        found = [points.is_satisfiable(), Statement(problem, "d").is_satisfiable(better)]
        wanted = [True, True]
    else:
        value = objective - problem.constant
        found = [points.is_satisfiable("=", value), points.is_satisfiable(better, value)]
        wanted = [True, False]
    if any(answer not in (None, right) for answer, right in zip(found, wanted, strict=True)):
        return False
    return None if None in found else True


def highs_verdict(problem: Problem, status: str, objective: Fraction | None) -> str:
    """Whether float HiGHS is "right" or "wrong", or gives "no answer"."""
    highs = highspy.Highs()
    highs.silent()
    for option, value in ("mip_rel_gap", 0.0), ("mip_abs_gap", 0.0), ("time_limit", 2.0):
        highs.setOptionValue(option, value)
    sense = 1 if problem.sense == "min" else -1

    def sides(lower, upper):
        return -math.inf if lower is None else float(lower), math.inf if upper is None else float(
            upper
        )

    try:
        for j, name in enumerate(problem.column_names):
            bounds = sides(problem.column_lower[j], problem.column_upper[j])
            highs.addCol(float(sense * problem.cost[j]), *bounds, 0, [], [])
            highs.changeColIntegrality(j, highspy.HighsVarType(name in problem.integer_columns))
        for i, row in enumerate(problem.matrix.by_row(len(problem.row_names))):
            bounds = sides(problem.row_lower[i], problem.row_upper[i])
            added = highs.addRow(*bounds, len(row), list(row), list(map(float, row.values())))
            if added == highspy.HighsStatus.kError:
                return "no answer"
    except OverflowError:
        return "no answer"
    highs.run()
    stated = highs.getModelStatus().name.removeprefix("k").lower()
    if stated not in ("optimal", "infeasible", "unbounded", "unboundedorinfeasible"):
        return "no answer"
    if status not in stated:
        return "wrong"
    if status != "optimal":
        return "right"
    if not math.isfinite(value := highs.getObjectiveValue()):
        return "no answer"
    error = abs(sense * Fraction(value) + problem.constant - objective)
    return "wrong" if error > max(1, abs(objective)) / 10**6 else "right"


class FloatSolver:
    """HiGHS in a process of its own, since some of these models crash it."""

    def __init__(self) -> None:
        self.pool = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))

    def verdict(self, problem: Problem, status: str, objective: Fraction | None) -> str:
        try:
            return self.pool.submit(highs_verdict, problem, status, objective).result()
        except BrokenProcessPool:
            self.pool = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))
            return "crashed"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--count", type=int, default=20_000)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--time-limit", type=float, default=5, help="seconds for each model")
    arguments = parser.parse_args()
    tallies, highs = defaultdict(Counter), FloatSolver()
    for seed in range(arguments.first_seed, arguments.first_seed + arguments.count):
        kind, problem = generate(seed)
        result = exactlp.solve(problem, time_limit=arguments.time_limit)
        marks = ["models", result.status]
        if result.status == "unknown":
            print(f"seed {seed}: {result.reason}", flush=True)
            marks += ["WRONG"] * ("bug" in result.reason)
        else:
            if not (verdict := confirms(problem, result.status, result.objective)):
                marks.append("unconfirmed" if verdict is None else "WRONG")
                print(f"seed {seed}: {marks[-1]}: {result!r}", flush=True)
            marks.append(f"HiGHS {highs.verdict(problem, result.status, result.objective)}")
        tallies[kind].update(marks)
    tallies["all"] = sum(tallies.values(), Counter())
    columns = (*COLUMNS, "HiGHS wrong", "HiGHS no answer", "HiGHS crashed")
    print(f"{'':18}", *columns, sep="  ")
    for kind, tally in tallies.items():
        print(f"{kind:18}", *(f"{tally[name]:{len(name)}}" for name in columns), sep="  ")
    print(f"{time.process_time():.0f} CPU seconds")
    return int(tallies["all"]["WRONG"] > 0)


if __name__ == "__main__":
    sys.exit(main())
