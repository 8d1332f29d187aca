"""`exactlp batch`."""

from __future__ import annotations

import contextlib
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

import click

from exactlp.batch.outcome import Outcome, is_undecided
from exactlp.batch.settings import Settings
from exactlp.batch.sources import sources_of
from exactlp.cli import options, terminal
from exactlp.cli.certify import certify_command
from exactlp.cli.lines import more_lines
from exactlp.cli.paths import require_files
from exactlp.cli.program import BAD_INPUT, NO_PROOF, REJECTED, leave
from exactlp.cli.solve import solve_command
from exactlp.cli.terminal import complain, field
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import counted

_STATUSES = ("optimal", "infeasible", "unbounded", "unknown", "error")
_VERDICTS = ("exact", "confirmed", "feasible", "refuted", "unknown")
_SHOWN_MODELS = 10


def _borrowed(command: click.Command, *names: str) -> list[click.Parameter]:
    return [parameter for parameter in command.params if parameter.name in names]


@click.command("batch")
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option("-o", "--output", required=True, metavar="FILE", help="The JSON lines, one a model.")
@click.option(
    "-j",
    "--jobs",
    type=click.IntRange(min=1),
    metavar="N",
    help="How many models to work on at once; by default one a core.",
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on the Dask cluster at this address.")
@click.option("--certificates", metavar="FOLDER", help="Write each proof to this folder.")
@click.option("--certify", is_flag=True, help="Judge the solution file beside each model.")
@click.option(
    "--solution-suffix",
    metavar="SUFFIX",
    help="How the solution files end, if not in .sol; implies --certify.",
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

    A PATH is a model, or a folder that is searched for .mps, .qps and .lp files, plain or
    compressed. The time limit is for each model. Run again with the same output, it skips what is
    done and redoes what has changed.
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
    tally = _Tally(show_all)
    try:
        with _progress(len(found)) as show:

            def report(_position: int, outcome: Outcome) -> None:
                tally.add(outcome)
                for warning in () if outcome.is_resumed else outcome.warnings:
                    complain(f"warning: {warning}")
                if outcome.error is not None:
                    complain(f"error: {outcome.error}")
                show(tally)

            run_batch(found, output, settings, report, jobs=jobs, scheduler=scheduler)
    except (KeyboardInterrupt, PoolLost) as error:
        done = f"{tally.statuses.total():,} of {counted(len(found), 'model')}"
        complain(f"{output} has {done}; run the same command again for the rest")
        if isinstance(error, KeyboardInterrupt):
            raise
        complain(f"error: {error}")
        leave(NO_PROOF)
    if as_json:
        terminal.say_json(tally.document(output))
    else:
        terminal.say(tally.lines(output))
    if status := tally.exit_status():
        leave(status)


batch_command.params += _borrowed(solve_command, "method", "relax", "sense", "infinity", "floats")
batch_command.params += _borrowed(certify_command, "tolerance")


class _Tally:
    def __init__(self, show_all: bool) -> None:
        self.statuses: Counter[str] = Counter()
        self._verdicts: Counter[str] = Counter()
        self._skipped = self._undecided = self._troubles = 0
        self._shown: list[tuple[str, str, str]] = []
        self._show_all, self._started = show_all, time.monotonic()

    def add(self, outcome: Outcome) -> None:
        self.statuses[outcome.status] += 1
        self._verdicts.update(filter(None, [outcome.verdict]))
        self._skipped += outcome.is_resumed
        self._undecided += is_undecided(outcome)
        if (word := outcome.verdict or outcome.status) in ("refuted", "unknown", "error"):
            self._troubles += 1
            if self._show_all or len(self._shown) < _SHOWN_MODELS:
                why = str(outcome.error or outcome.reason).removeprefix(outcome.model)
                self._shown.append((outcome.model, word, why.lstrip(",: ")))

    def exit_status(self) -> int:
        if self.statuses["error"]:
            return BAD_INPUT
        return REJECTED if self._verdicts["refuted"] else NO_PROOF if self._undecided else 0

    def document(self, output: str) -> dict[str, object]:
        return {
            "output": output,
            "models": self.statuses.total(),
            "skipped": self._skipped,
            "statuses": {status: self.statuses[status] for status in _STATUSES},
            "verdicts": {verdict: self._verdicts[verdict] for verdict in _VERDICTS},
            "seconds": round(time.monotonic() - self._started, 3),
        }

    def lines(self, output: str) -> list[str]:
        skipped = f", of which {self._skipped:,} had been done before" if self._skipped else ""
        lines = [
            field("models", f"{self.statuses.total():,}{skipped}"),
            field("statuses", _counts(self.statuses, _STATUSES)),
            *[field("verdicts", _counts(self._verdicts, _VERDICTS))] * bool(self._verdicts),
            field("results", output),
            field("time", f"{time.monotonic() - self._started:.1f} s"),
        ]
        if self._shown:
            lines += ["", "These need a look", *terminal.table(sorted(self._shown))]
        return lines + more_lines(self._troubles - len(self._shown))


def _counts(counter: Counter[str], order: tuple[str, ...]) -> str:
    return ", ".join(f"{counter[word]:,} {word}" for word in order if counter[word])


@contextlib.contextmanager
def _progress(total: int) -> Iterator[Callable[[_Tally], None]]:
    if not sys.stderr.isatty():
        yield lambda tally: None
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
        yield lambda tally: bar.update(
            task, advance=1, description=_counts(tally.statuses, _STATUSES)
        )
