import gzip
import io
import json
import pickle
from dataclasses import replace

import pytest

import exactlp
from exactlp import InputError
from exactlp.trusted import steps
from exactlp.trusted.read import steps as reader
from exactlp.trusted.steps import Leaf, Steps, parse_step
from tests.support import ROOT, invoke

MODEL, STORED = (ROOT / "tests" / "stored" / name for name in ("integer.lp", "integer.v2.json"))
TEXT = STORED.read_text()


@pytest.fixture(params=["streamed", "whole"])
def opened(request, tmp_path, monkeypatch):
    if request.param == "streamed":
        monkeypatch.setattr(reader, "STREAMED_FROM_BYTES", 0)

    def read_and_check(content, name="proof.json"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        exactlp.check(exactlp.read(MODEL), proof := exactlp.read_certificate(tmp_path / name))
        return proof

    return read_and_check


def test_the_stored_version_2_file_still_proves_its_claim_and_is_written_the_same(opened, tmp_path):
    proof = opened(TEXT)
    exactlp.write_certificate(proof, tmp_path / "proof.json")
    assert (tmp_path / "proof.json").read_text() == TEXT
    assert pickle.loads(pickle.dumps(proof)) == proof


@pytest.mark.parametrize(
    "content",
    [
        TEXT.replace("\n", "\r\n"),
        TEXT.replace("\n", " \n\n  "),
        TEXT.rstrip(),
        "\ufeff" + TEXT,
        TEXT.encode("utf-16"),
        gzip.compress(TEXT.encode()),
        json.dumps(json.loads(TEXT), indent=2, sort_keys=True),
        json.dumps(json.loads(TEXT)),
        TEXT.replace("<", "\\u003c"),
    ],
    ids=range(9),
)
def test_any_layout_of_the_same_json_is_read(opened, content):
    assert opened(content) == exactlp.read_certificate(io.StringIO(TEXT))


@pytest.mark.parametrize(
    "content",
    [
        TEXT[:-3],
        TEXT[:-9],
        TEXT + "{}",
        TEXT.replace('0<=0",', '0<=0"'),
        TEXT.replace('2:2"', '2:2",'),
        TEXT.replace('"empty 1"', "1"),
        TEXT.replace('"integer"', '"repair"'),
        TEXT.replace('"optimal"', '"best"'),
        TEXT.replace('["cap"]', '"cap"'),
        gzip.compress(TEXT.encode())[:-12],
    ],
    ids=range(10),
)
def test_a_damaged_file_is_named(opened, content):
    with pytest.raises(InputError, match=r"proof\.json"):
        opened(content)


def test_a_long_file_is_read_as_it_is_checked(tmp_path, monkeypatch):
    monkeypatch.setattr(reader, "STREAMED_FROM_BYTES", 0)
    (path := tmp_path / "proof.json").write_text(TEXT.replace("empty 1", "empty one"))
    proof = exactlp.read_certificate(path)
    with pytest.raises(InputError, match=r"proof\.json, line 5: step 4: this empty step is malf"):
        exactlp.check(exactlp.read(MODEL), proof)
    assert invoke("check", MODEL, path).exit_code == 2
    path.write_text(TEXT.replace('"2"', '"4"'))
    with pytest.raises(InputError, match="has changed"):
        exactlp.check(exactlp.read(MODEL), proof)


@pytest.mark.parametrize("variable", ["EXACTLP_MAX_BYTES", "EXACTLP_MAX_DIGITS"])
def test_the_limits_on_input_apply(variable, opened, monkeypatch):
    long = TEXT.replace("0:-1 2:2", f"0:-1{'0' * 5000} 2:2{'0' * 5000}")
    opened(long)
    monkeypatch.setenv(variable, "4000")
    with pytest.raises(InputError, match=variable):
        opened(long)


@pytest.mark.parametrize(
    "line",
    [
        "",
        "lemma 1:1",
        "leaf 1:0.5",
        "leaf 1:1/2",
        "leaf -1:1",
        "leaf 1:1_0",
        "leaf 1:١",
        "leaf 1",
        "branch 0<=1/2",
        "branch 0=1",
        "bound 1:1 |",
        "bound 1:1 | 0<=1/0",
        "cut 0:1 >= 1 | 0:1/2 <= 0 | 1 1 | 1 1",
        "cut 0:1 >= 1 | 0:1 <= 0 | -1 1 | 1 1",
        "cut 0:1 >= 1 | 0:1 <= 0 | 1 -1 | 1 1",
        "cut 0:1 >= 1 | 0:1 <= 0 | 1 1",
    ],
)
def test_a_step_with_a_fraction_or_a_sign_where_none_belongs_is_refused(line):
    with pytest.raises(InputError):
        parse_step(line)


def test_many_steps_are_kept_compressed_and_come_back_the_same(monkeypatch):
    monkeypatch.setattr(steps, "_CHUNK", 1000)
    lines = [f"leaf 1:{k} 2:-{k}" for k in range(2000)]
    kept = Steps(lines)
    assert list(kept) == [Leaf([(1, k), (2, -k)]) for k in range(2000)]
    assert len(pickle.dumps(kept)) < len("".join(lines)) / 2
    assert kept != Steps(lines[:-1])
    with pytest.raises(InputError, match="one line"):
        Steps(["leaf\nleaf"])


def test_steps_that_are_not_text_are_refused():
    proof = exactlp.read_certificate(STORED)
    with pytest.raises(InputError, match="must be Steps"):
        replace(proof.tree, steps=[Leaf([(0, 0.5)])])
