"""How many digits a file's numbers have, where its format does not say."""

from __future__ import annotations

import re
from collections.abc import Iterable
from fractions import Fraction

from exactlp.files.solutions.listing import Listing, Precision, cut_to

_DECIMAL = re.compile(r"[+−-]?([0-9]*)(?:\.([0-9]*))?([eEdD].*)?")
_FLOATING = 400


def apparent_precision(tokens: Iterable[str], least_places: int = 3) -> Precision:
    """The precision of numbers from an unknown writer, going by the longest of them.

    Short numbers such as 3 and 2.25 show no sign of rounding, so a file of those is exact.
    """
    digits, places, is_padded = 0, 0, False
    for match in filter(None, map(_DECIMAL.fullmatch, set(tokens))):
        whole, decimals, power = match.groups("")
        if power or decimals.strip("0") or len(decimals) > 1:
            digits = max(digits, len((whole + decimals).lstrip("0")))
            places = max(places, _FLOATING if power else len(decimals))
            is_padded |= len(decimals) > 1 and decimals.endswith("0")
    if digits < 5 and not least_places <= places < _FLOATING:
        return Precision()
    return Precision(max(digits, 1), Fraction(5, 10 ** (places + 1)), whole_is_exact=not is_padded)


def at_least(digits: int, tokens: Iterable[str]) -> Precision:
    return cut_to(max(digits, apparent_precision(tokens).digits or 0))


def set_apparent_precisions(
    listing: Listing, values: list[str], objective: list[str], prices: list[str]
) -> None:
    """A program often prints the values, the objective and the duals each in its own way.

    A part whose numbers are all short has the precision of the whole file. But an objective with
    more decimals than values that have two shows that those were rounded.
    """
    whole, exact = apparent_precision(values + objective + prices), Precision()

    def own(tokens: list[str], least_places: int = 3) -> Precision:
        found = apparent_precision(tokens, least_places)
        return whole if found == exact else found

    is_long = any(len(token.partition(".")[2].rstrip("0")) > 3 for token in objective)
    listing.value_precision = own(values, 2 if is_long else 3)
    listing.objective_precision, listing.price_precision = own(objective), own(prices)
