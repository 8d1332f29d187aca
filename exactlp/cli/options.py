"""The options that several commands take."""

from __future__ import annotations

import functools
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import click

from exactlp.methods.registry import METHODS
from exactlp.trusted.changes import Change
from exactlp.trusted.errors import InputError, located
from exactlp.trusted.implication import Implication
from exactlp.trusted.numbers import ZERO, Floats, parse_number
from exactlp.trusted.problem import Problem, Sense, changed, require_continuous
from exactlp.trusted.read.models import read
from exactlp.trusted.read.paths import Source, source_name


@dataclass
class ModelFile:
    """The MODEL argument, and the options that say how to read it. Reading sets `changes`."""

    path: str
    relax: bool
    sense: Sense | None
    infinity: str
    floats: Floats
    loosen: str
    convexify: bool
    changes: tuple[Change, ...] = ()
    _has_model: bool = False

    def read(self, allow_integers: bool = False) -> Problem:
        return self._read(self.path, allow_integers)

    def read_claim(self, goal: str | None) -> Implication:
        """A claim's file, or with a `goal` also a model."""
        from exactlp.trusted.read.implication.files import read_implication

        return self._as_asked(read_implication(self.path, goal, self._read))

    def read_subject(self, goal: str | None) -> Problem | Implication:
        """A model, or a claim if the file or `goal` states one."""
        from exactlp.trusted.read.implication.files import read_subject

        subject = read_subject(self.path, goal, self._read)
        return subject if isinstance(subject, Problem) else self._as_asked(subject)

    def _as_asked(self, claim: Implication) -> Implication:
        changes = self.relax or parse_number(self.loosen) or self.floats != "decimal"
        if changes and not self._has_model:
            cause = "--relax, --loosen and --floats change a model, and this is a claim's text"
            raise InputError(cause, source_name(self.path))
        return claim

    def _read(self, source: Source, allow_integers: bool = True) -> Problem:
        problem = read(
            source,
            sense=self.sense,
            relax=self.relax,
            infinity=self.infinity,
            floats=self.floats,
        )
        with located(source_name(self.path)):
            problem = changed(problem, loosen=self.loosen, convexify=self.convexify)
        self.changes, self._has_model = problem.changes, True
        if not allow_integers:
            with located(source_name(self.path)):
                require_continuous(problem, what=click.get_current_context().info_name)
        return problem


def _infinity(_context: click.Context, _option: click.Parameter, text: str) -> str:
    try:
        if text.lower() == "none" or parse_number(text) > 0:
            return text.lower()
    except InputError:
        pass
    raise click.BadParameter("it must be a positive number, or none")


def at_least_zero(_context: click.Context, _option: click.Parameter, text: str) -> str:
    try:
        if parse_number(text) >= 0:
            return text
    except InputError:
        pass
    raise click.BadParameter("it must be a number, 0 or more")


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
    @click.option(
        "--sense",
        type=click.Choice(["min", "max"]),
        help="Minimise or maximise, whatever the file says.",
    )
    @click.option(
        "--infinity",
        default="1e20",
        metavar="SIZE|none",
        show_default=True,
        callback=_infinity,
        help="Treat bounds of this size or more as infinite. With none, every number is finite.",
    )
    @click.option(
        "--floats",
        type=click.Choice(["decimal", "binary", "simplest"]),
        default="decimal",
        show_default=True,
        help="How to read a decimal. decimal: exactly as written. binary: as the double that a "
        "float solver sees. simplest: as a much shorter fraction, if one is within rounding of it.",
    )
    @click.option(
        "--loosen",
        default="0",
        metavar="T",
        callback=at_least_zero,
        help="Move each row bound b outward by T * max(1, |b|).",
    )
    @click.option(
        "--convexify",
        is_flag=True,
        help="If rounding made the objective not convex, add a tiny amount to Q's diagonal.",
    )
    @functools.wraps(command)
    def with_model(
        model: str,
        relax: bool,
        sense: Sense | None,
        infinity: str,
        floats: Floats,
        loosen: str,
        convexify: bool,
        **others: Any,
    ) -> None:
        command(ModelFile(model, relax, sense, infinity, floats, loosen, convexify), **others)

    return with_model


def method_option(meaning: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    choices = click.Choice(list(METHODS))
    return click.option("--method", type=choices, default="auto", show_default=True, help=meaning)


json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
goal_option = click.option(
    "--goal",
    metavar="RELATION|ROW",
    help="The claim that the model implies this relation, or that its other rows imply this row.",
)
all_option = click.option("--all", "show_all", is_flag=True, help="Do not shorten long lists.")
certificate_option = click.option(
    "--certificate", "certificate_path", metavar="FILE", help="Write the proof to this JSON file."
)
time_limit_option = click.option(
    "--time-limit",
    type=float,
    metavar="SECONDS",
    callback=_seconds,
    help="Stop after this long, with the status unknown.",
)


settings_option = click.option(
    "--option",
    "settings",
    multiple=True,
    metavar="NAME=VALUE",
    callback=named_values,
    help="Set an option of the method. May be repeated.",
)
start_option = click.option(
    "--start", "start_path", metavar="FILE", help="Begin at the point in this solution file."
)


def read_start(path: str | None, problem: Problem) -> list[Fraction] | None:
    if path is None:
        return None
    from exactlp.files.solutions import read_answer

    answer = read_answer(path, problem)
    if not answer.has_point:
        raise InputError("the file holds no point to start from", source_name(path))
    return [entry.value or ZERO for entry in answer.columns]
