import gzip
import os
from fractions import Fraction

import pytest

import exactlp
from exactlp import InputError, Problem
from tests.batch.folders import lines_of, model_text, optima, write_models
from tests.support import ROOT, WORKSHOP


def third(k, **more):
    return Problem.from_arrays([1], [[3]], row_upper=k, sense="max", **more)


def test_folders_are_searched_and_no_file_comes_twice(tmp_path, solve_many):
    expected = write_models(tmp_path / "a", 2) | write_models(tmp_path / "a" / "sub", 1)
    (tmp_path / "a" / "z.LP.gz").write_bytes(gzip.compress(model_text(7).encode()))
    exactlp.write(third(9, Q=[[-1]]), tmp_path / "a" / "zz.qps")
    for ignored in ("notes.txt", "._m000.lp"):
        (tmp_path / "a" / ignored).write_text("not a model")
    (tmp_path / "a" / "loop").symlink_to(tmp_path)
    (tmp_path / "named").write_text(model_text(1))
    expected |= {f"{tmp_path}/a/z.LP.gz": Fraction(7, 3), f"{tmp_path}/a/zz.qps": Fraction(1, 2)}
    expected[f"{tmp_path}/named"] = Fraction(1, 3)
    outcomes = solve_many([tmp_path / "a", f"{tmp_path}/a/./m001.lp", tmp_path / "named"])
    assert list(optima(outcomes).items()) == list(expected.items())


def test_problems_in_memory_keep_their_results(solve_many):
    problems, seen = [third(1), third(-1), third(None)], []
    outcomes = solve_many(iter(problems), progress=seen.append)
    assert [(o.model, o.status) for o in outcomes] == [
        ("#0", "optimal"),
        ("#1", "infeasible"),
        ("#2", "unbounded"),
    ]
    assert sorted(seen, key=lambda outcome: outcome.model) == outcomes
    for problem, outcome in zip(problems, outcomes, strict=True):
        exactlp.check(problem, outcome.result.certificate)
    assert optima(solve_many({("wood", 2): third(2)}, sense="min")) == {"('wood', 2)": 0}


def test_a_generator_is_drawn_only_a_little_ahead(solve_many):
    drawn, ahead = [], []

    def problems():
        for k in range(30):
            drawn.append(k)
            yield third(k)

    solve_many(problems(), jobs=1, progress=lambda _: ahead.append(len(drawn) - len(ahead)))
    assert len(ahead) == 30
    assert max(ahead) <= 4


def test_a_bad_file_costs_only_its_own_line(tmp_path, solve_many):
    write_models(tmp_path, 1)
    (tmp_path / "broken.lp").write_text("Maximize\n x\nSubject To\n c: x <= <= 1\nEnd\n")
    (tmp_path / "integer.lp").write_text(model_text(4).replace("End", "General\n x\nEnd"))
    (tmp_path / "link.lp").symlink_to("nowhere")
    os.mkfifo(tmp_path / "pipe.lp")
    outcomes = solve_many(tmp_path, tmp_path / "out.jsonl")
    assert [o.status for o in outcomes] == ["error", "optimal", "error", "optimal", "error"]
    causes = ["line 4", None, "No such file", None, "not a regular file"]
    for outcome, cause in zip(outcomes, causes, strict=True):
        assert cause is None or (outcome.error.startswith(outcome.model) and cause in outcome.error)
    assert sum("error" in line for line in lines_of(tmp_path / "out.jsonl")) == 3
    assert solve_many(tmp_path / "integer.lp", relax=True)[0].objective == Fraction(4, 3)


def test_a_fault_in_the_solver_costs_only_its_own_line(monkeypatch, solve_many):
    from exactlp.solver import solve as solver

    solve = solver.solve
    monkeypatch.setattr(solver, "solve", lambda p, *a, **k: 1 / p.row_upper[0] and solve(p))
    first, second = solve_many([third(0), third(1)])
    assert (first.status, second.status) == ("unknown", "optimal")
    assert "ZeroDivisionError" in first.error


def test_warnings_go_into_the_line(tmp_path, solve_many):
    (tmp_path / "far.lp").write_text(model_text("1e25"))
    (outcome,) = solve_many(tmp_path)
    assert (outcome.status, len(outcome.warnings)) == ("unbounded", 1)
    assert solve_many(tmp_path, infinity=None)[0].objective == Fraction(10**25, 3)


def test_certificates_of_models_that_share_a_name(tmp_path, solve_many):
    for folder, source in (("a", WORKSHOP), ("b", ROOT / "examples" / "overbooked.lp")):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "same.lp").write_text(source.read_text())
    outcomes = solve_many(tmp_path, certificates=tmp_path / "proofs")
    assert [outcome.status for outcome in outcomes] == ["optimal", "infeasible"]
    for outcome in outcomes:
        certificate = exactlp.read_certificate(outcome.certificate_file)
        exactlp.check(exactlp.read(outcome.model), certificate)


def test_certify_takes_the_solution_beside_each_model(tmp_path, solve_many):
    write_models(tmp_path, 5)
    (tmp_path / "m000.sol").write_text("x 0\n")
    (tmp_path / "m001.lp.sol").write_text("x 0.33333333\n")
    (tmp_path / "m002.sol.gz").write_bytes(gzip.compress(b"x 0.5\n"))
    (tmp_path / "m003.sol").write_text("other 1\n")
    outcomes = solve_many(tmp_path, certify=True)
    assert [o.verdict for o in outcomes] == ["exact", "confirmed", "refuted", None, None]
    assert outcomes[2].objective == Fraction(2, 3)
    assert "m003.sol" in outcomes[3].error
    assert "no solution file" in outcomes[4].error


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"method": "newton"}, "no method"),
        ({"time_limit": -1}, "time limit"),
        ({"jobs": 0}, "jobs"),
        ({"floats": "double"}, "floats"),
        ({"infinity": 0}, "infinity"),
        ({"certify": True, "method": "wei"}, "takes no method"),
        ({"scheduler": "tcp://127.0.0.1:1"}, "not both"),
        ({"executor": 4}, "expected an executor"),
        ({"certificates": WORKSHOP}, "cannot be a folder"),
    ],
    ids=lambda value: "-".join(value) if isinstance(value, dict) else "",
)
def test_bad_settings_are_refused_once(settings, message, solve_many):
    with pytest.raises(InputError, match=message):
        solve_many([third(1)], **settings)


@pytest.mark.parametrize("models", [5, [None], {"a": "a.lp"}])
def test_other_things_are_not_models(models, solve_many):
    with pytest.raises(InputError, match="a batch takes paths and Problems"):
        solve_many(models)
