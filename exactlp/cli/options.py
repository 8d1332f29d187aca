"""The options that several commands take."""

from __future__ import annotations

import functools
import os
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import click

from exactlp.errors import InputError, located
from exactlp.formats.files import extension, source_name
from exactlp.formats.models import MODEL_FORMATS, read
from exactlp.problem import Problem, Sense, require_continuous
from exactlp.rationals import ZERO, Floats, parse_number


@dataclass(frozen=True)
class ModelFile:
    """The MODEL argument, and the options that say how to read it."""

    path: str
    relax: bool
    sense: Sense | None
    infinity: str
    floats: Floats

    def read(self, allow_integers: bool = False) -> Problem:
        problem = read(
            self.path,
            sense=self.sense,
            relax=self.relax,
            infinity=self.infinity,
            floats=self.floats,
        )
        if not allow_integers:
            with located(source_name(self.path)):
                require_continuous(problem)
        return problem


def _infinity(_context: click.Context, _option: click.Parameter, text: str) -> str:
    try:
        if text.lower() == "none" or parse_number(text) > 0:
            return text.lower()
    except InputError:
        pass
    raise click.BadParameter("it must be a positive number, or none")


def _seconds(
    _context: click.Context, _option: click.Parameter, value: float | None
) -> float | None:
    if value is not None and not value >= 0:
        raise click.BadParameter("it must be 0 or more seconds")
    return value


def named_values(
    _context: click.Context, _option: click.Parameter, texts: tuple[str, ...]
) -> dict[str, str]:
    """For an option that is given as NAME=VALUE any number of times."""
    if not all("=" in text for text in texts):
        raise click.BadParameter("it must be NAME=VALUE")
    return {name.strip(): value.strip() for name, _, value in (t.rpartition("=") for t in texts)}


def model_argument(command: Callable[..., None]) -> Callable[..., None]:
    """Adds MODEL and the reading options, and passes them on as one `ModelFile`."""

    @click.argument("model", type=click.Path(allow_dash=True, readable=False))
    @click.option("--relax", is_flag=True, help="Treat integer variables as continuous.")
    @click.option("--sense", type=click.Choice(["min", "max"]), help="Override the file's sense.")
    @click.option(
        "--infinity",
        default="1e20",
        metavar="SIZE|none",
        show_default=True,
        callback=_infinity,
        help="Bounds of this size or more are infinite; none takes them literally.",
    )
    @click.option(
        "--floats",
        type=click.Choice(["decimal", "binary"]),
        default="decimal",
        show_default=True,
        help="Read each decimal exactly, or as the double that a float solver sees.",
    )
    @functools.wraps(command)
    def with_model(
        model: str, relax: bool, sense: Sense | None, infinity: str, floats: Floats, **others: Any
    ) -> None:
        command(ModelFile(model, relax, sense, infinity, floats), **others)

    return with_model


json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
all_option = click.option("--all", "show_all", is_flag=True, help="Do not shorten long lists.")
certificate_option = click.option(
    "--certificate", "certificate_path", metavar="FILE", help="Write the proof to this JSON file."
)
time_limit_option = click.option(
    "--time-limit",
    type=float,
    metavar="SECONDS",
    callback=_seconds,
    help="Stop after this long, with no claim.",
)


settings_option = click.option(
    "--option",
    "settings",
    multiple=True,
    metavar="NAME=VALUE",
    callback=named_values,
    help="An option of the method; give it once for each.",
)
start_option = click.option(
    "--start", "start_path", metavar="FILE", help="Begin at the point in this file."
)


def read_start(path: str | None, problem: Problem) -> list[Fraction] | None:
    if path is None:
        return None
    from exactlp.formats.solutions import read_answer

    answer = read_answer(path, problem)
    if not answer.has_point:
        raise InputError("the file holds no point to start from", source_name(path))
    return [entry.value or ZERO for entry in answer.columns]


def require_output(path: str | None, *inputs: str) -> None:
    """Refuse an output path before the work starts, and never let it replace an input."""
    if path is None:
        return
    if path in ("", "-"):
        raise InputError("the output needs a file name")
    if os.path.isdir(path):
        raise InputError("cannot be written: it is a folder", path)
    if not os.path.isdir(os.path.dirname(path) or "."):
        raise InputError("cannot be written: its folder does not exist", path)
    for source in inputs:
        try:
            is_input = os.path.samestat(os.stat(path), os.stat(0 if source == "-" else source))
        except OSError:
            continue
        if is_input and os.path.isfile(path):
            raise InputError("this is an input, and will not be overwritten", path)


def require_outputs(paths: list[str | None], *inputs: str) -> None:
    for path in paths:
        require_output(path, *inputs)
    given = [os.path.realpath(path) for path in paths if path is not None]
    if len(set(given)) < len(given):
        raise InputError("two outputs cannot be the same file")


def require_model_name(path: str | None) -> None:
    if path is not None and extension(path) not in MODEL_FORMATS:
        raise InputError("the name must end in .mps or .lp, to choose a format", path)


def require_one_stdin(*paths: str) -> None:
    if paths.count("-") > 1:
        raise InputError("only one of the files can come from standard input")
