import json
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings

import exactlp
from exactlp.trusted.claims.interior import InteriorProof
from tests.oracle import brute_force
from tests.strategies import EXTREME, problems
from tests.support import (
    CASES,
    ROOT,
    WORKSHOP,
    data_params,
    invoke,
    params,
    parse,
    read_quietly,
    table,
)

NO_SLACK = ROOT / "examples" / "no_slack.lp"
STORED = ROOT / "tests" / "stored"
TIGHT = {"north": "upper", "south": "upper", "shop_a": "lower", "shop_b": "lower"}


def share(divisor):
    return settings(max_examples=settings.default.max_examples // divisor)


def tight_by_brute_force(problem):
    """(rows, columns), from the greatest slack of each bound alone; None if infeasible."""
    width = len(problem.cost)
    if brute_force(problem)[0] == "infeasible":
        return None
    found = {"row": {}, "column": {}}
    normals = {
        "row": problem.matrix.by_row(len(problem.row_names)),
        "column": [{j: Fraction(1)} for j in range(width)],
    }
    for kind, tight in found.items():
        parts = (getattr(problem, f"{kind}_{part}") for part in ("names", "lower", "upper"))
        for name, lower, upper, normal in zip(*parts, normals[kind], strict=True):
            cost = [normal.get(j, Fraction(0)) for j in range(width)]
            for side, bound, sense in ("lower", lower, "max"), ("upper", upper, "min"):
                farthest = replace(problem, cost=cost, constant=Fraction(0), sense=sense)
                if bound is not None and lower != upper and brute_force(farthest)[1] == bound:
                    tight[name] = side
    return found["row"], found["column"]


def agrees(problem, **others):
    found = exactlp.interior(problem, **others)
    exactlp.check(problem, found.certificate)
    tight = None if found.status == "infeasible" else (found.tight_rows, found.tight_columns)
    assert tight == tight_by_brute_force(problem)
    return found


@share(4)
@given(problems(most_rows=3))
def test_algorithm_a_agrees_with_brute_force(problem):
    assert agrees(problem).found_by != "auxiliary"


@share(8)
@given(problems(most_rows=3))
def test_so_does_it_in_rationals(problem):
    assert agrees(problem, arithmetic="exact").found_by != "auxiliary"


@share(8)
@given(problems(EXTREME, most_rows=3))
def test_numbers_beyond_floats(problem):
    agrees(problem, options={"max_iterations": 60})


@share(4)
@given(problems(most_rows=3))
def test_the_auxiliary_problem_agrees_with_brute_force(problem):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("exactlp.analysis.interior.by_algorithm_a", lambda *_: None)
        assert agrees(problem).found_by != "wei"


@pytest.mark.parametrize("row", params(table(CASES / "hard")) + data_params("netlib", 13))
def test_model_file(row):
    problem = read_quietly(row["path"])
    found = exactlp.interior(problem)
    exactlp.check(problem, found.certificate)
    assert (found.status == "infeasible") == (row["status"] == "infeasible")


@pytest.mark.parametrize(
    ("upper", "status"),
    [("1." + "0" * 39 + "1", "interior"), ("1", "boundary"), ("0." + "9" * 40, "infeasible")],
)
def test_a_width_that_floats_cannot_see(upper, status):
    problem = parse(f"min\n a\nst\n low: a + b >= 1\n high: a + b <= {upper}\nend")
    assert exactlp.interior(problem).status == status


def test_the_objective_is_ignored_even_if_it_is_not_convex():
    found = exactlp.interior(exactlp.Problem.from_arrays([1], Q=[[-1]], column_upper=1))
    assert (found.status, 0 < found.x["x1"] < 1, found.always_tight) == ("interior", True, ())


def test_a_row_and_a_column_may_share_a_name():
    found = exactlp.interior(parse("min\n a\nst\n a: a + b <= 0\n b: a + b <= 1\nend"))
    assert (found.tight_rows, found.tight_columns) == ({"a": "upper"}, {"a": "lower", "b": "lower"})


def test_a_strictly_feasible_start_takes_one_step():
    found = exactlp.interior(exactlp.read(WORKSHOP), start=[1, 2, 3])
    assert (found.iterations, list(found.x.values())) == (1, [1, 2, 3])


GOOD = InteriorProof(
    x={"north_a": 19, "north_b": 11, "south_a": 6, "south_b": 14},
    y={"north": -1, "south": -1, "shop_a": 1, "shop_b": 1},
    rows=TIGHT,
)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"x": {**GOOD.x, "north_a": 20}}, "row north is above"),
        ({"x": {"north_a": 25, "north_b": 5, "south_b": 20}}, "column south_a is at its lower"),
        ({"rows": {}, "y": {}}, "row north is at its upper bound, not strictly"),
        ({"rows": {"north": "upper"}}, "row south is at its upper bound, not strictly"),
        ({"rows": {**TIGHT, "truck": "upper"}}, "row truck needs a weight"),
        ({"columns": {"north_a": "lower"}}, "column north_a needs a weight"),
        ({"rows": {**TIGHT, "north": "lower"}}, "row north has no lower bound"),
        ({"rows": {**TIGHT, "west": "lower"}}, "row west is not in the model"),
        ({"y": {}}, "needs a weight of 1 or more"),
    ],
)
def test_a_false_claim_is_rejected_by_name(change, reason):
    problem = exactlp.read(NO_SLACK)
    exactlp.check(problem, GOOD)
    with pytest.raises(exactlp.InvalidCertificate, match=reason):
        exactlp.check(problem, replace(GOOD, **change))


