"""The limit on a vector's size, applied before any arithmetic is done with an answer."""

from __future__ import annotations

from gmpy2 import lcm, mpz

from exactlp.files.solutions.listing import Listing
from exactlp.trusted import limits

_ORDINARY_BITS = 1000


def require_within_limits(answer: Listing, length: int) -> None:
    """Each vector is put over one denominator, and so are its products, of `length` in all."""
    for entries in (answer.columns, answer.rows):
        for part in ("value", "price", "ray"):
            numbers = filter(None, (getattr(entry, part) for entry in entries))
            common = mpz(1)
            for denominator in {number.denominator for number in numbers}:
                common = lcm(common, denominator)
                if (bits := common.bit_length()) > _ORDINARY_BITS:
                    limits.DIGITS.require(bits * 3 // 10, "the common denominator of a vector")
                    limits.SIZE.require(bits * length // 8, "the size of a vector")
