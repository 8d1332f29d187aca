"""The two allowances that `strict` takes away, and the notes that say when one decided a verdict.

One is for the digits that a file did not print. The other is that the tolerance on an objective
below 1 in size is absolute, as solvers have it.
"""

from __future__ import annotations

from dataclasses import replace

from exactlp.analysis.certify.integer_search import Demands
from exactlp.analysis.certify.judge import DIGITS, judge
from exactlp.analysis.certify.measures import Tolerances
from exactlp.analysis.certify.point import ClaimedPoint
from exactlp.analysis.judgement import Judgement
from exactlp.files.solutions.listing import Listing, Precision
from exactlp.linalg.numbers import to_exact
from exactlp.solver.result import Result
from exactlp.trusted.digits import rough

_BY_DIGITS = "The claim stands only by the allowance for digits that were not printed."
_BY_SIZE = (
    "The claim stands only because the tolerance on the objective is absolute below 1, and the "
    "objective is {}."
)
_STRICT = "--strict (strict=True in Python) refutes it"


def as_printed(answer: Listing) -> Listing:
    """The answer with every number taken as exact."""
    return replace(
        answer,
        columns=[e if e.error is None else replace(e, error=None) for e in answer.columns],
        value_precision=Precision(),
        price_precision=Precision(),
        objective_precision=Precision(),
    )


def judge_with_notes(
    answer: Listing, point: ClaimedPoint | None, tolerances: Tolerances, truth: Result
) -> Judgement:
    """`judge`. A claim that stands is judged again without each allowance."""
    judgement = judge(answer, point, tolerances, truth)
    if not judgement or tolerances.is_strict:
        return judgement
    trials = [(_BY_DIGITS, tolerances)]
    if truth.objective and abs(truth.objective) < 1:
        trials.append((_BY_SIZE.format(rough(truth.objective)), tolerances.strict()))
    printed = as_printed(answer)
    for cause, measures in trials:
        again = judge(printed, point and point.as_printed(measures), measures, truth)
        if again.verdict == "refuted":
            return _noted(judgement, f"{cause} {_STRICT}: {again.reason}.")
    return judgement


def with_integer_notes(
    judgement: Judgement, answer: Listing, tolerances: Tolerances, demands: Demands
) -> Judgement:
    """The same notes for an integer model, from the verdict's figures and with no second search."""
    if not judgement or tolerances.is_strict:
        return judgement
    own, best = judgement.point_objective, judgement.objective
    pairs = [(own, best)] if judgement.verdict == "confirmed" else []
    if answer.objective is not None:
        true, constant = best if own is None else own, tolerances.problem.constant
        values = [answer.objective + (1 - multiple) * constant for multiple in answer.constants]
        pairs.append((min(values, key=lambda value: abs(value - (true or 0))), true))
    known = [(a, b) for a, b in pairs if a is not None and b is not None]
    # What the gap allows is no allowance of these two kinds.
    misses = [(to_exact(abs(a - b)), b) for a, b in known if b != best or not demands.allows(a, b)]
    if DIGITS in judgement.unchecked or any(
        miss > tolerances.allowed(to_exact(true)) for miss, true in misses
    ):
        return _noted(judgement, f"{_BY_DIGITS} {_STRICT}.")
    for miss, true in misses:
        if miss > tolerances.strict().allowed_in_objective(to_exact(true)):
            return _noted(judgement, f"{_BY_SIZE.format(rough(true))} {_STRICT}.")
    return judgement


def _noted(judgement: Judgement, note: str) -> Judgement:
    return replace(judgement, notes=(*judgement.notes, note))
