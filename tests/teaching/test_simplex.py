"""Every printed tableau is recomputed from its basis alone, as B⁻¹[A | b]."""

import re

import pytest
from hypothesis import given, settings
from sympy import QQ
from sympy.polys.matrices import DomainMatrix

import exactlp
from exactlp.teaching.by_hand import tableau
from exactlp.trusted.numbers import parse_number
from tests import strategies
from tests.support import answer, invoke, parse
from tests.teaching import reader
from tests.teaching.models import TEXTBOOK, chain, example, generated, path, textbook


def standard_form(problem, text):
    """The printed equations, once they are seen to be the model's; and its variables in theirs."""
    opening = text.partition("How the simplex method")[2].partition("\nStep 1.")[0]
    said = re.search(r"so write (.*?)\.( |$)", reader.words(opening))
    parts = re.split(r", | and ", said[1]) if said else []
    written = {name: {name: 1} for name in problem.column_names}
    written |= {p.split(" = ")[0]: reader.expression(p.split(" = ")[1]) for p in parts}

    def substituted(terms):
        total = {}
        for name, a in terms.items():
            for key, b in written[name].items():
                total[key] = total.get(key, 0) + a * b
        return total

    structural, given = {key for terms in written.values() for key in terms}, []
    for (kind, _), (terms, lower, upper) in reader.constraints(problem).items():
        sides = [(0, lower)] if lower == upper else [(-1, lower), (1, upper)]
        sides = [side for side in sides if side[1] is not None]
        given += [(substituted(terms), *side) for side in sides[kind == "column" :]]
    lines = re.findall(rf"^  \S.*?:  (.*) = ({reader.NUMBER})$", opening, re.MULTILINE)
    equations = [(reader.expression(left), parse_number(right)) for left, right in lines]
    for (left, right), (terms, slack, bound) in zip(equations, given, strict=True):
        own = {key: a for key, a in terms.items() if a and key} | {None: bound - terms.get(None, 0)}
        printed = {key: a for key, a in left.items() if key in structural} | {None: right}
        added = [a for key, a in left.items() if key not in structural]
        assert any(
            printed == {key: sign * a for key, a in own.items()}
            and added == {0: [1], 1: [1], -1: [-1, 1]}[sign * slack]
            for sign in (1, -1)
        )
    cost = substituted(dict(zip(problem.column_names, problem.cost, strict=True)))
    total = re.search(r"their sum \w = (.*?)\. ", reader.words(opening))
    artificials = reader.expression(total[1]) if total else {}
    return equations, written, cost | {None: cost.get(None, 0) + problem.constant}, artificials


def solved(equations, basis, columns):
    def matrix(rows):
        entries = [[QQ(*a.as_integer_ratio()) for a in row] for row in rows]
        return DomainMatrix(entries, (len(rows), len(rows[0])), QQ)

    if not equations:
        return []
    square = matrix([[left.get(name, 0) for name in basis] for left, _ in equations])
    whole = matrix([[*(left.get(c, 0) for c in columns), right] for left, right in equations])
    return [[parse_number(str(a)) for a in row] for row in (square.inv() * whole).to_list()]


def recompute(problem, text):
    """Returns the bases, in order."""
    equations, written, cost, artificials = standard_form(problem, text)
    bases, expected = [], None
    for step in reader.steps(text):
        title, _, body = step.partition("\n")
        lines = [line.split() for line in body.partition("\n\n")[0].splitlines()]
        head, *rows, last = [line for line in lines if len(line) > 1]
        columns, basis = head[1 : head.index("RHS")], [row[0] for row in rows]
        width, is_first, said = len(columns) + 1, "Phase 1" in title, reader.words(body)
        entries = [[parse_number(a.strip("[]")) for a in row[1 : width + 1]] for row in rows]
        assert entries == solved(equations, basis, columns)
        assert basis == (expected or basis)
        assert all(row[-1] >= 0 for row in entries)
        prices = artificials if is_first else cost
        own = [*(-prices.get(name, 0) for name in columns), prices.get(None, 0)]
        for name, row in zip(basis, entries, strict=True):
            own = [d + prices.get(name, 0) * a for d, a in zip(own, row, strict=True)]
        assert list(map(parse_number, last[1:])) == own
        values = {name: row[-1] for name, row in zip(basis, entries, strict=True)} | {None: 1}
        if point := re.search(r"The point is at (.*?), where", said):
            assert reader.assignments(point[1]) == {
                name: sum(a * values.get(key, 0) for key, a in terms.items())
                for name, terms in written.items()
            }
        sign = 1 if is_first or problem.sense == "min" else -1
        gains = {j: sign * d for j, d in enumerate(own[:-1]) if columns[j] not in artificials}
        gains, expected = {j: gain for j, gain in gains.items() if gain > 0}, list(basis)
        marked = [(i, j) for i, r in enumerate(rows) for j, a in enumerate(r[1:]) if "[" in a]
        for i, j in marked:
            expected[i] = columns[j]
            if "ratio" in head:
                assert j == (min(gains) if "By Bland's" in said else max(gains, key=gains.get))
                ratios = {k: r[-1] / r[j] for k, r in enumerate(entries) if r[j] > 0}
                assert ratios == {
                    k: parse_number(r[-1]) for k, r in enumerate(rows) if r[width + 1 :]
                }
                assert ratios[i] == min(ratios.values())
                assert f"{columns[j]} enters" in said
                assert f"ratio is {ratios[i]}, so {basis[i]} leaves" in said
                assert ("degenerate:" in said) == (ratios[i] == 0)
        assert not (gains and "No entry of the last row" in said)
        bases.append(basis)
    assert bases
    return bases


