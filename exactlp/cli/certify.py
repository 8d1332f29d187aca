"""`exactlp certify`."""

from __future__ import annotations

import click

from exactlp.analysis.judgement import Judgement
from exactlp.cli import options
from exactlp.cli.paths import require_files
from exactlp.cli.program import NO_PROOF, REJECTED
from exactlp.cli.reply import Reply, replying
from exactlp.files.certificates import write_certificate
from exactlp.report import judgement as report
from exactlp.report.render import Options
from exactlp.runtime.budget import TIME_IS_UP


@click.command("certify")
@click.option(
    "--tolerance",
    default="1e-6",
    metavar="T",
    show_default=True,
    callback=options.at_least_zero,
    help="How far off a number may be: relative above 1 in size, and absolute below.",
)
@click.option(
    "--strict",
    is_flag=True,
    help="Take each number exactly as printed, and make the objective's tolerance relative.",
)
@click.option(
    "--prove",
    is_flag=True,
    help="For an integer model: search until the point is proved optimal, or is refuted.",
)
@click.option(
    "--gap",
    default="1e-4",
    metavar="G",
    show_default=True,
    callback=options.at_least_zero,
    help="For an integer model: the relative gap within which a point counts as optimal.",
)
@click.option("--basis", "basis_path", metavar="FILE", help="A basis file to go with the solution.")
@options.certificate_option
@options.time_limit_option
@options.all_option
@options.json_option
@options.model_argument
@click.argument("solution_path", metavar="SOLUTION", type=click.Path(readable=False))
def certify_command(
    model: options.ModelFile,
    solution_path: str,
    tolerance: str,
    strict: bool,
    prove: bool,
    gap: str,
    basis_path: str | None,
    certificate_path: str | None,
    time_limit: float | None,
    show_all: bool,
    as_json: bool,
) -> None:
    """Confirm or refute another solver's answer, with a proof.

    SOLUTION is a solution or basis file of HiGHS, Gurobi, CPLEX, Xpress, CBC, CLP, GLPK, SCIP,
    SoPlex, QSopt_ex or lp_solve. It may also be names and values as text, CSV or JSON.
    """
    require_files([model.path, solution_path, basis_path], [certificate_path])
    late = Judgement(verdict="unknown", reason=TIME_IS_UP, source="")
    reply = Reply(report, Options(show_all, certificate_path), as_json)
    with replying(reply, model, time_limit, late) as watch:
        problem = model.read(allow_integers=True)
        from exactlp.analysis.certify import certify

        judgement = certify(
            problem,
            solution_path,
            tolerance=tolerance,
            strict=strict,
            prove=prove,
            gap=gap,
            basis=basis_path,
            time_limit=watch.remaining,
            progress=watch.report,
        )
        watch.report("writing the answer")
        reply.give(judgement, {"refuted": REJECTED, "unknown": NO_PROOF}.get(judgement.verdict, 0))
        truth = judgement.result
        if certificate_path is not None and truth and (proof := truth.certificate or truth.partial):
            write_certificate(proof, certificate_path)
