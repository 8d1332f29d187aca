"""The one problem form:

minimise or maximise  c0 + cᵀx + ½xᵀQx   subject to   L ≤ Ax ≤ U,   l ≤ x ≤ u
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from exactlp.trusted.arrays import (
    exact_bounds,
    exact_matrix,
    exact_vector,
    is_triangular,
    symmetrised,
)
from exactlp.trusted.changes import Change
from exactlp.trusted.convexify import diagonal_shift
from exactlp.trusted.digits import brief
from exactlp.trusted.display import Displayed
from exactlp.trusted.errors import InputError
from exactlp.trusted.labels import Axis
from exactlp.trusted.matrix import Matrix
from exactlp.trusted.messages import excerpt, listing
from exactlp.trusted.numbers import ONE, ZERO, Bound, Floats, Number, require_floats, to_fraction
from exactlp.trusted.origin import Origin
from exactlp.trusted.simplest import Simplified

Sense: TypeAlias = Literal["min", "max"]


@dataclass(frozen=True, kw_only=True, repr=False)
class Problem(Displayed):
    """An exact, immutable linear, integer or quadratic program.

    Get one from `exactlp.read`, `Problem.from_arrays` or `exactlp.Builder`. Every number is a
    `Fraction`, and a bound of None is infinite. `dataclasses.replace` makes a changed copy, if you
    give it Fractions. Equality ignores `name`, `objective_name` and `changes`.

    The objective is `constant + cost @ x + x @ quadratic @ x / 2`, and `sense` is "min" or "max".
    The constraints are `row_lower <= matrix @ x <= row_upper` and `column_lower <= x <=
    column_upper`, in the order of `row_names` and `column_names`. Both matrices iterate as (row,
    column, value). `integer_columns` holds the names of the integer columns. `changes` records
    what was changed on request, as by `relaxed`.
    """

    sense: Sense
    column_names: tuple[str, ...]
    row_names: tuple[str, ...]
    cost: tuple[Fraction, ...]
    constant: Fraction = ZERO
    quadratic: Matrix = field(default_factory=Matrix)
    matrix: Matrix
    row_lower: tuple[Bound, ...]
    row_upper: tuple[Bound, ...]
    column_lower: tuple[Bound, ...]
    column_upper: tuple[Bound, ...]
    integer_columns: frozenset[str] = frozenset()
    name: str = field(default="", compare=False)
    objective_name: str = field(default="", compare=False)
    changes: tuple[Change, ...] = field(default=(), compare=False)
    # The flags of changes that were made before the model was written to the file it came from.
    _earlier_flags: tuple[str, ...] = field(default=(), compare=False)
    # How an MPS file stated each ranged row: "L", "G", "E+" or "E-". Some basis files rely on it.
    _range_types: Mapping[str, str] = field(default_factory=dict, compare=False)
    _origin: Origin = field(default_factory=Origin, compare=False)

    def __post_init__(self) -> None:
        # The checker relies on all of this, and `dataclasses.replace` passes through here too.
        require_sense(self.sense)
        for kind in ("row", "column"):
            _require_names(kind, self._frozen(f"{kind}_names"))
        height, width = len(self.row_names), len(self.column_names)
        _require_fractions("cost", self._frozen("cost"), width)
        _require_fractions("constant", (self.constant,), 1)
        for kind, size in (("row", height), ("column", width)):
            for label in (f"{kind}_lower", f"{kind}_upper"):
                _require_fractions(label, self._frozen(label), size, may_be_infinite=True)
        _require_matrix("matrix", self.matrix, height, width)
        _require_matrix("quadratic matrix", self.quadratic, width, width)
        _require_symmetric(self.quadratic, self.column_names)
        object.__setattr__(self, "integer_columns", frozenset(self.integer_columns))
        if self.integer_columns and (strays := self.integer_columns - set(self.column_names)):
            raise InputError(f"no column is named {listing(sorted(strays))}")

    def _frozen(self, label: str) -> tuple[Any, ...]:
        values = tuple(getattr(self, label))
        object.__setattr__(self, label, values)
        return values

    @classmethod
    def from_arrays(
        cls,
        c: Any,
        A: Any = None,
        *,
        Q: Any = None,
        row_lower: Any = None,
        row_upper: Any = None,
        column_lower: Any = 0,
        column_upper: Any = None,
        integrality: Any = None,
        sense: Sense = "min",
        constant: Number = 0,
        row_names: Iterable[str] | None = None,
        column_names: Iterable[str] | None = None,
        name: str = "",
        floats: Floats = "decimal",
    ) -> Problem:
        """Optimise `constant + c @ x + x @ Q @ x / 2` with `row_lower <= A @ x <= row_upper`.

        `A` and `Q` are nested lists, or numpy, scipy.sparse or sympy matrices. pandas and xarray
        data is matched by label, and the labels become the names. Otherwise the names default to
        x1, x2, ... and r1, r2, ...

        Each bound is a vector or one value for all, and None or infinity means no bound. Columns
        are nonnegative by default. `integrality` is given in the same way: 1 for an integer column
        and 0 for a continuous one.

        `Q` must be the whole symmetric matrix, since libraries disagree on what a triangle means.
        If it is symmetric only up to rounding, it becomes (Q + Qᵀ)/2, with the same objective.
        """
        require_floats(floats)
        by_row = {"row_lower": row_lower, "row_upper": row_upper}
        by_column = {"c": c, "column_lower": column_lower, "column_upper": column_upper}
        by_column["integrality"] = integrality
        rows = Axis("row", row_names, {"A": (A, (0,))}, by_row)
        columns = Axis("column", column_names, {"A": (A, (1,)), "Q": (Q, (0, 1))}, by_column)
        A, Q = columns.matrix(rows.matrix(A, 0), 1), columns.matrix(columns.matrix(Q, 0), 1)
        row_lower, row_upper = map(rows.vector, (row_lower, row_upper))
        c, column_lower, column_upper = map(columns.vector, (c, column_lower, column_upper))
        cost = exact_vector(c, "c", floats)
        width = len(cost)
        matrix, height = (Matrix(), 0) if A is None else exact_matrix(A, "A", width, floats)
        quadratic, size = (Matrix(), width) if Q is None else exact_matrix(Q, "Q", width, floats)
        if size != width:
            raise InputError(f"Q has {size} rows, but {width} are needed")
        names = _names(columns.names, "column_names", "x", width)
        problem = cls(
            sense=sense,
            column_names=names,
            row_names=_names(rows.names, "row_names", "r", height),
            cost=cost,
            constant=to_fraction(constant, floats),
            quadratic=symmetrised(quadratic, Q),
            matrix=matrix,
            row_lower=exact_bounds(row_lower, "row_lower", height, -1, floats),
            row_upper=exact_bounds(row_upper, "row_upper", height, 1, floats),
            column_lower=exact_bounds(column_lower, "column_lower", width, -1, floats),
            column_upper=exact_bounds(column_upper, "column_upper", width, 1, floats),
            integer_columns=_integer_columns(columns.vector(integrality), names),
            name=name,
        )
        return with_simplest_recorded(problem) if floats == "simplest" else problem

    def relaxed(self) -> Problem:
        """The same problem with every integer column made continuous."""
        if not self.integer_columns:
            return self
        change = Change("relax", Fraction(len(self.integer_columns)))
        return replace(self, integer_columns=frozenset(), changes=(*self.changes, change))

    def loosened(self, t: Number) -> Problem:
        """The same problem with each finite row bound b moved outward by t·max(1, |b|).

        Column bounds stay. An equation becomes a narrow range.
        """
        size = to_loosening(t)
        if not size or all(bound is None for bound in self.row_lower + self.row_upper):
            return self

        def moved(bounds: tuple[Bound, ...], step: Fraction) -> tuple[Bound, ...]:
            return tuple(b if b is None else b + step * max(ONE, abs(b)) for b in bounds)

        return replace(
            self,
            row_lower=moved(self.row_lower, -size),
            row_upper=moved(self.row_upper, size),
            changes=(*self.changes, Change("loosen", size)),
        )

    def convexified(self) -> Problem:
        """The same problem with δ added to the diagonal of Q, or taken from it to maximise.

        δ is 0 if Q is semidefinite, and otherwise the least power of ten that makes it so. A column
        that has no entry in Q stays linear. If δ would pass 1e-9 of Q's largest entry, rounding is
        not the cause, and `InputError` is raised.
        """
        sign = sense_sign(self)
        if not (shift := diagonal_shift(self.quadratic, self.column_names, sign)):
            return self
        diagonal = [(j, j, sign * shift) for j in sorted(set(self.quadratic.rows))]
        return replace(
            self,
            quadratic=Matrix.from_entries([*self.quadratic, *diagonal]),
            changes=(*self.changes, Change("convexify", shift)),
        )

    def __repr__(self) -> str:
        label = f" {self.name!r}" if self.name else ""
        squares = f", {len(self.quadratic)} in Q" if self.quadratic else ""
        return (
            f"<Problem{label}: {self.sense}, {len(self.row_names)} rows, "
            f"{len(self.column_names)} columns, {len(self.matrix)} nonzeros{squares}>"
        )


def changed(
    problem: Problem, *, relax: bool = False, loosen: Number = 0, convexify: bool = False
) -> Problem:
    """The problem with the changes that the flags of these names ask for."""
    problem = (problem.relaxed() if relax else problem).loosened(loosen)
    return problem.convexified() if convexify else problem


def to_loosening(t: Number) -> Fraction:
    if isinstance(t, bool):
        raise InputError('the loosening must be a size, such as "1e-12"')
    if (size := to_fraction(t)) < 0:
        raise InputError("the loosening must not be negative")
    return size


def numbers_of(problem: Problem) -> Iterator[Fraction]:
    """The model's finite numbers. Equal bounds count once, and so do mirrored entries of Q."""
    yield from (*problem.cost, problem.constant, *problem.matrix.values)
    yield from (value for i, j, value in problem.quadratic if i <= j)
    lowers, uppers = (
        problem.row_lower + problem.column_lower,
        problem.row_upper + problem.column_upper,
    )
    for lower, upper in zip(lowers, uppers, strict=True):
        if lower is not None and upper is not None and lower == upper:
            yield upper if type(upper) is Simplified else lower
        else:
            yield from (bound for bound in (lower, upper) if bound is not None)


