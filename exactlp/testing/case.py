"""A problem together with its proved answer, in the shapes that solvers and bug reports take."""

from __future__ import annotations

import io
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exactlp.files.lp_writer import lp_lines
from exactlp.solver.result import Status
from exactlp.trusted.certificates import Certificate
from exactlp.trusted.checker import accepted
from exactlp.trusted.errors import ExactLPError
from exactlp.trusted.integer_certificates import IntegerCertificate
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.numbers import ZERO, Bound
from exactlp.trusted.problem import Problem, require_linear, sense_sign
from exactlp.trusted.read.conventions import Notes
from exactlp.trusted.read.models import read_with_notes


@dataclass(frozen=True, repr=False)
class Case:
    """A `problem` and the `certificate` of its answer, which the checker has accepted.

    The certificate proves the status and the objective. That an optimum is unique, degenerate or
    ill conditioned follows only from how the problem was built.

    Its `repr` shows the model as LP text, and is an expression that makes the case again.
    """

    problem: Problem
    certificate: Certificate | IntegerCertificate

    def __post_init__(self) -> None:
        object.__setattr__(self, "certificate", accepted(self.problem, self.certificate))

    @classmethod
    def of(cls, problem: Problem) -> Case:
        """Any problem, with the answer that `exactlp.solve` proves."""
        from exactlp.solver.solve import solve

        result = solve(problem)
        if result.certificate is None:
            raise ExactLPError(f"no answer was proved: {result.reason}")
        return cls(problem, result.certificate)

    @classmethod
    def from_lp(cls, text: str) -> Case:
        """From LP text, such as a failure printed."""
        return cls.of(read_with_notes(io.StringIO(text))[0])

    @property
    def status(self) -> Status:
        """The true status."""
        return self.certificate.status

    @property
    def objective(self) -> Fraction | None:
        """The optimal value in the model's own sense, with its constant, or None."""
        return self.certificate.objective if self.certificate.status == "optimal" else None

    @property
    def lp(self) -> str:
        """The model in the CPLEX LP format."""
        return lp_text(self.problem)

    def arrays(self, number: Callable[[Fraction], Any] = float) -> dict[str, Any]:
        """The keywords of `Problem.from_arrays`, as dense lists of `number`s.

        An infinite bound is None, and so is the `Q` of a linear program. Only an integer model
        has `integrality`.
        """
        problem = self.problem
        height, width = len(problem.row_names), len(problem.cost)

        def table(matrix: Matrix, count: int) -> list[list[Any]]:
            return [[number(value) for value in row] for row in _dense(matrix, count, width)]

        limits = ("row_lower", "row_upper", "column_lower", "column_upper")
        return {
            "c": [number(value) for value in problem.cost],
            "A": table(problem.matrix, height),
            "Q": table(problem.quadratic, width) if problem.quadratic else None,
            **{key: [_limit(bound, number) for bound in getattr(problem, key)] for key in limits},
            "sense": problem.sense,
            "constant": number(problem.constant),
            **_integrality(problem),
        }

    def linprog_arguments(self, number: Callable[[Fraction], Any] = float) -> dict[str, Any]:
        """`c`, `A_ub`, `b_ub`, `A_eq`, `b_eq` and `bounds`, as SciPy's `linprog` takes them.

        They state a minimisation with no constant, which has the same optimal points. A matrix
        with no rows is None. An integer model has `integrality` too.
        """
        problem = self.problem
        require_linear(problem, "linprog")
        sign = sense_sign(problem)
        sides: dict[str, list[tuple[list[Fraction], Fraction]]] = {"ub": [], "eq": []}
        rows = _dense(problem.matrix, len(problem.row_names), len(problem.cost))
        for row, lower, upper in zip(rows, problem.row_lower, problem.row_upper, strict=True):
            if upper is not None:
                sides["eq" if lower == upper else "ub"].append((row, upper))
            if lower is not None and lower != upper:
                sides["ub"].append(([-value for value in row], -lower))
        arguments: dict[str, Any] = {"c": [number(sign * value) for value in problem.cost]}
        for kind, lines in sides.items():
            arguments[f"A_{kind}"] = [list(map(number, row)) for row, _ in lines] or None
            arguments[f"b_{kind}"] = [number(limit) for _, limit in lines] or None
        bounds = zip(problem.column_lower, problem.column_upper, strict=True)
        arguments["bounds"] = [(_limit(low, number), _limit(up, number)) for low, up in bounds]
        return arguments | _integrality(problem)

    def __repr__(self) -> str:
        return f'Case.from_lp(r"""\n{self.lp}""")'

    def _repr_pretty_(self, printer: Any, is_cycle: bool) -> None:
        """Without this, Hypothesis would list the fields."""
        printer.text(repr(self))


def lp_text(problem: Problem) -> str:
    return "".join(lp_lines(problem, Notes(""))).replace("\nBounds\nEnd\n", "\nEnd\n")


def _integrality(problem: Problem) -> dict[str, list[int]]:
    flags = [int(name in problem.integer_columns) for name in problem.column_names]
    return {"integrality": flags} if problem.integer_columns else {}


def _dense(matrix: Matrix, height: int, width: int) -> list[list[Fraction]]:
    return [[row.get(j, ZERO) for j in range(width)] for row in matrix.by_row(height)]


def _limit(bound: Bound, number: Callable[[Fraction], Any]) -> Any:
    return None if bound is None else number(bound)
