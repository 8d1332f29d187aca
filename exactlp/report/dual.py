"""The report of `dual`."""

from __future__ import annotations

from exactlp.analysis.dual import WrittenDual
from exactlp.report.documents import members
from exactlp.report.lines import unknown_lines
from exactlp.report.render import Options
from exactlp.report.text import field
from exactlp.trusted.messages import counted


def document(done: WrittenDual, _options: Options) -> dict[str, object]:
    problem = done.problem
    return members(done, ("file", "text", "reason")) | {
        "sense": problem and problem.sense,
        "rows": problem and len(problem.row_names),
        "columns": problem and len(problem.column_names),
    }


def lines(done: WrittenDual, _options: Options) -> list[str]:
    if (problem := done.problem) is None:
        return unknown_lines(done.reason)
    goal = "minimise" if problem.sense == "min" else "maximise"
    size = counted(len(problem.row_names), "row"), counted(len(problem.column_names), "column")
    return [field("written", done.file or ""), field("dual", ", ".join([goal, *size]))]