def with_simplest_recorded(problem: Problem, count: int = 0) -> Problem:
    """Record what `floats="simplest"` changed. Whoever builds a problem with it must call this.

    The numbers that still bear the mark `Simplified` are counted, and lose it. Arithmetic can drop
    a mark, so a caller that does any takes the marks off itself, and gives their `count`.
    """
    if marked := sum(type(number) is Simplified for number in numbers_of(problem)):
        problem = _unmarked(problem)
    if not count + marked:
        return problem
    change = Change("simplest", Fraction(count + marked))
    return replace(problem, changes=(change, *problem.changes))


def _unmarked(problem: Problem) -> Problem:
    def plain(values: Iterable[Any]) -> tuple[Any, ...]:
        return tuple(Fraction(value) if type(value) is Simplified else value for value in values)

    return replace(
        problem,
        cost=plain(problem.cost),
        constant=plain([problem.constant])[0],
        quadratic=replace(problem.quadratic, values=plain(problem.quadratic.values)),
        matrix=replace(problem.matrix, values=plain(problem.matrix.values)),
        row_lower=plain(problem.row_lower),
        row_upper=plain(problem.row_upper),
        column_lower=plain(problem.column_lower),
        column_upper=plain(problem.column_upper),
    )


def sense_sign(problem: Problem) -> int:
    """What multiplies the objective to make the problem a minimisation."""
    return 1 if problem.sense == "min" else -1


