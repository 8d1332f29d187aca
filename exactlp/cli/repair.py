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
from exactlp.trusted.claims.repair_problems import NORMS, Norm


@click.command("repair")
@click.option(
    "--weight",
    "weights",
    multiple=True,
    metavar="ROW=WEIGHT",
    callback=options.named_values,
    help="The weight of this row's shift, 1 by default. A heavier row moves less.",
)
@click.option("--hold", multiple=True, metavar="ROW", help="Do not shift this row.")
@click.option("--bounds", is_flag=True, help="Let column bounds move too.")
@click.option(
    "--bound-weight",
    "bound_weights",
    multiple=True,
    metavar="COLUMN=WEIGHT",
    callback=options.named_values,
    help="As --weight, for this column's bounds.",
)
@click.option(
    "--hold-bound",
    "hold_bounds",
    multiple=True,
    metavar="COLUMN",
    help="Do not shift this column's bounds.",
)
@click.option(
    "--norm",
    type=click.Choice(NORMS),
    default="2",
    show_default=True,
    help="Minimise the shifts' sum of squares (2), sum of absolute values (1), or number (count).",
)
@click.option("-o", "--output", metavar="FILE", help="Write the repaired model, as .mps or .lp.")
@options.method_option("The method that solves the model before and after the shift.")
@options.certificate_option
@options.time_limit_option
@options.all_option
@options.json_option
@options.model_argument
def repair_command(
    model: options.ModelFile,
    weights: dict[str, str],
    hold: tuple[str, ...],
    bounds: bool,
    bound_weights: dict[str, str],
    hold_bounds: tuple[str, ...],
    norm: Norm,
    output: str | None,
    method: str,
    certificate_path: str | None,
    time_limit: float | None,
    show_all: bool,
    as_json: bool,
) -> None:
    """Make a model feasible by the least shift of its rows.

    The repaired model is then solved. By default the shift has the least sum of squares, and column
    bounds do not move.

    The options that set a weight or hold something may be repeated. In a ROW or COLUMN, `*` stands
    for any text, and the last weight that matches counts.
    """
    require_files([model.path], [output, certificate_path])
    require_model_name(output)
    late = Repair(certificate=None, reason=TIME_IS_UP, norm=norm)
    reply = Reply(report, Options(show_all, certificate_path, output), as_json)
    with replying(reply, model, time_limit, late) as watch:
        problem = model.read()
        from exactlp.analysis.repair import repair

        found = repair(
            problem,
            weights=_by_name(problem.row_names, weights),
            hold=_by_name(problem.row_names, dict.fromkeys(hold, "")),
            bounds=bounds,
            bound_weights=_by_name(problem.column_names, bound_weights),
            hold_bounds=_by_name(problem.column_names, dict.fromkeys(hold_bounds, "")),
            norm=norm,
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


def _by_name(names: tuple[str, ...], given: dict[str, str]) -> dict[str, str]:
    return {name: value for text, value in given.items() for name in _matches(names, text)}


def _matches(names: tuple[str, ...], text: str) -> list[str]:
    """What a name or pattern means. One that means nothing is left for `repair` to refuse."""
    if "*" not in text or text in names:
        return [text]
    *leading, last = map(re.escape, text.split("*"))
    # Atomic groups take each piece at its first place, so matching cannot take exponential time.
    middle = "".join(f"(?>.*?{piece})" for piece in leading[1:])
    pattern = re.compile(f"{leading[0]}{middle}.*{last}", re.DOTALL)
    return list(filter(pattern.fullmatch, names)) or [text]
