"""What is printed is itself a valid proof."""

import re
from dataclasses import replace
from fractions import Fraction
from math import gcd

import pytest
import sympy
from hypothesis import given, settings

import exactlp
from exactlp.report.numbers import rounded
from exactlp.teaching.numerals import brief, exact, typeset
from tests import strategies
from tests.support import (
    CASES,
    answer,
    data_params,
    expected_answer,
    params,
    parse,
    read_quietly,
    table,
)
from tests.teaching import reader
from tests.teaching.models import OUTCOMES, chain, example


@pytest.mark.parametrize("row", params(table(CASES / "hard")))
def test_hard_cases_are_proved_by_the_text(row):
    problem = read_quietly(row["path"])
    text = exactlp.explain(problem, full=True).text()
    assert reader.verify(problem, text) == expected_answer(row)


@settings(max_examples=50)
@given(strategies.problems())
def test_any_small_model_is_proved_by_the_text(problem):
    found = exactlp.explain(problem)
    assert reader.verify(problem, found.text()) == answer(exactlp.solve(problem))
    assert "math" in reader.Page(found.html()).tags


@settings(max_examples=20)
@given(strategies.problems(strategies.EXTREME))
def test_numbers_that_doubles_cannot_hold(problem):
    found = exactlp.explain(problem, full=True)
    assert reader.verify(problem, found.text()) == answer(found.result)
    assert not re.search(r"\b(nan|inf)\b", "".join(map(found.svg, found.pictures)))


@pytest.mark.parametrize("method", ["simplex", "fourier"])
@settings(max_examples=12)
@given(strategies.problems(strategies.EXTREME))
def test_methods_by_hand_on_numbers_that_doubles_cannot_hold(method, problem):
    found = exactlp.explain(problem, method, full=True)
    assert reader.verify(problem, found.text()) == answer(exactlp.solve(problem))
    assert not re.search(r"\b(nan|inf|NaN|Infinity)\b", found.html().partition("<script>")[0])


@pytest.mark.parametrize("name", ["pottery", "workshop", "breakfast", "overbooked", "rota"])
def test_every_format_prints_the_same_valid_sum(name):
    problem = example(name)
    found = exactlp.explain(problem)
    expected = reader.added(problem, found.text())
    assert len(expected[-1]) >= 2
    assert reader.added(problem, found.markdown()) == expected
    assert reader.added(problem, reader.sums_in_latex(found.latex())) == expected
    assert reader.added(problem, reader.Page(found.html()).sums) == expected


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("breakfast", "2 × protein:", "3 × protein:"),
        ("breakfast", "milk ≥ -20", "milk ≤ -20"),
        ("breakfast", "milk ≥ 5", "milk ≥ 6"),
        ("pottery", "Set mugs = 5", "Set mugs = 4"),
        ("pottery", "profit ≤ 75/2", "profit ≤ 73/2"),
        ("endless_pottery", " t, which", " t + 1, which"),
    ],
)
def test_the_reader_notices_a_misprint(name, old, new):
    problem = example(name)
    text = exactlp.explain(problem).text()
    assert old in text
    with pytest.raises((AssertionError, TypeError)):
        reader.verify(problem, text.replace(old, new))


@pytest.mark.parametrize("name", ["breakfast", "overbooked", "rota", "barely_infeasible"])
def test_a_conflict_is_irreducible_and_has_the_smallest_whole_multipliers(name):
    problem = example(name)
    text = exactlp.explain(problem).text()
    parts = reader.added(problem, text)[-1]
    assert "0 ≥ 1." in text
    assert all(weight.denominator == 1 for _, weight in parts)
    assert gcd(*(int(weight) for _, weight in parts)) == 1
    given = reader.constraints(problem)
    normals = [[given[key][0].get(name, 0) for name in problem.column_names] for key, _ in parts]
    assert sympy.Matrix(normals).rank() == len(parts) - 1


def test_the_table_of_complementary_slackness():
    text = exactlp.explain(example("pottery")).text()
    rows = [re.split(r"\s{3,}", line.strip()) for line in text.splitlines()]
    assert ["clay", "14 ≤ 14", "0", "9/4"] in rows
    assert ["glaze", "9/2 ≤ 6", "3/2", "0"] in rows
    assert ["mugs ≥ 0", "5 ≥ 0", "5", "0"] in rows


