"""`exactlp exercise`."""

from __future__ import annotations

import secrets
import sys
from typing import Any

import click

from exactlp.cli import options, terminal
from exactlp.cli.explain import for_terminal
from exactlp.cli.paths import require_files, require_model_name
from exactlp.files.extensions import extension
from exactlp.files.models import write
from exactlp.report.text import field, printable
from exactlp.teaching.file_names import DOCUMENTS
from exactlp.trusted.errors import InputError


@click.command("exercise")
@click.option("--seed", help="A number or a student's name. By default a new one is drawn.")
@click.option(
    "--outcome",
    type=click.Choice(["optimal", "infeasible", "unbounded", "any"]),
    default="optimal",
    show_default=True,
    help="The problem's status. With any, the seed chooses.",
)
@click.option("--variables", type=int, default=2, show_default=True, help="From 2 to 4.")
@click.option("--rows", type=int, help="From the number of variables up to 6; by default one more.")
@click.option(
    "--method",
    type=click.Choice(["auto", "simplex", "fourier"]),
    default="auto",
    show_default=True,
    help="The method that the sheet asks for, and that the solution uses.",
)
@click.option(
    "-o", "--output", metavar="FILE", help="Write the sheet, as .txt, .md, .tex or .html."
)
@click.option("--solution", metavar="FILE", help="Write the worked solution, in the same formats.")
@click.option("--model", metavar="FILE", help="Write the problem, as .lp or .mps.")
@options.json_option
def exercise_command(
    seed: str | None,
    output: str | None,
    solution: str | None,
    model: str | None,
    as_json: bool,
    **choices: Any,
) -> None:
    """Make an exercise, with a worked solution.

    The problem is small, and its proof needs only small whole numbers. The same seed gives the same
    problem. The sheet shows the seed, but not the outcome.
    """
    require_files([], [output, solution, model])
    require_model_name(model)
    for path in filter(None, [output, solution]):
        if extension(path) not in DOCUMENTS:
            raise InputError("the name must end in .txt, .md, .tex or .html", path)
    from exactlp.teaching.exercise import exercise

    made = exercise(secrets.randbelow(10**6) if seed is None else seed, **choices)
    if output is not None:
        made.write(output)
    if solution is not None:
        made.solution.write(solution)
    if model is not None:
        write(made.problem, model)
    if as_json:
        terminal.say_json(made.to_dict())
    elif output is None:
        terminal.say(for_terminal(str(made), sys.stdout.encoding).splitlines())
    else:
        facts = {"seed": made.seed, "sheet": output, "solution": solution, "model": model}
        terminal.say([printable(field(label, fact)) for label, fact in facts.items() if fact])
