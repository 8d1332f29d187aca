"""`explain` for a claim."""

import json

import pytest

import exactlp
from exactlp import InputError, prove
from tests.support import ROOT, WORKSHOP, invoke

LEMMA = ROOT / "examples" / "lemma.txt"


def told(claim, *method, **options):
    return " ".join(exactlp.explain(prove(claim), *method, **options).text().split())


@pytest.mark.parametrize(
    ("claim", "phrases"),
    [
        (LEMMA, ["2 × order: 2 x - 2 y > 0", "-1 × (3.2): -w ≥ -1", "So 2 x - 2 z - w > 0."]),
        ("2x = 1\ny < x\n=> y < 1", ["sum: 2 y < 1", "that is y < 1/2, and therefore y < 1."]),
        ("x >= 1\nx <= 1\n=> x = 1", ["part 1 of 2", "So x ≥ 1.", "So x ≤ 1."]),
        ("x > 0\nx <= 0\n=> y = 1", ["So 0 > 0, which is false.", "imply any goal"]),
        (
            "y > x/3\n=> y > 1",
            ["Take y = 0 and x = -1.", "y > 1 does not"],
        ),
        ("2n <= 7\ninteger n\n=> n <= 3", ["a multiple of 2, so it says 2 n ≤ 6"]),
        (
            ROOT / "examples" / "parity.txt",
            [": a - b ≤ 0.", ": a - b ≥ 1.", "Every case is impossible"],
        ),
        ("=> 1 < 2", ["true whatever"]),
    ],
)
def test_the_derivation(claim, phrases):
    text = told(claim)
    assert [phrase for phrase in phrases if phrase not in text] == []


def test_a_long_sum_is_summarised_unless_it_is_asked_for():
    chain = "\n".join([*(f"x{k} < x{k + 1}" for k in range(90)), "=> x0 < x90"])
    assert "Multiply 90 premises" in told(chain)
    assert "1 × (90): x89 - x90 < 0" in told(chain, full=True)


@pytest.mark.parametrize("claim", [LEMMA, "x > y\n=> x = y", "0 < x < 0\n=> false"])
def test_elimination_may_be_shown_too(claim):
    assert "Step 2." in told(claim, "fourier")


@pytest.mark.parametrize(("claim", "method"), [(LEMMA, "wei"), ("integer n\n=> n > 0", "fourier")])
def test_a_method_that_does_not_apply_is_refused(claim, method):
    with pytest.raises(InputError, match="fourier"):
        told(claim, method)


def test_a_label_stays_text_in_every_format():
    found = exactlp.explain(prove('"<b>\\x{": "<i>" > 1\n=> "<i>" > 0'))
    assert "<i>" not in found.html()
    assert "\\x{" not in found.latex()


def test_the_command_takes_a_claim_or_a_model_with_a_goal():
    assert json.loads(invoke("explain", LEMMA, "--json").stdout) == exactlp.explain(LEMMA).to_dict()
    assert "Why this claim holds" in invoke("explain", WORKSHOP, "--goal", "varnish").stdout
    assert invoke("explain", LEMMA, "--time-limit", 0).exit_code == 3
    assert exactlp.explain(LEMMA, time_limit=0).status == "unknown"
