"""Read a printed derivation as a student would, and redo its arithmetic.

Nothing here comes from exactlp.teaching. The printed lines are believed only where they are
multiples of the problem's own constraints.
"""

import json
import re
from fractions import Fraction
from html.parser import HTMLParser

from exactlp.trusted.numbers import parse_number

NAME = r'(?:"(?:[^"\\]|\\.)*"|[^\W\d][\w.]*(?:\[[\w,.]*\]|\([\w,.]*\))*)'
NUMBER = r"\d+(?:/\d+|(?:\.\d+)?(?:e-?\d+)?)"
TERM = re.compile(rf"\s*([+-]?)\s*({NUMBER})?\s*({NAME})?\s*")
SIDE = r"(?: \((?:lower|upper)\))?(?: \(turned\))?"
LABEL = rf"(-?{NUMBER}) × (?:({NAME}){SIDE}|\(-?({NAME}) [≥≤=] -?{NUMBER}\))"
LINE = re.compile(rf"\s*(?:sum|{LABEL}):(.*)([≥≤=])\s*(-?{NUMBER})\s*")
SIGNS = {"≥": 1, "≤": -1, "=": 0}


def name(token):
    return json.loads(token) if token[0] == '"' else token


def expression(text):
    """Nonzero coefficients by name, with the constant under None."""
    terms, position = {}, 0
    while position < len(text):
        match = TERM.match(text, position)
        sign, size, variable = match.groups()
        assert size or variable, text
        assert sign or not position, text
        key = variable and name(variable)
        terms[key] = terms.get(key, 0) + parse_number(sign + (size or "1"))
        position = match.end()
    return {key: value for key, value in terms.items() if value}


def constraints(problem):
    """By kind and name: the terms, the lower bound and the upper."""
    names, rows = problem.column_names, problem.matrix.by_row(len(problem.row_names))
    found = {
        ("row", row): ({names[j]: a for j, a in rows[i].items()}, *bounds)
        for i, (row, *bounds) in enumerate(
            zip(problem.row_names, problem.row_lower, problem.row_upper, strict=True)
        )
    }
    for column, *bounds in zip(names, problem.column_lower, problem.column_upper, strict=True):
        found["column", column] = ({column: 1}, *bounds)
    return found


def value(terms, point):
    return sum(a * point[key] for key, a in terms.items())


def added(problem, text):
    """Check each line and the sum. Return the sum, and each line's constraint and multiplier."""
    given, parts, terms, bound, ways = constraints(problem), [], {}, Fraction(0), set()
    for match in filter(None, map(LINE.fullmatch, text.splitlines())):
        weight, row, column, left, relation, right = match.groups()
        left, right = expression(left), parse_number(right)
        if weight is None:
            assert left == {key: a for key, a in terms.items() if a}
            assert right == bound
            assert ways <= {"=", relation}
            return left, relation, right, parts
        key, weight = ("row", name(row)) if row else ("column", name(column)), parse_number(weight)
        if re.search(r"\(turned\):|× \(-", match[0]):
            weight = -weight
        own, lower, upper = given[key]
        assert left == {variable: weight * a for variable, a in own.items()}
        way = SIGNS[relation] * weight
        assert way < 0 or right == weight * lower
        assert way > 0 or right == weight * upper
        terms = {k: terms.get(k, 0) + left.get(k, 0) for k in terms | left}
        bound += right
        ways.add(relation)
        parts.append((key, weight))
    assert not parts
    return {}, None, bound, parts


def prose(text):
    return re.sub(r"(?<!\n)(?<!--)\n(?![\n ])", " ", text)


def steps(text):
    """The text of each step of a method, from its title on."""
    return re.split(r"\nStep \d+\. ", re.split(r"\nThe exact answer\n", text)[0])[1:]


def words(text):
    return " ".join(text.split())


def assignments(text):
    pairs = re.findall(rf"({NAME}) [=≈] (-?{NUMBER})", text)
    return {name(key): parse_number(number) for key, number in pairs}


def assert_feasible(problem, point):
    for terms, lower, upper in constraints(problem).values():
        assert lower is None or value(terms, point) >= lower
        assert upper is None or value(terms, point) <= upper


