"""The report of `solve`."""

from __future__ import annotations

from exactlp.report.documents import crossed_member, members, plain
from exactlp.report.lines import (
    evidence_lines,
    nonzero_table,
    objective_lines,
    proof_line,
    unknown_lines,
)
from exactlp.report.near_miss import loosening_lines, note_lines
from exactlp.report.numbers import decimal_text, number_text
from exactlp.report.render import Options
from exactlp.report.text import field
from exactlp.report.trace import trace_lines
from exactlp.solver.result import Result
from exactlp.trusted.integer_certificates import IntegerBound, IntegerCertificate
from exactlp.trusted.messages import counted


def document(result: Result, options: Options) -> dict[str, object]:
    return {
        **members(result, ("status", "objective", "x", "y", "ray", "least_loosening", "notes")),
        **crossed_member(result.certificate),
        **members(result, ("bound", "best", "reason", "run", "exact", "nodes")),
        **({} if options.trace is None else {"trace": plain(options.trace)}),
    }


def lines(result: Result, options: Options) -> list[str]:
    trace = trace_lines(options.trace, options.show_all) if options.trace else []
    if result.partial is not None:
        return _stopped_lines(result, result.partial, options)
    if result.certificate is None:
        return unknown_lines(result.reason) + trace
    model = result._summary
    size = f"{counted(model.rows, 'row')}, {counted(model.columns, 'column')}"
    goal = "minimise" if model.sense == "min" else "maximise"
    goal += " a quadratic" * model.is_quadratic
    return [
        field("status", result.status),
        *objective_lines(result.objective),
        *loosening_lines(result.least_loosening),
        proof_line(options.saved_as),
        field("model", ", ".join(filter(None, (model.name, goal, size)))),
        field("work", _work(result, model.is_quadratic)),
        *note_lines(result.notes),
        *evidence_lines(result.certificate, options.show_all),
        *trace,
    ]


def _stopped_lines(result: Result, partial: IntegerBound, options: Options) -> list[str]:
    best, bound = partial.best, partial.bound
    lines = [
        field("status", f"unknown: {result.reason}"),
        field("best", "no feasible point found" if best is None else number_text(best.objective)),
        field("bound", "none proved" if bound is None else number_text(bound)),
    ]
    if best is not None and bound is not None:
        gap = abs(best.objective - bound)
        share = f"  ({decimal_text(100 * gap / abs(best.objective), 3)}%)" if best.objective else ""
        lines.append(field("gap", decimal_text(gap, 6) + share))
    proved = [label for label, part in (("best point", best), ("bound", bound)) if part is not None]
    return [
        *lines,
        f"{proof_line(options.saved_as)}; it covers only the {' and the '.join(proved)}",
        field("work", _search_work(result)),
        *([] if best is None else nonzero_table("The best point", best.x, options.show_all)),
    ]


def _search_work(result: Result) -> str:
    return f"branch and bound, {counted(result.nodes, 'node')}"


def _work(result: Result, is_quadratic: bool) -> str:
    run, exact = result.run, result.exact
    if isinstance(result.certificate, IntegerCertificate):
        return _search_work(result)
    if exact.rung == "bounds":
        return "compared the bounds"
    if run.method == "simplex":
        return counted(
            exact.pivots, "exact active-set step" if is_quadratic else "exact simplex pivot"
        )
    steps = [f"{run.method}, {counted(run.iterations, 'iteration')}"]
    if exact.refinements or exact.pivots:
        steps.append(
            f"{counted(exact.refinements, 'refinement')} and {counted(exact.pivots, 'pivot')}"
        )
    finisher = "exact active-set steps" if is_quadratic else "the exact simplex"
    steps.append(f"finished by {finisher}" if exact.rung == "simplex" else "solved exactly")
    return "; ".join(steps)
