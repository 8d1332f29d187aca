"""Writers change a model on the way out, and their solver's answer is to the model that it held.

A habit is considered only where the model's file, or the answer's, shows that a writer with that
habit was at work. None changes the claimed point or the model, so none can excuse a point that is
infeasible or not optimal. They bear only on the stated objective and on the signs of the duals.
"""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from typing import TypeAlias

from exactlp.analysis.certify.judge import infeasibility, with_unchecked
from exactlp.analysis.certify.measures import RoundedVector, Tolerances
from exactlp.analysis.certify.point import ClaimedPoint
from exactlp.analysis.judgement import Judgement
from exactlp.engine.array_problem import ArrayProblem
from exactlp.files.solutions.listing import Entry, Listing, Precision
from exactlp.runtime.budget import OutOfTime
from exactlp.trusted.digits import brief, rough
from exactlp.trusted.errors import InputError
from exactlp.trusted.numbers import ZERO
from exactlp.trusted.problem import Problem

Decide: TypeAlias = Callable[[Listing, Tolerances], Judgement]

_NEGATING = ("CPLEX", "DOcplex", "lp_solve")
# These come from the user's own program, and not from a solver that read the file.
_PLAIN = ("table of values", "JSON answer", "Python values")
_NEGATED = (
    "CPLEX and lp_solve write a maximisation to MPS with its costs negated. The answer is to the "
    "maximisation, so its objective and duals are judged with the other sign."
)
_SENSE = "if the model is a maximisation, give --sense max"
_ROUNDED = "OR-Tools writes six digits, so the model that it solved may differ from its file."


def judge_with_habits(answer: Listing, tolerances: Tolerances, decide: Decide) -> Judgement:
    """`decide`, on the reading of the answer under which it agrees with itself."""
    judgement = _judged(answer, tolerances, decide)
    if judgement.claimed_objective is None:
        return judgement
    return replace(judgement, claimed_objective=answer.objective)  # as its file states it


def _judged(answer: Listing, tolerances: Tolerances, decide: Decide) -> Judgement:
    if answer.sense == "max" and _lacks_sense(tolerances.problem):
        raise InputError(
            "the answer is to a maximisation, but the model's file states no sense, so it is "
            f"read as a minimisation; {_SENSE}"
        )
    first, *others = _readings(answer, tolerances)
    judgement = decide(first, tolerances)
    if judgement.verdict != "refuted":
        return judgement
    for reading in others:
        if again := decide(reading, tolerances):
            return again
    if (partial := _without_constant(answer, tolerances, decide, judgement)) is not None:
        return partial
    if answer.doubt:
        raise InputError(f"the answer does not fit the model, but {answer.doubt}")
    hints = _hints(answer, tolerances, decide, judgement)
    return replace(judgement, notes=(*judgement.notes, *hints))


def _lacks_sense(problem: Problem) -> bool:
    return not problem._origin.states_sense and bool(any(problem.cost) or problem.quadratic)


def _readings(answer: Listing, tolerances: Tolerances) -> list[Listing]:
    """The readings whose objective is that of the point, or else the answer as it stands."""
    problem, readings = tolerances.problem, [answer]
    if answer.status in ("optimal", None) and _may_be_negated(answer, problem):
        # Today's writers leave the constant as it is when they negate the costs.
        shifts = dict.fromkeys((2 * problem.constant, ZERO))
        readings += [_negated(answer, shift) for shift in shifts]
    if (lost := problem._origin.lost_constant) and answer.objective is not None:
        note = f"The stated objective holds the constant {brief(lost)}, which GLPK made a comment."
        readings.append(_restated(answer, answer.objective - lost, note))
    if len(readings) == 1 or not answer.has_point:
        return readings
    point = ClaimedPoint(tolerances, RoundedVector.point_of(answer))
    return [reading for reading in readings if _agrees(reading, point, problem)] or [answer]


def _may_be_negated(answer: Listing, problem: Problem) -> bool:
    origin = problem._origin
    if origin.states_sense or origin.is_negated is False or answer.sense or answer.is_basis:
        return False
    if answer.source.startswith(_NEGATING):
        return origin.writer in ("", *_NEGATING)
    return origin.writer in _NEGATING and answer.source in _PLAIN


