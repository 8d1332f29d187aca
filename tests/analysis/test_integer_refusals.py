"""What is for continuous models says so by name, and says how to relax."""

import pytest

import exactlp
from tests.support import CASES, invoke

MODEL = CASES / "integer" / "mip_rota.lp"


@pytest.mark.parametrize("command", ["repair", "interior", "dual"])
def test_a_command_and_its_function(command):
    run = invoke(command, MODEL)
    assert run.exit_code == 2
    assert f"mip_rota.lp: {command} is for continuous models only" in run.stderr
    with pytest.raises(exactlp.InputError, match=r"integer variables \(ann, bob, cy\).*relaxed"):
        getattr(exactlp, command)(exactlp.read(MODEL))
    assert invoke(command, MODEL, "--relax").exit_code == 0


@pytest.mark.parametrize("method", ["wei", "popov", "hollatz", "murty"])
def test_a_published_method(method):
    with pytest.raises(exactlp.InputError, match=f"method {method} is for continuous.*--relax"):
        exactlp.solve(exactlp.read(MODEL), method)
