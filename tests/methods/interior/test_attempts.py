import numpy as np
import pytest

from exactlp.methods.interior.attempts import Attempts

FIRST, SECOND = np.array([True, False]), np.array([False, True])


def test_a_retry_waits_until_the_error_has_fallen_or_is_forced():
    attempts = Attempts(ratio=0.25)
    assert [attempts.allow(error) for error in (1, 0.5, 0.25, 0.1)] == [True, False, True, False]
    assert attempts.allow(0.1, is_forced=True)
    assert attempts.count == 3


@pytest.mark.parametrize(("memory", "is_tried_again"), [(None, False), (1, True)])
def test_a_settled_guess_is_tried_unless_it_is_remembered(memory, is_tried_again):
    attempts, allowed = Attempts(memory=memory), []
    for guess in FIRST, FIRST, SECOND, FIRST:
        attempts.observe(guess, 1)
        allowed.append(attempts.allow(1, is_settled=True))
    assert allowed == [True, False, True, is_tried_again]


def test_a_repeated_guess_keeps_the_error_at_which_it_came():
    attempts, seen = Attempts(), []
    for guess, error in (FIRST, 3), (FIRST, 2), (SECOND, 1):
        attempts.observe(guess, error)
        seen.append((attempts.is_repeated, attempts.first_error))
    assert seen == [(False, 3), (True, 3), (False, 1)]
