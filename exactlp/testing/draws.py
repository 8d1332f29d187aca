"""Draw templates so that they shrink well. This is the only module that imports Hypothesis."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from hypothesis import strategies as st

from exactlp.testing.case import Case
from exactlp.testing.integer_planting import Site
from exactlp.testing.planting import Bounds, Column, Kind, Row, Template
from exactlp.trusted.problem import Sense

# Hypothesis shrinks toward the start of each list. Repeats make a value more likely.
_ENTRIES = st.sampled_from([0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 0, 0, 1, -1])
_DISTANCES = st.sampled_from([0, 1, 2, 3, 5, 0, 0, 1])
_IS_PRESENT = st.sampled_from([False, True, True])
_SENSES: list[Sense] = ["min", "max"]
# Entries grow along a chain of dependent rows, and their sums must leave a double 36 spare bits.
_LONGEST_CHAIN = 4

_ROW_KINDS: dict[str, list[Kind]] = {
    "general": ["upper", "lower", "fixed", "range", "upper", "lower"],
    "standard": ["fixed"],
    "inequality": ["upper"],
}
_GENERAL_COLUMNS: list[Kind] = ["nonnegative", "free", "lower", "upper", "range", "fixed"]
_GENERAL_COLUMNS += ["nonnegative"] * 4


class Shape(NamedTuple):
    form: str
    max_rows: int
    max_columns: int
    min_rows: int = 0
    min_columns: int = 1


class Choices:
    """The random choices behind one case."""

    def __init__(self, draw: st.DrawFn, shape: Shape) -> None:
        self._draw, self._shape = draw, shape

    def integer(self, least: int, most: int) -> int:
        return self._draw(st.integers(least, most))

    def entries(self, count: int) -> list[int]:
        return [self._draw(_ENTRIES) for _ in range(count)]

    def row_kind(self) -> Kind:
        return self._draw(st.sampled_from(_ROW_KINDS[self._shape.form]))

    def template(self) -> Template:
        """Absent rows and columns are drawn too, so that dropping one disturbs no other choice."""
        shape, is_general = self._shape, self._shape.form == "general"
        used = self._present(shape.min_columns, shape.max_columns)
        kept = self._present(shape.min_rows, shape.max_rows)
        columns = []
        for _ in range(shape.max_columns):
            kind = self._draw(st.sampled_from(_GENERAL_COLUMNS)) if is_general else "nonnegative"
            columns.append(Column(self._bounds(kind), *self.entries(2)))
        rows: list[Row] = []
        for i in range(shape.max_rows):
            bounds, entries = self._bounds(self.row_kind()), self.entries(shape.max_columns)
            entries, is_dependent = [entries[j] for j in used], self.integer(0, 7) == 6
            if is_dependent and 0 < len(rows) <= _LONGEST_CHAIN:
                pairs = zip(rows[0].entries, rows[-1].entries, strict=True)
                entries = [max(-1, min(1, entries[0])) * a - b for a, b in pairs]
            if i in kept:
                rows.append(Row(bounds, entries))
        template = Template([columns[j] for j in used], rows)
        if is_general:
            template.sense = self._draw(st.sampled_from(_SENSES))
            template.constant = self._draw(_ENTRIES)
        return template

    def _present(self, least: int, most: int) -> list[int]:
        is_present = [self._draw(_IS_PRESENT) for _ in range(most)]
        count = max(least, sum(is_present))
        return sorted(sorted(range(most), key=lambda k: not is_present[k])[:count])

    def _bounds(self, kind: Kind) -> Bounds:
        below, above, weight = self._draw(_DISTANCES), self._draw(_DISTANCES), *self.entries(1)
        return (
            Bounds(kind, weight=weight) if kind == "fixed" else Bounds(kind, below, above, weight)
        )


@st.composite
def sites(draw: st.DrawFn, most: int, least_digits: int, most_digits: int) -> list[Site]:
    site = st.builds(
        Site,
        demand=st.integers(1, 30),
        cost=st.integers(0, 5),
        markup=st.integers(1, 9),
        charge=st.integers(1, 99),
        big_m=st.integers(least_digits, most_digits).map(lambda digits: 10**digits),
    )
    return draw(st.lists(site, min_size=1, max_size=most))


@st.composite
def cases(draw: st.DrawFn, shape: Shape, plant: Callable[[Template, Choices], Case]) -> Case:
    choices = Choices(draw, shape)
    return plant(choices.template(), choices)
