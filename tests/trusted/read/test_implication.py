"""Claims as people type and paste them: read as meant, or refused by line, or warned of."""

import io
import warnings

import pytest

from exactlp import FormatWarning, InputError, Problem
from exactlp.trusted.implication import Implication
from exactlp.trusted.read.implication.files import read_implication, read_subject
from tests.support import CASES, WORKSHOP


def read(text, goal=None):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        return read_implication(io.StringIO(text), goal)


def spelled(relations):
    """Such as `2x -1y <= 3`, with every coefficient written."""
    return "; ".join(
        " ".join([*(f"{a}{name}" for name, a in terms.items()), sign, str(bound)])
        for _, terms, sign, bound in relations
    )


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("3x + y/2 <= 2(z - 1)", "3x 1/2y -2z <= -2"),
        ("3*x - x*2 + 3 y >= -(-1)", "1x 3y >= 1"),
        ("(x + y)/2 = (1/3)x", "1/6x 1/2y = 0"),
        ("2[x + 3{y - 1}] > 0", "2x 6y > 6"),
        ("1/2x <= 1", "1/2x <= 1"),
        ("1/2 x + 3/4(y + 4) <= 1", "1/2x 3/4y <= -2"),
        ("x/2*3 < 1/2/2", "3/2x < 1/4"),
        ("x/-2 < -2^2", "-1/2x < -4"),
        ("2e <= 1", "2e <= 1"),
        ("2e-x <= 1", "2e -1x <= 1"),
        ("2e + 2ex <= -1", "2e 2ex <= -1"),
        ("x <= 3e1", "1x <= 30"),
        ("1.5E-1x <= 2e+1", "3/20x <= 20"),
        ("2d1 + 2x3 <= .5", "2d1 2x3 <= 1/2"),
        ("x <= 0.1 + 1_000", "1x <= 10001/10"),
        ("x^1 <= 10^-2 + 2**3^2", "1x <= 51201/100"),
        ("x ≥ 10⁻² − 2·y × 3", "1x 6y >= 1/100"),
        ("½x – y ⩽ ¾", "1/2x -1y <= 3/4"),
        ("ｘ ＜ １", "1x < 1"),
        ("𝑥₁\u00a0+\u200b x2 ≧ α", "1x1 1x2 -1α >= 0"),
        ("x =< 1; x < = 2 and x == 3 ∧ x<-1", "1x <= 1; 1x <= 2; 1x = 3; 1x < -1"),
        ("0 <= x < y <= 1", "1x >= 0; 1x -1y < 0; 1y <= 1"),
        ("1 = x", "-1x = -1"),
        ("x, y >= 0", "1x >= 0; 1y >= 0"),
        ("0 < x, y", "1x > 0; 1y > 0"),
        ("x >= 0, y >= 0,", "1x >= 0; 1y >= 0"),
        ("x <= 1, y, z >= 0", "1x <= 1; 1y >= 0; 1z >= 0"),
        ("a < b, c < d", "1a -1b < 0; 1c -1d < 0"),
        ("0 <= x, x <= 1", "1x >= 0; 1x <= 1"),
        ("0 <= x, 0 <= y", "1x >= 0; 1y >= 0"),
        ("0 < a, b, c < 1", "1a > 0; 1b > 0; 1c > 0; 1a < 1; 1b < 1; 1c < 1"),
        ("x ∈ [0,1)", "1x >= 0; 1x < 1"),
        ("x in (-1,2]", "1x > -1; 1x <= 2"),
        ("(x > 0) && (y > 0)", "1x > 0; 1y > 0"),
        ("(x + 1) > (y)", "1x -1y > -1"),
        ("x[1, 2] + x_{3} + x' + a.b <= 1.", "1x[1,2] 1x_3 1x' 1a.b <= 1"),
        ('"H(X,Y)" + 2"a # b" <= 1', "1H(X,Y) 2a # b <= 1"),
        (r"$\frac{x}{2} + 3\cdot\left(y\right) &\leq \alpha$ \\", "1/2x 3y -1alpha <= 0"),
        (r"x\le1", "1x <= 1"),
        ("Assume -x > 0", "-1x > 0"),
        ("x > 0  # y > 0", "1x > 0"),
        ("x > 0 // the order", "1x > 0"),
        ("x > 0 -- the order", "1x > 0"),
        ("% a\n// b\n-- c\n\\ d\n-----\n```text\nx /* 1\n 2 */\n> 0", "1x > 0"),
        ("x +\n y\n + z\n  - w\n <= 1\n-x <= 2", "1x 1y 1z -1w <= 1; -1x <= 2"),
        ("x > 0, y, z in [0,1], z < y", "1x > 0; 1y >= 0; 1z >= 0; 1y <= 1; 1z <= 1; 1z -1y < 0"),
        ("x < w, y in (0, 1)", "1x -1w < 0; 1y > 0; 1y < 1"),
        ("x_{i+1} > x̄ + e\u0301 + é", "1x_i+1 -1x̄ -2é > 0"),
        ("(2) + x > 0 and true", "1x > -2; >= 0"),
        ("x - x <= 1", "<= 1"),
        ("binary b", "1b >= 0; 1b <= 1"),
    ],
)
def test_a_line_is_read_as_it_was_meant(typed, meant):
    assert spelled(read(f"{typed}\n=> false").premises) == meant


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("x > 1", "2"),
        ("my rule : x > 1", "my rule"),
        ("rule:\n  x > 1", "rule"),
        ("(3) x > 1", "3"),
        ("3. x > 1", "3"),
        ("3) x > 1", "3"),
        ("(ii) x > 1", "ii"),
        ("x > 1    (3)", "3"),
        ("• x > 1", "2"),
    ],
)
def test_a_label_is_no_factor(typed, name):
    premise, *_ = read(f"# a comment\n{typed}\n(8) y > 0\n(9) y > 1\n=> false").premises
    assert (premise.name, spelled([premise])) == (name, "1x > 1")


