"""sympy: `lpmin` and `lpmax` with a certificate for every outcome."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import sympy
from sympy.matrices.expressions.matexpr import MatrixElement
from sympy.solvers import simplex

from exactlp.bridges.solving import Settings, log_remarks, solve_view
from exactlp.bridges.symbolic import polynomial
from exactlp.bridges.values import in_order
from exactlp.bridges.view import View
from exactlp.model.assembler import ProblemAssembler
from exactlp.model.polynomial import scaled, total
from exactlp.solver.result import Result, Status
from exactlp.trusted.certificates import Certificate
from exactlp.trusted.changes import Change
from exactlp.trusted.errors import ExactLPError, InputError
from exactlp.trusted.integer_certificates import IntegerCertificate
from exactlp.trusted.messages import excerpt
from exactlp.trusted.numbers import ONE, Floats, Number
from exactlp.trusted.problem import Problem, Sense

__all__ = ["Answer", "InfeasibleLPError", "UnboundedLPError", "lpmax", "lpmin", "solve"]

# What may be assumed of a symbol, but is no interval of real numbers or of integers.
_REFUSED_ASSUMPTIONS = (
    "prime",
    "composite",
    "even",
    "odd",
    "irrational",
    "noninteger",
    "imaginary",
)


@dataclass(frozen=True, kw_only=True)
class Answer:
    """A `result` in sympy's Rationals, with its `status`, `objective` and `certificate`.

    `x` and `ray` are by symbol. `y` is by relation: the shadow prices, or the Farkas multipliers of
    an infeasible system. For its sign, a relation is read as lhs − rhs compared with 0. Whatever
    the outcome does not have is None or empty.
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

    @property
    def changes(self) -> tuple[Change, ...]:
        return self.result.changes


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


def lpmin(f: Any, constr: Iterable[Any], **options: Any) -> tuple[Any, dict[Any, Any]]:
    """The minimum of `f` and a point that attains it, as from sympy's `lpmin`.

    The `options` are those of `solve`.
    """
    return _optimum(solve(f, constr, "min", **options))


def lpmax(f: Any, constr: Iterable[Any], **options: Any) -> tuple[Any, dict[Any, Any]]:
    """The maximum of `f` and a point that attains it, as from sympy's `lpmax`.

    The `options` are those of `solve`.
    """
    return _optimum(solve(f, constr, "max", **options))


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
    loosen: Number = 0,
    convexify: bool = False,
) -> Answer:
    """Optimise a linear or convex quadratic objective under relations with <=, >= and Eq.

    It returns an `Answer` for every status. A symbol is free unless it is assumed to have a sign.
    That bounds it at 0, so even a `positive` symbol may reach 0. An `integer` symbol is an integer
    variable, and is at least 1 if it is `positive`. Strict inequalities, irrational coefficients
    and assumptions such as `even` are refused.

    `loosen`, `convexify` and `floats="simplest"` change the model. The answer's `changes` records
    that, and the logger `exactlp` gives a warning.
    """
    objective = _expression(objective)
    relations = list(dict.fromkeys(_relations(constraints)))
    symbols = list(sympy.ordered(set(_unknowns([objective, *relations]))))
    assembler = ProblemAssembler(floats)
    columns = {symbol: _column(symbol, assembler) for symbol in symbols}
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
    settings = Settings(method=method, time_limit=time_limit, loosen=loosen, convexify=convexify)
    problem, result = solve_view(View(problem), settings)
    log_remarks(result)
    return Answer(
        status=result.status,
        objective=None if result.objective is None else _rational(result.objective),
        x=_keyed(symbols, result.x, problem.column_names),
        y=_keyed(relations, result.y, problem.row_names),
        ray=_keyed(symbols, result.ray, problem.column_names),
        problem=problem,
        result=result,
    )


def _column(symbol: Any, assembler: ProblemAssembler) -> int:
    lower = 0 if symbol.is_nonnegative else None
    upper = 0 if symbol.is_nonpositive else None
    assumed = [name for name in _REFUSED_ASSUMPTIONS if getattr(symbol, f"is_{name}")]
    if symbol.is_zero is False and lower is None and upper is None:
        assumed.append("nonzero")
    if assumed and not symbol.is_zero:
        raise InputError(
            f"{excerpt(str(symbol))} is assumed to be {assumed[0]}, which exactlp does not handle"
        )
    if symbol.is_integer:
        lower, upper = 1 if symbol.is_positive else lower, -1 if symbol.is_negative else upper
    return assembler.column(str(symbol), lower, upper, bool(symbol.is_integer))


def _expression(given: Any) -> Any:
    try:
        expression = sympy.sympify(given, strict=True)
    except sympy.SympifyError:
        raise InputError(f"{excerpt(repr(given))} is not a sympy expression") from None
    is_matrix = isinstance(expression, sympy.MatrixBase | sympy.MatrixExpr)
    return expression[0, 0] if is_matrix and expression.shape == (1, 1) else expression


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
