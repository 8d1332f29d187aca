"""Whether a float solver can be used at all."""

from importlib import import_module


def is_installed(module: str) -> bool:
    try:
        import_module(module)
    except (ImportError, OSError):
        return False
    return True
