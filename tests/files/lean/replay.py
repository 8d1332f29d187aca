"""A pytest plugin that hands Lean each certificate that the tests put to the Python checker."""

from dataclasses import replace

import pytest

from exactlp import InputError, InvalidCertificate
from exactlp.files.lean.build import built_checker
from exactlp.files.lean.data import transcribed
from exactlp.files.lean.program import verdicts
from exactlp.trusted.checker import CHECKS

RECORDED = []


def recording(check):
    def recorded(subject, proof, tick):
        try:
            check(subject, proof, tick)
        except InvalidCertificate:
            if not _is_only_the_hint_wrong(check, subject, proof):
                _record(subject, proof, False)
            raise
        _record(subject, proof, True)

    return recorded


def _is_only_the_hint_wrong(check, subject, proof):
    """Lean gets squares in place of `dependent_columns`, so it may still prove a true claim."""
    if not getattr(proof, "dependent_columns", None):
        return False
    try:
        check(subject, replace(proof, dependent_columns={}), lambda: None)
    except InvalidCertificate:
        return False
    return True


def _record(subject, proof, verdict):
    try:
        case = transcribed(subject, proof)
    except InputError:  # a claim that Lean does not cover
        return
    RECORDED.append((case, verdict))


def pytest_configure():
    CHECKS.update({kind: recording(check) for kind, check in CHECKS.items()})


def pytest_sessionfinish(session):
    found = verdicts(built_checker(), (case for case, _ in RECORDED))
    different = [pair for pair, theirs in zip(RECORDED, found, strict=True) if pair[1] != theirs]
    print(f"\nreplayed: {found.count(False)} rejected, {found.count(True)} accepted")
    for case, verdict in different:
        print(f"only {'Python' if verdict else 'Lean'} accepts {case}")
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
