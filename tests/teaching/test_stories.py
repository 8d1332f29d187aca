"""Every method explains every outcome, from its real trace."""

import re

import pytest
from hypothesis import given, settings

import exactlp
from exactlp.teaching.stories.run import Trace
from tests import strategies
from tests.support import answer
from tests.teaching import reader
from tests.teaching.models import METHODS, OUTCOMES, chain, example

SUBJECTS = {"wei": "residual", "popov": "shift u", "hollatz": "rests on", "murty": "radius"}


@pytest.mark.parametrize("status", OUTCOMES)
@pytest.mark.parametrize("method", METHODS)
def test_every_method_explains_every_outcome(method, status):
    problem = example(OUTCOMES[status])
    found = exactlp.explain(problem, method)
    text = found.text()
    assert reader.verify(problem, text)[0] == status
    assert SUBJECTS[method] in text.partition("Step 1.")[2]
    assert "The exact finish" in text
    assert "did not finish" not in text
    assert "path" in found.pictures


@pytest.mark.parametrize("arithmetic", ["float", "exact"])
@pytest.mark.parametrize("method", METHODS)
def test_each_step_shows_the_real_iterate_exactly_or_marked(method, arithmetic):
    problem, trace = example("pottery"), []
    text = exactlp.explain(problem, method, arithmetic=arithmetic).text()
    said = " ".join(text.split()).partition("The options are")[2].partition("Step 1.")[0]
    options = dict(re.findall(r'"(\w+)=([\w/]+)"', said))
    exactlp.solve(problem, method, arithmetic=arithmetic, options=options, trace=trace.append)
    shown = re.findall(rf"is at mugs ([=≈]) (-?{reader.NUMBER})", " ".join(text.split()))
    assert len(shown) == len(trace) > 1
    for (sign, number), iterate in zip(shown, trace, strict=True):
        assert (reader.parse_number(number) == iterate.x["mugs"]) == (sign == "=")
        assert float(reader.parse_number(number)) == pytest.approx(iterate.x["mugs"], rel=1e-4)


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=8)
@given(strategies.problems())
def test_any_small_model(method, problem):
    found = exactlp.explain(problem, method)
    assert reader.verify(problem, found.text()) == answer(exactlp.solve(problem))


def test_the_finish_sets_the_floats_beside_the_fractions():
    text = exactlp.explain(example("pottery"), "wei", arithmetic="float").text()
    text = text.partition("From floats")[2]
    assert re.search(r"bowls +≈4\.\d{10,} +9/2", text)
    assert re.search(r"clay: +mugs \+ 2 bowls = 14", text)


def test_a_drop_that_is_too_large_shrinks():
    text = exactlp.explain(example("course/funnel"), "murty").text()
    assert "Miss, and shrink" in text
    assert text.index("Miss, and shrink") < text.index(". Land")


def test_a_method_that_did_not_finish_says_so():
    text = exactlp.explain(example("workshop"), "murty", options={"max_iterations": 1}).text()
    assert "The method did not finish this proof by itself" in text


@pytest.mark.parametrize(
    ("name", "method", "words"),
    [
        ("pottery", "highs", "HiGHS stops"),
        ("bowl", "simplex", "no floats"),
        ("bowl", "hollatz", "Step 1."),
    ],
)
def test_other_methods_and_quadratics(name, method, words):
    assert words in exactlp.explain(example(name), method).text()


def test_a_large_model_gets_the_charts_and_a_short_story():
    found = exactlp.explain(chain(120, "optimal"), "popov")
    assert found.pictures == ("convergence", "parting")
    assert len(found.html()) < 400_000


def test_a_long_trace_keeps_its_ends_and_the_start_of_each_phase():
    trace = Trace(most=10)
    for k in range(1000):
        trace(exactlp.Iterate(method="", phase="first" if k < 333 else "second", number=k))
    assert {0, 333, 999} <= set(trace.kept)
    assert 5 <= len(trace.kept) <= 10
    assert all(k == iterate.number for k, iterate in trace.kept.items())