def constraints_only(problem: Problem) -> Problem:
    """The same feasible set, with the objective 0."""
    nothing = (ZERO,) * len(problem.cost)
    return replace(problem, sense="min", cost=nothing, constant=ZERO, quadratic=Matrix())


def require_sense(sense: str) -> None:
    if sense not in ("min", "max"):
        raise InputError(f"sense must be 'min' or 'max', not {sense!r}")


def require_problem(problem: object) -> None:
    if not isinstance(problem, Problem):
        raise InputError(
            f"expected a Problem, not {type(problem).__name__}: "
            "get one from exactlp.read, Problem.from_arrays or Builder.build"
        )


def require_continuous(
    problem: Problem,
    remedy: str = "give --relax, or use problem.relaxed() in Python",
    what: str | None = None,
) -> None:
    """Refuse integer columns on behalf of `what`, the command that was asked."""
    require_problem(problem)
    if problem.integer_columns:
        names = [name for name in problem.column_names if name in problem.integer_columns]
        lead = f"{what} is for continuous models only, and " if what else ""
        raise InputError(
            f"{lead}the model has integer variables ({listing(names)}); "
            f"to treat them as continuous, {remedy}"
        )


def require_known(given: Iterable[str], names: Iterable[str], kind: str, purpose: str = "") -> None:
    if strangers := sorted(map(str, set(given).difference(names))):
        raise InputError(f"the model has no {kind} {listing(strangers)} {purpose}".rstrip())


