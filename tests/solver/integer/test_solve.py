import pytest

import exactlp
from tests.support import ROOT

STORED = ROOT / "tests" / "stored"


def test_the_stored_version_2_file_still_proves_its_claim(tmp_path):
    proof = exactlp.read_certificate(STORED / "integer.v2.json")
    exactlp.check(exactlp.read(STORED / "integer.lp"), proof)
    exactlp.write_certificate(proof, tmp_path / "again.json")
    assert (tmp_path / "again.json").read_text() == (STORED / "integer.v2.json").read_text()


@pytest.mark.parametrize("name", ["shifts", "rota"])
def test_a_proof_survives_its_file(name, tmp_path):
    problem = exactlp.read(ROOT / "examples" / f"{name}.lp")
    result = exactlp.solve(problem)
    exactlp.write_certificate(result.certificate, tmp_path / "proof.json.gz")
    again = exactlp.read_certificate(tmp_path / "proof.json.gz")
    exactlp.check(problem, again)
    assert again == result.certificate