def _negated(answer: Listing, shift: Fraction) -> Listing:
    def flipped(entries: list[Entry]) -> list[Entry]:
        return [replace(entry, price=-entry.price) if entry.price else entry for entry in entries]

    objective = None if answer.objective is None else shift - answer.objective
    negated = _restated(answer, objective, _NEGATED)
    return replace(negated, columns=flipped(answer.columns), rows=flipped(answer.rows))


def _restated(answer: Listing, objective: Fraction | None, note: str) -> Listing:
    """With another objective, which is as uncertain as the printed one."""
    precision = Precision(floor=answer.objective_precision.error(answer.objective or ZERO))
    notes = [*answer.notes, note]
    return replace(answer, objective=objective, objective_precision=precision, notes=notes)


def _agrees(reading: Listing, point: ClaimedPoint, problem: Problem) -> bool:
    """Whether the stated objective may be that of the claimed point."""
    if (stated := reading.objective) is None:
        return True
    error = reading.objective_precision.error(stated)
    values = (stated + (1 - multiple) * problem.constant for multiple in reading.constants)
    nearest = (max(value - error, min(value + error, point.objective)) for value in values)
    return any(map(point.is_near, nearest))


def _without_constant(
    answer: Listing, tolerances: Tolerances, decide: Decide, refutation: Judgement
) -> Judgement | None:
    """The verdict where the file may have lost a constant that the stated objective holds."""
    problem, stated, row = tolerances.problem, answer.objective, answer.objective_row
    origin = problem._origin
    if stated is None or problem.constant or not refutation.reason.startswith("the objective is"):
        return None
    if (origin.writer, origin.format) == ("GLPK", "MPS") and row is not None:
        # From MathProg, GLPK also lists the objective as a row, which has no constant.
        note = (
            f"The stated objective differs from the objective's row by {rough(stated - row, 6)}. "
            "That is taken for a constant, which GLPK leaves out of MPS, and the row is judged."
        )
        reading = replace(answer, objective=row, notes=[*answer.notes, note])
        judgement = decide(replace(reading, objective_precision=answer.value_precision), tolerances)
        return with_unchecked(judgement, "the objective's constant") if judgement else None
    if origin.writer == "PuLP" and answer.source in _PLAIN:
        judgement = decide(replace(answer, objective=None), tolerances)
        reason = (
            f"the point stands, but {refutation.reason}; PuLP leaves an objective's constant out "
            "of its files, which may explain that"
        )
        return replace(judgement, verdict="unknown", reason=reason) if judgement else None
    return None


def _hints(
    answer: Listing, tolerances: Tolerances, decide: Decide, refutation: Judgement
) -> Iterator[str]:
    """What may have caused a refutation that stands all the same."""
    problem = tolerances.problem
    if problem._origin.is_rounded:
        yield _ROUNDED
    if answer.sense not in (None, problem.sense):
        yield f"The solver {answer.sense}imised, but the model is a {problem.sense}imisation."
    elif not answer.sense and _is_right_if_maximised(answer, tolerances, decide, refutation):
        if problem._origin.writer == "GLPK":
            raise InputError(
                "the answer is wrong for a minimisation and right for a maximisation, and GLPK "
                f"writes no sense to MPS; {_SENSE}"
            )
        yield f"The answer is right for a maximisation, and the file states no sense; {_SENSE}."


def _is_right_if_maximised(
    answer: Listing, tolerances: Tolerances, decide: Decide, refutation: Judgement
) -> bool:
    problem = tolerances.problem
    if not _lacks_sense(problem) or problem._origin.writer not in ("", "GLPK"):
        return False
    if problem.quadratic or infeasibility(refutation) or "the duals are wrong" in refutation.reason:
        return False
    other, measures = replace(problem, sense="max"), copy.copy(tolerances)
    measures.problem, measures.form, measures.sense = other, ArrayProblem.of(other), -1
    try:
        again = decide(answer, measures)
    except (OutOfTime, InputError):
        return False
    if again.verdict == "feasible":  # all that an integer model's point gets without --prove
        return again.objective is not None and (answer.is_stated or not again.gap)
    return bool(again)
