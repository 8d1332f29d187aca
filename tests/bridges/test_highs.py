import highspy
import pytest

import exactlp
from exactlp import InputError
from exactlp.bridges import to_problem
from tests.support import ROOT


def small():
    highs = highspy.Highs()
    highs.silent()
    x, y = highs.addVariable(0, 10, obj=7, name="x"), highs.addVariable(0, 10, name="y")
    highs.addConstr(2 * x + 2 * y >= 7, name="need")
    return highs


def add_objective(highs, costs, weight=1, offset=0, priority=0):
    objective = highspy.HighsLinearObjective()
    objective.coefficients, objective.weight, objective.offset = costs, weight, offset
    objective.priority, objective.abs_tolerance, objective.rel_tolerance = priority, 0, 0
    highs.addLinearObjective(objective)


def test_a_highs_object_is_a_model():
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(ROOT / "examples" / "barely_infeasible.lp"))
    highs.run()
    assert exactlp.certify(highs).verdict == "refuted"
    assert exactlp.conflict(highs).rows == to_problem(highs).row_names


def test_objectives_in_order_of_priority_are_refused():
    highs = small()
    highs.setOptionValue("blend_multi_objectives", False)
    add_objective(highs, [1, 1], priority=2)
    add_objective(highs, [1, 3], priority=1)
    highs.run()
    with pytest.raises(InputError, match="2 objectives in order of priority"):
        exactlp.certify(highs, {"x": 10, "y": 10})


@pytest.mark.parametrize(("blend", "weights"), [(True, [2, -0.5]), (True, [-3]), (False, [-3])])
def test_added_objectives_mean_what_they_mean_to_highs(blend, weights):
    highs = small()
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    highs.setOptionValue("blend_multi_objectives", blend)
    for k, weight in enumerate(weights):
        add_objective(highs, [1, 2 + k], weight, offset=5, priority=k)
    result = exactlp.solve(to_problem(highs))
    highs.run()
    assert list(map(float, result.x.values())) == list(highs.getSolution().col_value)
    assert exactlp.certify(highs)
    assert exactlp.certify(highs).objective == result.objective
    assert not exactlp.certify(highs, {"x": 5, "y": 5})


@pytest.mark.parametrize(
    ("kind", "feature"), [("kSemiContinuous", "continuous"), ("kSemiInteger", "integer")]
)
def test_semi_variables_are_refused_by_name(kind, feature):
    highs = small()
    highs.changeColIntegrality(1, getattr(highspy.HighsVarType, kind))
    with pytest.raises(InputError, match=rf"semi-{feature} variables \(y\)"):
        to_problem(highs)


def test_lazy_constraints_are_refused():
    highs = small()
    highs.cbMipDefineLazyConstraints.subscribe(print)
    with pytest.raises(InputError, match="lazy constraints"):
        to_problem(highs)


def test_the_option_to_solve_the_relaxation_counts():
    highs = small()
    highs.changeColIntegrality(1, highspy.HighsVarType.kInteger)
    highs.changeColCost(1, 1)
    highs.setOptionValue("solve_relaxation", True)
    highs.run()
    judgement = exactlp.certify(highs)
    assert (judgement.verdict, judgement.changes) == ("exact", (("relax", 1),))


def test_a_quadratic_objective_with_a_constant(tmp_path):
    file = tmp_path / "m.lp"
    file.write_text("max\n x + 3 + [ - 2 x^2 - 2 x*y - 4 y^2 ]/2\nst\n c: x + y >= 1\nend\n")
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(file))
    assert to_problem(highs) == exactlp.read(file)
