"""sympy: `lpmin` and `lpmax` with a certificate for every outcome."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import sympy
from sympy.matrices.expressions.matexpr import MatrixElement
from sympy.solvers import simplex

from exactlp.bridges.symbolic import polynomial
from exactlp.bridges.values import in_order
from exactlp.model.assembler import ProblemAssembler
from exactlp.model.polynomial import scaled, total
from exactlp.solver import solve as solver
from exactlp.solver.result import Result, Status
from exactlp.trusted.certificates import Certificate
from exactlp.trusted.errors import ExactLPError, InputError
from exactlp.trusted.integer_certificates import IntegerCertificate
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ONE, Floats
from exactlp.trusted.problem import Problem, Sense, require_continuous

__all__ = ["Answer", "InfeasibleLPError", "UnboundedLPError", "lpmax", "lpmin", "solve"]


@dataclass(frozen=True, kw_only=True)
class Answer:
    """A `result` in sympy's Rationals. What the outcome does not have is None or empty.

    `x` and `ray` are by symbol. `y` is by relation, each read as lhs − rhs against 0: the shadow
    prices, or the Farkas multipliers of an infeasible system.
    """

    status: Status
    objective: Any
    x: dict[Any, Any]
    y: dict[Any, Any]
    ray: dict[Any, Any]
    problem: Problem
    result: Result

    @property
    def certificate(self) -> Certificate | IntegerCertificate | None:
        return self.result.certificate


class _NoOptimum(ExactLPError):
    def __init__(self, message: str, answer: Answer) -> None:
        super().__init__(message, answer)
        self.answer, self.certificate = answer, answer.certificate

    def __str__(self) -> str:
        return str(self.args[0])


class InfeasibleLPError(_NoOptimum, simplex.InfeasibleLPError):  # type: ignore[misc]
    """sympy's exception, with the `certificate` and the whole `answer`."""


class UnboundedLPError(_NoOptimum, simplex.UnboundedLPError):  # type: ignore[misc]
    """sympy's exception, with the `certificate` and the whole `answer`."""


def lpmin(f: Any, constr: Iterable[Any]) -> tuple[Any, dict[Any, Any]]:
    """The minimum of `f` and a point that attains it, as from sympy's `lpmin`."""
    return _optimum(solve(f, constr, "min"))


def lpmax(f: Any, constr: Iterable[Any]) -> tuple[Any, dict[Any, Any]]:
    """The maximum of `f` and a point that attains it, as from sympy's `lpmax`."""
    return _optimum(solve(f, constr, "max"))


def _optimum(answer: Answer) -> tuple[Any, dict[Any, Any]]:
    if answer.status == "infeasible":
        raise InfeasibleLPError("no point meets the constraints; see .answer.y", answer)
    if answer.status == "unbounded":
        raise UnboundedLPError("the objective is unbounded; see .answer.ray", answer)
    if answer.status == "unknown":
        raise ExactLPError(answer.result.reason)
    return answer.objective, answer.x


def solve(
    objective: Any,
    constraints: Iterable[Any],
    sense: Sense = "min",
    *,
    method: str = "auto",
    time_limit: float | None = None,
    floats: Floats = "decimal",
) -> Answer:
    """Optimise a linear or convex quadratic objective under relations with <=, >= and Eq.

    Every outcome is returned, none raised. A symbol is free unless it is assumed to have a sign,
    which bounds it at 0.
    """
    objective = _expression(objective)
    relations = list(dict.fromkeys(_relations(constraints)))
    symbols = list(sympy.ordered(set(_unknowns([objective, *relations]))))
    assembler = ProblemAssembler(floats)
    columns = {
        symbol: assembler.column(
            str(symbol),
            0 if symbol.is_nonnegative else None,
            0 if symbol.is_nonpositive else None,
            bool(symbol.is_integer),
        )
        for symbol in symbols
    }
    for position, relation in enumerate(relations):
        name = f"relation{position}"
        if relation is sympy.true or relation is sympy.false:
            assembler.row(name, {}, None if relation else 1, None)
            continue
        place = f"relation {position}"
        # Each side is read by itself, since sympy would subtract Floats in floats.
        left, right = (polynomial(side, columns, assembler, place) for side in relation.args)
        body = total([left, scaled(right, -ONE)])
        lower, upper = (None if isinstance(relation, kind) else 0 for kind in (sympy.Le, sympy.Ge))
        assembler.row(name, body, lower, upper)
    problem = assembler.problem(
        "", sense, polynomial(objective, columns, assembler, "the objective")
    )
    require_continuous(problem, "use symbols that are not assumed to be integers")
    result = solver.solve(problem, method, time_limit=time_limit)
    return Answer(
        status=result.status,
        objective=None if result.objective is None else _rational(result.objective),
        x=_keyed(symbols, result.x, problem.column_names),
        y=_keyed(relations, result.y, problem.row_names),
        ray=_keyed(symbols, result.ray, problem.column_names),
        problem=problem,
        result=result,
    )


def _expression(given: Any) -> Any:
    try:
        expression = sympy.sympify(given, strict=True)
    except sympy.SympifyError:
        raise InputError(f"{excerpt(repr(given))} is not a sympy expression") from None
    return expression[0, 0] if getattr(expression, "shape", None) == (1, 1) else expression


def _relations(constraints: Any) -> Iterator[Any]:
    for given in constraints if isinstance(constraints, Iterable) else [constraints]:
        relation = _expression(given)
        if isinstance(relation, sympy.And):
            yield from _relations(relation.args)
        elif relation is sympy.true or relation is sympy.false:
            yield relation
        elif not isinstance(relation, sympy.Le | sympy.Ge | sympy.Eq):
            raise InputError(f"{excerpt(str(relation))} is not a relation with <=, >= or Eq")
        elif isinstance(relation, sympy.Eq) or not _is_void(relation):
            yield relation


def _is_void(inequality: Any) -> bool:
    return inequality.gts is sympy.oo or inequality.lts is -sympy.oo


def _unknowns(nodes: Iterable[Any]) -> Iterator[Any]:
    for node in nodes:
        if isinstance(node, sympy.Symbol | sympy.Indexed | MatrixElement):
            yield node
        else:
            yield from _unknowns(getattr(node, "args", ()))


def _rational(value: Fraction) -> Any:
    return sympy.Rational(value.numerator, value.denominator)


def _keyed(
    keys: list[Any], values: Mapping[str, Fraction], names: tuple[str, ...]
) -> dict[Any, Any]:
    return dict(zip(keys, map(_rational, in_order(values, names)), strict=True)) if values else {}
