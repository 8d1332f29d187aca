"""Print a vector's entries as fractions."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction

from exactlp.trusted.digits import exact_text
from exactlp.trusted.vector import Vector

_LONG_BITS = 2000


def nonzero_texts(
    values: Mapping[str, Fraction], for_checking: bool = False
) -> Iterator[tuple[str, str]]:
    """Each nonzero entry's name, and its value as `p/q` or `p`.

    With `for_checking`, entries that stay very long when reduced keep their group's denominator,
    so that a reader parses it once and has no common multiple to find.
    """
    vector = Vector.of(values)
    ratios = vector.ratios()
    try:
        # GMP reduces and prints long numbers ten times as fast as Python.
        from gmpy2 import gcd, mpz
    except ImportError:
        yield from ((name, exact_text(vector[name])) for name in ratios)
        return
    converted = {q: mpz(q) for q in {q for _, q in ratios.values()}}
    tails = {1: ""}
    for name, (p, q) in ratios.items():
        numerator, denominator = mpz(p), converted[q]
        common = gcd(numerator, denominator)
        left = denominator.bit_length() - common.bit_length()
        if not for_checking or left <= max(_LONG_BITS, denominator.bit_length() * 2 // 3):
            numerator, denominator = numerator // common, denominator // common
        if denominator not in tails:
            tails[denominator] = f"/{denominator!s}"
        yield name, str(numerator) + tails[denominator]


def all_texts(values: Mapping[str, Fraction]) -> dict[str, str]:
    return dict.fromkeys(values, "0") | dict(nonzero_texts(values))
