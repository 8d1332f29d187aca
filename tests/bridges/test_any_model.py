import inspect
import subprocess
import sys

import pytest

import exactlp
from exactlp.analysis.certify import certify
from exactlp.analysis.conflict import conflict
from exactlp.bridges import to_problem
from tests.support import ROOT

LIBRARIES = ("pulp", "pyomo", "cvxpy", "cobra", "optlang", "sympy", "dask", "distributed")


@pytest.mark.parametrize("inner", [certify, conflict])
def test_the_fronts_take_the_same_arguments(inner):
    def defaults(function):
        parameters = inspect.signature(function).parameters.values()
        return [(p.name, p.default) for p in parameters if p.name != "truth"]  # for our own callers

    # The public function also takes what changes the model on the way in.
    assert set(defaults(getattr(exactlp, inner.__name__))) >= set(defaults(inner))


def test_no_library_is_imported_until_it_is_used():
    program = f"""
import sys, exactlp, exactlp.bridges
result = exactlp.linprog([1])
exactlp.certify(result.problem, [0]), exactlp.conflict(result.problem), exactlp.solve_many([])
print([name for name in {LIBRARIES} if name in sys.modules])
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("[]\n", "")


@pytest.mark.parametrize("front", [exactlp.certify, exactlp.conflict, to_problem])
def test_other_objects_are_refused(front):
    with pytest.raises(
        exactlp.InputError, match=r"expected a Problem, .* a model of PuLP.*not int"
    ):
        front(7)


@pytest.mark.parametrize("library", ["scipy", "pulp", "pyomo", "cvxpy", "cobra", "sympy"])
def test_each_bridge_has_a_short_example(library):
    assert len((ROOT / "examples" / f"with_{library}.py").read_text().splitlines()) < 20
