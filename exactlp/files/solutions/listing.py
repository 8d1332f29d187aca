"""What a solver's file says, in the file's own names, and how many digits it says it with."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from exactlp.trusted.errors import InputError
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ZERO, parse_number
from exactlp.trusted.problem import Sense

StatedStatus: TypeAlias = Literal["optimal", "infeasible", "unbounded", "infeasible or unbounded"]


class Precision(NamedTuple):
    """Numbers have so many significant `digits` (None: not cut), and are no finer than `floor`.

    With `whole_is_exact`, a whole number far shorter than that is taken as exact.
    """

    digits: int | None = None
    floor: Fraction = ZERO
    whole_is_exact: bool = False

    def error(self, value: Fraction) -> Fraction:
        """The most by which the solver's own number can differ from the printed one."""
        if self.digits is None:
            return self.floor
        p, q = abs(value.numerator), value.denominator
        if self.whole_is_exact and q == 1 and p * 1000 < 10**self.digits:
            return ZERO
        if not p:
            return self.floor
        exponent = math.floor(math.log10(p) - math.log10(q) + 1e-14)
        return max(self.floor, 5 * Fraction(10) ** (exponent - self.digits))


def cut_to(digits: int, zero_below: str = "0") -> Precision:
    return Precision(digits, Fraction(zero_below))


DOUBLE_PRECISION = cut_to(16)


@dataclass(slots=True)
class Entry:
    """One row or column. A format without names leaves `name` None; `place` is as in a basis.

    `index` is its position in the solver's model, where the file gives one. `error` is the most by
    which a value that we worked out from the printed ones can be off.
    """

    name: str | None
    line: int | None = None
    value: Fraction | None = None
    price: Fraction | None = None
    place: int | None = None
    ray: Fraction | None = None
    index: int | None = None
    error: Fraction | None = None


@dataclass(kw_only=True)
class Listing:
    """`status` is None where the file states none, and `wording` then says what it does say.

    `constants` lists the multiples of the objective's constant that this solver is known to put
    into the value that it prints. A row's `ray` is its Farkas multiplier. `sense` is the one that
    the solver says it used, and `objective_row` the objective's activity where it is listed as a
    row. `doubt` says why values may have gone to the wrong columns, through no fault of the solver.
    """

    source: str
    status: StatedStatus | None = None
    wording: str = "it states no status"
    objective: Fraction | None = None
    columns: list[Entry] = field(default_factory=list)
    rows: list[Entry] = field(default_factory=list)
    omits_zeros: bool = False
    has_point: bool = False
    has_duals: bool = False
    is_basis: bool = False
    # False for a bare point, whose status is only taken to be optimal.
    is_stated: bool = False
    value_precision: Precision = field(default_factory=Precision)
    price_precision: Precision = field(default_factory=Precision)
    objective_precision: Precision = field(default_factory=Precision)
    constants: tuple[int, ...] = (1,)
    model_name: str = ""
    sense: Sense | None = None
    objective_row: Fraction | None = None
    doubt: str = ""
    notes: list[str] = field(default_factory=list)
    _numbers: dict[str, Fraction] = field(default_factory=dict)

    def number(self, token: str, line: int | None) -> Fraction:
        if (value := self._numbers.get(token)) is None:
            try:
                value = self._numbers[token] = parse_number(token)
            except InputError as error:
                raise InputError(error.cause, line=line) from None
        return value

    def state(self, wording: str) -> None:
        """Take the status from the words that solvers use for it."""
        self.wording = f"its status is {excerpt(wording)}"
        # DOcplex ends it with a code, as in OPTIMAL_SOLUTION(2).
        words = " ".join(re.sub(r"\([0-9]+\)$", "", wording).lower().replace("_", " ").split())
        bare = words.removeprefix("integer ").removeprefix("primal ")
        self.status = _STATUSES.get(words) or _STATUSES.get(bare)
        self.is_stated = True

    def print_all_with(self, precision: Precision) -> None:
        self.value_precision = self.price_precision = self.objective_precision = precision

    def unexpected(self, text: str, line: int) -> InputError:
        cause = f"'{excerpt(text.strip())}' does not fit a {self.source} file"
        return InputError(cause, line=line)

    def cut_short(self, missing: str, text: str) -> InputError:
        cause = f"this {self.source} file is cut short: it lacks {missing}"
        return InputError(cause, line=text.rstrip().count("\n") + 1)


def stated(source: str, status: str) -> Listing:
    """For a solver in this process, whose numbers are doubles."""
    listing = Listing(source=source)
    listing.print_all_with(DOUBLE_PRECISION)
    listing.state(status)
    return listing


_STATUSES: dict[str, StatedStatus] = {
    "optimal": "optimal",
    "optimal solution found": "optimal",
    "optimal (within gap tolerance)": "optimal",
    "optimal solution": "optimal",
    "optimal, tolerance": "optimal",
    "optimal with unscaled infeasibilities": "optimal",
    "infeasible": "infeasible",
    "infeasible (final)": "infeasible",
    "integer empty": "infeasible",  # GLPK's word; HiGHS's "Empty" means that it has no model
    "infeasible solution": "infeasible",
    "unbounded": "unbounded",
    "unbounded solution": "unbounded",
    "infeasible or unbounded solution": "infeasible or unbounded",
    "infeasible or unbounded": "infeasible or unbounded",
    "unbounded or infeasible": "infeasible or unbounded",
}


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, without trailing blanks."""
    for number, line in enumerate(text.split("\n"), 1):
        if line := line.rstrip():
            yield number, line
