from dataclasses import replace
from fractions import Fraction as F

from exactlp import Problem, check
from exactlp.trusted.claims.curvature import CurvatureProof
from tests.trusted.support import TINY, rejection

SADDLE = Problem.from_arrays([0, 0], Q=[[1, 0], [0, "-1/4"]])
DOWN = CurvatureProof(direction={"x1": F(1, 3), "x2": 1}, curvature=F(-5, 36))
UP = CurvatureProof(direction={"x1": F(1, 3)}, curvature=F(1, 9))
FLAT = CurvatureProof(direction={"x1": 1, "x2": 2}, curvature=F(0))


def test_the_wrong_sign_depends_on_the_sense():
    maximise = replace(SADDLE, sense="max", integer_columns={"x1"})
    check(SADDLE, DOWN)
    check(maximise, UP)
    for problem, proof in (SADDLE, UP), (maximise, DOWN), (SADDLE, FLAT), (maximise, FLAT):
        assert "does not have the wrong sign" in rejection(problem, proof)


def test_the_curvature_must_be_the_stated_one():
    assert "dᵀQd is -5/36" in rejection(SADDLE, replace(DOWN, curvature=DOWN.curvature - TINY))
    assert "not in the model" in rejection(SADDLE, replace(DOWN, direction={"ghost": 1}))