def objective(problem, point):
    x = [point[column] for column in problem.column_names]
    linear = sum(c * v for c, v in zip(problem.cost, x, strict=True))
    return problem.constant + linear + sum(q * x[i] * x[j] / 2 for i, j, q in problem.quadratic)


def slopes(problem, point):
    names = problem.column_names
    gradient = dict(zip(names, problem.cost, strict=True))
    for i, j, q in problem.quadratic:
        gradient[names[i]] += q * point[names[j]]
    return {key: a for key, a in gradient.items() if a}


def verify(problem, text):
    """The status and the objective that this text proves. It fails if it proves nothing."""
    text = re.split(
        r"\n(?:The primal and the dual|How .* finds it|From floats.*|The exact finish)\n", text
    )[0]
    if parameter := re.search(r"after (\w) units", text):
        return _verify_ray(problem, text, parameter[1])
    terms, relation, bound, _ = added(problem, text)
    if "there is no such point" in prose(text):
        assert (terms, relation) == ({}, "≥")
        assert bound > 0
        assert parse_number(re.search(rf"leaves 0 ≥ ({NUMBER})", prose(text))[1]) == bound
        return "infeasible", None
    settings = re.search(r"^Set (.*?)\.( Then.*)?$", prose(text), re.MULTILINE)
    pairs = re.findall(rf"({NAME}) = (-?{NUMBER})", settings[1] if settings else "")
    point = {name(key): parse_number(number) for key, number in pairs}
    assert_feasible(problem, point)
    assert terms == slopes(problem, point)
    assert relation in (None, "≥" if problem.sense == "min" else "≤")
    assert value(terms, point) == bound
    if any(problem.cost) or problem.quadratic:
        claimed = re.search(rf"every feasible point has {NAME} [≥≤] (-?{NUMBER})", prose(text))
        assert parse_number(claimed[1]) == objective(problem, point)
    return "optimal", objective(problem, point)


def _verify_ray(problem, text, letter):
    rows = re.findall(rf"^  ({NAME}) +(-?{NUMBER}) +(-?{NUMBER})   ", text, re.MULTILINE)
    point, ray = ({name(row[0]): parse_number(row[k]) for row in rows} for k in (1, 2))
    assert_feasible(problem, point)
    for terms, lower, upper in constraints(problem).values():
        assert lower is None or value(terms, ray) >= 0
        assert upper is None or value(terms, ray) <= 0
    along = expression(re.search(rf"and there {NAME} = (.*), which", prose(text))[1])
    for t in range(3):
        there = {key: point[key] + t * ray[key] for key in point}
        assert objective(problem, there) == along.get(None, 0) + t * along[letter]
    assert (along[letter] < 0) == (problem.sense == "min")
    return "unbounded", None


class Page(HTMLParser):
    """The page's tags, its text, and its table rows as the terminal would print them."""

    def __init__(self, source):
        super().__init__()
        self.tags, self.texts, self.lines, self._open = [], [], "", []
        self.feed(source)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        if self._open[-1:] == ["mfrac"] and self.lines[-1].isdigit():
            self.lines += "/"
        self.lines += {"tr": "\n", "mspace": " ", "mfrac": " "}.get(tag, "")
        if tag not in ("meta", "link", "wbr"):
            self._open.append(tag)

    def handle_endtag(self, tag):
        assert self._open.pop() == tag
        self.lines += {"th": ": ", "tr": "\n"}.get(tag, "")

    def handle_data(self, data):
        if not {"script", "style"} & set(self._open):
            self.texts.append(data)
            self.lines += f" {data} " if data in "×≥≤=" else data.replace("−", "-")

    @property
    def sums(self):
        return re.sub(r" +", " ", self.lines).replace("- ", "-")


def sums_in_latex(source):
    text = re.sub(r"\\frac\{(\d+)\}\{(\d+)\}", r"\1/\2", source.replace(r"\hline", ""))
    text = re.sub(r"\\ensuremath\{_\{(\d+)\}\}", r"\1", text)
    words = {r"\name": "", r"\times": " ×", r"\ge": " ≥", r"\le": " ≤", r"\,": " ", r"\_": "_"}
    for command, plain in words.items():
        text = text.replace(command, plain)
    lines = (line.replace(" & ", ": ", 1) for line in text.splitlines())
    return "\n".join(re.sub(r"[${}&\\]", "", line) for line in lines)