def check(problem, rule):
    found = exactlp.explain(problem, "simplex", options={"rule": rule})
    assert reader.verify(problem, found.text()) == answer(exactlp.solve(problem))
    if found.result.exact.rung != "bounds":
        return recompute(problem, found.text())
    return None


@pytest.mark.parametrize("rule", ["dantzig", "bland"])
@pytest.mark.parametrize("name", TEXTBOOK)
def test_the_textbook_models(name, rule):
    check(textbook(name), rule)


def test_generated_models():
    for seed in range(40):
        check(generated(seed), ["dantzig", "bland"][seed % 2])


@settings(max_examples=40)
@given(strategies.problems())
def test_degenerate_models_with_every_kind_of_bound(problem):
    check(problem, "dantzig")


@pytest.mark.parametrize(("old", "new"), [("-2/3", "-1/3"), ("[3/2]", "3/2"), ("8/3, so", "4, so")])
def test_a_misprint_is_noticed(old, new):
    problem = textbook("infeas")
    text = exactlp.explain(problem, "simplex").text()
    assert old in text
    with pytest.raises(AssertionError):
        recompute(problem, text.replace(old, new))


def test_the_path_and_the_prices_are_those_of_the_textbook():
    text = reader.words(exactlp.explain(textbook("wyndor"), "simplex").text())
    assert re.findall(r"where profit = (\d+)", text) == ["0", "30", "36"]
    assert "plant1 s1 0 0 plant2 s2 3/2 3/2 plant3 s3 1 1" in text


def test_dantzig_s_rule_cycles_and_bland_s_does_not():
    problem = example("course/cycle")
    bases = check(problem, "dantzig")
    assert bases[6] == bases[0]
    assert "Step 7. A cycle" in exactlp.explain(problem, "simplex").text()
    bases = check(problem, "bland")
    assert len(set(map(frozenset, bases))) == len(bases)


def test_an_artificial_variable_at_zero_is_cleared_and_a_repeated_row_stays():
    problem = parse("max\n x + y\nst\n p: -x - y = 0\n q: x + w = 2\n r: 2 x + 2 w = 4\nend")
    check(problem, "dantzig")
    text = reader.words(exactlp.explain(problem, "simplex").text())
    assert "clear the basis" in text
    assert "follows from the others" in text


def test_a_long_run_shows_its_start_and_its_end():
    rows = [[2 ** (i - j + 1) * (j < i) + (j == i) for j in range(6)] for i in range(6)]
    cube = exactlp.Problem.from_arrays(
        [2 ** (5 - j) for j in range(6)], rows, row_upper=[5**i for i in range(1, 7)], sense="max"
    )
    found = exactlp.explain(cube, "simplex")
    assert found.result.exact.pivots == 63
    assert "Of 64 tableaux, 48 are shown" in found.text()


@pytest.mark.parametrize(
    ("problem", "why"), [(textbook("qp"), "only for linear"), (chain(30, "optimal"), "too large")]
)
def test_a_model_without_tableaux_says_why(problem, why):
    assert why in reader.words(exactlp.explain(problem, "simplex").text())
    with pytest.raises(exactlp.InputError, match=why):
        exactlp.explain(problem, "simplex", options={"rule": "bland"})


def test_a_wrong_tableau_gives_no_status(monkeypatch):
    monkeypatch.setattr(tableau, "multipliers", lambda _form, _last: {})
    found = exactlp.explain(textbook("wyndor"), "simplex")
    assert found.status == "unknown"
    assert "the checker rejected" in found.result.reason


def test_the_command_refuses_an_unknown_rule():
    done = invoke("explain", path("pottery"), "--method", "simplex", "--option", "rule=best")
    assert done.exit_code == 2
    assert "must be one of dantzig, bland" in done.output
