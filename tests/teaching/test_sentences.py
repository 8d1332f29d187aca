"""What a method's story says is true of the model, on many generated models."""

import re
from dataclasses import replace
from fractions import Fraction

import pytest

import exactlp
from exactlp.trusted.numbers import parse_number
from tests.support import answer, parse
from tests.teaching import reader
from tests.teaching.models import METHODS, TEXTBOOK, generated, textbook
from tests.teaching.reader import NAME, NUMBER

MODELS = [
    *map(textbook, TEXTBOOK),
    *map(generated, range(18)),
    parse("min\n x\nst\n a: x + y = 1\n b: x + y = 2\nend"),
    parse("max\n x\nst\n a: x + y <= 1\n b: x + y >= 1\nend"),
]
CONSTRAINT = rf"({NAME})(?: \((lower|upper)\)| ([≥≤=]) -?{NUMBER})?"


def is_close(shown, value):
    return abs(parse_number(shown) - value) <= abs(value) / 100


def slacks(problem, point):
    """By name and side. That of an equation is never positive."""
    found = {}
    for (_, name), (terms, lower, upper) in reader.constraints(problem).items():
        value = reader.value(terms, point)
        found[name] = {
            side: sign * (value - bound)
            for side, sign, bound in (("lower", 1, lower), ("upper", -1, upper))
            if bound is not None
        }
    return found


def slack_of(said, at):
    name, side, relation = re.fullmatch(CONSTRAINT, said).groups()
    side = side or {"≥": "lower", "≤": "upper"}.get(relation)
    return at[name][side] if side else min(at[name].values())


def only_equations(problem):
    def kept(lower, upper):
        return tuple(a if a == b else None for a, b in zip(lower, upper, strict=True))

    rows = kept(problem.row_lower, problem.row_upper)
    columns = kept(problem.column_lower, problem.column_upper)
    return replace(
        problem, row_lower=rows, row_upper=rows, column_lower=columns, column_upper=columns
    )


def check_step(problem, truth, step, iterate, following):
    said, at = reader.words(step), slacks(problem, iterate.x)
    is_feasible = all(slack >= 0 for sides in at.values() for slack in sides.values())
    for status in ("infeasible", "unbounded"):
        assert f"model is {status}" not in said or truth.status == status
    if re.search(r"(point|it) is optimal", said):
        assert is_feasible
        assert reader.objective(problem, iterate.x) == truth.objective
    if "equations have no solution" in said:
        assert exactlp.solve(only_equations(problem)).status == "infeasible"
    if "breaks a constraint" in said:
        assert not is_feasible
    if "ends at a feasible point" in said:
        assert truth.status != "infeasible"
    if gap := re.search(rf"within ≈?({NUMBER}) of its best", said):
        assert abs(iterate.objective - truth.objective) <= parse_number(gap[1]) * Fraction(101, 100)
    standings = rf"^    ({NAME}) +(violated by|holds, with slack|holds exactly) ?≈?({NUMBER})?  "
    for name, verb, size in re.findall(standings, step, re.MULTILINE):
        assert is_close("-" * (verb == "violated by") + (size or "0"), min(at[name].values()))
    if iterate.method == "hollatz" and iterate.phase == "descent":
        listed = re.search(r"It rests on (?!no )(.*?)\.( |$)", said)
        for name in re.split(r", | and ", listed[1]) if listed else ():
            assert slack_of(name, at) == 0
        if met := re.search(r"until it meets (.*?)\.$", said):
            assert slack_of(met[1], slacks(problem, following.x)) == 0


def story(problem, method):
    found, trace = exactlp.explain(problem, method), []
    text = found.text()
    options = dict(re.findall(r'"(\w+)=([\w/]+)"', text))
    exactlp.solve(problem, method, arithmetic="exact", options=options, trace=trace.append)
    return found, text, trace


@pytest.mark.parametrize("method", METHODS)
def test_each_sentence_is_true(method):
    for problem in MODELS:
        found, text, trace = story(problem, method)
        truth, told = exactlp.solve(problem), text.partition("finds it\n")[2]
        assert reader.verify(problem, text) == answer(truth)
        assert "floats" not in told
        numbers = map(int, re.findall(r"\nStep (\d+)\. ", text))
        for number, step in zip(numbers, reader.steps(text), strict=True):
            check_step(problem, truth, step, trace[number - 1], trace[min(number, len(trace) - 1)])
        for sentence in re.split(r"\. |\n\n", re.sub(r'"\S*"|\n\n  \S.*(\n  .*)*', "", told)):
            assert not (re.search(r"\d\.\d", sentence) and re.search(r"\d/\d", sentence)), sentence
        for step in reader.steps(text):
            assert not (re.search(r"\d\.\d", step) and re.search(r"\d/\d", step)), step
        if "exact already. In the smallest" in reader.words(told):
            rows = re.findall(rf"^  ({NAME}) +(-?\d+)$", told.partition("exact already")[2], re.M)
            exactlp.check(problem, exactlp.Farkas({name: int(y) for name, y in rows}))
        assert_own_letters(problem, found)


def assert_own_letters(problem, found):
    ours = set(re.findall(r"Symbol\(text='(\w)'\)", repr(found._document)))
    assert not ours & {*problem.row_names, *problem.column_names, problem.objective_name}


def test_a_false_sentence_is_noticed():
    problem = textbook("wyndor")
    _, text, trace = story(problem, "popov")
    first = reader.steps(text)[0]
    assert "violated by 6 " in first
    with pytest.raises(AssertionError):
        check_step(problem, exactlp.solve(problem), first.replace("by 6", "by 7"), *trace[:2])


def test_a_method_s_short_multipliers_stay_short():
    for arithmetic, shown in ("exact", "a 85 b 57 c -39"), ("float", " 2/3"):
        text = exactlp.explain(textbook("infeas"), "wei", arithmetic=arithmetic).text()
        assert shown in reader.words(text)
        assert ("rationals" in text) != ("floats" in text)


@pytest.mark.parametrize("seed", range(12))
def test_the_textbook_s_convention_has_no_negative_multiplier_of_an_inequality(seed):
    problem = generated(seed)
    found = exactlp.explain(problem, convention="textbook")
    assert reader.verify(problem, found.text()) == answer(exactlp.solve(problem))
    assert not re.search(r"^  -\S+ × .*:.*[≥≤]", found.text(), re.MULTILINE)
    dual = found.text().partition("\nDual\n")[2].partition("with")[2]
    assert "≤ 0" not in dual
    assert_own_letters(problem, found)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("infeas", ["Farkas' lemma", "The dual is unbounded"]),
        ("wyndor", ["weak duality", "strong duality", "Minimise dual = 4 y1 + 12 y2 + 18 y3"]),
        ("unb", ["The model is unbounded", "The dual is infeasible"]),
    ],
)
def test_the_words_that_a_student_must_learn(name, words):
    text = reader.words(exactlp.explain(textbook(name)).text())
    assert [each for each in words if each not in text] == []


def test_a_letter_with_digits_gets_its_subscript():
    found = exactlp.explain(textbook("wyndor"))
    assert '<msub><mi mathvariant="normal">x</mi><mn>1</mn></msub>' in found.html()
    assert r"\name{x}\ensuremath{_{1}}" in found.latex()
    assert ">x₁<" in found.svg()
    assert ">plant1<" in found.svg()
