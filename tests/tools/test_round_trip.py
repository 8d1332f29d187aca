"""An awkward model is built in each real tool, written as LP and MPS, and solved by that tool.

glpsol and lp_solve always run. The other tools run if EXACTLP_TOOLS names the Python of an
environment with `requirements.txt`, as in `.ci/run`. Stored files of theirs are tested anyway.
"""

import io
import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import exactlp
from tests.support import CASES, read_quietly
from tests.tools.models import awkward

PYTHON = os.environ.get("EXACTLP_TOOLS")
PROGRAMS = ["glpsol", "lp_solve"]
# These have no quadratic objective, or cannot write one.
LINEAR = [*PROGRAMS, "ortools", "pulp", "scip"]
QUADRATIC = ["cplex", "docplex", "gurobipy", "linopy", "pyomo", "xpress"]
STORED = ["cplex", "docplex", "gurobipy", "ortools", "scip", "xpress"]
CONSTANT = awkward("lp")["constant"]


def kinds(tool):
    return ["lp", "integer"] + ["qp"] * (tool in QUADRATIC)


@pytest.fixture(scope="module", params=LINEAR + QUADRATIC if PYTHON else PROGRAMS)
def written(request, tmp_path_factory):
    tool = request.param
    if tool in PROGRAMS and not shutil.which(tool):
        pytest.skip(f"{tool} is not installed")
    models = tmp_path_factory.mktemp(tool) / "models.json"
    models.write_text(json.dumps({kind: awkward(kind) for kind in kinds(tool)}))
    program = Path(__file__).with_name("programs") / f"with_{tool}.py"
    run = subprocess.run(
        [PYTHON or sys.executable, program, models], capture_output=True, text=True, timeout=600
    )
    assert run.returncode == 0, run.stderr
    return tool, models.parent


def optimum_of_file(tool, file, optimum):
    """Some writers do not write the model that they hold."""
    if tool in ("glpsol", "pulp"):
        return optimum - CONSTANT
    is_negated = file == "model.mps" if "cplex" in tool else file == "model-fixed.mps"
    return CONSTANT - (optimum - CONSTANT) if is_negated else optimum


def spoilt(text, value):
    """With 1 added to each number that is `value` to three digits."""

    def changed(match):
        is_value = abs(float(match[0]) - value) < 2e-3
        return f"{float(match[0]) + 1:.{len(match[0])}f}"[: len(match[0])] if is_value else match[0]

    return re.sub(r"(?<![\w.-])-?[0-9]*\.[0-9]+(e[-+][0-9]+)?", changed, text)


def stands(problem, text):
    try:
        return bool(exactlp.certify(problem, io.StringIO(text)))
    except exactlp.InputError:
        return False


def check_folder(tool, folder):
    optimum = float((folder / "optimum").read_text())
    models, answers = sorted(folder.glob("model*")), sorted(folder.glob("answer*"))
    assert len(models) >= 2
    assert answers
    for model in models:
        problem = read_quietly(model, sense="max" if tool == "glpsol" else None)
        result = exactlp.solve(problem)
        assert float(result.objective) == pytest.approx(optimum_of_file(tool, model.name, optimum))
        inner = next(float(v) for v in result.x.values() if v < 0 and v.denominator % 3 == 0)
        for answer in answers:
            judgement = exactlp.certify(problem, answer)
            assert judgement, f"{model.name}, {answer.name}: {judgement.reason}"
            text = answer.read_text()
            assert not stands(problem, spoilt(text, inner)), f"{model.name}, {answer.name}"
            # A constant that GLPK's MPS lost cannot be told from an error, and the verdict says so.
            if "the objective's constant" not in judgement.unchecked:
                wrong = spoilt(text, optimum)
                assert wrong == text or not stands(problem, wrong), f"{model.name}, {answer.name}"


def test_our_optimum_is_the_tools_and_only_its_own_answer_stands(written):
    tool, root = written
    for kind in kinds(tool):
        check_folder(tool, root / kind)


@pytest.mark.parametrize("tool", STORED)
def test_stored_files_of_the_tools(tool):
    check_folder(tool, CASES / "written" / tool)
