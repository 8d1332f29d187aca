"""`exactlp interior`."""

from __future__ import annotations

import click

from exactlp.analysis.interior_answer import Interior
from exactlp.cli import options
from exactlp.cli.paths import require_files
from exactlp.cli.program import NO_PROOF
from exactlp.cli.reply import Reply, replying
from exactlp.files.certificates import write_certificate
from exactlp.report import interior as report
from exactlp.report.render import Options
from exactlp.runtime.budget import TIME_IS_UP


@click.command("interior")
@options.certificate_option
@options.time_limit_option
@options.all_option
@options.json_option
@options.model_argument
def interior_command(
    model: options.ModelFile,
    certificate_path: str | None,
    time_limit: float | None,
    show_all: bool,
    as_json: bool,
) -> None:
    """Find a point strictly inside the feasible set.

    Inequalities that are tight at every feasible point are listed, with a proof. The point is
    strictly inside all the others. The objective is ignored.
    """
    require_files([model.path], [certificate_path])
    late = Interior(certificate=None, reason=TIME_IS_UP)
    reply = Reply(report, Options(show_all, certificate_path), as_json)
    with replying(reply, model, time_limit, late) as watch:
        problem = model.read()
        from exactlp.analysis.interior import interior

        found = interior(problem, time_limit=watch.remaining, progress=watch.report)
        watch.report("writing the answer")
        reply.give(found, NO_PROOF if found.certificate is None else 0)
        if certificate_path is not None and found.certificate is not None:
            write_certificate(found.certificate, certificate_path)
