import json

import pytest

from tests.support import ROOT, WORKSHOP, invoke

OVERBOOKED = ROOT / "examples" / "overbooked.lp"
THIRDS = "min\n x\nst\n a: x >= 1\n b: x <= 0\n c: x <= 0\nend\n"


def as_json(*arguments, **options):
    result = invoke(*arguments, "--json", **options)
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def test_rows_are_listed_largest_shift_first():
    lines = invoke("repair", OVERBOOKED).stdout.splitlines()
    first = lines.index("The rows that must move, largest shift first") + 2
    assert [line.split() for line in lines[first : first + 5]] == [
        ["loaf_order", "-6", ">=", "60", ">=", "54"],
        ["cake_order", "-6", ">=", "30", ">=", "24"],
        ["oven", "2", "<=", "100", "<=", "102"],
        ["flour", "2", "<=", "130", "<=", "132"],
        [],
    ]


@pytest.mark.filterwarnings("default::exactlp.FormatWarning")
@pytest.mark.parametrize("name", ["repaired.lp", "repaired.mps.gz"])
def test_the_written_model_solves_to_the_same_value(name, tmp_path):
    found = as_json("repair", "-", "-o", tmp_path / name, stdin=THIRDS)
    assert found["correction"] == {"a": "-2/3", "b": "1/3", "c": "1/3"}
    assert (found["norm_squared"], found["objective"], found["x"]) == ("2/3", "1/3", {"x": "1/3"})
    assert as_json("solve", tmp_path / name)["objective"] == "1/3"


def test_the_certificate_is_checked_against_the_original_and_shows_its_terms(tmp_path):
    proof = tmp_path / "proof.json"
    found = as_json(
        "repair", OVERBOOKED, "--hold", "*_order", "--weight", "o*n=1/2", "--certificate", proof
    )
    assert (found["norm_squared"], found["shift"]["found_by"]) == ("600", "popov")
    checked = as_json("check", OVERBOOKED, proof)
    assert (checked["valid"], checked["status"], checked["objective"]) == (True, "infeasible", None)
    assert (checked["norm_squared"], checked["repaired_objective"]) == ("600", "270")
    assert (checked["held"], checked["weights"]) == (["cake_order", "loaf_order"], {"oven": "1/2"})
    assert invoke("check", WORKSHOP, proof).exit_code == 1


def test_a_name_with_a_star_is_taken_literally_first():
    model = "NAME\nROWS\n N c\n G a*\n L ab\nCOLUMNS\n x a* 1 ab 1\nRHS\n r a* 2\nENDATA\n"
    assert as_json("repair", "-", "--hold", "a*", stdin=model)["correction"] == {
        "a*": "0",
        "ab": "2",
    }


@pytest.mark.parametrize(
    ("model", "arguments", "phrase"),
    [
        (WORKSHOP.read_text(), [], "none needed"),
        ("max\n y\nst\n a: x >= 1\n b: x <= 0\nend", [], "A ray along which"),
        ("min\n x\nst\n r: 2 <= x <= 1\nend", [], "lower bound of row r is above"),
        (THIRDS, ["--hold", "a", "--hold", "b"], "sum of held rows"),
    ],
)
def test_every_outcome_is_explained_and_certified(model, arguments, phrase, tmp_path):
    path, proof, output = tmp_path / "m.lp", tmp_path / "proof.json", tmp_path / "out.lp"
    path.write_text(model)
    result = invoke("repair", path, *arguments, "--certificate", proof, "-o", output)
    assert (result.exit_code, phrase in result.stdout) == (0, True)
    status = as_json("repair", path, *arguments)["status"]
    assert as_json("check", path, proof)["repaired_status"] == status
    assert output.exists() == (status != "infeasible")


def test_out_of_time_has_the_same_keys_and_writes_nothing(tmp_path):
    result = invoke("repair", OVERBOOKED, "--time-limit", 0, "--json", "-o", tmp_path / "m.lp")
    late = json.loads(result.stdout)
    assert (result.exit_code, late["status"], list(tmp_path.iterdir())) == (3, "unknown", [])
    assert late.keys() == as_json("repair", OVERBOOKED).keys()


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["--hold", "z*"], "no row z* to hold"),
        (["--weight", "oven"], "NAME=VALUE"),
        (["--weight", "oven=-1"], "must be positive"),
        (["-o", "model.txt"], "must end in"),
        (["-o", OVERBOOKED], "will not be overwritten"),
        (["-o", "same.lp", "--certificate", "same.lp"], "same file"),
    ],
)
def test_bad_usage_is_refused(arguments, complaint):
    result = invoke("repair", OVERBOOKED, *arguments)
    assert (result.exit_code, result.stdout, complaint in result.stderr) == (2, "", True)