@pytest.mark.parametrize(
    "problem",
    [
        example("bowl"),
        example("portfolio"),
        parse("max\n f: 4 x + y + [ -2 x^2 + 4 x * y - 2 y^2 ] / 2\nst\n a: x + y <= 3\nend"),
        parse("min\n f: -2 x + [ 2 x^2 + 2 y^2 ] / 2\nst\n a: x + y <= 3\nend"),
    ],
)
def test_the_squares_of_a_quadratic_multiply_out(problem):
    text = exactlp.explain(problem).text()
    assert reader.verify(problem, text) == answer(exactlp.solve(problem))
    symbols = {name: sympy.Symbol(name) for name in problem.column_names}

    def line(label):
        printed = re.search(rf"{label}: +(.*)", text)[1].replace("²", "**2")
        return sympy.sympify(re.sub(r"(?<=\d) (?=[a-z(])", "*", printed), symbols, rational=True)

    whole = reader.objective(problem, symbols)
    assert sympy.expand(line("linear part") + line("squares") - whole) == 0
    signs = {term.as_coeff_Mul()[0] > 0 for term in sympy.Add.make_args(line("squares"))}
    assert signs == {sympy.sympify(problem.sense == "min")}


def test_an_unbounded_quadratic():
    problem = parse("min\n f: -x - y + [ 2 x^2 ] / 2\nst\n a: x + y >= 3\nend")
    assert reader.verify(problem, exactlp.explain(problem).text()) == ("unbounded", None)


@pytest.mark.parametrize("status", OUTCOMES)
def test_a_large_model_gets_a_summary_unless_all_is_asked_for(status):
    problem = chain(120, status)
    found = exactlp.explain(problem)
    assert found.status == status
    assert "This is a summary" in found.text()
    assert len(found.text().splitlines()) < 70
    assert reader.verify(problem, exactlp.explain(problem, full=True).text())[0] == status


def test_a_small_conflict_in_a_large_model_is_shown_and_drawn():
    problem = chain(120, "optimal")
    problem = replace(problem, column_upper=(None, Fraction(1), *problem.column_upper[2:]))
    found = exactlp.explain(problem)
    assert reader.verify(problem, found.text()) == ("infeasible", None)
    assert "region" in found.pictures


def test_a_short_bound_among_many_rows_is_shown_and_drawn():
    slopes = range(1, 61)
    rows, limits = [[2 * k, 1] for k in slopes], [k * k + 3600 for k in slopes]
    problem = exactlp.Problem.from_arrays([41, 1], rows, row_upper=limits, sense="max")
    found = exactlp.explain(problem)
    assert reader.added(problem, found.text())[:3] == ({"x1": 41, "x2": 1}, "≤", 4020.5)
    assert found.pictures == ("region", "normals")


def test_numbers_of_more_than_4300_digits():
    problem = exactlp.Problem.from_arrays([1, 1], [[3**10000, 7]], row_lower=[2**15000 + 1])
    assert reader.verify(problem, exactlp.explain(problem, full=True).text())[0] == "optimal"
    assert len(exactlp.explain(problem).text()) < 2000


@pytest.mark.parametrize("row", data_params("netlib", 4) + data_params("infeasible", 4))
def test_public_models(row):
    problem = read_quietly(row["path"])
    assert reader.verify(problem, exactlp.explain(problem, full=True).text())[0] == row["status"]
    assert len(exactlp.explain(problem).html()) < 400_000


@given(strategies.FRACTIONS | strategies.EXTREME | strategies.FRACTIONS.map(float))
def test_a_number_is_exact_or_is_marked(value):
    for shown in (brief(value), rounded(value, 3), exact(Fraction(value), as_decimal=True)):
        assert (Fraction(shown.unmarked) != value) == typeset(shown).startswith("≈")


def test_no_time_means_no_claim():
    found = exactlp.explain(example("pottery"), time_limit=0)
    assert (found.status, found.pictures) == ("unknown", ())
    assert "nothing is claimed" in found.text()
