"""The report of `solve`."""

from __future__ import annotations

from exactlp.report.documents import crossed_member, members, plain
from exactlp.report.lines import (
    evidence_lines,
    objective_lines,
    proof_line,
    unknown_lines,
)
from exactlp.report.render import Options
from exactlp.report.text import field
from exactlp.report.trace import trace_lines
from exactlp.solver.result import Result
from exactlp.trusted.messages import counted


def document(result: Result, options: Options) -> dict[str, object]:
    return {
        **members(result, ("status", "objective", "x", "y", "ray")),
        **crossed_member(result.certificate),
        **members(result, ("reason", "run", "exact")),
        **({} if options.trace is None else {"trace": plain(options.trace)}),
    }


def lines(result: Result, options: Options) -> list[str]:
    trace = trace_lines(options.trace, options.show_all) if options.trace else []
    if result.certificate is None:
        return unknown_lines(result.reason) + trace
    model = result._summary
    size = f"{counted(model.rows, 'row')}, {counted(model.columns, 'column')}"
    goal = "minimise" if model.sense == "min" else "maximise"
    goal += " a quadratic" * model.is_quadratic
    return [
        field("status", result.status),
        *objective_lines(result.objective),
        proof_line(options.saved_as),
        field("model", ", ".join(filter(None, (model.name, goal, size)))),
        field("work", _work(result, model.is_quadratic)),
        *evidence_lines(result.certificate, options.show_all),
        *trace,
    ]


def _work(result: Result, is_quadratic: bool) -> str:
    run, exact = result.run, result.exact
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
