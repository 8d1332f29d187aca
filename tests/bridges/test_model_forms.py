"""Every function that takes a problem takes a path, a builder or another library's model too."""

import inspect
import pickle
import subprocess
import sys

import pytest

import exactlp
from exactlp import Builder, InputError
from tests.support import ROOT, WORKSHOP

FUNCTIONS = [
    name
    for name in exactlp.__all__
    if inspect.isfunction(function := getattr(exactlp, name))
    and next(iter(inspect.signature(function).parameters)) == "problem"
]
PROOF = ROOT / "tests" / "stored" / "optimal.v1.json"


def workshops():
    pulp = pytest.importorskip("pulp")
    builder, model = Builder(), pulp.LpProblem("workshop", pulp.LpMaximize)
    for target, column in (builder, builder.column), (model, model.add_variable):
        chairs, tables = column("chairs", 0), column("tables", 0)
        target += 0.7 * chairs + 2.1 * tables <= 90, "wood"
        target += 1.3 * chairs + 1.5 * tables <= 110, "labour"
        (model.setObjective if target is model else builder.maximize)(45 * chairs + 80 * tables)
    return [exactlp.read(WORKSHOP), WORKSHOP, str(WORKSHOP), builder, model]


def call(name, model, folder):
    more = {
        "certify": [{"chairs": 0, "tables": 0}],
        "check": [exactlp.read_certificate(PROOF)],
        "export": [folder / "proof.smt2"],
        "write": [folder / "model.mps"],
    }
    return getattr(exactlp, name)(model, *more.get(name, []))


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_form_of_a_model_is_taken(name, tmp_path):
    answers = [call(name, model, tmp_path) for model in workshops()]
    facts = {(type(a), getattr(a, "status", 0), getattr(a, "objective", 0)) for a in answers}
    assert len(facts) == 1
    assert pickle.loads(pickle.dumps(getattr(exactlp, name))) is getattr(exactlp, name)


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize("wrong", [None, 3, [[1, 2]], {"c": [1]}])
def test_anything_else_is_told_what_to_pass(name, wrong, tmp_path):
    with pytest.raises(InputError, match="a path, a Builder"):
        call(name, wrong, tmp_path)


def test_a_batch_and_to_problem_take_them_too():
    problem, path, _, builder, model = workshops()
    assert exactlp.bridges.to_problem(path) == problem
    assert exactlp.bridges.to_problem(builder) == exactlp.bridges.to_problem(model)
    for models in ([builder, model], {"a": builder, "b": model}, builder):
        assert {o.objective for o in exactlp.solve_many(models, jobs=1)} == {
            exactlp.solve(problem=WORKSHOP).objective
        }


@pytest.mark.parametrize("function", [exactlp.write, exactlp.export])
def test_the_model_file_is_not_overwritten(function, tmp_path):
    (path := tmp_path / "model.lp").write_text(WORKSHOP.read_text())
    with pytest.raises(InputError, match="will not be overwritten"):
        function(path, str(path))


def test_checking_by_path_loads_no_numpy():
    script = (
        "import sys, exactlp\n"
        "for model, proof in zip(sys.argv[1::2], sys.argv[2::2]):\n"
        "    exactlp.check(model, exactlp.read_certificate(proof))\n"
        "assert not {'numpy', 'gmpy2', 'highspy'} & set(sys.modules)"
    )
    claim = [PROOF.with_name("implication.txt"), PROOF.with_name("implication.v1.json")]
    subprocess.run([sys.executable, "-c", script, WORKSHOP, PROOF, *claim], check=True)


@pytest.mark.parametrize(
    ("mistake", "advice"),
    [
        (lambda: exactlp.solve(WORKSHOP, progress=True), "progress must be a function"),
        (lambda: exactlp.solve(WORKSHOP, ["wei"]), "method must be the name"),
        (lambda: exactlp.solve(WORKSHOP, "wei", start=0), "start must be a point"),
        (lambda: exactlp.explain(WORKSHOP, options="tol=1"), "options must be a dict"),
        (lambda: exactlp.write(WORKSHOP, None), "path must be a file name"),
        (lambda: exactlp.write_certificate(exactlp.Farkas({}), 1), "path must be a file name"),
        (lambda: exactlp.repair(WORKSHOP, hold=1), "hold must be a list"),
        (lambda: exactlp.conflict(WORKSHOP, progress="yes"), "progress must be"),
        (lambda: exactlp.solve(exactlp.prove("false").claim), "take a claim"),
    ],
)
def test_a_wrong_type_is_told_what_to_pass(mistake, advice):
    with pytest.raises(InputError, match=advice):
        mistake()
