"""How a problem and a result look in Jupyter. Nothing is solved here."""

from __future__ import annotations

from exactlp.model.change_text import change_notes
from exactlp.report.numbers import rounded
from exactlp.solver.result import Result
from exactlp.teaching.constraints import MOST_LINES, Model, largest
from exactlp.teaching.derivations.statement import model_section
from exactlp.teaching.document import Block, Name, claim, note, paragraph, series, table, text
from exactlp.teaching.numerals import brief
from exactlp.teaching.output import html
from exactlp.trusted.certificates import CrossedBounds
from exactlp.trusted.numbers import ZERO
from exactlp.trusted.problem import Problem

_DIGITS = 24


def notebook_html(subject: Problem | Result) -> str:
    blocks = _problem_blocks(subject) if isinstance(subject, Problem) else _result_blocks(subject)
    return html.snippet([*(paragraph("{}", n) for n in change_notes(subject.changes)), *blocks])


def _problem_blocks(problem: Problem) -> list[Block]:
    blocks = model_section(Model(problem), is_full=False).blocks
    if whole := [Name(name) for name in problem.column_names if name in problem.integer_columns]:
        blocks.append(paragraph("These must be whole numbers: {}.", series(whole, 12)))
    return blocks


def _result_blocks(result: Result) -> list[Block]:
    if result.certificate is None:
        return [claim("Status unknown: {}.", result.reason or "there is no proof")]
    said = text("{}", result.status.capitalize())
    if result.objective is not None:
        said += text(", with objective {}", brief(result.objective, _DIGITS))
    blocks: list[Block] = [claim("{}. The proof was checked in exact arithmetic.", said)]
    if isinstance(crossed := result.certificate, CrossedBounds):
        said = text("The lower bound of {} {}", crossed.kind, Name(crossed.name))
        blocks.append(paragraph("{} is above its upper bound.", said))
    price = "shadow price" if result.status == "optimal" else "multiplier"
    vectors = [("variable", "value", result.x), ("variable", "ray", result.ray)]
    for noun, title, values in [*vectors, ("row", price, result.y)]:
        names = list(values) if len(values) <= MOST_LINES else largest(values, MOST_LINES // 2)
        shown = {name: values.get(name, ZERO) for name in names}
        rows = [(Name(name), brief(v, _DIGITS), rounded(v, 8)) for name, v in shown.items()]
        blocks += [table([noun, title, "as a decimal"], rows)] if rows else []
        if len(names) < len(values):
            blocks.append(note("These are the {} largest of {}.", len(names), len(values)))
    return blocks