def require_linear(problem: Problem, what: str) -> None:
    """Refuse a quadratic objective on behalf of `what`, the command or method that was asked."""
    require_problem(problem)
    if problem.quadratic:
        raise InputError(
            f"{what} handles only linear programs, and this model has a quadratic objective"
        )


def _names(given: Iterable[str] | None, label: str, prefix: str, size: int) -> tuple[str, ...]:
    if given is None:
        return tuple(f"{prefix}{index + 1}" for index in range(size))
    names = tuple(str(name) if isinstance(name, str) else name for name in given)
    if len(names) != size:
        raise InputError(f"{label} has {len(names)} entries, but {size} are needed")
    return names


def _integer_columns(integrality: Any, names: tuple[str, ...]) -> frozenset[str]:
    if integrality is None:
        return frozenset()
    kinds = exact_bounds(integrality, "integrality", len(names), 1, "decimal")
    if not set(kinds) <= {0, 1}:
        raise InputError(
            "integrality must be 0 (continuous) or 1 (integer) for each column; "
            "semi-continuous and semi-integer columns are not supported"
        )
    return frozenset(name for name, kind in zip(names, kinds, strict=True) if kind)


def _require_names(kind: str, names: tuple[str, ...]) -> None:
    if not all(issubclass(found, str) for found in set(map(type, names))) or "" in names:
        raise InputError(f"every {kind} name must be a string that is not empty")
    if len(set(names)) != len(names):
        raise InputError(f"two {kind}s are named {excerpt(Counter(names).most_common(1)[0][0])}")


def _require_matrix(label: str, matrix: Matrix, height: int, width: int) -> None:
    if not isinstance(matrix, Matrix):
        raise InputError("to make a problem from arrays, use Problem.from_arrays")
    if matrix.flaw:
        raise InputError(f"the {label} {matrix.flaw}")
    if matrix.extent[0] > height or matrix.extent[1] > width:
        raise InputError(f"the {label} has an entry outside the rows and columns")


def _require_symmetric(matrix: Matrix, names: tuple[str, ...]) -> None:
    entries = {(i, j): value for i, j, value in matrix if value}
    if len(entries) != len(matrix):
        raise InputError("the quadratic matrix holds a zero")
    for (i, j), value in entries.items():
        if (mirror := entries.get((j, i), ZERO)) != value:
            first, second = excerpt(names[i]), excerpt(names[j])
            remedy = "(Q + Q.T) / 2 has the same xᵀQx"
            if is_triangular(matrix):
                remedy = (
                    "Q is triangular. If it is one triangle of a symmetric matrix, as OSQP takes "
                    "it, give Q + Q.T - diag(Q). If you mean xᵀQx as it stands, give (Q + Q.T) / 2"
                )
            raise InputError(
                f"Q must be symmetric, but Q[{first}, {second}] is {brief(value, 20)} and "
                f"Q[{second}, {first}] is {brief(mirror, 20)}; {remedy}"
            )


def _require_fractions(
    label: str, values: tuple[Any, ...], size: int, may_be_infinite: bool = False
) -> None:
    if len(values) != size:
        raise InputError(f"{label} has {len(values)} entries, but {size} are needed")
    for found in set(map(type, values)):
        if not issubclass(found, Fraction) and not (may_be_infinite and found is type(None)):
            raise InputError(
                f"{label} holds a {found.__name__} where a Fraction is needed; "
                "Problem.from_arrays converts other numbers"
            )
