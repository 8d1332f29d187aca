"""Test any solver against problems whose exact answer is known and checked.

The names in `__all__` are public. Only the strategies need Hypothesis.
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
