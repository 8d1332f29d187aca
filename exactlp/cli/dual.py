"""`exactlp dual`."""

from __future__ import annotations

import click

from exactlp.analysis.dual import WrittenDual, dual
from exactlp.cli import options
from exactlp.cli.paths import require_files, require_model_name
from exactlp.cli.reply import Reply, replying
from exactlp.files.lp_writer import lp_lines
from exactlp.files.models import write
from exactlp.model.change_text import change_notes
from exactlp.report import dual as report
from exactlp.report.render import Options
from exactlp.report.text import printable
from exactlp.runtime.budget import TIME_IS_UP
from exactlp.trusted.errors import located
from exactlp.trusted.read.conventions import Notes
from exactlp.trusted.read.paths import source_name


@click.command("dual")
@click.option(
    "-o", "--output", metavar="FILE", help="Write it as .mps or .lp, and do not print it."
)
@options.time_limit_option
@options.json_option
@options.model_argument
def dual_command(
    model: options.ModelFile, output: str | None, time_limit: float | None, as_json: bool
) -> None:
    """Print or write the dual of a linear program.

    Its variables are named after the model's rows, and at the optimum are their shadow prices. Its
    rows are named after the model's columns.
    """
    require_files([model.path], [output])
    require_model_name(output)
    reply = Reply(report, Options(), as_json)
    with replying(reply, model, time_limit, WrittenDual(reason=TIME_IS_UP)) as watch:
        primal = model.read()
        with located(source_name(model.path)):
            problem = dual(primal)
        watch.report("writing the dual")
        if output is not None:
            reply.give(WrittenDual(problem=problem, file=output, changes=model.changes))
            write(problem, output)
        else:
            notes = Notes("the dual")
            comments = [f"\\ {said}\n" for said in change_notes(model.changes)]
            text = "".join([*comments, *lp_lines(problem, notes)])
            notes.warn()
            reply.give(WrittenDual(problem=problem, text=text, changes=model.changes))
            reply.lines = list(map(printable, text.splitlines()))
