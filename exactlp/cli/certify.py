"""`exactlp certify`."""

from __future__ import annotations

from fractions import Fraction

import click

from exactlp.analysis.judgement import Judgement
from exactlp.cli import options
from exactlp.cli.answering import answering
from exactlp.cli.documents import members, plain
from exactlp.cli.lines import more_lines, objective_lines, proof_line
from exactlp.cli.paths import require_files
from exactlp.cli.program import NO_PROOF, REJECTED
from exactlp.cli.terminal import decimal_text, field, table
from exactlp.files.certificates import write_certificate
from exactlp.runtime.budget import TIME_IS_UP
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import counted
from exactlp.trusted.numbers import parse_number

_SHOWN_VIOLATIONS = 8

_KEYS = (
    "verdict",
    "reason",
    "status",
    "objective",
    "source",
    "claimed_status",
    "claimed_objective",
    "point_objective",
    "gap",
    "violations",
    "basis_is_optimal",
    "notes",
    "feasible_point",
)


def _tolerance(_context: click.Context, _option: click.Parameter, text: str) -> str:
    try:
        if parse_number(text) >= 0:
            return text
    except InputError:
        pass
    raise click.BadParameter("it must be a number, 0 or more")


@click.command("certify")
@click.option(
    "--tolerance",
    default="1e-6",
    metavar="T",
    show_default=True,
    callback=_tolerance,
    help="How far off a number may be, relative to its size where that exceeds 1.",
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
    basis_path: str | None,
    certificate_path: str | None,
    time_limit: float | None,
    show_all: bool,
    as_json: bool,
) -> None:
    """Confirm or refute another solver's answer, with a proof.

    SOLUTION is a solution or basis file of HiGHS, Gurobi, CPLEX, CBC, CLP, GLPK, SCIP, SoPlex,
    QSopt_ex or lp_solve, or names and values as text, CSV or JSON.
    """
    require_files([model.path, solution_path, basis_path], [certificate_path])
    late = _document(Judgement(verdict="unknown", reason=TIME_IS_UP, source="")) | {"source": None}
    with answering(as_json, time_limit, late) as (watch, reply):
        problem = model.read(allow_integers=True)
        from exactlp.analysis.certify import certify

        judgement = certify(
            problem,
            solution_path,
            tolerance=tolerance,
            basis=basis_path,
            time_limit=watch.remaining,
            progress=watch.report,
        )
        watch.report("writing the answer")
        reply.status = {"refuted": REJECTED, "unknown": NO_PROOF}.get(judgement.verdict, 0)
        if as_json:
            reply.document = _document(judgement)
        else:
            reply.lines = _lines(judgement, tolerance, certificate_path, show_all)
        if certificate_path is not None and judgement.certificate is not None:
            write_certificate(judgement.certificate, certificate_path)


def _document(judgement: Judgement) -> dict[str, object]:
    work = None if judgement.result is None else judgement.result.exact
    return members(judgement, _KEYS) | {"exact": plain(work)}


def _lines(judgement: Judgement, tolerance: str, saved_as: str | None, show_all: bool) -> list[str]:
    claim = f"{judgement.claimed_status or 'no status'}, in a {judgement.source}"
    if judgement.claimed_objective is not None:
        claim = claim.replace(",", f" at {decimal_text(judgement.claimed_objective, 17)},", 1)
    lines = [
        field("verdict", judgement.verdict),
        field("reason", judgement.reason),
        field("claim", claim.replace("in a MPS", "in an MPS").replace("in a lp", "in an lp")),
    ]
    if judgement.certificate is not None:
        lines += [field("status", judgement.status), *objective_lines(judgement.objective)]
        lines.append(proof_line(saved_as))
    elif saved_as:
        lines.append(field("proof", f"no status is proved, so {saved_as} is not written"))
    if judgement.point_objective is not None:
        lines.append(field("point", _point(judgement.point_objective, judgement.gap)))
    if judgement.basis_is_optimal is not None:
        lines.append(field("basis", "not " * (not judgement.basis_is_optimal) + "exactly optimal"))
    lines += [field("note", note) for note in judgement.notes]
    return lines + _violation_lines(judgement, tolerance, show_all)


def _point(objective: Fraction, gap: Fraction | None) -> str:
    if gap == 0:
        return "its objective is exactly the optimum"
    text = f"its objective is {decimal_text(objective, 15)}"
    if gap is None:
        return text
    way = "worse" if gap > 0 else "better"
    return f"{text}, {way} than the optimum by {decimal_text(abs(gap), 3)}"


def _violation_lines(judgement: Judgement, tolerance: str, show_all: bool) -> list[str]:
    found = judgement.violations
    if not found:
        return []
    shown = found if show_all else found[:_SHOWN_VIOLATIONS]
    ways = {"lower": "below its lower bound", "upper": "above its upper bound"}
    rows = [
        (
            miss.kind,
            miss.name,
            f"{ways.get(miss.side, 'off an integer')} by",
            decimal_text(miss.amount, 3),
            "" if miss.is_tolerated else "too far",
        )
        for miss in shown
    ]
    beyond = sum(not miss.is_tolerated for miss in found)
    title = (
        f"As printed, the point has {counted(len(found), 'violation')}, {beyond or 'none'} beyond "
        f"the tolerance {tolerance} and the digits printed"
    )
    return ["", title, *table(rows), *more_lines(len(found) - len(shown))]
