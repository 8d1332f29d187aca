"""`exactlp repair`."""

from __future__ import annotations

import re

import click

from exactlp.analysis.repair_answer import Repair
from exactlp.cli import options
from exactlp.cli.paths import require_files, require_model_name
from exactlp.cli.program import NO_PROOF
from exactlp.cli.reply import Reply, replying
from exactlp.files.certificates import write_certificate
from exactlp.files.models import write
from exactlp.report import repair as report
from exactlp.report.render import Options
from exactlp.runtime.budget import TIME_IS_UP
from exactlp.trusted.problem import Problem


@click.command("repair")
@click.option(
    "--weight",
    "weights",
    multiple=True,
    metavar="ROW=WEIGHT",
    callback=options.named_values,
    help="Count this row's squared shift so many times; a heavier row moves less.",
)
@click.option("--hold", multiple=True, metavar="ROW", help="Do not shift this row.")
@click.option("-o", "--output", metavar="FILE", help="Write the repaired model, as .mps or .lp.")
@options.method_option("What solves the model before and after the shift.")
@options.certificate_option
@options.time_limit_option
@options.all_option
@options.json_option
@options.model_argument
def repair_command(
    model: options.ModelFile,
    weights: dict[str, str],
    hold: tuple[str, ...],
    output: str | None,
    method: str,
    certificate_path: str | None,
    time_limit: float | None,
    show_all: bool,
    as_json: bool,
) -> None:
    """Make a model feasible by the least shift of its rows, and solve it.

    The shift has the least sum of squares, and column bounds do not move. Give --weight and --hold
    any number of times. In a ROW, * stands for any text.
    """
    require_files([model.path], [output, certificate_path])
    require_model_name(output)
    late = Repair(certificate=None, reason=TIME_IS_UP)
    reply = Reply(report, Options(show_all, certificate_path, output), as_json)
    with replying(reply, model, time_limit, late) as watch:
        problem = model.read()
        from exactlp.analysis.repair import repair

        found = repair(
            problem,
            weights={row: w for text, w in weights.items() for row in _rows(problem, text)},
            hold=[row for text in hold for row in _rows(problem, text)],
            method=method,
            time_limit=watch.remaining,
            progress=watch.report,
        )
        watch.report("writing the answer")
        reply.give(found, NO_PROOF if found.certificate is None else 0)
        if output is not None and found.problem is not None:
            write(found.problem, output)
        if certificate_path is not None and found.certificate is not None:
            write_certificate(found.certificate, certificate_path)


def _rows(problem: Problem, text: str) -> list[str]:
    """The rows that a name or pattern means. One that means none is left for `repair` to refuse."""
    if "*" not in text or text in problem.row_names:
        return [text]
    *leading, last = map(re.escape, text.split("*"))
    # Atomic groups take each piece at its first place, so matching cannot take exponential time.
    middle = "".join(f"(?>.*?{piece})" for piece in leading[1:])
    pattern = re.compile(f"{leading[0]}{middle}.*{last}", re.DOTALL)
    return list(filter(pattern.fullmatch, problem.row_names)) or [text]
