"""Linear expressions and constraints, written out and set in columns."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from exactlp.methods.iterate import Scalar
from exactlp.model.constraints import Constraint, Terms
from exactlp.report.numbers import Numeral
from exactlp.teaching.constraints import Model, Turned
from exactlp.teaching.document import (
    Atom,
    Line,
    Math,
    Name,
    Symbol,
    System,
    Text,
    formula,
    series,
    text,
)
from exactlp.teaching.notation import in_one_style
from exactlp.teaching.numerals import brief, datum, short_datum, typeset
from exactlp.teaching.pictures.scene import colour_of

Style: TypeAlias = Callable[[Fraction], Numeral]

# In characters. A wider system is not set in columns.
_WIDEST_COLUMNS = 72
_ONE = Numeral("1")


def signed_sum(
    parts: Iterable[tuple[Numeral, Math | Atom | None]], continues: bool = False
) -> Math:
    """Each part is a coefficient, and what it multiplies, if anything."""
    atoms: list[Atom] = []
    for coefficient, factor in parts:
        if coefficient.is_negative or atoms or continues:
            atoms.append(Symbol("-" if coefficient.is_negative else "+"))
        if factor is None or abs(coefficient) != _ONE:
            atoms.append(abs(coefficient))
        if factor is not None:
            atoms += factor.atoms if isinstance(factor, Math) else [factor]
    return Math(tuple(atoms) or (Numeral("0"),), continues)


def linear(terms: Terms, style: Style = datum, constant: Fraction | int = 0) -> Math:
    parts: list[tuple[Numeral, Name | None]] = [(style(a), Name(n)) for n, a in terms.items()]
    return signed_sum(parts + ([(style(Fraction(constant)), None)] if constant else []))


def statement(constraint: Constraint, most: int | None = None) -> Math:
    """With `most`, only so many terms are shown, and long numbers are rounded."""
    style: Style = datum if most is None else short_datum
    left = linear(dict(list(constraint.terms.items())[:most]), style)
    more = "+ ⋯" if most is not None and len(constraint.terms) > most else ""
    return formula(f"{{}} {more} {constraint.relation} {{}}", left, style(constraint.bound))


def label(constraint: Constraint) -> Text:
    """A row's name, or for a bound, which has none, the bound itself."""
    if constraint.kind == "column":
        return (statement(constraint, 1),)
    if isinstance(constraint, Turned):
        return text("{} (turned)", label(constraint.original))
    side = f" ({'lower' if constraint.relation == '≥' else 'upper'})"
    return text("{}{}", Name(constraint.name), side * constraint.has_other_side)


def times(weight: Numeral, constraint: Constraint) -> Text:
    if constraint.kind == "column":
        return text("${} × ({})$", weight, statement(constraint))
    return text("${} × {}${}", weight, Name(constraint.name), label(constraint)[1:])


def assignments(
    values: Mapping[str, Scalar], style: Callable[..., Numeral] = brief, most: int | None = None
) -> Text:
    pairs = (formula("{} = {}", Name(name), style(v)) for name, v in values.items())
    return in_one_style(series(pairs, most))


def objective(model: Model) -> Math:
    problem, names = model.problem, list(map(Name, model.variables))
    parts: list[tuple[Numeral, Math | Name | None]] = []
    for i, j, q in sorted(problem.quadratic):
        if i == j:
            parts.append((datum(q / 2), formula("{}²", names[i])))
        elif i < j:
            parts.append((datum(q), formula("{} · {}", names[i], names[j])))
    parts += [(datum(c), Name(name)) for name, c in model.cost.items()]
    return signed_sum(parts + ([(datum(problem.constant), None)] if problem.constant else []))


class Row(NamedTuple):
    label: Text
    terms: Terms
    relation: str
    bound: Fraction
    style: Style = datum
    colour: str | None = None


def row_of(constraint: Constraint) -> Row:
    name = label(constraint) if constraint.kind == "row" else ("bound",)
    terms, relation = constraint.terms, constraint.relation
    return Row(name, terms, relation, constraint.bound, datum, colour_of(constraint))


def system(model: Model, rows: Sequence[Row], total: Row | None = None) -> System:
    """Each variable has a column of its own, if there is room."""
    every = [*rows, *([total] if total else [])]
    widths: dict[str, int] = {}
    for row in every:
        model.tick()
        for name, a in row.terms.items():
            widths[name] = max(widths.get(name, 0), len(name) + len(typeset(row.style(a))) + 3)
    columns = model.used([widths]) if 0 < sum(widths.values()) <= _WIDEST_COLUMNS else None
    lines = [_line(row, columns) for row in every]
    return System(lines[: len(rows)], lines[-1] if total else None)


def _line(row: Row, columns: list[str] | None) -> Line:
    right = formula(f"{row.relation} {{}}", row.style(row.bound))
    if columns is None:
        terms = {name: a for name, a in row.terms.items() if a}
        return Line(row.label, (linear(terms, row.style),), right, row.colour)
    cells: list[Math] = []
    for name in columns:
        if name in row.terms:
            continues = any(cell.atoms for cell in cells)
            atoms = signed_sum([(row.style(row.terms[name]), Name(name))], continues).atoms
            cells += [Math(atoms[:continues], continues), Math(atoms[continues:])]
        else:
            cells += [Math(), Math()]
    if not row.terms:
        cells[-1] = formula("0")
    return Line(row.label, tuple(cells[1:]), right, row.colour)
