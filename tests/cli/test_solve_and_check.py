import gzip
import json
import os
import subprocess
import sys

import pytest

from tests.support import CASES, COMMAND, ROOT, WORKSHOP, invoke, params, spawn, table

STORED = ROOT / "tests" / "stored"
HEAVY = ["numpy", "scipy", "gmpy2", "flint", "highspy", "sympy"]
CAUSES = {
    "truncated_no_endata.mps": "no ENDATA",
    "unknown_row.mps": "row R9",
    "unknown_row_in_rhs.mps": "row R9",
    "bad_number.mps": "-1.0.25 is not a number",
    "decimal_comma.mps": "4,5 is not a number",
    "nan_coefficient.mps": "NaN",
    "zero_denominator.mps": "denominator 0",
    "duplicate_row_name.mps": "R1 is declared twice",
    "bad_row_type.mps": "Q is not a row type",
    "bad_bound_type.mps": "XX is not a bound type",
    "html_error_page.mps": "HTML",
    "truncated_mid_row.lp": "inside row c2",
    "missing_operator.lp": "no + or -",
}


def without(modules, *arguments):
    script = f"import sys; sys.modules.update(dict.fromkeys({modules}))\n"
    script += "import exactlp.cli; exactlp.cli.main()"
    command = [sys.executable, "-c", script, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True)


def test_json_has_the_promised_keys():
    done = invoke("solve", WORKSHOP, "--json")
    report = json.loads(done.stdout)
    assert (done.exit_code, done.stderr) == (0, "")
    assert (report["status"], report["objective"]) == ("optimal", "94000/21")
    assert report["x"] == {"chairs": "400/7", "tables": "500/21", "stools": "0"}
    assert list(report["y"]) == ["wood", "labour", "varnish"]
    assert report["run"].keys() == {"method", "iterations", "objective"}
    assert report["exact"] == {"refinements": 0, "pivots": 0, "rung": "active set"}


@pytest.mark.parametrize(
    ("name", "status", "shown"),
    [
        ("optimal", "optimal", "400/7"),
        ("farkas", "infeasible", "supply"),
        ("crossed", "infeasible", "lower bound of column"),
        ("unbounded", "unbounded", "A ray"),
    ],
)
def test_solve_then_check(tmp_path, name, status, shown):
    model, proof = STORED / f"{name}.lp", tmp_path / "proof.json"
    solved = invoke("solve", model, "--certificate", proof)
    assert solved.exit_code == 0
    assert solved.stdout.split()[:2] == ["status", status]
    assert shown in solved.stdout
    assert "checked" in solved.stdout
    checked = invoke("check", model, proof, "--json")
    report = json.loads(checked.stdout)
    assert (checked.exit_code, report["valid"], report["status"]) == (0, True, status)


def test_an_invalid_certificate_exits_with_1_and_names_the_fault(tmp_path):
    proof = tmp_path / "proof.json"
    proof.write_text((STORED / "optimal.v1.json").read_text().replace("400/7", "401/7"))
    done = invoke("check", WORKSHOP, proof, "--json")
    report = json.loads(done.stdout)
    assert (done.exit_code, report["valid"], report["status"]) == (1, False, None)
    assert report["reason"] == "row wood is above its upper bound 90 by 1/10"
    assert "row wood" in invoke("check", WORKSHOP, proof).stdout


@pytest.mark.parametrize("case", params(table(CASES / "malformed")))
def test_malformed_files(case):
    done = invoke("solve", case["path"], "--json")
    assert (done.exit_code, done.stdout) == (2, "")
    assert f"{case['file']}, line {case['line']}: " in done.stderr
    assert CAUSES[case["file"]] in done.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "missing.mps"], "missing.mps: cannot be read"),
        (["solve", ROOT], "cannot be read"),
        (["solve", WORKSHOP, "--time-limit", "nan"], "seconds"),
        (["solve", WORKSHOP, "--infinity", "lots"], "positive number"),
        (["solve", WORKSHOP, "--certificate", "no/such/folder.json"], "does not exist"),
        (["check", WORKSHOP, WORKSHOP], "not valid JSON"),
        (["check", "-", "-"], "only one"),
    ],
)
def test_bad_usage(arguments, message):
    done = invoke(*arguments)
    assert (done.exit_code, done.stdout) == (2, "")
    assert message in done.stderr


def test_an_input_is_never_overwritten(tmp_path):
    model = tmp_path / "model.lp"
    model.write_text(WORKSHOP.read_text())
    os.link(model, tmp_path / "alias")
    assert invoke("solve", model, "--certificate", tmp_path / "alias").exit_code == 2
    with model.open() as stdin:
        assert spawn("solve", "-", "--certificate", model, stdin=stdin).returncode == 2
    assert model.read_text() == WORKSHOP.read_text()


def test_compressed_standard_input():
    assert "94000/21" in invoke("solve", "-", stdin=gzip.compress(WORKSHOP.read_bytes())).stdout


@pytest.mark.parametrize(
    ("flags", "objective"),
    [
        (["--relax"], "1/10"),
        (["--relax", "--floats", "binary"], "3602879701896397/36028797018963968"),
        (["--relax", "--sense", "max"], None),
        (["--relax", "--sense", "max", "--infinity", "none"], str(10**25)),
    ],
)
def test_reading_options(flags, objective):
    text = "min\n x\nbounds\n 0.1 <= x <= 1e25\ngenerals\n x\nend"
    done = invoke("solve", "-", "--json", *flags, stdin=text)
    assert json.loads(done.stdout)["objective"] == objective
    assert done.stderr.count("warning: standard input, line 4") == ("none" not in flags)
    refused = invoke("interior", "-", stdin=text)
    assert (refused.exit_code, "integer variables (x)" in refused.stderr) == (2, True)


def test_long_fractions_and_lists_are_shortened_for_people_only():
    terms = " + ".join(f"x{k}" for k in range(60))
    rows = "\n".join(f"{7**300} x{k} >= {3**500}/1" for k in range(60))
    text = f"min\n {terms}\nst\n{rows}\nend"
    shown = invoke("solve", "-", stdin=text).stdout
    assert "(241/254 digits)" in shown
    assert "and 20 more" in shown
    assert max(map(len, shown.splitlines())) < 120
    assert "x59" in invoke("solve", "-", "--all", stdin=text).stdout
    assert (
        json.loads(invoke("solve", "-", "--json", stdin=text).stdout)["x"]["x0"]
        == f"{3**500}/{7**300}"
    )


def test_names_stay_text_on_any_terminal(tmp_path):
    name = "é\x1b[31m[bold]"
    model = f"NAME \x1b[2J\nROWS\n N c\nCOLUMNS\n {name} c 1\nBOUNDS\n LO b {name} 1\nENDATA"
    (tmp_path / "a.mps").write_text(model, encoding="utf-8")
    done = spawn("solve", tmp_path / "a.mps", env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert "\\xe9\\x1b[31m[bold]" in done.stdout
    assert "\x1b" not in done.stdout + done.stderr


def test_a_closed_pipe_is_no_error():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, "solve", WORKSHOP], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


def test_help_and_check_need_no_numeric_library():
    assert "solve" in without(HEAVY, "--help").stdout
    assert "--method" in without(HEAVY, "solve", "--help").stdout
    done = without(HEAVY, "check", WORKSHOP, STORED / "optimal.v1.json")
    assert (done.returncode, done.stderr) == (0, "")


def test_a_small_model_needs_no_scipy():
    assert "94000/21" in without(["scipy", "sympy", "rich"], "solve", WORKSHOP).stdout
