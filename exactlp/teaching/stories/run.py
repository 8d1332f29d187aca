"""Run a method and keep enough of its trace to describe it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from exactlp.methods.iterate import Iterate
from exactlp.runtime.budget import Budget
from exactlp.solver.result import Result
from exactlp.solver.solve import solve
from exactlp.teaching.constraints import Model
from exactlp.teaching.numerals import length
from exactlp.trusted.numbers import Number

if TYPE_CHECKING:
    from exactlp.methods.request import Arithmetic

# Options that keep a small model's path at the scale of its picture. The caller's override them.
_FOR_PICTURES: dict[str, dict[str, object]] = {
    "wei": {},
    "popov": {"reach": 1, "pull": 1},
    "hollatz": {"rule": "reciprocal"},
    "murty": {"fill": "3/4", "shrink": "1/2"},
}
_MOST_STEPS = 48
_MOST_STEPS_IF_LARGE = 24
# Up to this many rows and columns, with numbers of so many digits, rationals are quick.
_TINY = 12
_TINY_DIGITS = 8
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
    """`trace` is what is shown. `last` is where the exact finish began, in floats if any ran."""

    result: Result
    trace: Trace | None = None
    last: Iterate | None = None
    in_rationals: bool = False
    finished_in_rationals: bool = False
    options: Mapping[str, object] = field(default_factory=dict)


def run(
    model: Model,
    method: str,
    budget: Budget,
    arithmetic: Arithmetic | None,
    options: Mapping[str, object],
    start: Mapping[str, Number] | Iterable[Number] | None,
    is_full: bool,
) -> Run:
    """By default a tiny model is run twice: in floats, and in rationals to show its fractions."""
    is_traced = method in _FOR_PICTURES
    if is_traced and _is_tiny(model):
        options = _FOR_PICTURES[method] | dict(options)
    start = start if start is None or isinstance(start, Mapping) else list(start)
    most = float("inf") if is_full else _MOST_STEPS if model.is_small else _MOST_STEPS_IF_LARGE

    def attempt(numbers: Arithmetic, seconds: float, **defaults: object) -> tuple[Result, Trace]:
        trace = Trace(most)
        result = solve(
            model.problem,
            method,
            time_limit=seconds,
            progress=budget.report,
            options=defaults | dict(options),
            start=start,
            arithmetic=numbers,
            trace=trace if is_traced else None,
        )
        return result, trace

    result, trace = attempt(arithmetic or "float", budget.remaining)
    if not is_traced:
        return Run(result)
    last, is_exact = trace.kept.get(trace.count - 1), arithmetic == "exact"
    if arithmetic is None and result.certificate and _is_tiny(model) and "tolerance" not in options:
        seconds = min(budget.remaining / 2, _SECONDS_IN_RATIONALS)
        again, steps = attempt("exact", seconds, **({"shape": "ball"} if method == "murty" else {}))
        if _agree(again, result):
            return Run(result, steps, last, True, False, options)
    return Run(result, trace, last, is_exact, is_exact, options)


def _is_tiny(model: Model) -> bool:
    return (
        len(model.variables) + len(model.problem.row_names) <= _TINY
        and max(map(length, model.numbers())) <= _TINY_DIGITS
    )


def _agree(first: Result, second: Result) -> bool:
    """Only then can the steps of one run lead up to the finish of the other."""
    is_same_point = first.status != "optimal" or first.x == second.x
    return first.status == second.status and first.exact.rung == second.exact.rung and is_same_point
