"""One awkward LP, QP and integer model: ranges, free and negative bounds, a constant, odd names."""

ODD_NAMES = ["route-1", "a+b", "a->b", "ship[north,k[2]]", "e1", "x.y", "unused"]
ODD_ROWS = ["cap-1", "band[a,b]", "link->2", "floor"]


def awkward(kind, names=ODD_NAMES, row_names=ODD_ROWS):
    """A maximisation. Its last column is in no row, and the one before it is 0 at the optimum."""
    bounds = [
        {"lower": 0},
        {"lower": -2, "upper": 7},
        {},
        {"upper": -1},
        {"lower": -5, "upper": -2},
        {"lower": 0},
        {"lower": 0, "upper": 4},
    ]
    costs = [3, 2.5, -1, 1, -0.25, -9, 0]
    columns = [
        {"name": name, "cost": cost, "integer": kind == "integer" and j in (0, 1, 3)} | bound
        for j, (name, cost, bound) in enumerate(zip(names, costs, bounds, strict=True))
    ]
    rows = [
        {"terms": [(0, 3), (1, 2), (3, -1), (5, 1)], "upper": 17.5},
        {"terms": [(0, 1), (1, -3), (4, 1)], "lower": -6, "upper": -3.5},
        {"terms": [(0, 1), (2, 3), (3, 1)], "lower": -1, "upper": -1},
        {"terms": [(1, 1), (2, 1), (4, -1)], "lower": 0.5},
    ]
    return {
        "constant": 10.5,
        "columns": columns,
        "rows": [{"name": name} | row for name, row in zip(row_names, rows, strict=True)],
        "products": [(0, 0, -1), (0, 1, 0.5), (1, 1, -0.75)] if kind == "qp" else [],
    }
