"""`exactlp check`. It runs on the standard library and click alone."""

from __future__ import annotations

import click

from exactlp.cli import options
from exactlp.cli.paths import require_files
from exactlp.cli.program import REJECTED
from exactlp.cli.reply import Reply
from exactlp.cli.watch import watching
from exactlp.report import check as report
from exactlp.report.render import Options
from exactlp.trusted.checker import check
from exactlp.trusted.errors import InvalidCertificate
from exactlp.trusted.read.certificates import read_certificate


@click.command("check")
@click.option(
    "--verified",
    is_flag=True,
    help="Also run the checker that is proved right in Lean. This needs Lean 4.",
)
@options.goal_option
@options.json_option
@options.model_argument
@click.argument("certificate_path", metavar="CERTIFICATE", type=click.Path(readable=False))
def check_command(
    model: options.ModelFile, certificate_path: str, verified: bool, goal: str | None, as_json: bool
) -> None:
    """Check a certificate against a model or a claim.

    CERTIFICATE is a file that any command's --certificate wrote. Give the same options for reading
    the model as you gave to that command.
    """
    require_files([model.path, certificate_path])
    reply, reason = Reply(report, Options(), as_json), None
    with watching() as watch:
        problem = model.read_subject(goal)
        certificate = read_certificate(certificate_path)
        watch.report("checking the certificate")
        try:
            if verified:
                from exactlp.analysis.verified import check_verified

                check_verified(problem, certificate, watch.report)
            else:
                check(problem, certificate)
        except InvalidCertificate as rejection:
            reason = str(rejection)
    checked = report.Checked(
        proof=certificate,
        reason=reason,
        is_verified=reason is None if verified else None,
        changes=problem.changes,
    )
    reply.give(checked, 0 if reason is None else REJECTED)
    reply.finish()
