"""From the binary digits of a rational vector to its numerators and their denominator."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cache

import numpy as np
from gmpy2 import mpz

from exactlp.linalg.numbers import CommonDenominator, Exact, Indices, exacts
from exactlp.runtime.budget import Budget

# A random number passes for a rational about once in 2**_CERTAINTY tries.
_CERTAINTY = 20
_WEIGHT_BITS = 8
_LEHMER_BITS = 240
_WORD = 32
_HALF = 26
_PART = 2048
_LONG_BITS = 2000


def find_denominator(value: Exact, bits: int, error_bits: int) -> Exact | None:
    """The small q for which some p/q is within 2**(error_bits - bits) of value / 2**bits.

    Such a p/q is a convergent of the continued fraction. Euclid's algorithm runs until the
    remainder q·value - p·2**bits is about as long as q times the error, with Lehmer's shortcut:
    a run of quotients is found from the leading bits alone.
    """
    stop = (bits + error_bits) // 2
    a, b, qa, qb = mpz(1) << bits, value % (mpz(1) << bits), mpz(0), mpz(1)
    while b.bit_length() > stop:
        if b.bit_length() > stop + 2 * _LEHMER_BITS and a.bit_length() < b.bit_length() + 64:
            cut = a.bit_length() - 2 * _LEHMER_BITS
            s, t, u, v = _leading_quotients(int(a >> cut), int(b >> cut))
            a, b, qa, qb = s * a + t * b, u * a + v * b, s * qa + t * qb, u * qa + v * qb
            # The last quotient may be off by one. The step is unimodular still, so mend signs.
            if a < 0:
                a, qa = -a, -qa
            if b < 0:
                b, qb = -b, -qb
            if a < b:
                a, b, qa, qb = b, a, qb, qa
        else:
            quotient, remainder = divmod(a, b)
            a, b, qa, qb = b, remainder, qb, qa - quotient * qb
    q = abs(qb)
    is_close = b <= q << error_bits
    return q if is_close and 2 * q.bit_length() + error_bits + _CERTAINTY <= bits else None


def _leading_quotients(a: int, b: int) -> tuple[int, int, int, int]:
    s, t, u, v = 1, 0, 0, 1
    limit = 1 << (_LEHMER_BITS + 16)
    while b > limit:
        quotient = a // b
        a, b, s, t, u, v = b, a - quotient * b, u, v, s - quotient * u, t - quotient * v
    return s, t, u, v


@cache
def _random_weights(size_bits: int) -> Indices:
    return np.random.default_rng(0).integers(1, 1 << _WEIGHT_BITS, 1 << size_bits)


class Digits:
    """An approximation X / 2**bits, extended by steps X ← 2**shift · X + digit.

    One random combination of the entries is kept whole. Its denominator is the common one, up to
    a small factor, so only that one number needs rational reconstruction.
    """

    def __init__(self, size: int, budget: Budget) -> None:
        self.bits = 0
        self._size = size
        self._budget = budget
        self._weights = _random_weights(size.bit_length())[:size]
        self._combination = mpz(0)
        # For each step: the bits so far, the digit, and the bit length of the error after it.
        self._steps: list[tuple[int, Indices, int]] = []

    def append(self, shift: int, digit: Indices, error: float) -> None:
        """`error` estimates the largest entry of 2**bits · x - X after this step."""
        self.bits += shift
        self._steps.append((self.bits, digit, max(0, math.frexp(error)[1]) + 3))
        high, low = digit >> _HALF, digit & ((1 << _HALF) - 1)
        weighted = (int(self._weights @ high) << _HALF) + int(self._weights @ low)
        self._combination = (self._combination << shift) + weighted

    def reconstruct(self, likely_factor: Exact) -> CommonDenominator | None:
        """The rational vector, if there are enough digits. The caller must verify it.

        When most of the denominator is `likely_factor`, half as many digits are enough.
        """
        error_bits = self._steps[-1][2] + _WEIGHT_BITS + self._size.bit_length()
        for known in dict.fromkeys((mpz(1), likely_factor)):
            slack = error_bits + known.bit_length()
            if slack + _CERTAINTY < self.bits:
                rest = find_denominator(self._combination * known, self.bits, slack)
                if rest is not None:
                    return self._over(known * rest)
        return None

    def approximation(self) -> CommonDenominator:
        return CommonDenominator(
            exacts(list(self._assembled(len(self._steps)))), mpz(1) << self.bits
        )

    def _over(self, denominator: Exact) -> CommonDenominator | None:
        """Each numerator is the integer nearest to denominator · x, so few digits are needed."""
        wanted = denominator.bit_length() + 128
        count = 1 + next(
            (k for k, (bits, _, error) in enumerate(self._steps) if bits - error >= wanted),
            len(self._steps) - 1,
        )
        bits, _, error_bits = self._steps[count - 1]
        half, mask = mpz(1) << (bits - 1), (mpz(1) << bits) - 1
        numerators: list[Exact] = []
        found_at = []
        slack, is_long = error_bits + denominator.bit_length(), bits > _LONG_BITS
        for index, value in enumerate(self._assembled(count)):
            if not value:
                numerators.append(value)
                continue
            if is_long:
                self._budget.tick()
            rounded = value * denominator + half
            if ((rounded & mask) - half).bit_length() > slack:
                # The combination happened to cancel a factor of this entry's denominator.
                factor = find_denominator(rounded - half, bits, slack)
                if factor is None:
                    return None
                denominator *= factor
                rounded, slack = value * denominator + half, error_bits + denominator.bit_length()
                found_at.append((index, factor))
            numerators.append(rounded >> bits)
        result = exacts(numerators)
        for index, factor in found_at:
            result[:index] *= factor
        return CommonDenominator(result, denominator)

    def _assembled(self, count: int) -> Iterator[Exact]:
        """X after `count` steps, a part at a time, since its words take far more room than it."""
        for start in range(0, self._size, _PART):
            yield from self._assemble(count, start, min(start + _PART, self._size))

    def _assemble(self, count: int, start: int, end: int) -> list[Exact]:
        """The digits of these entries are added into 32-bit words, all entries at once."""
        total = self._steps[count - 1][0]
        words = np.zeros(((total - self._steps[0][0]) // _WORD + 4, end - start), dtype=np.int64)
        for bits, whole, _ in self._steps[:count]:
            digit = whole[start:end]
            word, offset = divmod(total - bits, _WORD)
            words[word] += (digit & ((1 << (_WORD - offset)) - 1)) << offset
            words[word + 1] += digit >> (_WORD - offset)
        for word in range(len(words) - 1):
            words[word + 1] += words[word] >> _WORD
        # Cutting each word to 32 bits leaves two's complement.
        lines = np.ascontiguousarray(words.astype("<u4").T).view(f"V{4 * len(words)}")
        return [mpz.from_bytes(line, "little", signed=True) for line in lines.ravel().tolist()]
