"""What every solver bridge does: change the model as asked, solve it, and say what changed."""

from __future__ import annotations

import logging
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from exactlp.bridges.view import View
from exactlp.model.change_text import change_notes
from exactlp.solver.result import Result
from exactlp.solver.solve import solve
from exactlp.trusted.numbers import Floats, Number
from exactlp.trusted.problem import Problem

_AS_AN_OPTION = "In this solver, problem.loosened(t) is the option loosen=t."


@dataclass(frozen=True, kw_only=True)
class Settings:
    method: str = "auto"
    time_limit: float | None = None
    floats: Floats = "decimal"
    relax: bool = False
    loosen: Number = 0
    convexify: bool = False

    @classmethod
    def among(cls, options: Mapping[str, Any]) -> Settings:
        """The other options are meant for other solvers."""
        known = {field.name: options.get(field.name) for field in fields(cls)}
        return cls(**{name: value for name, value in known.items() if value is not None})


def solve_view(view: View, settings: Settings) -> tuple[Problem, Result]:
    """The problem after the changes that were asked for, and its answer."""
    problem = view.problem.relaxed() if settings.relax else view.problem
    problem = problem.loosened(settings.loosen)
    problem = problem.convexified() if settings.convexify else problem
    result = solve(problem, settings.method, time_limit=settings.time_limit)
    hint = [_AS_AN_OPTION] * (result.least_loosening is not None)
    return problem, replace(result, notes=(*view.notes, *result.notes, *hint))


def remarks(result: Result) -> list[str]:
    """What a user must be told beside the library's own status."""
    return [*change_notes(result.changes), *result.notes]


def log_remarks(result: Result, logger: str = "exactlp") -> None:
    for remark in remarks(result):
        logging.getLogger(logger).warning("ExactLP: %s", remark)
