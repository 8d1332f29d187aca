from fractions import Fraction

import pytest

from exactlp.report.numbers import decimal_text, fraction_text, number_text, short_text


@pytest.mark.parametrize(
    ("printer", "value", "text"),
    [
        (decimal_text, Fraction(-1, 8), "-0.125"),
        (decimal_text, Fraction(-1, 3), "~-0.333333333333"),
        (decimal_text, Fraction(10**5000), "1e+5000"),
        (decimal_text, 0.1, "~0.1"),
        (decimal_text, float("-inf"), "~-∞"),
        (short_text, Fraction(1, 3), "1/3"),
        (short_text, Fraction(1, 3 * 10**7), "~3.33333333333e-8"),
        (fraction_text, Fraction(-(10**60), 7), "-10000000...00000000/7 (61/1 digits)"),
        (number_text, Fraction(5), "5"),
        (number_text, Fraction(1, 4), "0.25  (1/4)"),
        (number_text, Fraction(1, 3), "~0.333333333333333  (exactly 1/3)"),
    ],
)
def test_only_a_rounded_number_is_marked(printer, value, text):
    assert printer(value) == text
