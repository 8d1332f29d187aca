"""`exactlp solve`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from exactlp.cli import options
from exactlp.cli.paths import require_files
from exactlp.cli.program import NO_PROOF
from exactlp.cli.reply import Reply, replying
from exactlp.files.certificates import write_certificate
from exactlp.methods.iterate import Iterate
from exactlp.methods.registry import METHODS
from exactlp.report import result as report
from exactlp.report.render import Options
from exactlp.runtime.budget import TIME_IS_UP
from exactlp.solver.result import ExactWork, FloatRun, Result

if TYPE_CHECKING:
    from exactlp.methods.request import Arithmetic


@click.command("solve")
@options.method_option(
    "How to search. auto and highs start from a float solver, and simplex uses no floats. "
    "The others are the published methods."
)
@options.settings_option
@click.option(
    "--arithmetic",
    type=click.Choice(["float", "exact"]),
    default="float",
    show_default=True,
    help="The arithmetic of a published method's steps. exact suits only small models.",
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

    MODEL is an MPS or CPLEX LP file, plain or compressed, or - for standard input. It may be a
    linear, integer or convex quadratic program. If the time limit stops the search of an integer
    model, you still get the best point and the bound that were proved.
    """
    require_files([model.path, start_path], [certificate_path])
    iterates: list[Iterate] = []
    run = FloatRun(method=METHODS[method])
    late = Result(certificate=None, run=run, exact=ExactWork(), reason=TIME_IS_UP)
    shown = Options(show_all, certificate_path, trace=iterates if trace else None)
    reply = Reply(report, shown, as_json)
    with replying(reply, model, time_limit, late) as watch:
        problem = model.read(allow_integers=True)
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
        reply.give(result, NO_PROOF if result.certificate is None else 0)
        if certificate_path is not None and (proof := result.certificate or result.partial):
            write_certificate(proof, certificate_path)
