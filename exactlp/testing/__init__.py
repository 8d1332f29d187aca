"""Test any solver against problems whose exact answer is known and checked.

The strategies need Hypothesis. `klee_minty`, `hilbert`, `cycling` and `assert_correct` do not.

A strategy chooses the answer first and builds the problem around it, so no solver is involved.
Empty rows, dependent rows and models with no rows all occur. Doubles hold every number exactly, so
a float solver sees the very problem whose answer is known.

Every strategy but `big_m` takes `max_rows` and `max_columns`, each at most 20, and a `form`:

- "general": either sense, a constant, ranged and equality rows, and free, fixed or boxed columns;
- "standard": minimise subject to Ax = b and x ≥ 0;
- "inequality": minimise subject to Ax ≤ b and x ≥ 0.
"""

from exactlp.testing.assertion import assert_correct
from exactlp.testing.case import Case
from exactlp.testing.families import CYCLING, cycling, hilbert, klee_minty
from exactlp.testing.strategies import (
    barely_infeasible,
    big_m,
    convex_qp,
    degenerate,
    ill_conditioned,
    infeasible,
    integer_programs,
    linear_programs,
    optimal,
    unbounded,
)

__all__ = [
    "CYCLING",
    "Case",
    "assert_correct",
    "barely_infeasible",
    "big_m",
    "convex_qp",
    "cycling",
    "degenerate",
    "hilbert",
    "ill_conditioned",
    "infeasible",
    "integer_programs",
    "klee_minty",
    "linear_programs",
    "optimal",
    "unbounded",
]
