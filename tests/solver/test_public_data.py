"""The public test sets. They skip unless EXACTLP_DATA names their folder."""

import json

import pytest

import exactlp
from tests.support import answer, data_params, expected_answer, read_quietly, spawn


@pytest.mark.parametrize("model", data_params("netlib") + data_params("infeasible"))
def test_solved_on_the_fast_path_then_checked_in_a_new_process(model, tmp_path):
    result = exactlp.solve(read_quietly(model["path"]))
    assert answer(result) == expected_answer(model)
    assert result.exact.rung != "simplex"
    assert isinstance(result.certificate, exactlp.Optimal | exactlp.Farkas)
    proof = tmp_path / "proof.json"
    exactlp.write_certificate(result.certificate, proof)
    checked = spawn("check", model["path"], proof, "--json")
    proof.unlink()
    assert checked.returncode == 0, checked.stdout + checked.stderr
    report = json.loads(checked.stdout)
    assert (report["valid"], report["status"]) == (True, model["status"])
    assert (report["objective"] or "-") == model["objective"]


@pytest.mark.parametrize("model", data_params("meszaros", 5) + data_params("kennington", 4))
def test_other_collections(model):
    assert answer(exactlp.solve(read_quietly(model["path"]))) == expected_answer(model)


@pytest.mark.parametrize("model", data_params("netlib", 12) + data_params("infeasible", 9))
def test_the_exact_simplex_alone(model):
    assert answer(exactlp.solve(read_quietly(model["path"]), "simplex")) == expected_answer(model)


@pytest.mark.parametrize("model", data_params("netlib", 50)[::4] + data_params("netlib", 49)[-1:])
@pytest.mark.parametrize("name", ["copy.mps", "copy.lp"])
def test_real_models_read_back(model, name, tmp_path):
    problem = read_quietly(model["path"])
    exactlp.write(problem, tmp_path / name)
    assert exactlp.read(tmp_path / name) == problem
