"""The readers, which decide what model or certificate a file states."""
