"""`exactlp sensitivity`."""

from __future__ import annotations

import click

from exactlp.analysis.sensitivity_answer import Sensitivity
from exactlp.cli import options
from exactlp.cli.paths import require_files
from exactlp.cli.program import NO_PROOF
from exactlp.cli.reply import Reply, replying
from exactlp.files.certificates import write_certificate
from exactlp.report import sensitivity as report
from exactlp.report.lines import SHOWN_ENTRIES
from exactlp.report.render import Options
from exactlp.runtime.budget import TIME_IS_UP
from exactlp.solver.result import ExactWork, FloatRun, Result


@click.command("sensitivity")
@click.option(
    "--row",
    "rows",
    multiple=True,
    metavar="NAME",
    help="Report only the rows and columns named. May be repeated.",
)
@click.option("--column", "columns", multiple=True, metavar="NAME", help="As --row, for a column.")
@click.option("--check-all", is_flag=True, help="Check every figure, however long that takes.")
@options.certificate_option
@options.time_limit_option
@options.all_option
@options.json_option
@options.model_argument
def sensitivity_command(
    model: options.ModelFile,
    rows: tuple[str, ...],
    columns: tuple[str, ...],
    check_all: bool,
    certificate_path: str | None,
    time_limit: float | None,
    show_all: bool,
    as_json: bool,
) -> None:
    """Give exact shadow prices, reduced costs and ranges.

    For an integer model, the integer columns are first fixed at their optimal values.
    """
    require_files([model.path], [certificate_path])
    nothing = Result(certificate=None, run=FloatRun(method="auto"), exact=ExactWork())
    late = Sensitivity(result=nothing, reason=TIME_IS_UP)
    reply = Reply(report, Options(show_all or bool(rows or columns), certificate_path), as_json)
    with replying(reply, model, time_limit, late) as watch:
        problem = model.read(allow_integers=True)
        from exactlp.analysis.sensitivity import sensitivity

        if not rows and not columns:  # what will not be shown is not worked out
            most = None if show_all or as_json else SHOWN_ENTRIES
            rows, columns = problem.row_names[:most], problem.column_names[:most]
            left_out = len(problem.row_names) + len(problem.cost) - len(rows) - len(columns)
            reply.options = reply.options._replace(left_out=left_out)
        found = sensitivity(
            problem,
            rows=rows,
            columns=columns,
            check_all=check_all,
            time_limit=watch.remaining,
            progress=watch.report,
        )
        is_unfinished = found.reason is not None and found.status in ("optimal", "unknown")
        reply.give(found, NO_PROOF if is_unfinished else 0)
        if certificate_path is not None and found.result.certificate is not None:
            write_certificate(found.result.certificate, certificate_path)
