"""What a caller asks of a method, beyond the model."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import Any, Literal, TypeAlias, TypeVar, get_args, get_origin, get_type_hints

from exactlp.linalg.numbers import RationalArray, to_public
from exactlp.methods.arithmetic import Array, vector
from exactlp.methods.iterate import Iterate, Scalar
from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt, listing
from exactlp.trusted.numbers import ZERO, Number, to_fraction
from exactlp.trusted.problem import Problem

Arithmetic: TypeAlias = Literal["float", "exact"]
Settings = TypeVar("Settings")


@dataclass(frozen=True)
class Request:
    """`start` has a value for each column. `trace`, if given, is called with every iterate."""

    problem: Problem
    method: str = "auto"
    options: Mapping[str, object] = field(default_factory=dict)
    start: tuple[Fraction, ...] | None = None
    arithmetic: Arithmetic = "float"
    trace: Callable[[Iterate], None] | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.options, Mapping):
            raise InputError("the options must be a mapping from names to values")
        if self.arithmetic not in get_args(Arithmetic):
            raise InputError(f"arithmetic must be 'float' or 'exact', not {self.arithmetic!r}")

    @property
    def is_exact(self) -> bool:
        return self.arithmetic == "exact"

    def start_vector(self) -> Array | None:
        """`start`, in the run's arithmetic."""
        return None if self.start is None else vector(RationalArray.of(self.start), self.is_exact)

    def settings(self, kind: type[Settings]) -> Settings:
        """The options as a dataclass, whose fields are Literals, bools, or positive numbers."""
        hints = get_type_hints(kind) if self.options else {}
        known = [member.name for member in fields(kind)]  # type: ignore[arg-type]
        values = {}
        for given, value in self.options.items():
            name = str(given).replace("-", "_")
            if name not in known:
                choices = f"choose from {', '.join(known)}" if known else "it has none"
                raise InputError(f"method {self.method} has no option {excerpt(name)}; {choices}")
            values[name] = _option(name, value, hints[name])
        return kind(**values)

    def require_plain(self) -> None:
        """For a method that has no options and shows no steps."""
        self.settings(_NoSettings)
        if self.trace is not None or self.is_exact:
            raise InputError(
                f"method {self.method} has no steps to trace or to run in exact arithmetic; "
                "choose one of the published methods, such as wei"
            )

    def by_column(self, values: Iterable[Any]) -> dict[str, Scalar]:
        return dict(zip(self.problem.column_names, map(scalar, values), strict=True))

    def by_row(self, values: Iterable[Any]) -> dict[str, Scalar]:
        return dict(zip(self.problem.row_names, map(scalar, values), strict=True))

    def objective(self, minimum: Any) -> Scalar:
        """A value of the form's objective, in the model's own sense and with its constant."""
        value = scalar(minimum) if self.problem.sense == "min" else -scalar(minimum)
        try:
            return value + self.problem.constant
        except OverflowError:
            return math.inf if self.problem.constant > 0 else -math.inf


@dataclass(frozen=True)
class _NoSettings:
    pass


def scalar(value: Any) -> Scalar:
    """A plain float or Fraction, from numpy's or gmpy2's."""
    return float(value) if isinstance(value, float) else to_public(value)


def start_point(
    problem: Problem, start: Mapping[str, Number] | Iterable[Number]
) -> tuple[Fraction, ...]:
    """From values by name, of which the omitted are zero, or from one value for each column."""
    names = problem.column_names
    if isinstance(start, Mapping):
        if strangers := sorted(map(str, set(start).difference(names))):
            raise InputError(f"the start point names {listing(strangers)}, which the model lacks")
        return tuple(to_fraction(start.get(name, ZERO)) for name in names)
    values = tuple(map(to_fraction, start))
    if len(values) != len(names):
        raise InputError(f"the start point has {len(values)} entries, but {len(names)} are needed")
    return values


def _option(name: str, value: object, kind: Any) -> object:
    if kind is bool or get_origin(kind) is Literal:
        choices = {"true": True, "false": False} if kind is bool else {c: c for c in get_args(kind)}
        if str(value).lower() not in choices:
            raise InputError(f"option {name} must be one of {', '.join(choices)}, not {value!r}")
        return choices[str(value).lower()]
    try:
        number = to_fraction(value)
        if number > 0 and (kind is not int or number.denominator == 1):
            return kind(number)
    except (InputError, OverflowError):
        pass
    wanted = "whole number" if kind is int else "number"
    raise InputError(f"option {name} must be a positive {wanted}, not {value!r}")
