"""The codes of a basis, as the exact phase and the readers of basis files share them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final, TypeAlias

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# A basis gives one of these statuses to each column, and then to each row's activity.
AT_LOWER: Final = 0
BASIC: Final = 1
AT_UPPER: Final = 2
AT_ZERO: Final = 3

Basis: TypeAlias = "NDArray[np.int8]"
