"""`exactlp prove`."""

from __future__ import annotations

import click

from exactlp.analysis.decision import Decision
from exactlp.cli import options
from exactlp.cli.paths import require_files
from exactlp.cli.program import NO_PROOF, REJECTED
from exactlp.cli.reply import Reply, replying
from exactlp.files.certificates import write_certificate
from exactlp.report import decision as report
from exactlp.report.render import Options
from exactlp.runtime.budget import TIME_IS_UP, Budget


@click.command("prove")
@options.goal_option
@options.certificate_option
@options.time_limit_option
@options.all_option
@options.json_option
@options.model_argument
def prove_command(
    model: options.ModelFile,
    goal: str | None,
    certificate_path: str | None,
    time_limit: float | None,
    show_all: bool,
    as_json: bool,
) -> None:
    """Prove a linear claim, or give a counterexample.

    MODEL is a text file with a premise on each line, such as `0 <= x < y` or `integer n`, and then
    a goal, such as `=> x < 2y`. With --goal it may be an MPS or LP model, whose rows and bounds are
    the premises.

    The exit status is 0 if the claim holds, 1 for a counterexample, and 3 if it was not decided.
    """
    require_files([model.path], [certificate_path])
    reply = Reply(report, Options(show_all, certificate_path), as_json)
    with replying(reply, model, time_limit, Decision(reason=TIME_IS_UP)) as watch:
        claim = model.read_claim(goal)
        from exactlp.analysis.prove import decide

        found = decide(claim, Budget(watch.remaining, watch.report))
        reply.give(found, {True: 0, False: REJECTED, None: NO_PROOF}[found.holds])
        if certificate_path is not None and found.certificate is not None:
            write_certificate(found.certificate, certificate_path)
