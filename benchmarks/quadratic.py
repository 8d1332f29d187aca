"""Solve and certify every quadratic program in a folder.

    python benchmarks/quadratic.py FOLDER

All times are CPU seconds, with imports done before the clock starts. "solve" includes the one check
inside it, and "check" is that check alone. "digits" is the length of the longest denominator that x
is held over. If the folder has an expected.tsv with the columns file, status and objective, each
answer must be within 1e-6 of it; the status "nonconvex" means that the model must be refused.
"""

import argparse
import math
import os
import sys
import warnings
from collections import Counter
from pathlib import Path

from compare import expectations

import exactlp
from exactlp.engine.qp.convexity import NotConvex
from exactlp.files.extensions import extension
from exactlp.trusted.digits import rounded_text
from exactlp.trusted.numbers import parse_number
from exactlp.trusted.vector import Vector

TOLERANCE = parse_number("1e-6")


def timed(call, *arguments, **options):
    """The call's value, and its CPU time together with that of any child process."""
    started = sum(os.times()[:4])
    value = call(*arguments, **options)
    return value, sum(os.times()[:4]) - started


def solve_or_refuse(problem, method, limit):
    try:
        return exactlp.solve(problem, method, time_limit=limit)
    except NotConvex:
        return None


def agrees(result, expected):
    status = "nonconvex" if result is None else result.status
    if expected is None or status == "unknown":
        return status != "unknown"
    if status == expected["status"] == "optimal":
        value = parse_number(expected["objective"])
        return abs(result.objective - value) <= TOLERANCE * max(1, abs(value))
    return status == expected["status"]


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--method", default="auto")
    parser.add_argument("--time-limit", type=float, default=120, help="seconds a model")
    arguments = parser.parse_args()
    models = sorted(
        p for p in arguments.folder.glob("*") if extension(p) in (".qps", ".mps", ".lp")
    )
    if not models:
        parser.error(f"{arguments.folder} holds no .qps, .mps or .lp model")
    warnings.simplefilter("ignore", exactlp.FormatWarning)
    dense = [[1 + (i == j) for j in range(30)] for i in range(30)]
    exactlp.solve(exactlp.Problem.from_arrays([-1] * 30, Q=dense))  # loads every library

    expected, right, rungs, times = expectations(arguments.folder), 0, Counter(), {}
    print(f"{'model':20}{'read':>7}{'solve':>8}{'check':>7}{'digits':>8}{'objective':>19}  rung")
    for model in models:
        problem, reading = timed(exactlp.read, model, relax=True)
        result, solving = timed(solve_or_refuse, problem, arguments.method, arguments.time_limit)
        checking, digits, value, rung = 0.0, "-", "not convex", "refused"
        if result is not None:
            value, rung = result.status, result.exact.rung or "none"
            if result.certificate is not None:
                checking = timed(exactlp.check, problem, result.certificate)[1]
            if result.objective is not None:
                value = rounded_text(*result.objective.as_integer_ratio(), 10)[0]
                digits = (
                    int(
                        math.log10(
                            max((q for _, q in Vector.of(result.x).ratios().values()), default=1)
                        )
                    )
                    + 1
                )
        is_right = agrees(result, expected.get(model.name))
        right += is_right
        rungs[rung] += 1
        times[model.name] = reading + solving
        print(
            f"{model.name:20}{reading:7.2f}{solving:8.2f}{checking:7.2f}{digits:>8}{value:>19} ",
            rung,
            *["WRONG"] * (not is_right and value != "unknown"),
            flush=True,
        )
    slowest = max(times, key=times.get)
    print(f"\n{right} of {len(models)} certified or rightly refused", end="")
    print(f", in {sum(times.values()):.1f} s; {slowest} took longest, {times[slowest]:.1f} s")
    print(", ".join(f"{rung}: {count}" for rung, count in rungs.most_common()))
    return 0 if right == len(models) else 1


if __name__ == "__main__":
    sys.exit(main())