def test_parts_are_numbered_and_our_names_give_way():
    premises = read("x > 0\n1: y > 0\nbox: 0 < z < 1\n=> false").premises
    assert [premise.name for premise in premises] == ["1'", "1", "box.1", "box.2"]


@pytest.mark.parametrize(
    "typed",
    [
        "integer m, n",
        "Integers m n",
        "int m; int n",
        "integer: m, n",
        "m, n are integers",
        "let m, n be integers",
        "m, n ∈ ℤ",
        r"m, n \in \mathbb{Z}",
        "m n : ℤ",
        "integer m, n >= 0",
        "m, n in {0, 1}",
        "m, n >= 0 integer",
        "m, n >= 1, integer",
        "x > 0, m ∈ ℤ, n ∈ ℤ, n > 0",
    ],
)
def test_integers_are_declared(typed):
    assert read(f"{typed}\nreal x\n=> m + n > x").integers == {"m", "n"}


@pytest.mark.parametrize(
    "typed",
    [
        "x > 1\n=> x > 0",
        "x > 1 => x > 0",
        "x > 1\n⇒\n  x > 0\n",
        "x > 1 -> x > 0",
        "If x > 1, then x > 0.",
        "x > 1\n=> claim: x > 0",
        "x > 1\nclaim: => x > 0",
        "x > 1\n⊢ x > 0",
        "=> x > 0\nx > 1",
    ],
)
def test_the_goal_is_found(typed):
    claim = read_subject(io.StringIO(typed))
    assert (spelled(claim.premises), spelled(claim.goals)) == ("1x > 1", "1x > 0")


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("x*y <= 1", r"x\*y is not linear"),
        ("x y <= 1", "x y is not linear"),
        ("x/2y <= 1", "x/2y is not linear"),
        ("1/x <= 1", "not linear"),
        ("x^2 <= 1", "not linear"),
        ("x² <= 1", "not linear"),
        ("2^x <= 1", "not linear"),
        ("(x + 1)(y - 1) <= 1", "not linear"),
        ("x*(y - y) <= 1", "not linear"),
        ("max(x, y) <= 1", r"max\(...\) is not linear"),
        ("x(2) <= 1", "not linear"),
        ("|x| <= 1", "not linear"),
        ("y <= x // 2", "not linear"),
        ("y <= x % 2", "not linear"),
        ("x <= 2^(1/2)", "whole exponent"),
        ("x/0 <= 1", "divides by zero"),
        ("x/2(3) <= 1", "two readings"),
        ("e1 + 3e1 <= 1", "3e1 may be one number"),
        ("2e+1 <= e", "may be one number"),
        ("2e1 + 3e2 <= 5", "may be one number"),
        ("x <= 1,000", "no commas"),
        ("x <= 0,5", "no commas"),
        ("x <= 1 000", "operator is missing"),
        ("x <= 2½", "operator is missing"),
        ("x <= 1.2.3", "operator is missing"),
        ("x <= 0.333...", "cannot be expanded"),
        ("x <= 0x10", "not a decimal"),
        ("x <= 3 (2)", "factor or a label"),
        ("x <= 1 -- y", "minus signs or a comment"),
        ("x <= 1, 2", "bare number"),
        ("x < inf", "leave it out"),
        ("x != 1", "not supported"),
        ("x > 1 or x < 0", "not supported"),
        ("x => 1", "write >="),
        ("x + y", "no relation"),
        ("(x <= 1", r"expected \)"),
        ("x <= 1)", "found \\)"),
        ("x <=", "expected a number"),
        ("0 <= n <= 5 integer", "a line of its own"),
        ("n in N", "natural number"),
        ("x <= 1 @", "character @"),
        ("x <= \x1b", r"character '\\x1b'"),
        ("__import__('os') > 0", "no meaning"),
        ("a: x > 0", "two premises are named a"),
        ("/* x > 0", "never closed"),
        ("(" * 60 + "x" + ")" * 60 + " > 0", "EXACTLP_MAX_NESTING"),
        ("x > 9^9^9", "EXACTLP_MAX_EXPONENT"),
        ("x > (9^9999)^9999", "EXACTLP_MAX_DIGITS"),
        ("x > 1e99999", "EXACTLP_MAX_EXPONENT"),
    ],
    ids=lambda text: ascii(text[:20]),
)
def test_a_bad_line_is_refused_by_its_number(typed, cause):
    with pytest.raises(InputError, match=cause) as error:
        read(f"a: w > 0\n{typed}\n\n=> false")
    assert error.value.line == 2


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("", "no goal"),
        ("x > 0", "no goal"),
        ("x > 0\n=>", "goal is empty"),
        ("=> x > 0\n=> y > 0", "second goal"),
        ("x > 0 => y > 0 => z > 0", "second =>"),
        ("=> n in Z", "cannot declare"),
    ],
)
def test_there_is_one_goal(typed, cause):
    with pytest.raises(InputError, match=cause):
        read(typed)


