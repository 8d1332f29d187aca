"""`exactlp export`."""

from __future__ import annotations

import click

from exactlp.analysis.export import Export, export_within, exportable, require_export_name
from exactlp.cli import options
from exactlp.cli.paths import require_files
from exactlp.cli.program import NO_PROOF
from exactlp.cli.reply import Reply, replying
from exactlp.files.extensions import extension
from exactlp.files.models import MODEL_FORMATS
from exactlp.report import export as report
from exactlp.report.render import Options
from exactlp.runtime.budget import TIME_IS_UP, Budget
from exactlp.trusted.errors import located
from exactlp.trusted.read.certificates import read_certificate
from exactlp.trusted.read.paths import source_name


@click.command("export")
@click.option("-o", "--output", required=True, metavar="FILE", help="The file to write.")
@click.option("--from", "source", metavar="CERTIFICATE", help="Use this proof instead of solving.")
@options.goal_option
@options.time_limit_option
@options.json_option
@options.model_argument
def export_command(
    model: options.ModelFile,
    output: str,
    source: str | None,
    goal: str | None,
    time_limit: float | None,
    as_json: bool,
) -> None:
    """Write a proof for other checkers, or convert the model.

    The extension chooses: .vipr, .smt2, .v (Coq) or .lean for the proof; .mps or .lp for the
    model. A claim of `prove` takes .smt2, .v or .lean.
    """
    require_files([model.path, source], [output])
    require_export_name(output)
    is_model = extension(output) in MODEL_FORMATS
    reply = Reply(report, Options(), as_json)
    with replying(reply, model, time_limit, Export(reason=TIME_IS_UP)) as watch:
        problem, certificate = model.read_subject(goal), None
        if source is not None and not is_model:
            with located(source_name(source)):
                certificate = exportable(read_certificate(source))
        done = export_within(problem, output, certificate, Budget(watch.remaining, watch.report))
        reply.give(done, NO_PROOF if done.file is None else 0)
