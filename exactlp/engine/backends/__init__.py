"""Thin wrappers around float solvers. Nothing that they return is trusted."""
