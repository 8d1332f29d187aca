"""How many examples the property tests try, the option --quick, and a clean start for each test."""

import os
import sys

import pytest
from hypothesis import HealthCheck, Phase, settings

_COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("seeded", max_examples=200, derandomize=True, **_COMMON)
settings.register_profile("thorough", max_examples=5000, derandomize=False, **_COMMON)
# A failure need not be shrunk to kill a mutant.
settings.register_profile(
    "mutation",
    settings.get_profile("seeded"),
    max_examples=50,
    phases=[Phase.explicit, Phase.generate],
)
settings.register_profile("quick", settings.get_profile("seeded"), max_examples=25)

# These install the package, run the manual, wait for other processes, or try many models.
_SLOW = (
    "proofs",
    "tests/analysis/test_export.py",
    "tests/analysis/test_export_claims.py",
    "tests/batch",
    "tests/bridges/test_cobra.py",
    "tests/bridges/test_linprog.py",
    "tests/files/lean",
    "tests/cli/test_stopping.py",
    "tests/teaching/test_derivations.py",
    "tests/teaching/test_fourier.py",
    "tests/teaching/test_notebooks.py",
    "tests/teaching/test_outputs.py",
    "tests/teaching/test_page.py",
    "tests/teaching/test_sentences.py",
    "tests/test_benchmarks.py",
    "tests/test_docs.py",
    "tests/test_install.py",
    "tests/tools",
)


@pytest.fixture(autouse=True)
def _fresh_highs_pool():
    """Another library's run of HiGHS fixes its thread count, and a later test may need another."""
    yield
    if highspy := sys.modules.get("highspy"):
        highspy.Highs.resetGlobalScheduler(True)


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="fewer examples, and no slow tests")


def pytest_configure(config):
    default = "quick" if config.getoption("quick") else "seeded"
    settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", default))
    if config.getoption("quick"):
        os.environ.pop("EXACTLP_DATA", None)


def pytest_ignore_collect(collection_path, config):
    is_slow = any(collection_path.is_relative_to(config.rootpath / path) for path in _SLOW)
    return True if is_slow and config.getoption("quick") else None
