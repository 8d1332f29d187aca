"""Run a method and keep enough of its trace to describe it."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from exactlp.methods.iterate import Iterate
from exactlp.runtime.budget import Budget
from exactlp.solver.answer import about
from exactlp.solver.result import ExactWork, FloatRun, Result
from exactlp.solver.solve import solve
from exactlp.teaching.constraints import Model
from exactlp.teaching.document import Section
from exactlp.teaching.numerals import length
from exactlp.teaching.pictures.subject import Subject
from exactlp.teaching.stories.phrases import multipliers
from exactlp.trusted.certificates import Farkas, Optimal, Unbounded
from exactlp.trusted.checker import accepted
from exactlp.trusted.errors import InvalidCertificate
from exactlp.trusted.numbers import Number

if TYPE_CHECKING:
    from exactlp.methods.request import Arithmetic

# Options that keep a small model's path at the scale of its picture. The caller's override them.
_FOR_PICTURES: dict[str, dict[str, object]] = {
    "wei": {},
    "popov": {"reach": 1, "pull": 1},
    "hollatz": {"rule": "reciprocal"},
    "murty": {"fill": "3/4", "shrink": "1/2", "shape": "ball", "scale": "never"},
}
_MOST_STEPS = 48
_MOST_STEPS_IF_LARGE = 24
# Up to this many rows and columns, with numbers of so many digits, rationals are quick.
_TINY = 12
_TINY_DIGITS = 8
_SHORT = 14
_SECONDS_IN_RATIONALS = 20


@dataclass
class Trace:
    """Keeps evenly spaced iterates, the first of each phase and the last, by their position."""

    most: float
    kept: dict[int, Iterate] = field(default_factory=dict)
    count: int = 0
    _stride: int = 1
    _openings: dict[str, int] = field(default_factory=dict)

    def __call__(self, iterate: Iterate) -> None:
        self._openings.setdefault(iterate.phase, self.count)
        self.kept[self.count] = iterate
        if self.count and not self._is_wanted(self.count - 1):
            del self.kept[self.count - 1]
        if len(self.kept) > self.most:
            self._stride *= 2
            self.kept = {
                k: v for k, v in self.kept.items() if self._is_wanted(k) or k == self.count
            }
        self.count += 1

    def _is_wanted(self, position: int) -> bool:
        return position % self._stride == 0 or position in self._openings.values()


@dataclass(frozen=True)
class Run:
    """One run gives both the steps that are shown and the finish that follows them.

    A method that is worked by hand needs no finish, and writes its own `section`. If it could
    not be worked by hand, `obstacle` says why.
    """

    result: Result
    trace: Trace | None = None
    in_rationals: bool = False
    options: Mapping[str, object] = field(default_factory=dict)
    section: Callable[[Subject | None], Section] | None = None
    obstacle: str | None = None

    @property
    def last(self) -> Iterate | None:
        return None if self.trace is None else self.trace.kept.get(self.trace.count - 1)


def run(
    model: Model,
    method: str,
    budget: Budget,
    arithmetic: Arithmetic | None,
    options: Mapping[str, object],
    start: Mapping[str, Number] | Iterable[Number] | None,
    is_full: bool,
) -> Run:
    """By default a tiny model is run in rationals, and in floats only if that gives no proof."""
    is_traced = method in _FOR_PICTURES
    is_tiny = is_traced and _is_tiny(model)
    options = (_FOR_PICTURES[method] if is_tiny else {}) | dict(options)
    start = start if start is None or isinstance(start, Mapping) else list(start)
    most = float("inf") if is_full else _MOST_STEPS if model.is_small else _MOST_STEPS_IF_LARGE

    def attempt(numbers: Arithmetic, seconds: float) -> Run:
        trace = Trace(most) if is_traced else None
        result = solve(
            model.problem,
            method,
            time_limit=seconds,
            progress=budget.report,
            options=options,
            start=start,
            arithmetic=numbers,
            trace=trace,
        )
        return _with_short_multipliers(model, Run(result, trace, numbers == "exact", options))

    if arithmetic is None and is_tiny and "tolerance" not in options:
        found = attempt("exact", min(budget.remaining / 2, _SECONDS_IN_RATIONALS))
        if found.result.certificate is not None:
            return found
    return attempt(arithmetic or "float", budget.remaining)


def checked(
    model: Model, method: str, candidate: Optimal | Farkas | Unbounded, steps: int
) -> Result:
    """The result of a method worked by hand. It has no status unless the checker agrees."""
    certificate, reason = None, None
    try:
        certificate = accepted(model.problem, candidate, model.tick)
    except InvalidCertificate as error:
        reason = f"the checker rejected what {method} found, which is a bug in exactlp: {error}"
    work = ExactWork(pivots=steps, rung=method if certificate else None)
    run = FloatRun(method=method)
    return about(model.problem, Result(certificate=certificate, run=run, exact=work, reason=reason))


def _with_short_multipliers(model: Model, found: Run) -> Run:
    """The method's own multipliers, or short fractions near them, if the checker accepts those.

    The exact phase is content with long decimals, which a reader would take for rounded ones.
    """
    result, last = found.result, found.last
    is_own = result.status == "infeasible" and result.exact.rung == "active set"
    if not (is_own and model.is_small) or last is None:
        return found
    own = multipliers(last)
    unit = max(map(abs, own.values()), default=0) or 1
    candidates = [own] * (found.in_rationals and all(length(y) <= _SHORT for y in own.values()))
    for digits in range(1, _SHORT // 2):
        candidates.append({n: (y / unit).limit_denominator(10**digits) for n, y in own.items()})
    for y in candidates:
        with contextlib.suppress(InvalidCertificate):
            certificate = accepted(model.problem, Farkas(y))
            return replace(found, result=replace(result, certificate=certificate))
    return found


def _is_tiny(model: Model) -> bool:
    return (
        len(model.variables) + len(model.problem.row_names) <= _TINY
        and max(map(length, model.numbers())) <= _TINY_DIGITS
    )
