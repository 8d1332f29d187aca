"""`exactlp solve`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from exactlp.cli import options
from exactlp.cli.answering import answering
from exactlp.cli.documents import plain, result_document
from exactlp.cli.lines import evidence_lines, objective_lines, proof_line, unknown_lines
from exactlp.cli.paths import require_files
from exactlp.cli.program import NO_PROOF
from exactlp.cli.terminal import field
from exactlp.cli.trace import trace_lines
from exactlp.files.certificates import write_certificate
from exactlp.methods.iterate import Iterate
from exactlp.methods.registry import METHODS
from exactlp.runtime.budget import TIME_IS_UP
from exactlp.solver.result import ExactWork, FloatRun, Result
from exactlp.trusted.messages import counted
from exactlp.trusted.problem import Problem

if TYPE_CHECKING:
    from exactlp.methods.request import Arithmetic


@click.command("solve")
@options.method_option("What runs before the exact phase; simplex uses no floats at all.")
@options.settings_option
@click.option(
    "--arithmetic",
    type=click.Choice(["float", "exact"]),
    default="float",
    show_default=True,
    help="What a published method takes its steps in; exact suits only small models.",
)
@options.start_option
@click.option("--trace", is_flag=True, help="Show a published method's iterates.")
@options.certificate_option
@options.time_limit_option
@options.all_option
@options.json_option
@options.model_argument
def solve_command(
    model: options.ModelFile,
    method: str,
    settings: dict[str, str],
    arithmetic: Arithmetic,
    start_path: str | None,
    trace: bool,
    certificate_path: str | None,
    time_limit: float | None,
    show_all: bool,
    as_json: bool,
) -> None:
    """Solve a model exactly, and check the proof.

    MODEL is an MPS or CPLEX LP file, plain or compressed, or - for standard input.
    """
    require_files([model.path, start_path], [certificate_path])
    iterates: list[Iterate] = []
    run = FloatRun(method=METHODS[method])
    late = Result(certificate=None, run=run, exact=ExactWork(), reason=TIME_IS_UP)
    with answering(as_json, time_limit, result_document(late)) as (watch, reply):
        problem = model.read()
        start = options.read_start(start_path, problem)
        from exactlp.solver.solve import solve

        result = solve(
            problem,
            method,
            time_limit=watch.remaining,
            progress=watch.report,
            options=settings,
            start=start,
            arithmetic=arithmetic,
            trace=iterates.append if trace else None,
        )
        watch.report("writing the answer")
        reply.status = NO_PROOF if result.certificate is None else 0
        if as_json:
            reply.document = result_document(result) | ({"trace": plain(iterates)} if trace else {})
        else:
            reply.lines = _lines(problem, result, certificate_path, show_all)
            reply.lines += trace_lines(iterates, show_all) if iterates else []
        if certificate_path is not None and result.certificate is not None:
            write_certificate(result.certificate, certificate_path)


def _lines(problem: Problem, result: Result, saved_as: str | None, show_all: bool) -> list[str]:
    if result.certificate is None:
        return unknown_lines(result.reason)
    size = f"{counted(len(problem.row_names), 'row')}, {counted(len(problem.cost), 'column')}"
    goal = "minimise" if problem.sense == "min" else "maximise"
    goal += " a quadratic" * bool(problem.quadratic)
    return [
        field("status", result.status),
        *objective_lines(result.objective),
        proof_line(saved_as),
        field("model", ", ".join(filter(None, (problem.name, goal, size)))),
        field("work", _work(result, bool(problem.quadratic))),
        *evidence_lines(result.certificate, show_all),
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
