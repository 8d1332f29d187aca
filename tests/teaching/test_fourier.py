"""Every printed step of an elimination is redone from the lines above it."""

import random
import re
from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings

import exactlp
from exactlp.teaching.by_hand import elimination
from exactlp.trusted.numbers import parse_number
from tests import strategies
from tests.support import answer, invoke
from tests.teaching import reader
from tests.teaching.models import TEXTBOOK, chain, generated, path, textbook

LINE = re.compile(
    rf"^    \((\d+)\)( = .*?| .*?)?:  (.*) ([≥>=]) (-?{reader.NUMBER})$", re.MULTILINE
)


def printed(step):
    """Each line's number, its label, and its terms with the right side under None, and its sign."""
    for number, label, left, sign, right in LINE.findall(step):
        yield int(number), label, (reader.expression(left) | {None: parse_number(right)}, sign)


def weights(said):
    found = re.findall(rf"(-?) ?(?:({reader.NUMBER}) × )?\((\d+)\)", said)
    return {int(number): parse_number(sign + (size or "1")) for sign, size, number in found}


def added(lines, multipliers):
    total, signs = {None: 0}, set()
    for number, weight in multipliers.items():
        terms, sign = lines[number]
        assert weight > 0 or sign == "="
        total = {key: total.get(key, 0) + weight * terms.get(key, 0) for key in total | terms}
        signs.add(sign)
    sign = ">" if ">" in signs else "≥" if "≥" in signs else "="
    return {key: a for key, a in total.items() if a or key is None}, sign


def holds(line, point):
    terms, sign = line
    excess = sum(a * point[key] for key, a in terms.items() if key) - terms[None]
    return {"≥": excess >= 0, ">": excess > 0, "=": excess == 0}[sign]


def follows(weak, strong):
    key = next(filter(None, strong[0]))
    factor = weak[0][key] / strong[0][key]
    scaled = {name: factor * a for name, a in strong[0].items()}
    is_parallel = factor > 0 and scaled | {None: 0} == weak[0] | {None: 0}
    return is_parallel and (scaled[None], strong[1] == ">") >= (weak[0][None], weak[1] == ">")


def redo(text):
    """Returns the given lines."""
    first, *others = reader.steps(text)
    given = {number: line for number, _, line in printed(first)}
    lines, system, point = dict(given), set(given), {}
    for step in others:
        said, made = reader.words(step), {}
        for number, label, line in printed(step):
            if label:
                made[number] = weights(label)
                lines[number] = added(lines, made[number])
            assert line == lines[number]
        for number, sum_ in re.findall(r"^    \((\d+)\)   +(\S.*)$", step, re.MULTILINE):
            if step.startswith("Eliminate"):
                assert added(given, weights(sum_)) == lines[int(number)]
        if step.startswith("Eliminate"):
            system = redo_stage(said, lines, system, made)
        elif step.startswith("A contradiction"):
            rows = re.findall(rf"^    \((\d+)\) .*   (-?{reader.NUMBER})$", step, re.MULTILINE)
            total = added(given, {int(number): parse_number(weight) for number, weight in rows})
            assert not holds(total, {})
            assert f"says 0 {total[1]} {total[0][None]}," in said
        elif bound := re.search(rf"imum is (-?{reader.NUMBER})\..*the sum (.*?)\. Up", said):
            (name,), total = said.split()[2:3], added(given, weights(bound[2]))[0]
            assert total == {name: total[name], None: total[name] * parse_number(bound[1])}
            point[name] = parse_number(bound[1])
        elif step.startswith(("Find", "Read off")):
            point |= reader.assignments(re.findall(r"(?:leaves|[Tt]ake) (\S+ = \S+)\.", said)[-1])
        else:
            assert all(holds(line, point) for line in lines.values())
            assert reader.assignments(said.partition("meets")[0]).items() <= point.items()
    return list(given.values())


def redo_stage(said, lines, system, made):
    """Every pair must be there, and a line may be dropped only if another implies it."""
    name = said.split()[1]
    having = {number for number in system if name in lines[number][0]}
    if equation := re.search(r"The equation \((\d+)\)", said):
        pairs = [{number, int(equation[1])} for number in having - {int(equation[1])}]
    else:
        assert all(lines[number][1] != "=" for number in having)
        lower = {number for number in having if lines[number][0][name] > 0}
        pairs = list(map(set, product(lower, having - lower)))
    assert sorted(map(sorted, made.values())) == sorted(map(sorted, pairs))
    every = system - having | set(made)
    assert all(name not in lines[number][0] for number in every)
    left = set(weights(said.rpartition("That leaves")[2]))
    assert left <= every
    for number in every - left:
        if len(lines[number][0]) == 1:
            assert holds(lines[number], {})
        else:
            alike = [k for k in left if set(lines[k][0]) == set(lines[number][0])]
            assert any(follows(lines[number], lines[k]) for k in alike)
    return left


