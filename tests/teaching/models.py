"""The models that the tests of teaching share."""

import random

import exactlp
from tests.support import CASES, ROOT, parse

METHODS = ["wei", "popov", "hollatz", "murty"]
TEXTBOOK = ["arb", "chvatal", "game", "infeas", "unb", "wyndor"]
OUTCOMES = {"optimal": "pottery", "infeasible": "breakfast", "unbounded": "endless_pottery"}
ODD_NAMES = ["<script>", "a_b%", "$x$", "|", "</script><b>&amp;", "`*\\{^~#\"'", "[1]", "é中\x1b\n"]
BOWL = """Minimize
 f: -2 x - 5 y + [ 2 x^2 + 2 x * y + 4 y^2 ] / 2
Subject To
 a: x - 2 y >= -1
 b: x + 2 y <= 6
End"""


def path(name):
    return ROOT / "examples" / f"{name}.lp"


def example(name):
    return parse(BOWL) if name == "bowl" else exactlp.read(path(name))


def textbook(name):
    return exactlp.read(CASES / "textbook" / f"{name}.lp")


def generated(seed, width=None):
    """A small model with every kind of bound, whose names are the letters that we like to use."""
    draw = random.Random(seed)
    width, height = width or draw.randint(2, 3), draw.randint(2, 4)
    names = draw.sample("abcstuvwxyz", width + height)

    def bounds(count, kinds):
        ends = [(draw.choice(kinds), draw.randint(-4, 6)) for _ in range(count)]
        pairs = [
            {
                "≥": (b, None),
                "≤": (None, b),
                "=": (b, b),
                "range": (b, b + 3),
                "sign": (0, None),
            }.get(kind, (None, None))
            for kind, b in ends
        ]
        return zip(*pairs, strict=True)

    row_lower, row_upper = bounds(height, ["≥", "≥", "≤", "≤", "≤", "≤", "=", "range"])
    column_lower, column_upper = bounds(width, ["sign"] * 5 + ["free", "≥", "≤", "=", "range"])
    return exactlp.Problem.from_arrays(
        [draw.randint(-4, 4) for _ in range(width)],
        [[draw.randint(-3, 4) for _ in range(width)] for _ in range(height)],
        row_lower=row_lower,
        row_upper=row_upper,
        column_lower=column_lower,
        column_upper=column_upper,
        sense=draw.choice(["min", "max"]),
        constant=draw.choice([0, 0, 3]),
        column_names=names[:width],
        row_names=names[width:],
    )


def oddly_named(status, shift=0):
    """Two columns and five rows, which with the model's own name take all the odd names."""
    names = ODD_NAMES[shift:] + ODD_NAMES[:shift]
    sign = -1 if status == "unbounded" else 1
    return exactlp.Problem.from_arrays(
        [3, 5],
        [[sign, -2], [-3, 2 * sign], [sign, 0], [sign, 3 * sign], [-1, -1]],
        row_upper=[4, 6, 5, 18, -20 if status == "infeasible" else -1],
        sense="max",
        column_names=names[:2],
        row_names=names[2:7],
        name=names[7],
    )


def chain(size, status):
    """x0 ≥ 1, and each variable exceeds the one before: a proof that needs every row."""
    matrix = [[(j == i + 1) - (j == i) for j in range(size + 1)] for i in range(size)]
    return exactlp.Problem.from_arrays(
        [0] * size + [-1 if status == "unbounded" else 1],
        matrix,
        row_lower=1,
        column_lower=1,
        column_upper=[None] * size + [size if status == "infeasible" else None],
    )
