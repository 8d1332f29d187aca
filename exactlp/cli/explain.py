"""`exactlp explain`."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

import click

from exactlp.cli import options
from exactlp.cli.paths import require_files
from exactlp.cli.program import NO_PROOF
from exactlp.cli.reply import Reply, replying
from exactlp.methods.registry import METHODS
from exactlp.report import explanation as report
from exactlp.report.render import Options
from exactlp.runtime.budget import TIME_IS_UP
from exactlp.teaching.file_names import require_format
from exactlp.trusted.errors import InputError
from exactlp.trusted.problem import Problem

if TYPE_CHECKING:
    from exactlp.methods.request import Arithmetic
    from exactlp.teaching.constraints import Convention


@click.command("explain")
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    help="Write .txt, .md, .tex or .html, or one picture as .svg, .png or .pdf.",
)
@click.option(
    "--method",
    type=click.Choice([*METHODS, "fourier"]),
    default="auto",
    show_default=True,
    help="Also show how this method finds the proof, step by step.",
)
@options.settings_option
@click.option(
    "--arithmetic",
    type=click.Choice(["float", "exact"]),
    help="The arithmetic of the method's steps. By default it is exact for a small model.",
)
@click.option(
    "--convention",
    type=click.Choice(["signed", "textbook"]),
    help="textbook reverses rows so that no inequality has a negative multiplier; signed does not.",
)
@options.start_option
@click.option(
    "--picture",
    type=click.Choice(["region", "normals", "cone", "path", "convergence", "parting", "tree"]),
    help="The picture that -o writes; by default the first.",
)
@click.option("--all", "is_full", is_flag=True, help="Print the whole proof, however long.")
@options.goal_option
@options.time_limit_option
@options.json_option
@options.model_argument
def explain_command(
    model: options.ModelFile,
    output: str | None,
    method: str,
    settings: dict[str, str],
    arithmetic: Arithmetic | None,
    convention: Convention | None,
    start_path: str | None,
    picture: str | None,
    is_full: bool,
    goal: str | None,
    time_limit: float | None,
    as_json: bool,
) -> None:
    """Show the proof as a derivation to check by hand.

    With -o FILE.html it writes one page with pictures, in which a reader can step through a method
    and try other multipliers.

    --method simplex shows tableaux. It uses Dantzig's rule, or Bland's with --option rule=bland.

    --method fourier shows Fourier-Motzkin elimination. --option order=x,y names the variables to
    eliminate first, and --option limit=N is the most inequalities that one stage may make.
    """
    require_files([model.path, start_path], [output])
    if output is not None:
        require_format(output, picture)
    elif picture is not None:
        raise InputError("--picture needs -o and a file to write it to")
    # While progress is shown, standard output is a stand-in that names no encoding.
    encoding = sys.stdout.encoding
    reply = Reply(report, Options(output=output), as_json)
    with replying(reply, model, time_limit, report.Explained(reason=TIME_IS_UP)) as watch:
        problem = model.read_subject(goal)
        start = (
            options.read_start(start_path, problem) if isinstance(problem, Problem) else start_path
        )
        from exactlp.teaching.explain import explain

        found = explain(
            problem,
            method,
            full=is_full,
            time_limit=watch.remaining,
            progress=watch.report,
            options=settings,
            start=start,
            arithmetic=arithmetic,
            convention=convention,
        )
        watch.report("writing the explanation")
        is_proved = found.status != "unknown"
        reply.give(found._explained(), 0 if is_proved else NO_PROOF)
        if output is None and is_proved:
            reply.lines = for_terminal(str(found), encoding).splitlines()
        elif output is not None and is_proved:
            found.write(output, picture)


def for_terminal(text: str, encoding: str | None) -> str:
    from exactlp.teaching.output.text import ASCII

    try:
        "≥≈".encode(encoding or "ascii")
    except UnicodeError:
        return text.translate(ASCII)
    return text
