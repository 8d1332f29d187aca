"""A vector means the same however its entries are grouped."""

from fractions import Fraction
from math import lcm
from random import Random

import pytest

import exactlp
from exactlp.trusted.vector import Vector, largest_first


def unrelated(count, bits=60):
    random = Random(count)
    return {
        f"x{k}": (random.getrandbits(bits) - 2 ** (bits - 1), random.getrandbits(bits) + 1)
        for k in range(count)
    }


def denominators(vector):
    return {q for _, q in vector.ratios().values()}


def test_unrelated_denominators_stay_apart():
    ratios = unrelated(100)
    assert Vector.from_ratios(ratios).ratios() == ratios


def test_a_common_denominator_is_used_where_it_is_short_or_costs_little_room():
    assert len(denominators(Vector.from_ratios(unrelated(10)))) == 1
    long = 3**2000
    ratios = {"a": (1, long), "b": (1, 2 * long), "c": (1, 5), "d": (1, 3)}
    assert denominators(Vector.from_ratios(ratios)) == {10 * long}
    ratios |= {f"x{k}": (1, 7) for k in range(13)}
    assert Vector.from_ratios(ratios).ratios() == ratios


@pytest.mark.parametrize("count", [0, 1, 10, 101])
def test_every_view_gives_the_same_values(count):
    ratios = unrelated(count) | {"zero": (0, 7)}
    values = {name: Fraction(*ratio) for name, ratio in ratios.items()}
    vector, names = Vector.from_ratios(ratios), ("absent", *reversed(ratios))
    wanted = [values.get(name, 0) for name in names]
    assert dict(vector) == values
    assert [Fraction(*vector.in_order(names).at(k)) for k in range(len(names))] == wanted
    assert vector.denominator == lcm(*(q for _, q in ratios.values()))
    assert [Fraction(p, vector.denominator) for p in vector.numerators(names)] == wanted
    joined = Vector(vector.nonzero_numerators(), vector.denominator)
    assert (joined, hash(joined), len(joined)) == (vector, hash(vector), count)
    by_size = sorted(joined, key=lambda name: -abs(values[name]))
    assert largest_first(vector) == largest_first(joined) == by_size


def test_equality():
    vector = Vector({"a": 2, "b": 3}, {"a": 4, "b": 5})
    assert vector == Vector({"a": 5, "b": 6, "c": 0}, 10)
    assert vector == {"a": Fraction(1, 2), "b": Fraction(3, 5)}
    for other in {"a": 5, "b": 7}, {"a": 5, "b": 5}, {"a": 5}, {"a": 5, "b": 6, "c": 1}:
        assert vector != Vector(other, 10)
    assert Vector({}, {}) == Vector()
    assert repr(vector) == "{'a': 1/2, 'b': 3/5}"


@pytest.mark.parametrize("bad", [0, -1, 1.0, True])
def test_a_denominator_is_a_positive_integer(bad):
    for denominator in bad, {"a": 2, "b": bad}:
        with pytest.raises((TypeError, ValueError), match="Vector"):
            Vector({"a": 1, "b": 1}, denominator)


def test_the_limit_is_on_the_common_multiple_of_the_groups(monkeypatch):
    monkeypatch.setenv("EXACTLP_MAX_DIGITS", "3000")
    shared = {name: (p, q * 3**200) for name, (p, q) in unrelated(100).items()}
    assert Vector.from_ratios(shared).ratios() == shared
    for ratios in unrelated(300), unrelated(2, bits=6000):
        with pytest.raises(exactlp.InputError, match="EXACTLP_MAX_DIGITS"):
            Vector.from_ratios(ratios)


def test_the_limit_on_digits_is_for_each_part_of_a_fraction(monkeypatch):
    monkeypatch.setenv("EXACTLP_MAX_DIGITS", "100")
    assert Vector.of({"a": f"{'7' * 100}/{'9' * 100}"})["a"] == Fraction(7, 9)
    for text in f"{'7' * 101}/9", f"7/{'9' * 101}":
        with pytest.raises(exactlp.InputError, match="EXACTLP_MAX_DIGITS"):
            Vector.of({"a": text})


def test_joining_the_groups_has_a_limit_of_its_own(monkeypatch):
    monkeypatch.setenv("EXACTLP_MAX_BYTES", "50000")
    assert Vector.from_ratios(unrelated(70)).nonzero_numerators()
    vector = Vector.from_ratios(unrelated(100))
    with pytest.raises(exactlp.InputError, match="EXACTLP_MAX_BYTES"):
        vector.nonzero_numerators()
