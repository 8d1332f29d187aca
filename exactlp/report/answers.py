"""The report of each kind of answer, behind its `to_dict()` and `str()`."""

from __future__ import annotations

from exactlp.analysis.conflict_answer import Conflict
from exactlp.analysis.decision import Decision
from exactlp.analysis.integer_conflict_answer import IntegerConflict
from exactlp.analysis.interior_answer import Interior
from exactlp.analysis.judgement import Judgement
from exactlp.analysis.outcome import Outcome
from exactlp.analysis.repair_answer import Repair
from exactlp.analysis.sensitivity_answer import Sensitivity
from exactlp.report import (
    conflict,
    decision,
    integer_conflict,
    interior,
    judgement,
    outcome,
    repair,
    result,
    sensitivity,
)
from exactlp.report.render import Options, Report, as_dict, as_lines
from exactlp.solver.answer import Answer
from exactlp.solver.result import Result

REPORTS: dict[type[Answer], Report] = {
    Conflict: conflict,
    Decision: decision,
    IntegerConflict: integer_conflict,
    Interior: interior,
    Judgement: judgement,
    Outcome: outcome,
    Repair: repair,
    Result: result,
    Sensitivity: sensitivity,
}


def answer_dict(answer: Answer) -> dict[str, object]:
    return as_dict(_report_of(answer), answer, Options())


def answer_text(answer: Answer) -> str:
    return "\n".join(as_lines(_report_of(answer), answer, Options()))


def _report_of(answer: Answer) -> Report:
    return next(REPORTS[kind] for kind in type(answer).__mro__ if kind in REPORTS)
