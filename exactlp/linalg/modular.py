"""Choose a nonsingular block of a sparse matrix by elimination modulo a prime.

What is nonsingular modulo a prime is nonsingular, and with a large prime the converse all but
always holds too. So this settles a rank that floats misjudge, and its numbers never grow.
"""

from __future__ import annotations

from exactlp.linalg.elimination import RationalLU, Sparse
from exactlp.linalg.numbers import Indices
from exactlp.linalg.sparse import SparseMatrix
from exactlp.runtime.budget import Budget

_PRIME = 2**61 - 1


class _Residue:
    """Only the operations that elimination uses."""

    __slots__ = ("value",)

    def __init__(self, value: int) -> None:
        self.value = value % _PRIME

    def __bool__(self) -> bool:
        return self.value != 0

    def __neg__(self) -> _Residue:
        return _Residue(-self.value)

    def __sub__(self, other: _Residue) -> _Residue:
        return _Residue(self.value - other.value)

    def __mul__(self, other: _Residue) -> _Residue:
        return _Residue(self.value * other.value)

    def __truediv__(self, other: _Residue) -> _Residue:
        return _Residue(self.value * pow(other.value, -1, _PRIME))


def modular_block(matrix: SparseMatrix, budget: Budget) -> tuple[Indices, Indices]:
    """The rows and columns of a largest nonsingular block, which may be badly conditioned."""
    integers = matrix.integer_rows[0]
    lines: list[Sparse] = [{} for _ in range(matrix.height)]
    entries = integers.rows.tolist(), integers.columns.tolist(), integers.values
    for i, j, value in zip(*entries, strict=True):
        if residue := _Residue(int(value)):
            lines[i][j] = residue
    return RationalLU(lines, budget).block()