def test_an_equality_cannot_be_named_to_deny_an_interior():
    problem = parse("min\n a\nst\n sum: a + b = 2\nend")
    exactlp.check(problem, InteriorProof(x={"a": 1, "b": 1}))
    with pytest.raises(exactlp.InvalidCertificate, match="is an inequality"):
        exactlp.check(problem, InteriorProof(x={"a": 1, "b": 1}, rows={"sum": "lower"}))


@pytest.mark.parametrize(
    "change",
    [
        {"status": "interior"},
        {"always_tight": ["north"]},
        {"always_tight": {"rows": ["north"]}},
        {"always_tight": {"rows": {"north": ["upper"]}}},
        {"x": {"north_a": 19}},
    ],
)
def test_a_malformed_file_is_refused(change, tmp_path):
    document = json.loads((STORED / "interior.v1.json").read_text()) | change
    (tmp_path / "bad.json").write_text(json.dumps(document))
    with pytest.raises(exactlp.InputError, match=next(iter(change))):
        exactlp.read_certificate(tmp_path / "bad.json")


def test_the_stored_version_1_file_is_checked_with_the_standard_library_alone():
    script = (
        "import sys; sys.modules.update(dict.fromkeys(['numpy', 'scipy', 'gmpy2', 'highspy']));"
        "from exactlp.cli import main; main(['check', '--json', *sys.argv[1:]])"
    )
    command = [sys.executable, "-c", script, STORED / "interior.lp", STORED / "interior.v1.json"]
    document = json.loads(subprocess.check_output(command, cwd=ROOT))
    assert (document["status"], document["always_tight"]) == ("boundary", list(TIGHT))


@pytest.mark.parametrize(
    ("model", "status", "text"),
    [
        (WORKSHOP, "interior", "strictly inside every inequality"),
        (NO_SLACK, "boundary", "shop_a  at its lower bound 25"),
        (ROOT / "examples" / "barely_infeasible.lp", "infeasible", "weighted sum of rows"),
        (CASES / "hard" / "classic_lower_above_upper.lp", "infeasible", "above its upper bound"),
    ],
)
def test_the_command_writes_what_check_accepts(model, status, text, tmp_path):
    shown = invoke("interior", model, "--certificate", tmp_path / "proof.json")
    assert (shown.exit_code, text in shown.stdout) == (0, True)
    document = json.loads(invoke("interior", model, "--json").stdout)
    assert document["status"] == status
    assert document["always_tight"] == (list(TIGHT) if status == "boundary" else [])
    assert bool(document["x"]) == (status != "infeasible")
    checked = json.loads(invoke("check", model, tmp_path / "proof.json", "--json").stdout)
    assert (checked["valid"], checked["status"]) == (True, status)


def test_no_time_gives_no_claim_and_no_file(tmp_path):
    path = tmp_path / "proof.json"
    shown = invoke("interior", NO_SLACK, "--time-limit", 0, "--json", "--certificate", path)
    assert (shown.exit_code, json.loads(shown.stdout)["status"]) == (3, "unknown")
    assert not path.exists()