def check(problem, **options):
    found = exactlp.explain(problem, "fourier", options=options)
    assert reader.verify(problem, found.text()) == answer(exactlp.solve(problem))
    if found.result.exact.rung == "bounds":
        return
    own = []
    for terms, lower, upper in reader.constraints(problem).values():
        terms = {name: a for name, a in terms.items() if a}
        if lower is not None:
            own.append((terms | {None: lower}, "=" if lower == upper else "≥"))
        if upper not in (None, lower):
            own.append(({name: -a for name, a in terms.items()} | {None: -upper}, "≥"))
    assert redo(found.text())[: len(own)] == own


@pytest.mark.parametrize("name", TEXTBOOK)
def test_the_textbook_models_in_either_order(name):
    problem = textbook(name)
    check(problem)
    check(problem, order=problem.column_names[::-1])


def test_generated_models():
    for seed in range(40):
        check(generated(seed))


@settings(max_examples=40)
@given(strategies.problems())
def test_degenerate_models_with_every_kind_of_bound(problem):
    check(problem)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("profit ≥ -84", "profit ≥ -85"),
        ("leaves (11) and (14)", "leaves (11) and (12)"),
        ("x2 = 6.", "x2 = 5."),
    ],
)
def test_a_misprint_is_noticed(old, new):
    text = exactlp.explain(textbook("wyndor"), "fourier").text()
    assert old in text
    with pytest.raises(AssertionError):
        redo(text.replace(old, new))


def test_strict_inequalities():
    endings = set()
    for seed in range(30):
        draw = random.Random(seed)
        given = [
            f"{draw.choice([-1, 1, 2])} x {draw.choice('+-')} {draw.randint(0, 2)} y "
            f"{draw.choice(['<', '<', '>', '>', '<=', '>=', '='])} {draw.choice([0, 0, 0, 1])}"
            for _ in range(3)
        ]
        decision = exactlp.prove("false", given=given)
        text = exactlp.explain(decision.claim, "fourier").text()
        redo(text)
        assert ("A contradiction" in text) == decision.holds
        endings.add("strict" if "says 0 > 0" in text else decision.holds)
    assert endings == {"strict", True, False}


def test_the_proof_uses_the_multipliers_that_the_elimination_found():
    problem = textbook("infeas")
    found = exactlp.explain(problem, "fourier")
    parts = {name: weight for (_, name), weight in reader.added(problem, found.text())[-1]}
    assert parts == {"a": 3, "b": 2, "c": -1} == found.result.y


def test_it_stops_before_it_blows_up():
    rows = [[(-1) ** (i >> j) * (1 + (i * j + i) % 5) for j in range(4)] for i in range(16)]
    dense = exactlp.Problem.from_arrays([0] * 4, rows, row_upper=9, column_lower=None)
    for problem, said in (dense, "would add 8 × 8 = 64"), (chain(200, "optimal"), "small systems"):
        found = exactlp.explain(problem, "fourier")
        assert found.status == "unknown"
        assert said in found.result.reason
    done = invoke("explain", path("workshop"), "--method", "fourier", "--option", "limit=2")
    assert done.exit_code == 3
    assert "raise the option limit" in reader.words(done.output)


def test_no_line_is_shown_that_the_checker_rejects(monkeypatch):
    cancelled = elimination._cancelled

    def too_strong(*arguments):
        return replace(line := cancelled(*arguments), bound=line.bound + Fraction(1, 100))

    monkeypatch.setattr(elimination, "_cancelled", too_strong)
    with pytest.raises(exactlp.InvalidCertificate):
        exactlp.explain(textbook("infeas"), "fourier")


@pytest.mark.parametrize(
    ("name", "arguments", "complaint"),
    [
        ("qp", {}, "only linear programs"),
        ("unb", {"options": {"order": "x,q"}}, "no variable q"),
        ("unb", {"options": {"limit": "-1"}}, "positive whole number"),
        ("unb", {"options": {"rule": "bland"}}, "no option rule"),
        ("unb", {"start": [0, 0]}, "no start point"),
    ],
)
def test_bad_input(name, arguments, complaint):
    with pytest.raises(exactlp.InputError, match=complaint):
        exactlp.explain(textbook(name), "fourier", **arguments)
