"""`exactlp conflict`."""

from __future__ import annotations

import click

from exactlp.analysis.conflict_answer import Conflict
from exactlp.cli import options
from exactlp.cli.paths import require_files, require_model_name
from exactlp.cli.program import NO_PROOF
from exactlp.cli.reply import Reply, replying
from exactlp.files.certificates import write_certificate
from exactlp.files.models import write
from exactlp.report import conflict as report
from exactlp.report import integer_conflict
from exactlp.report.render import Options
from exactlp.runtime.budget import TIME_IS_UP


@click.command("conflict")
@click.option("-o", "--output", metavar="FILE", help="Write the conflict as a .lp or .mps model.")
@options.certificate_option
@options.time_limit_option
@options.all_option
@options.json_option
@options.model_argument
def conflict_command(
    model: options.ModelFile,
    output: str | None,
    certificate_path: str | None,
    time_limit: float | None,
    show_all: bool,
    as_json: bool,
) -> None:
    """Find rows and bounds that make a model infeasible.

    The conflict is small and irreducible: its members cannot all hold, but they can if any one of
    them is dropped. The objective is ignored.
    """
    require_files([model.path], [output, certificate_path])
    require_model_name(output)
    late = Conflict(status="unknown", reason=TIME_IS_UP)
    reply = Reply(report, Options(show_all, certificate_path, output), as_json)
    with replying(reply, model, time_limit, late) as watch:
        problem = model.read(allow_integers=True)
        if problem.integer_columns:
            reply.report = integer_conflict
        from exactlp.analysis.conflict import conflict

        found = conflict(problem, time_limit=watch.remaining, progress=watch.report)
        reply.give(found, NO_PROOF if found.status == "unknown" else 0)
        if output is not None and found.model is not None:
            write(found.model, output)
        if certificate_path is not None and found.certificate is not None:
            write_certificate(found.certificate, certificate_path)
