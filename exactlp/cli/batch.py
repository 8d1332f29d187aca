"""`exactlp batch`."""

from __future__ import annotations

import contextlib
import sys
from collections.abc import Callable, Iterator
from typing import Any

import click

from exactlp.analysis.outcome import Outcome
from exactlp.batch.settings import Settings
from exactlp.batch.sources import sources_of
from exactlp.cli import options, terminal
from exactlp.cli.certify import certify_command
from exactlp.cli.paths import require_files
from exactlp.cli.program import BAD_INPUT, NO_PROOF, REJECTED, leave
from exactlp.cli.solve import solve_command
from exactlp.cli.terminal import complain
from exactlp.report.batch import Summary
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import counted


def _borrowed(command: click.Command, *names: str) -> list[click.Parameter]:
    return [parameter for parameter in command.params if parameter.name in names]


@click.command("batch")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option("-o", "--output", required=True, metavar="FILE", help="Append the JSON lines here.")
@click.option(
    "-j",
    "--jobs",
    type=click.IntRange(min=1),
    metavar="N",
    help="How many models to work on at once; by default one for each core.",
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on the Dask cluster at this address.")
@click.option("--certificates", metavar="FOLDER", help="Write each proof to this folder.")
@click.option(
    "--certify",
    is_flag=True,
    help="Judge the solution file beside each model. For a.mps.gz that is the first of "
    "a.mps.gz.sol, a.mps.sol and a.sol, plain or compressed.",
)
@click.option(
    "--solution-suffix",
    metavar="SUFFIX",
    help="How the solution files' names end, if not in .sol. Implies --certify.",
)
@options.time_limit_option
@options.all_option
@options.json_option
def batch_command(
    paths: tuple[str, ...],
    output: str,
    jobs: int | None,
    scheduler: str | None,
    certify: bool,
    solution_suffix: str | None,
    show_all: bool,
    as_json: bool,
    **others: Any,
) -> None:
    """Solve or certify many models, and write a JSON line for each.

    A PATH is a model or a folder. A folder is searched at every depth for .mps, .qps and .lp files,
    plain or compressed. Hidden entries and links to folders are skipped. The time limit is for each
    model, and includes reading it.

    To resume, run the command again with the same output. It skips what is done, checks the stored
    certificates again, and solves what has changed.

    The exit status is 2 if any file was bad, or else 1 if any answer was refuted, or else 3 if any
    model has no proof, or else 0. Skipped models count too.
    """
    from exactlp.batch.pools import PoolLost
    from exactlp.batch.run import run_batch

    if "-" in paths:
        raise InputError("a batch reads files and folders, not standard input")
    require_files(paths, [output])
    suffix = ".sol" if certify and solution_suffix is None else solution_suffix
    settings = Settings(solution_suffix=suffix, keeps_results=False, **others)
    found = list(sources_of(paths))
    if not found:
        raise InputError("no .mps, .qps or .lp file was found", ", ".join(paths))
    summary = Summary(output, show_all)
    try:
        with _progress(len(found)) as show:

            def report(_position: int, outcome: Outcome) -> None:
                summary.add(outcome)
                for warning in () if outcome.is_resumed else outcome.warnings:
                    complain(f"warning: {warning}")
                if outcome.error is not None:
                    complain(f"error: {outcome.error}")
                show(summary)

            run_batch(found, output, settings, report, jobs=jobs, scheduler=scheduler)
    except (KeyboardInterrupt, PoolLost) as error:
        done = f"{summary.statuses.total():,} of {counted(len(found), 'model')}"
        complain(f"{output} has {done}; run the same command again for the rest")
        if isinstance(error, KeyboardInterrupt):
            raise
        complain(f"error: {error}")
        leave(NO_PROOF)
    if as_json:
        terminal.say_json(summary.document())
    else:
        terminal.say(summary.lines())
    if status := _exit_status(summary):
        leave(status)


batch_command.params += _borrowed(solve_command, "method", "sense", "infinity", "floats")
batch_command.params += _borrowed(solve_command, "relax", "loosen", "convexify")
batch_command.params += _borrowed(certify_command, "tolerance", "strict", "prove", "gap")


def _exit_status(summary: Summary) -> int:
    if summary.statuses["error"]:
        return BAD_INPUT
    return REJECTED if summary.verdicts["refuted"] else NO_PROOF if summary.undecided else 0


@contextlib.contextmanager
def _progress(total: int) -> Iterator[Callable[[Summary], None]]:
    if not sys.stderr.isatty():
        yield lambda summary: None
        return
    from rich import progress
    from rich.console import Console

    with progress.Progress(
        progress.BarColumn(20),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.description}"),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    ) as bar:
        task = bar.add_task("", total=total)
        yield lambda summary: bar.update(task, advance=1, description=summary.status_counts())
