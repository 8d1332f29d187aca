"""`exactlp export`."""

from __future__ import annotations

import click

from exactlp.analysis.export import exportable, require_export_name, write_proof
from exactlp.cli import options
from exactlp.cli.answering import answering
from exactlp.cli.documents import plain
from exactlp.cli.lines import objective_lines, unknown_lines
from exactlp.cli.paths import require_files
from exactlp.cli.program import NO_PROOF
from exactlp.cli.terminal import field
from exactlp.cli.watch import Watch
from exactlp.files.extensions import extension
from exactlp.files.models import MODEL_FORMATS, write
from exactlp.runtime.budget import TIME_IS_UP
from exactlp.trusted.certificates import Certificate, Optimal
from exactlp.trusted.checker import check
from exactlp.trusted.errors import located
from exactlp.trusted.problem import Problem
from exactlp.trusted.read.certificates import read_certificate
from exactlp.trusted.read.paths import source_name

_HOW_TO_CHECK = {
    ".vipr": "viprchk {}",
    ".smt2": "z3 {}, or any SMT solver; it must answer unsat",
    ".v": "coqc {}",
}


@click.command("export")
@click.option("-o", "--output", required=True, metavar="FILE", help="The file to write.")
@click.option("--from", "source", metavar="CERTIFICATE", help="Use this proof instead of solving.")
@options.time_limit_option
@options.json_option
@options.model_argument
def export_command(
    model: options.ModelFile,
    output: str,
    source: str | None,
    time_limit: float | None,
    as_json: bool,
) -> None:
    """Write a proof for other checkers, or convert the model.

    The extension chooses: .vipr, .smt2 or .v (Coq) for the proof; .mps or .lp for the model.
    """
    require_files([model.path, source], [output])
    require_export_name(output)
    is_model = extension(output) in MODEL_FORMATS
    late = {"file": None, "status": "unknown", "objective": None, "reason": TIME_IS_UP}
    with answering(as_json, time_limit, late) as (watch, reply):
        problem = model.read(allow_integers=is_model)
        if is_model:
            write(problem, output)
            reply.document = dict.fromkeys(late) | {"file": output}
            reply.lines = [field("written", output)]
            return
        certificate, reason = _checked_proof(problem, source, watch)
        if certificate is None:
            reply.document, reply.lines = late | {"reason": reason}, unknown_lines(reason)
            reply.status = NO_PROOF
            return
        watch.report("writing")
        write_proof(problem, certificate, output)
        status = certificate.status
        objective = certificate.objective if isinstance(certificate, Optimal) else None
        reply.document = dict(zip(late, (output, status, plain(objective), None), strict=True))
        reply.lines = [
            field("written", output),
            field("status", status),
            *objective_lines(objective),
            field("check it", _HOW_TO_CHECK[extension(output)].format(output)),
        ]


def _checked_proof(
    problem: Problem, source: str | None, watch: Watch
) -> tuple[Certificate | None, str | None]:
    """A certificate, or else the reason why there is none."""
    if source is None:
        from exactlp.solver.solve import solve

        result = solve(problem, time_limit=watch.remaining, progress=watch.report)
        return result.certificate, result.reason
    with located(source_name(source)):
        certificate = exportable(read_certificate(source))
    watch.report("checking the certificate")
    check(problem, certificate)
    return certificate, None
