"""What the programs in this folder share. They run in the tools' own environment.

Each takes a JSON file of models. For each model it fills a folder of that name with the tool's
model files (`model*`), its answers (`answer*`), and the optimum that it found (`optimum`).
"""

import json
import math
import os
import sys
from pathlib import Path
from types import SimpleNamespace


def run(build_and_solve):
    source = Path(sys.argv[1]).resolve()
    for label, model in json.loads(source.read_text()).items():
        folder = source.with_name(label)
        folder.mkdir(exist_ok=True)
        os.chdir(folder)
        columns = [_bounded(column) for column in model["columns"]]
        rows = [_bounded(row) for row in model["rows"]]
        optimum = build_and_solve(SimpleNamespace(**model | {"columns": columns, "rows": rows}))
        Path("optimum").write_text(repr(float(optimum)))


def _bounded(item):
    return SimpleNamespace(**{"lower": -math.inf, "upper": math.inf} | item)


def finite(bound):
    return None if math.isinf(bound) else bound


def is_ranged(row):
    return -math.inf < row.lower < row.upper < math.inf


def activity(row, x):
    return sum(value * x[j] for j, value in row.terms)


def relation(row, x):
    """For a row with one side, or an equation."""
    if row.lower == row.upper:
        return activity(row, x) == row.lower
    if row.lower == -math.inf:
        return activity(row, x) <= row.upper
    return activity(row, x) >= row.lower


def objective(model, x):
    linear = sum(column.cost * x[j] for j, column in enumerate(model.columns) if column.cost)
    return linear + sum(value * x[i] * x[j] for i, j, value in model.products) + model.constant