@pytest.mark.parametrize(
    ("typed", "doubt", "meant"),
    [
        ("0 <= x, y <= 1", "both bounds", "1x >= 0; 1y >= 0; 1x <= 1; 1y <= 1"),
        ("0 <= x, y <= n", "read as and", "1x >= 0; 1y -1n <= 0"),
        ("xy <= x + y", "not as a product", "1xy -1x -1y <= 0"),
        ("(2) x > 1", "as a label", "1x > 1"),
        ("x <= 5 kg", "kg was read as a variable", "1x -5kg <= 0"),
        ("x1 <= x_1", "two variables", "1x1 -1x_1 <= 0"),
        ("integer N\nn > 0", "in no relation", "1n > 0"),
        ("- x > 0\n- y > 0", "minus sign", "-1x > 0; -1y > 0"),
    ],
)
def test_a_doubtful_reading_is_warned_of(typed, doubt, meant):
    with pytest.warns(FormatWarning, match=doubt):
        claim = read_implication(io.StringIO(f"{typed}\n=> false"))
    assert spelled(claim.premises) == meant


def test_a_line_after_the_goal_is_warned_of():
    with pytest.warns(FormatWarning, match="line 3: this line follows the goal"):
        read_implication(io.StringIO("x > 0\n=> y > 0\ny > x"))


MODEL = """Minimize
 obj: 0 x
Subject To
 cap: flow(a,b) + x#2 + x <= 4
 band: 1 <= x + end1 <= 2
 same: x - end1
   => 0
Bounds
 x <= 3
 end1 free
End
"""


def test_a_model_gives_its_rows_and_bounds_and_its_own_names():
    claim = read(MODEL, "2 flow(a,b) + x#2 <= 9 # why")
    assert spelled(claim.goals) == "2flow(a,b) 1x#2 <= 9"
    assert {premise.name for premise in claim.premises} == {
        *("cap", "band.lower", "band.upper", "same"),
        *("x.lower", "x.upper", "flow(a,b).lower", "x#2.lower"),
    }


def test_a_row_that_is_the_goal_is_no_premise():
    claim = read(MODEL, "band")
    assert spelled(claim.goals) == "1x 1end1 >= 1; 1x 1end1 <= 2"
    assert not any(premise.name.startswith("band") for premise in claim.premises)


@pytest.mark.parametrize(
    ("goal", "cause"), [(None, "no goal"), ("y <= 1", "no column y"), ("cop", "no premise has")]
)
def test_a_model_needs_a_goal_in_its_own_names(goal, cause):
    with pytest.raises(InputError, match=cause):
        read(MODEL, goal)


def test_a_model_and_a_claim_are_told_apart():
    assert isinstance(read_subject(WORKSHOP), Problem)
    assert isinstance(read_subject(io.StringIO(MODEL)), Problem)
    assert isinstance(read_subject(io.StringIO("max >= min\nrows > 0\n=> name > 0")), Implication)


def test_whole_files_as_they_are_typed_and_pasted():
    typed = read_implication(CASES / "claims" / "typed.txt")
    assert (len(typed.premises), typed.integers) == (12, {"n", "b"})
    with pytest.warns(FormatWarning, match="x1 and x_1 are two variables"):
        pasted = read_implication(CASES / "claims" / "pasted.txt")
    assert spelled(pasted.premises) == "1/2x1 -2y <= 1/100; 1/3x_1 -1y -1m >= 0; 1y 1n -1α >= 0"
    assert spelled(pasted.goals) == "1y < 1; 1α -1n <= 1"
