"""What a float method hands to the exact phase. Nothing in it is trusted."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactlp.engine.candidates import Candidate
from exactlp.model.basis import Basis

Hint: TypeAlias = Literal["optimal", "infeasible", "unbounded", "none"]


@dataclass(frozen=True, eq=False)
class Estimate:
    """A guess at the answer. The hint says only which certificate to try first.

    `pivot` is the variable at which a simplex method stopped, with a direction of 1 or -1: a basic
    one stuck above or below its bounds, or a nonbasic one that can rise or fall for ever.
    `objective` is that of the minimisation, without the constant. `violation` is the largest primal
    or dual infeasibility that the method itself saw. Without `allows_floats`, the exact phase calls
    no float solver.

    A method without a basis gives a point `x`, row multipliers `y` (for the minimisation, or a
    Farkas vector) or a `ray`. A method that has already found exact vectors gives them as
    `candidate`.
    """

    hint: Hint = "none"
    basis: Basis | None = None
    pivot: tuple[int, int] | None = None
    iterations: int = 0
    objective: float | None = None
    violation: float = 0.0
    allows_floats: bool = True
    x: NDArray[np.float64] | None = None
    y: NDArray[np.float64] | None = None
    ray: NDArray[np.float64] | None = None
    candidate: Candidate | None = None
