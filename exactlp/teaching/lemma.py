"""Farkas' lemma itself: either Ax = b has a solution x ≥ 0, or some y has Aᵀy ≤ 0 and bᵀy > 0."""

from __future__ import annotations

import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from exactlp.analysis.conflict import conflict
from exactlp.report.documents import plain
from exactlp.runtime.budget import Budget
from exactlp.solver.solve import solve
from exactlp.teaching import algebra, figures
from exactlp.teaching.constraints import Model, smallest_whole
from exactlp.teaching.derivations import infeasible
from exactlp.teaching.document import (
    Array,
    Block,
    Document,
    Figure,
    Section,
    claim,
    paragraph,
    text,
)
from exactlp.teaching.explain import derive, unproved
from exactlp.teaching.explanation import Explanation
from exactlp.teaching.numerals import brief, datum, exact, is_for_hand
from exactlp.teaching.pictures.clipping import Point, inner
from exactlp.teaching.pictures.cone import cone
from exactlp.teaching.pictures.scene import shortened
from exactlp.trusted.arrays import exact_vector
from exactlp.trusted.certificates import Farkas
from exactlp.trusted.errors import InputError
from exactlp.trusted.labels import labels_of
from exactlp.trusted.messages import counted
from exactlp.trusted.numbers import ZERO, Floats, require_floats
from exactlp.trusted.problem import Problem

_WIDEST_ARRAY = 8


@dataclass(frozen=True, kw_only=True, repr=False)
class Alternative(Explanation):
    """What `farkas` returns: an `Explanation` that also has either `x` or `y`.

    That one is a tuple of Fractions, or a sympy column if A or b was a sympy matrix. The other is
    None. Both are None only if the time limit passed.
    """

    x: Any = None
    y: Any = None

    def to_dict(self) -> dict[str, Any]:
        """The keys of `exactlp explain --json`, with `x` and `y` as lists of exact numbers."""
        vectors = {"x": self.x, "y": self.y}
        return super().to_dict() | {
            name: None if found is None else plain(exact_vector(found, name, "decimal"))
            for name, found in vectors.items()
        }

    def __repr__(self) -> str:
        name, found = ("y", self.y) if self.x is None else ("x", self.x)
        if found is None:
            return f"<Alternative: unknown, {self.result.reason}>"
        values = exact_vector(found, name, "decimal")
        shown = [str(brief(value, 12)) for value in values[:12]] + ["..."] * (len(values) > 12)
        return f"<Alternative: {name} = ({', '.join(shown)})>"


def farkas(
    A: Any,
    b: Any,
    *,
    full: bool = False,
    floats: Floats = "decimal",
    time_limit: float | None = None,
    progress: Callable[[str], None] | None = None,
) -> Alternative:
    """Find x ≥ 0 with Ax = b, or else y with Aᵀy ≤ 0 and bᵀy > 0. Exactly one of them exists.

    `A` and `b` are lists, or numpy, scipy.sparse or sympy arrays. y is in the smallest whole
    numbers, and uses no row that it could do without.
    """
    require_floats(floats)
    sides, budget = exact_vector(b, "b", floats), Budget(time_limit, progress)
    height, width = _shape(A)
    if height != len(sides):
        raise InputError(f"A has {counted(height, 'row')}, but b has {len(sides)}")
    b = sides if labels_of(b) is None else b  # labels are matched with those of A
    problem = Problem.from_arrays([0] * width, A, row_lower=b, row_upper=b, floats=floats)
    sides = exact_vector(problem.row_lower, "b", floats)
    model, result = Model(problem), solve(problem, time_limit=time_limit, progress=progress)
    if result.certificate is None:
        return Alternative(result=result, _document=unproved(model, result))
    x = y = None
    if isinstance(result.certificate, Farkas):
        found = conflict(problem, time_limit=budget.remaining, progress=progress)
        result = replace(result, certificate=found.certificate or result.certificate)
        assert isinstance(result.certificate, Farkas)
        proof = infeasible.derive(model, result.certificate, found, full)
        y = tuple(smallest_whole(result.y, problem.row_names).values())
    else:
        proof = derive(model, result, full, Budget())
        x = tuple(result.x.get(name, ZERO) for name in problem.column_names)
    title = "Farkas' lemma: " + ("$b$ is in the cone" if y is None else "$b$ is outside the cone")
    sections = [_lemma(model, sides, x, y), *proof.sections]
    size = text("{} in {}", counted(height, "equation"), counted(width, "nonnegative unknown"))
    document = Document(text(title), size, sections)
    return Alternative(result=result, _document=document, x=_like(x, A, b), y=_like(y, A, b))


def _shape(A: Any) -> tuple[int, int]:
    shape = getattr(A, "shape", None)
    try:
        height, width = shape if shape is not None else (len(A), len(A[0]) if len(A) else 0)
    except (TypeError, ValueError, LookupError):
        raise InputError("A must be a matrix: a list of rows, or an array of two axes") from None
    return int(height), int(width)


def _like(values: Point | None, *given: Any) -> Any:
    sympy = sys.modules.get("sympy")
    if values is None or sympy is None or not any(isinstance(g, sympy.MatrixBase) for g in given):
        return values
    return sympy.Matrix(len(values), 1, [sympy.Rational(*v.as_integer_ratio()) for v in values])


def _column(values: Point) -> Array:
    return Array([[exact(value)] for value in values])


def _lemma(model: Model, b: Point, x: Point | None, y: Point | None) -> Section:
    blocks: list[Block] = [
        paragraph(
            "Exactly one of two things exists: an $x ≥ 0$ with $Ax = b$, or a $y$ with $Aᵀy ≤ 0$ "
            "and $bᵀy > 0$. With both, we would have $0 < bᵀy = xᵀAᵀy ≤ 0$."
        )
    ]
    names, rows = model.variables, model.problem.row_names
    is_narrow = min(len(b), len(names)) > 0 and max(len(b), len(names)) <= _WIDEST_ARRAY
    if not (model.is_small and is_narrow and all(map(is_for_hand, x or y or ()))):
        return Section("The lemma", [*blocks, claim(f"Here ${'y' if x is None else 'x'}$ exists.")])
    lines = [model.side("row", name, True).terms for name in rows]
    columns = [tuple(line.get(name, ZERO) for line in lines) for name in names]
    matrix = Array([[datum(line.get(name, ZERO)) for name in names] for line in lines])
    blocks.append(paragraph("Here $A = {}$ and $b = {}$.", matrix, _column(b)))
    labels = [shortened(f"a{j + 1}") for j in range(len(names))]
    weights: dict[str, Fraction] | None = None
    if y is None:
        assert x is not None
        weights = dict(zip(labels, x, strict=True))
        terms = [(exact(w), _column(a)) for w, a in zip(x, columns, strict=True) if w]
        said = "With $x = {}$, the columns add up to $b$: ${} = {}$."
        blocks.append(claim(said, _column(x), algebra.signed_sum(terms), _column(b)))
    else:
        products = _column(tuple(inner(y, column) for column in columns))
        said = "With $y = {}$, we have $Aᵀy = {} ≤ 0$ and $bᵀy = {} > 0$."
        blocks.append(claim(said, _column(y), products, exact(inner(b, y))))
    scene = cone(dict(zip(labels, columns, strict=True)), b, rows, weights, y)
    picture = Figure("cone", scene, figures.cone_caption(scene, y is not None, len(b)))
    return Section("The lemma", blocks, [picture])
